import json
from pathlib import Path
from typing import Annotated, Any

import typer

from lwmeter.cli.options.cable import Port, say
from lwmeter.cli.views.terminal import print_json
from lwmeter.errors import UserError


def command(
    changes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUE]...",
            help="Such as language=zh, pins.buzzer=none, display=default or microphone=@fit.json.",
        ),
    ] = None,
    port: Port = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the settings as JSON.")] = False,
) -> None:
    """Show or change the meter's pins, language and more."""
    from lwmeter.link import configure

    settings = configure(port, dict(map(_parse, changes or ())))
    for problem in settings.ignored:
        say(f"warning: the meter ignores this: {problem}", stderr=True)
    if as_json:
        print_json(settings.values)
        return
    rows = {name: value for name, value in settings.values.items() if name != "pins"}
    rows |= {f"pins.{role}": gpio for role, gpio in settings.values["pins"].items()}
    say(f"Settings of this {settings.board} meter{', as changed' if changes else ''}:")
    for name, value in rows.items():
        shown = json.dumps(value) if isinstance(value, dict) else value
        say(f"  {name:<17}{'none' if value is None else shown}")


def _parse(change: str) -> tuple[str, Any]:
    from lwmeter.link.configuring import DEFAULT

    name, equals, text = (part.strip() for part in change.partition("="))
    name = name.lower()
    if not (name and equals and text):
        raise UserError(f"'{change}': write a change as NAME=VALUE, such as language=zh.")
    if text.startswith("@"):
        return name, _from_file(Path(text[1:]))
    text = text.lower()
    if text == "default":
        return name, DEFAULT
    if text == "none" and name.startswith("pins."):
        return name, None
    try:
        return name, json.loads(text)
    except ValueError:
        return name, text


def _from_file(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())  # which tells UTF-8 from the UTF-16 of PowerShell's `>`
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise UserError(f"{path}: is not JSON: {error}") from error
