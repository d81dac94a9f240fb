"""Numbers private names as _1, _2 and so on, and arguments as a1, a2. All modules share those names.

A name stays if the program has it in a string or as a keyword. So does a private one that is imported, or
is reached through anything but `self` or `cls`.
"""

import ast
import builtins
import itertools
import re
from collections.abc import Iterator

from lwmeter.shipped.shrinking.syntax import (
    DEFINITIONS,
    Nodes,
    alias,
    bound,
    families,
    is_native,
    rename,
    walk,
)

_OWN = ("self", "cls")


def number_private_names(nodes: dict[str, Nodes], kept: set[str]) -> dict[str, dict[str, str]]:
    """Returns each module's new names by its old ones."""
    fixed = kept.union(*map(_reached_from_outside, nodes.values()))
    stems = tuple(text.partition("{")[0] for text in kept if re.match("_[a-zA-Z]", text))
    renamed: dict[str, dict[str, str]] = {}
    for family in families(nodes):
        names = _number([node for module in family for node in nodes[module]], fixed, stems)
        renamed |= {module: dict(names) for module in family}
    return renamed


def _number(nodes: Nodes, fixed: set[str], stems: tuple[str, ...]) -> dict[str, str]:
    """A name that starts with one of the `stems` may be put together at run time."""
    functions = sorted(
        (node for node in nodes if type(node) is ast.FunctionDef), key=lambda node: node.lineno
    )
    names = [
        *bound(functions),
        *bound(nodes),
        *(node.attr for node in nodes if type(node) is ast.Attribute),
    ]
    private = dict.fromkeys(
        name
        for name in names
        if name[0] == "_" and name[1:2].isalpha() and not (name in fixed or name.startswith(stems))
    )
    numbered = {name: f"_{number}" for number, name in enumerate(private, 1)}
    rename(nodes, numbered, attributes=True)
    return numbered


def _reached_from_outside(nodes: Nodes) -> Iterator[str]:
    for node in nodes:
        if type(node) is ast.Attribute and getattr(node.value, "id", "") not in _OWN:
            yield node.attr
        elif type(node) is ast.alias:
            yield from (node.name, alias(node))


def shorten_arguments(tree: ast.Module, kept: set[str]) -> None:
    """A function and those nested in it are renamed as one, so an argument that hides a global stays."""
    statements = [
        each for node in tree.body for each in (node, *(node.body if type(node) is ast.ClassDef else ()))
    ]
    outer = [walk(each) if not isinstance(each, DEFINITIONS) else [each] for each in statements]
    fixed = set(dir(builtins)).union(["self"], *map(bound, outer))
    for function in statements:
        if type(function) is not ast.FunctionDef:
            continue
        nodes = walk(function)
        if any(type(node) in (ast.ClassDef, ast.Global) or is_native(node) for node in nodes):
            continue
        named = {alias(node) for node in nodes if type(node) is ast.alias}
        taken = {node.id for node in nodes if type(node) is ast.Name}.union(bound(nodes))
        free = (name for number in itertools.count(1) if (name := f"a{number}") not in taken)
        arguments = dict.fromkeys(node.arg for node in nodes if type(node) is ast.arg)
        rename(
            nodes,
            {
                name: next(free)
                for name in arguments
                if not any(name in each for each in (kept, fixed, named))
            },
        )
