"""Rewrites the firmware's source to take less of a board's heap, and to do the same.

MicroPython keeps every name that it has ever loaded, at about 17 bytes each, and adds a table of 7.7 KB once
it has 1,260 of them. So constants are put where they are used, and most other names are replaced by numbers
that all modules share. Each pass says what it leaves alone.
"""

import ast
import re
from collections.abc import Iterable

from lwmeter.shipped.shrinking.attributes import number_attributes
from lwmeter.shipped.shrinking.constants import Constants
from lwmeter.shipped.shrinking.linking import Linker
from lwmeter.shipped.shrinking.plain import Plain
from lwmeter.shipped.shrinking.private import number_private_names, shorten_arguments
from lwmeter.shipped.shrinking.syntax import defined, mend_blocks, spelt_out, walk


class Shrunk:
    def __init__(self, sources: dict[str, bytes], keep: Iterable[str] = ()) -> None:
        """`sources` are by module. `keep` has the modules and names that something outside them uses."""
        trees = {module: Plain().visit(ast.parse(source, module)) for module, source in sources.items()}
        Constants(trees).inline(set(keep))
        nodes = {module: walk(tree) for module, tree in trees.items()}
        kept = set(keep).union(*map(spelt_out, nodes.values()))
        private = number_private_names(nodes, kept)
        self._linker = Linker(trees, nodes, set(keep), kept)
        # What may be an attribute of a module, or is spelt in a string, is no class's alone.
        words = {word for text in kept for word in re.findall(r"\w+", text)}
        public = number_attributes(
            nodes, words.union(*map(defined, trees.values()), *(name.split(".") for name in trees))
        )
        self._linker.link({module: len(names) for module, names in private.items()})
        for module, tree in trees.items():
            shorten_arguments(tree, kept)
            mend_blocks(nodes[module])
        self._attributes = {old: new for names in public.values() for old, new in names.items()}
        self.modules = self._linker.modules
        """The new name of each module."""
        self.sources = {module: ast.unparse(tree) for module, tree in trees.items()}
        """By the modules' old names."""
        self._written = {
            short: (
                module,
                {
                    new: old
                    for old, new in (private[module] | public[module] | self._linker.names[module]).items()
                },
            )
            for module, short in self.modules.items()
        }

    def as_written(self, module: str, name: str = "") -> tuple[str, str]:
        """A module and one of its names, from what a board calls them."""
        written, names = self._written.get(module, (module, {}))
        return written, names.get(name, name)

    def explain(self, traceback: str) -> str:
        """With the names as they are written."""

        def frame(found: re.Match[str]) -> str:
            return 'File "{}", in {}'.format(*self.as_written(found[1], found[2]))

        return re.sub(r'File "([\w.]+)"(?:, line \d+)?, in (\S+)', frame, traceback)

    def script(self, source: str, attributes: Iterable[str] = ()) -> str:
        """A script for a board, whose `from module import name` and `attributes` find the shrunk ones."""
        nodes = walk(tree := ast.parse(source))
        self._linker.rewrite(nodes, {}, {})
        for node in nodes:
            if isinstance(node, ast.Attribute) and node.attr in attributes:
                node.attr = self._attributes.get(node.attr, node.attr)
        mend_blocks(nodes)
        return ast.unparse(tree)
