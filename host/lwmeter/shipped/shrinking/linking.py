"""Numbers the modules as m1, m2 and so on, with no packages, and numbers the names that each defines.

Imports and `module.name` are rewritten to match. A class that extends none of ours keeps its name, which
tracebacks and reports of the heap show. What the program may reach at run time is left alone:

- A string that is a module's whole name is translated.
- Such a module, one that is used from outside and one that is handed round as a value keep each of their
  names that any string or any other attribute spells.
"""

import ast
import builtins
import itertools
import re
from collections import Counter

from lwmeter.shipped.shrinking.syntax import Nodes, Trees, alias, bound, defined, rename, walk


class Linker:
    def __init__(self, trees: Trees, nodes: dict[str, Nodes], keep: set[str], kept: set[str]) -> None:
        """`keep` is used from outside. `kept` also has the program's strings and keywords."""
        self._trees, self._nodes, self._kept = trees, nodes, kept
        self._aliases = {module: self._module_aliases(nodes[module]) for module in trees}
        named = keep & trees.keys()
        self._open = kept & trees.keys()
        self._spelt = {word for text in kept for word in re.findall(r"\w+", text)}
        for module in trees:
            named |= self._survey(module)
        named = {each for module in named for each in itertools.accumulate(module.split("."), "{}.{}".format)}
        self.modules = {module: f"m{number}" for number, module in enumerate(sorted(trees), 1)}
        self.modules |= {module: module for module in named}
        self.names: dict[str, dict[str, str]] = {}
        """Each module's new names by its old ones."""

    def link(self, taken: dict[str, int]) -> None:
        """`taken` says how many numbers each module has given to private names."""
        self.names = {module: self._numbered(module, taken[module] + 1) for module in self._trees}
        for module, nodes in self._nodes.items():
            self.rewrite(nodes, self.names[module], self._aliases[module])

    def rewrite(self, nodes: Nodes, own: dict[str, str], aliases: dict[str, str]) -> None:
        for node in nodes:
            if type(node) is ast.Attribute and (target := aliases.get(getattr(node.value, "id", ""))):
                node.attr = self.names[target].get(node.attr, node.attr)
            elif type(node) is ast.Import:
                for each in node.names:
                    if self.modules.get(each.name, each.name) != each.name:  # it is there only to be loaded
                        each.name, each.asname = self.modules[each.name], "_0"
            elif type(node) is ast.Constant and isinstance(node.value, str) and "." in node.value:
                node.value = self.modules.get(node.value, node.value)
        rename([node for node in nodes if type(node) is not ast.alias], own)
        for node in nodes:
            for _, block in ast.iter_fields(node):
                if isinstance(block, list) and any(type(each) is ast.ImportFrom for each in block):
                    block[:] = [new for each in block for new in self._imports(each, own)]

    def _imports(self, node: ast.stmt, own: dict[str, str]) -> list[ast.stmt]:
        if type(node) is not ast.ImportFrom or node.module not in self._trees:
            return [node]
        whole: list[ast.stmt] = []
        parts = []
        for each in node.names:
            local, module = own.get(alias(each), alias(each)), f"{node.module}.{each.name}"
            if self.modules.get(module, module) != module:
                whole.append(ast.Import([ast.alias(self.modules[module], local)]))
            else:
                parts.append(ast.alias(self.names[node.module].get(each.name, each.name), local))
        return [*whole, ast.ImportFrom(self.modules[node.module], parts, 0)]

    def _module_aliases(self, nodes: Nodes) -> dict[str, str]:
        """The names that stand for one module throughout, and for nothing else."""
        imports = Counter(self._imported_modules(nodes))
        bindings = Counter(bound(nodes))
        return {name: module for (name, module), count in imports.items() if count == bindings[name]}

    def _imported_modules(self, nodes: Nodes) -> list[tuple[str, str]]:
        return [
            (alias(each), module)
            for node in nodes
            if type(node) is ast.ImportFrom
            for each in node.names
            if (module := f"{node.module}.{each.name}") in self._trees
        ]

    def _survey(self, module: str) -> set[str]:
        """Notes what it reaches in ways that cannot be rewritten. Returns the modules that it needs named."""
        nodes, aliases, named = self._nodes[module], self._aliases[module], set()
        self._open |= {target for name, target in self._imported_modules(nodes) if name not in aliases}
        loads = Counter(node.id for node in nodes if type(node) is ast.Name)
        used = set(loads)
        for node in nodes:
            if type(node) is ast.Import:
                named |= {
                    each.name for each in node.names if alias(each).partition(".")[0] in used
                } & self._trees.keys()
            elif type(node) is ast.Attribute:
                if (base := getattr(node.value, "id", "")) in aliases:
                    loads[base] -= 1
                    named |= {f"{aliases[base]}.{node.attr}"} & self._trees.keys()
                else:
                    self._spelt.add(node.attr)
        self._open |= named | {target for name, target in aliases.items() if loads[name]}
        return named

    def _numbered(self, module: str, first: int) -> dict[str, str]:
        tree, nodes = self._trees[module], self._nodes[module]
        # A class's attributes and a function's keywords share the spelling of a global, and must not change.
        classes = [node for node in nodes if type(node) is ast.ClassDef]
        fixed = {name for node in classes for name in defined(node)}
        fixed |= {node.name for node in classes if all(_is_foreign(base) for base in node.bases)}
        fixed |= {node.arg for node in nodes if type(node) is ast.arg} & self._kept
        for node in nodes:
            if type(node) is ast.Import or (type(node) is ast.ImportFrom and node.module not in self._trees):
                fixed |= set(map(alias, node.names))
            elif (
                type(node) is ast.Assign
                and ast.unparse(getattr(node.value, "func", node.targets[0])) == "const"
            ):
                fixed |= set(
                    bound(walk(node))
                )  # mpy-cross would take _1 = const(...) for private, and drop it
        if module in self._open:
            fixed |= self._spelt
        names, numbers = {}, itertools.count(first)
        for name in dict.fromkeys(defined(tree)):
            if name not in fixed and name[0] != "_":
                target = self._aliases[module].get(name, "")
                flat = self.modules.get(target, target) != target
                names[name] = self.modules[target] if flat else f"_{next(numbers)}"
        return names


def _is_foreign(base: ast.expr) -> bool:
    return type(base) is not ast.Name or hasattr(builtins, base.id)
