"""Options that several commands take."""

from enum import StrEnum
from typing import Annotated

import typer

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Use = Annotated[
    list[str] | None,
    typer.Option(
        metavar="INSTRUMENT", help="Copy in a stored instrument, by serial number or model. May be repeated."
    ),
]


class Language(StrEnum):
    EN = "en"
    ZH = "zh"
