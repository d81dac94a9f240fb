"""Puts a module's CONSTANT numbers and short strings where they are used, in other modules too."""

import ast
from collections import Counter

from lwmeter.shipped.shrinking.syntax import Trees, alias, bound, is_name, walk

Value = int | str

_SMALL_INTEGERS = range(-(1 << 30), 1 << 30)
_LONGEST_INTERNED = 10  # bytes; a longer string would be copied into each module
_ARITHMETIC = (ast.Constant, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)


class Constants:
    def __init__(self, trees: Trees) -> None:
        self._trees = trees
        self._bindings: dict[str, Counter[str]] = {}
        self._imports: dict[str, list[ast.ImportFrom]] = {}
        for module, tree in trees.items():
            nodes = walk(tree)
            self._bindings[module] = Counter(bound(nodes))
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
                node.attr for node in walk(_Substitute(known).visit(tree)) if type(node) is ast.Attribute
            }
            wanted |= {
                each.name for node in self._imports[module] for each in node.names if alias(each) not in known
            }
        for module, tree in self._trees.items():
            spare = self._known[module].keys() - wanted
            tree.body = [node for node in tree.body if not _defines_only(node, spare)]
            for node in self._imports[module]:
                node.names = [each for each in node.names if each.name in wanted or alias(each) not in spare]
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
                if bindings[alias(each)] == 1:
                    if each.name in offered:
                        known[alias(each)] = offered[each.name]
                    within = self._known.get(f"{node.module}.{each.name}", {})
                    known |= {f"{alias(each)}.{name}": within[name] for name in within if "." not in name}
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
    if isinstance(expression, ast.Call) and is_name(expression.func, "const"):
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
