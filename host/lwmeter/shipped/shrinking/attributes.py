"""Numbers the public attributes of the firmware's own classes as b1, b2 and so on.

A name has one number throughout. Names share a number only if no object can have both: no family of classes
declares both, and neither is ever set from outside its object.
"""

import array
import ast
import io
import itertools
import types

from lwmeter.shipped.shrinking.syntax import DEFINITIONS, Nodes, alias, bound, defined, families, rename, walk

# An attribute that one of MicroPython's own objects has must stay. Where these are imported, all stay.
_DEVICES = {"machine", "rp2", "_rp2", "esp32", "uctypes", "vfs", "select", "re", "collections"}
_KINDS = (object, str, bytearray, list, dict, set, int, float, range, property, OSError, StopIteration)
_BUILT_IN = {name for kind in (*_KINDS, array.array, io.BytesIO, types.GeneratorType) for name in dir(kind)}
_FRAMEBUF = {
    "fill",
    "pixel",
    "hline",
    "vline",
    "line",
    "rect",
    "fill_rect",
    "ellipse",
    "poly",
    "text",
    "scroll",
    "blit",
}


def number_attributes(nodes: dict[str, Nodes], fixed: set[str]) -> dict[str, dict[str, str]]:
    """`fixed` may be reached in other ways. Returns the new names of what each module declares."""
    fixed = fixed.union(
        _BUILT_IN, _FRAMEBUF, *(_reached_in_micropython(each, nodes) for each in nodes.values())
    )
    fixed = fixed.union(*map(_used_bare, nodes.values()))
    declared = {module: [name for name in _declared(nodes[module]) if name not in fixed] for module in nodes}
    together = [{name for module in family for name in declared[module]} for family in families(nodes)]
    names = set().union(*together)
    anywhere = names & {name for each in nodes.values() for name, base in _stored(each) if base != "self"}
    numbers: dict[str, str] = {}
    for name in sorted(names - anywhere) + sorted(anywhere):
        groups = [names] if name in anywhere else [group for group in together if name in group]
        taken = {numbers.get(other) for group in groups for other in group}
        numbers[name] = next(short for number in itertools.count(1) if (short := f"b{number}") not in taken)
    for node in itertools.chain(*nodes.values()):
        if type(node) is ast.Attribute:
            node.attr = numbers.get(node.attr, node.attr)
        elif type(node) is ast.ClassDef:
            for statement in node.body:
                rename([statement] if isinstance(statement, DEFINITIONS) else walk(statement), numbers)
    return {module: {name: numbers[name] for name in declared[module]} for module in nodes}


def _declared(nodes: Nodes) -> list[str]:
    names = [name for node in nodes if type(node) is ast.ClassDef for name in defined(node)]
    names += [name for name, base in _stored(nodes) if base == "self"]
    return [name for name in names if name[0] != "_"]


def _stored(nodes: Nodes) -> list[tuple[str, str]]:
    """Each attribute that is set, with the variable through which, if it is one."""
    return [
        (node.attr, getattr(node.value, "id", ""))
        for node in nodes
        if type(node) is ast.Attribute and type(node.ctx) is ast.Store
    ]


def _used_bare(nodes: Nodes) -> set[str]:
    """What a class's own statements read, as in `release = stop`, or in a decorator or a default."""
    parts: Nodes = []
    for statement in (each for node in nodes if type(node) is ast.ClassDef for each in node.body):
        is_method = isinstance(statement, ast.FunctionDef)
        parts += [*statement.decorator_list, statement.args] if is_method else [statement]  # type: ignore[attr-defined]
    return {
        each.id
        for part in parts
        for each in walk(part)
        if type(each) is ast.Name and type(each.ctx) is ast.Load
    }


def _reached_in_micropython(nodes: Nodes, ours: dict[str, Nodes]) -> set[str]:
    foreign = {
        alias(each): getattr(node, "module", each.name)
        for node in nodes
        if type(node) is ast.Import or type(node) is ast.ImportFrom
        for each in node.names
        if getattr(node, "module", each.name) not in ours
    }
    attributes = [node for node in nodes if type(node) is ast.Attribute]
    if _DEVICES & set(foreign.values()):
        return {node.attr for node in attributes}.union(bound(nodes))
    return {node.attr for node in attributes if _root(node) in foreign}


def _root(node: ast.expr) -> str:
    """The `sys` of `sys.stdout.buffer`."""
    return _root(node.value) if type(node) is ast.Attribute else getattr(node, "id", "")
