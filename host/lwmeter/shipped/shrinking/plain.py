"""Drops what only readers and the type checker need."""

import ast

from lwmeter.shipped.shrinking.syntax import is_name, is_native


class Plain(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        return node.orelse if is_name(node.test, "TYPE_CHECKING") else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        return None if is_name(node.targets[0], "TYPE_CHECKING") else self.generic_visit(node)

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
        if not is_native(node):
            node.returns = None
            for argument in ast.walk(node.args):
                if isinstance(argument, ast.arg):
                    argument.annotation = None
        return self.generic_visit(node)
