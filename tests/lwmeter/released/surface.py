"""What a user's scripts can rely on, as plain data, so that a release's can be frozen and compared."""

import importlib
import inspect
import re
from pathlib import Path

import typer

import lwmeter
from lwmeter.cli import COMMANDS

STANDARDS = Path(__file__).parents[3] / "docs" / "standards"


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
        "repeats": parameter.multiple,
        "required": parameter.required,
        "choices": sorted(getattr(each, "value", each) for each in getattr(parameter.type, "choices", ())),
    }


def functions():
    """The parameters of the API's functions, in order."""
    named = {name: getattr(lwmeter, name) for name in lwmeter.__all__}
    return {
        name: [_parameter(each) for each in inspect.signature(f).parameters.values()]
        for name, f in named.items()
        if inspect.isfunction(f)
    }


def _parameter(parameter):
    default = {} if parameter.default is parameter.empty else {"default": repr(parameter.default)}
    return {"name": parameter.name, "kind": parameter.kind.name, **default}


def requirements():
    """Each method's requirements as "name: clause", from the pages that test_clause_tables.py keeps true."""
    pages = "".join(page.read_text("utf-8") for page in sorted(STANDARDS.glob("*.md")))
    return {
        method: [f"{name}: {clause}" for clause, name in re.findall(r"(?m)^\| (.*?) \|.*`(\w+)` \|", table)]
        for method, table in re.findall(r"(?s)<!-- requirements of (\S+) -->(.*?)<!-- end -->", pages)
    }


def checklist(result):
    """The same, of those that apply to one test."""
    return [f"{line['name']}: {line['clause']}" for line in result["requirements"]]


def figures(result):
    """What a result makes of the stored readings."""
    return {
        **{key: result[key] for key in ("method", "verdict", "LWA", "LpA_emission", "K2A")},
        **{f"{band} Hz": levels["LW"] for band, levels in result["bands"].items()},
        **{f"point {each['number']} {each['period']}": each["level"] for each in result["points"]},
        **{f"station {each['number']}": each["LpA"] for each in result["work_stations"]},
    }


def keys(value, prefix=""):
    """The dotted paths of the keys in some JSON. The items of a list share one path."""
    if isinstance(value, list):
        return {path for item in value for path in keys(item, prefix)}
    if isinstance(value, dict):
        return {
            path for key, item in value.items() for path in (prefix + key, *keys(item, f"{prefix}{key}."))
        }
    return set()
