"""The choice of what runs the firmware on the laptop."""

from typing import Annotated

import typer

Interpreter = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="What runs the firmware: micropython, the default where it is installed, or cpython.",
    ),
]
