"""What the passes ask of a syntax tree."""

import ast
from collections.abc import Iterable, Iterator

Trees = dict[str, ast.Module]
Nodes = list[ast.AST]

DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_BLOCKS = (ast.Module, ast.stmt, ast.ExceptHandler)
_NAME_FIELDS: dict[type, str] = {ast.Name: "id", ast.arg: "arg"} | dict.fromkeys(
    (*DEFINITIONS, ast.ExceptHandler), "name"
)


def rename(nodes: Nodes, names: dict[str, str], attributes: bool = False) -> None:
    for node in nodes:
        field = "attr" if attributes and type(node) is ast.Attribute else _NAME_FIELDS.get(type(node))
        if field and getattr(node, field) in names:
            setattr(node, field, names[getattr(node, field)])
        elif type(node) is ast.Global or type(node) is ast.Nonlocal:
            node.names = [names.get(name, name) for name in node.names]


def bound(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """A name comes once for each place that binds it, in whatever scope."""
    for node in nodes:
        if type(node) is ast.alias:
            yield alias(node)
        elif type(node) in _NAME_FIELDS and not isinstance(getattr(node, "ctx", None), ast.Load):
            yield getattr(node, _NAME_FIELDS[type(node)]) or "except"


def spelt_out(nodes: Nodes) -> Iterator[str]:
    for node in nodes:
        if type(node) is ast.Constant and isinstance(node.value, str):
            yield node.value
        elif type(node) is ast.keyword and node.arg:
            yield node.arg
        elif type(node) is ast.arguments:
            yield from (each.arg for each in node.kwonlyargs)


def mend_blocks(nodes: Nodes) -> None:
    """Drops the imports of nothing, and leaves no block without a statement."""
    for node in nodes:
        for field in ("body", "orelse", "finalbody") if isinstance(node, _BLOCKS) else ():
            block = getattr(node, field, [])
            block[:] = [each for each in block if type(each) is not ast.ImportFrom or each.names]
            if field == "body" and not block:
                block.append(ast.Pass())


def walk(tree: ast.AST) -> Nodes:
    return list(ast.walk(tree))


def alias(imported: ast.alias) -> str:
    return imported.asname or imported.name


def is_name(node: ast.AST, name: str) -> bool:
    return isinstance(node, ast.Name) and node.id == name


def is_native(node: ast.AST) -> bool:
    return any(ast.unparse(each).startswith("micropython.") for each in getattr(node, "decorator_list", ()))


def families(nodes: dict[str, Nodes]) -> list[list[str]]:
    """Modules whose classes inherit from one another must share one numbering."""
    classes = {module: [node for node in nodes[module] if type(node) is ast.ClassDef] for module in nodes}
    family = {module: {module} for module in nodes}
    for module in nodes:
        bases = {ast.unparse(base).rpartition(".")[2] for each in classes[module] for base in each.bases}
        bases |= {node.name for node in nodes[module] if type(node) is ast.alias and node.asname in bases}
        for other in nodes:
            if any(each.name in bases for each in classes[other]):
                joined = family[module] | family[other]
                family |= dict.fromkeys(joined, joined)
    return [sorted(group) for module, group in family.items() if module == min(group)]


def defined(scope: ast.Module | ast.ClassDef) -> list[str]:
    return [
        name for node in scope.body for name in bound([node] if isinstance(node, DEFINITIONS) else walk(node))
    ]
