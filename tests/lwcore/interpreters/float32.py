"""Runs a script on CPython with the boards' 32-bit floats in lwcore and its tests.

No 32-bit MicroPython with such floats can be installed as a package. So each constant, operation and call
in those modules is rewritten to round its result, as the boards' own arithmetic does.
"""

import ast
import builtins
import runpy
import struct
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

_SINGLE = struct.Struct("f")


def single(value):
    return _SINGLE.unpack(_SINGLE.pack(value))[0] if type(value) is float else value


def single_sum(values):
    total = 0
    for value in values:
        total = single(total + value)
    return total


class Rounding(ast.NodeTransformer):
    def rounded(self, node):
        return ast.Call(ast.Name("_single", ast.Load()), [self.generic_visit(node)], [])

    visit_BinOp = visit_Call = rounded

    def visit_Constant(self, node):
        return ast.Constant(single(node.value))

    def visit_Name(self, node):
        return ast.Name("_single_sum", node.ctx) if node.id == "sum" else node

    def visit_AugAssign(self, node):
        value = ast.BinOp(ast.parse(ast.unparse(node.target), mode="eval").body, node.op, node.value)
        return ast.Assign([node.target], self.visit(value))


def get_code(loader, name):
    if "lwcore" not in name.split("."):
        return _get_code(loader, name)
    tree = Rounding().visit(ast.parse(Path(loader.path).read_bytes()))
    return compile(ast.fix_missing_locations(tree), loader.path, "exec")


if __name__ == "__main__":
    _get_code, SourceFileLoader.get_code = SourceFileLoader.get_code, get_code
    builtins._single, builtins._single_sum = single, single_sum

    from lwcore.acoustics.levels import decibels

    assert decibels(2) == single(decibels(2)), "lwcore still computes with 64 bits"
    sys.argv = sys.argv[1:]
    runpy.run_path(sys.argv[0])
