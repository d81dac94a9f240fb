"""The `lwmeter` command. Each subcommand is a module here that offers `command`."""

import importlib
import io
import os
import sys
from typing import Annotated

import typer

from lwcore import VERSION
from lwmeter.errors import UserError

# In the order of a day's work, which is the order of --help.
COMMANDS = (
    "app", "demo", "sim", "install", "settings", "selftest", "new", "plan", "push", "sync", "import", "list",
    "compute", "report", "compare", "analyze", "decay", "microphone", "substation", "laboratory",
)  # fmt: skip


def _print_version(asked: bool) -> None:
    if asked:
        print(f"lwmeter {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Sound power by the standards: plan a test, sync the meter, compute and report."""


def _application(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_options)
    # Only the command in use is imported, for a quick start.
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        command = importlib.import_module(f"{__name__}.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit: 0 done, 1 computed but invalid, 2 bad input or no meter."""
    if arguments is None:
        arguments = sys.argv[1:]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page must not stop a Chinese name
            stream.reconfigure(errors="backslashreplace")
    try:
        _application(arguments)(arguments, prog_name="lwmeter")
    except UserError as error:
        from lwmeter.cli.views.terminal import print_problems

        print_problems(error.problems)
        sys.exit(2)
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
