"""Options of the commands that read recordings."""

from enum import StrEnum
from typing import Annotated

import typer


class Bands(StrEnum):
    OCTAVE = "octave"
    THIRD = "third"


class Engine(StrEnum):
    FLOAT = "float"
    METER = "meter"


BandsOption = Annotated[Bands, typer.Option(help="Octaves or third-octaves.")]
EngineOption = Annotated[Engine, typer.Option(help="'meter' runs the firmware's fixed-point chain.")]
Channel = Annotated[int | None, typer.Option(help="Which of several channels, from 1.")]
