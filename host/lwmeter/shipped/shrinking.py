"""Rewrites the firmware's source to take less of a board's heap, and to do the same.

MicroPython keeps every name that it has ever loaded, at about 17 bytes each. So before it is compiled:

- A module's CONSTANT numbers and short strings are put where they are used, in other modules too.
- Private names become _1, _2 and so on, which all modules share. Functions are numbered first, in order.
- Arguments become a1, a2 and so on.

Such a name stays as it is if the program has it in a string or as a keyword. So does a private one that is
imported, or is reached through anything but `self` or `cls`.
"""

import ast
import builtins
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

Trees = dict[str, ast.Module]
Nodes = list[ast.AST]
Value = int | str

_SMALL_INTEGERS = range(-(1 << 30), 1 << 30)
_LONGEST_INTERNED = 10  # bytes; a longer string would be copied into each module
_ARITHMETIC = (ast.Constant, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_BLOCKS = (ast.Module, ast.stmt, ast.ExceptHandler)
_NAME_FIELDS: dict[type, str] = {ast.Name: "id", ast.arg: "arg"} | dict.fromkeys(
    (*_DEFINITIONS, ast.ExceptHandler), "name"
)
_OWN = ("self", "cls")


def shrink(sources: dict[str, bytes], keep: Iterable[str] = ()) -> dict[str, str]:
    """`sources` are by module name. `keep` has the names that something outside them uses."""
    trees = {module: _Plain().visit(ast.parse(source, module)) for module, source in sources.items()}
    _Constants(trees).inline(set(keep))
    nodes = {module: _walk(tree) for module, tree in trees.items()}
    kept = set(keep).union(*map(_spelt_out, nodes.values()))
    fixed = kept.union(*map(_reached_from_outside, nodes.values()))
    stems = tuple(text.partition("{")[0] for text in kept if re.match("_[a-zA-Z]", text))
    for family in _families(nodes):
        _number_private_names([node for module in family for node in nodes[module]], fixed, stems)
    for module, tree in trees.items():
        _shorten_arguments(tree, kept)
        _mend_blocks(nodes[module])
    return {module: ast.unparse(tree) for module, tree in trees.items()}


class _Plain(ast.NodeTransformer):
    """Drops what only readers and the type checker need."""

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        return node.orelse if _is_name(node.test, "TYPE_CHECKING") else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        return None if _is_name(node.targets[0], "TYPE_CHECKING") else self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        return node.value and self.visit(ast.Assign([node.target], node.value, lineno=node.lineno))

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """As MicroPython does it. Python 3.12 would write f-strings with quotes that it cannot read."""
        values: list[ast.expr] = []

        def template(part: ast.expr | None) -> str:
            if isinstance(part, ast.FormattedValue):
                values.append(self.visit(part.value))
                conversion = f"!{part.conversion:c}" if part.conversion > 0 else ""
                return "{" + conversion + (":" + template(part.format_spec) if part.format_spec else "") + "}"
            if isinstance(part, ast.Constant):
                return str(part.value).replace("{", "{{").replace("}", "}}")
            return "".join(map(template, getattr(part, "values", ())))

        formatting = ast.Attribute(ast.Constant(template(node)), "format", ast.Load())
        return ast.Call(formatting, values, [])

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if not _is_native(node):
            node.returns = None
            for argument in ast.walk(node.args):
                if isinstance(argument, ast.arg):
                    argument.annotation = None
        return self.generic_visit(node)


class _Constants:
    def __init__(self, trees: Trees) -> None:
        self._trees = trees
        self._bindings: dict[str, Counter[str]] = {}
        self._imports: dict[str, list[ast.ImportFrom]] = {}
        for module, tree in trees.items():
            nodes = _walk(tree)
            self._bindings[module] = Counter(_bound(nodes))
            self._imports[module] = [node for node in nodes if type(node) is ast.ImportFrom]
        # By the way in which each module writes them: "NAME", or "other.NAME".
        self._known: dict[str, dict[str, Value]] = {module: {} for module in trees}

    def inline(self, keep: set[str]) -> None:
        # A constant may be made of another module's.
        while sum(map(self._learn, self._trees)):
            pass
        wanted = set(keep)
        for module, tree in self._trees.items():
            known = self._known[module]
            wanted |= {
                node.attr for node in _walk(_Substitute(known).visit(tree)) if type(node) is ast.Attribute
            }
            wanted |= {
                each.name
                for node in self._imports[module]
                for each in node.names
                if _alias(each) not in known
            }
        for module, tree in self._trees.items():
            spare = self._known[module].keys() - wanted
            tree.body = [node for node in tree.body if not _defines_only(node, spare)]
            for node in self._imports[module]:
                node.names = [each for each in node.names if each.name in wanted or _alias(each) not in spare]
        empty = {module for module, tree in self._trees.items() if not tree.body}
        for imports in self._imports.values():
            for node in imports:
                # An import that has lost all its names still loads its module, unless that is empty by now.
                if not node.names and node.module not in empty:
                    node.names = [ast.alias("__name__", "_0")]

    def _learn(self, module: str) -> int:
        """How many more of its names are known to be constants."""
        known, bindings = self._known[module], self._bindings[module]
        before = len(known)
        for node in self._imports[module]:
            offered = self._known.get(node.module or "", {})
            for each in node.names:
                if bindings[_alias(each)] == 1:
                    if each.name in offered:
                        known[_alias(each)] = offered[each.name]
                    within = self._known.get(f"{node.module}.{each.name}", {})
                    known |= {f"{_alias(each)}.{name}": within[name] for name in within if "." not in name}
        for statement in self._trees[module].body:
            for name, expression in _assigned(statement):
                if name.isupper() and name not in known and bindings[name] == 1:
                    value = _evaluated(expression, known)
                    if value is not None:
                        known[name] = value
        return len(known) - before


class _Substitute(ast.NodeTransformer):
    def __init__(self, values: dict[str, Value]) -> None:
        self._values = values

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return self._value(node.id, node) or node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        return self._value(f"{getattr(node.value, 'id', '')}.{node.attr}", node) or self.generic_visit(node)

    def _value(self, name: str, node: ast.Name | ast.Attribute) -> ast.AST | None:
        if name in self._values and isinstance(node.ctx, ast.Load):
            return ast.parse(repr(self._values[name]), mode="eval").body  # which makes -1 an operation
        return None


def _evaluated(expression: ast.expr, known: dict[str, Value]) -> Value | None:
    if isinstance(expression, ast.Call) and _is_name(expression.func, "const"):
        expression = expression.args[0]
    for node in ast.walk(expression):
        if not (
            isinstance(node, (*_ARITHMETIC, ast.Load)) or (isinstance(node, ast.Name) and node.id in known)
        ):
            return None
    value = eval(ast.unparse(expression), {}, known)
    if isinstance(value, str):
        return value if len(value.encode()) <= _LONGEST_INTERNED else None
    return value if isinstance(value, int) and value in _SMALL_INTEGERS else None


def _assigned(statement: ast.stmt) -> list[tuple[str, ast.expr]]:
    """Of `A = 1`, `A, B = 1, 2` and `A, B = range(2)`."""
    if not isinstance(statement, ast.Assign) or len(statement.targets) > 1:
        return []
    target, value = statement.targets[0], statement.value
    if isinstance(target, ast.Name):
        return [(target.id, value)]
    names = [each.id for each in getattr(target, "elts", ()) if isinstance(each, ast.Name)]
    values = getattr(value, "elts", [])
    if ast.unparse(value) == f"range({len(names)})":
        values = ast.parse(repr(list(range(len(names)))), mode="eval").body.elts  # type: ignore[attr-defined]
    plain = len(names) == len(values) == len(getattr(target, "elts", ()))
    return list(zip(names, values, strict=True)) if plain else []


def _defines_only(statement: ast.stmt, spare: set[str]) -> bool:
    names = {name for name, _ in _assigned(statement)}
    return bool(names) and names <= spare


def _number_private_names(nodes: Nodes, fixed: set[str], stems: tuple[str, ...]) -> None:
    """A name that starts with one of the `stems` may be put together at run time."""
    functions = sorted(
        (node for node in nodes if type(node) is ast.FunctionDef), key=lambda node: node.lineno
    )
    names = [
        *_bound(functions),
        *_bound(nodes),
        *(node.attr for node in nodes if type(node) is ast.Attribute),
    ]
    private = dict.fromkeys(
        name
        for name in names
        if name[0] == "_" and name[1:2].isalpha() and not (name in fixed or name.startswith(stems))
    )
    _rename(nodes, {name: f"_{number}" for number, name in enumerate(private, 1)}, attributes=True)


def _reached_from_outside(nodes: Nodes) -> Iterator[str]:
    for node in nodes:
        if type(node) is ast.Attribute and getattr(node.value, "id", "") not in _OWN:
            yield node.attr
        elif type(node) is ast.alias:
            yield from (node.name, _alias(node))


def _families(nodes: dict[str, Nodes]) -> list[list[str]]:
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


def _shorten_arguments(tree: ast.Module, kept: set[str]) -> None:
    """A function and those nested in it are renamed as one, so an argument that hides a global stays."""
    statements = [
        each for node in tree.body for each in (node, *(node.body if type(node) is ast.ClassDef else ()))
    ]
    outer = [_walk(each) if not isinstance(each, _DEFINITIONS) else [each] for each in statements]
    fixed = set(dir(builtins)).union(["self"], *map(_bound, outer))
    for function in statements:
        if type(function) is not ast.FunctionDef:
            continue
        nodes = _walk(function)
        if any(type(node) in (ast.ClassDef, ast.Global) or _is_native(node) for node in nodes):
            continue
        named = {_alias(node) for node in nodes if type(node) is ast.alias}
        taken = {node.id for node in nodes if type(node) is ast.Name}.union(_bound(nodes))
        free = (name for number in itertools.count(1) if (name := f"a{number}") not in taken)
        arguments = dict.fromkeys(node.arg for node in nodes if type(node) is ast.arg)
        _rename(
            nodes,
            {
                name: next(free)
                for name in arguments
                if not any(name in each for each in (kept, fixed, named))
            },
        )


def _rename(nodes: Nodes, names: dict[str, str], attributes: bool = False) -> None:
    for node in nodes:
        field = "attr" if attributes and type(node) is ast.Attribute else _NAME_FIELDS.get(type(node))
        if field and getattr(node, field) in names:
            setattr(node, field, names[getattr(node, field)])
        elif type(node) is ast.Global or type(node) is ast.Nonlocal:
            node.names = [names.get(name, name) for name in node.names]


def _bound(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """A name comes once for each place that binds it, in whatever scope."""
    for node in nodes:
        if type(node) is ast.alias:
            yield _alias(node)
        elif type(node) in _NAME_FIELDS and not isinstance(getattr(node, "ctx", None), ast.Load):
            yield getattr(node, _NAME_FIELDS[type(node)]) or "except"


def _spelt_out(nodes: Nodes) -> Iterator[str]:
    for node in nodes:
        if type(node) is ast.Constant and isinstance(node.value, str):
            yield node.value
        elif type(node) is ast.keyword and node.arg:
            yield node.arg
        elif type(node) is ast.arguments:
            yield from (each.arg for each in node.kwonlyargs)


def _mend_blocks(nodes: Nodes) -> None:
    """Drops the imports of nothing, and leaves no block without a statement."""
    for node in nodes:
        for field in ("body", "orelse", "finalbody") if isinstance(node, _BLOCKS) else ():
            block = getattr(node, field, [])
            block[:] = [each for each in block if type(each) is not ast.ImportFrom or each.names]
            if field == "body" and not block:
                block.append(ast.Pass())


def _walk(tree: ast.AST) -> Nodes:
    return list(ast.walk(tree))


def _alias(imported: ast.alias) -> str:
    return imported.asname or imported.name


def _is_name(node: ast.AST, name: str) -> bool:
    return isinstance(node, ast.Name) and node.id == name


def _is_native(node: ast.AST) -> bool:
    return any(ast.unparse(each).startswith("micropython.") for each in getattr(node, "decorator_list", ()))
