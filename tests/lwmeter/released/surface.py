"""What a user's scripts can rely on, as plain data, so that a release's can be frozen and compared."""

import importlib
import inspect

import typer

import lwmeter
from lwmeter.cli import COMMANDS


def commands():
    """Each command's arguments, in order, and its options under every spelling."""
    root = typer.Typer()
    for name in COMMANDS:
        command = importlib.import_module(f"lwmeter.cli.{name}").command
        if isinstance(command, typer.Typer):
            root.add_typer(command, name=name)
        else:
            root.command(name)(command)
    return dict(_below(typer.main.get_command(root), ()))


def _below(command, words):
    for name, inner in getattr(command, "commands", {}).items():
        yield from _below(inner, (*words, name))
    if not hasattr(command, "commands"):
        arguments = [_shape(each) for each in command.params if each.param_type_name == "argument"]
        options = {
            spelling: _shape(each)
            for each in command.params
            if each.param_type_name == "option"
            for spelling in (*each.opts, *each.secondary_opts)
        }
        yield " ".join(words), {"arguments": arguments, "options": options}


def _shape(parameter):
    return {
        "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
        "required": parameter.required,
        "choices": sorted(getattr(each, "value", each) for each in getattr(parameter.type, "choices", ())),
    }


def functions():
    """The parameters of the API's functions."""
    named = {name: getattr(lwmeter, name) for name in lwmeter.__all__}
    return {name: list(inspect.signature(f).parameters) for name, f in named.items() if inspect.isfunction(f)}


def keys(value, prefix=""):
    """The dotted paths of the keys in some JSON. The items of a list share one path."""
    if isinstance(value, list):
        return {path for item in value for path in keys(item, prefix)}
    if isinstance(value, dict):
        return {
            path for key, item in value.items() for path in (prefix + key, *keys(item, f"{prefix}{key}."))
        }
    return set()
