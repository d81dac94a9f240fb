"""Translates a viper function into LLVM's intermediate code.

Viper is a small language of machine words and pointers. It is taken here as MicroPython's 64-bit Unix port
takes it: words wrap at 64 bits, and loads are not sign-extended. Python objects are not supported.
"""

import ast
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir

_WORD = ir.IntType(64)
_POINTERS = {"ptr": 8, "ptr8": 8, "ptr16": 16, "ptr32": 32}  # the bits of an element
_TYPES = ("int", "uint", "bool", "object", *_POINTERS)
_ARITHMETIC: dict[type, str] = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.BitAnd: "and_", ast.BitOr: "or_", ast.BitXor: "xor",
}  # fmt: skip
_COMPARISONS: dict[type, str] = {
    ast.Lt: "<", ast.LtE: "<=", ast.Eq: "==", ast.NotEq: "!=", ast.GtE: ">=", ast.Gt: ">",
}  # fmt: skip


class _Value(NamedTuple):
    word: Any
    type: str


class Translation:
    """One function as LLVM's intermediate code. As in viper, a local has the type that it is first given."""

    def __init__(self, definition: ast.FunctionDef) -> None:
        self._name = definition.name
        given = {each.arg: _type_named(each.annotation) for each in definition.args.args}
        nodes = [node for statement in definition.body for node in ast.walk(statement)]
        names = [node for node in nodes if isinstance(node, ast.Name)]
        assigned = {node.id for node in names if isinstance(node.ctx, ast.Store)}
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        read = {node.id for node in names if node not in called and node.id not in _TYPES}
        self.global_names = tuple(sorted(read - assigned - given.keys()))
        """Their values are further arguments."""
        given |= dict.fromkeys(self.global_names, "int")
        self.result: Callable[[int], Any] = lambda _: None
        if any(isinstance(node, ast.Return) and node.value for node in nodes):
            results: dict[str, Callable[[int], Any]] = {"bool": bool, "uint": lambda word: word % 2**64}
            self.result = results.get(_type_named(definition.returns), int)

        self.function = ir.Function(ir.Module(), ir.FunctionType(_WORD, [_WORD] * len(given)), "viper")
        self._code = ir.IRBuilder(self.function.append_basic_block())
        self._slots = {name: self._code.alloca(_WORD) for name in sorted(assigned | given.keys())}
        self._types = dict(given)
        self._loops: list[tuple[Any, Any]] = []  # where `continue` and `break` lead
        for name, word in zip(given, self.function.args, strict=True):
            self._code.store(word, self._slots[name])
        self._block(definition.body)
        self._code.ret(_WORD(0))

    def _block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        code = self._code
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                for target, value in zip(targets, [self._value(each) for each in values], strict=True):
                    self._assign(target, value)
            case ast.Assign(targets, expression):
                value = self._value(expression)
                for target in targets:
                    self._assign(target, value)
            case ast.AnnAssign(target, _, ast.expr() as expression):
                self._assign(target, self._value(expression))
            case ast.AugAssign(target, operator, expression):
                self._assign(target, self._value(ast.BinOp(target, operator, expression)))
            case ast.If(test, body, otherwise):
                with code.if_else(self._truth(self._value(test))) as branches:
                    for branch, statements in zip(branches, (body, otherwise), strict=True):
                        with branch:
                            self._block(statements)
            case ast.While(test, body, []):
                self._loop(lambda: self._truth(self._value(test)), lambda: self._block(body))
            case ast.For(target, ast.Call(ast.Name("range"), limits), body, []):
                self._count(target, [self._value(each).word for each in limits], body)
            case ast.Break() | ast.Continue():
                code.branch(self._loops[-1][isinstance(node, ast.Break)])
                code.position_at_end(code.append_basic_block())
            case ast.Return(result):
                code.ret(self._value(result).word if result else _WORD(0))
                code.position_at_end(code.append_basic_block())
            case ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case _:
                raise self._unsupported(node)

    def _loop(self, goes_on: Callable[[], Any], turn: Callable[[], None]) -> None:
        code = self._code
        top, inside, after = (code.append_basic_block() for _ in range(3))
        code.branch(top)
        code.position_at_end(top)
        code.cbranch(goes_on(), inside, after)
        code.position_at_end(inside)
        self._loops.append((top, after))
        turn()
        self._loops.pop()
        code.branch(top)
        code.position_at_end(after)

    def _count(self, target: ast.expr, limits: list[Any], body: list[ast.stmt]) -> None:
        code = self._code
        start, end, step, *_ = [_WORD(0)] * (len(limits) == 1) + limits + [_WORD(1)]
        counter = self._variable(start)

        def goes_on() -> Any:
            now = code.load(counter)
            rising = code.icmp_signed(">", step, _WORD(0))
            return code.select(rising, code.icmp_signed("<", now, end), code.icmp_signed(">", now, end))

        def turn() -> None:
            now = code.load(counter)
            self._assign(target, _Value(now, "int"))
            code.store(code.add(now, step), counter)
            self._block(body)

        self._loop(goes_on, turn)

    def _assign(self, target: ast.expr, value: _Value) -> None:
        match target:
            case ast.Name(name):
                self._types.setdefault(name, value.type)
                self._code.store(value.word, self._slots[name])
            case ast.Subscript():
                element, kind = self._element(target)
                self._code.store(self._code.trunc(value.word, kind), element, align=1)
            case _:
                raise self._unsupported(target)

    def _value(self, node: ast.expr) -> _Value:
        code = self._code
        match node:
            case ast.Constant(int(number)):
                return _Value(_WORD(int(number)), "int")
            case ast.Name(name) if name in self._types:
                return _Value(code.load(self._slots[name]), self._types[name])
            case ast.Subscript():
                element, kind = self._element(node)
                return _Value(code.zext(code.load(element, align=1, typ=kind), _WORD), "int")
            case ast.Call(ast.Name("bool"), [argument]):
                return self._flag(self._truth(self._value(argument)))
            case ast.Call(ast.Name(cast), [argument]) if cast in _TYPES:
                return _Value(self._value(argument).word, cast)
            case ast.UnaryOp(ast.Not(), operand):
                return self._flag(code.not_(self._truth(self._value(operand))))
            case ast.UnaryOp(ast.USub() | ast.Invert(), ast.Name(name)) if name not in self.global_names:
                raise SyntaxError(
                    f"{self._name}: on MicroPython 1.28, '{ast.unparse(node)}' may change {name}"
                )
            case ast.UnaryOp(ast.USub() | ast.Invert() as sign, operand):
                word, kind = self._value(operand)
                return _Value(code.neg(word) if isinstance(sign, ast.USub) else code.not_(word), kind)
            case ast.BinOp(left, operator, right):
                first, second = self._value(left), self._value(right)
                return _Value(self._arithmetic(node, operator, first, second.word), first.type)
            case ast.Compare(left, [relation], [right]) if type(relation) in _COMPARISONS:
                first, second = self._value(left), self._value(right)
                compare = code.icmp_unsigned if first.type == "uint" else code.icmp_signed
                return self._flag(compare(_COMPARISONS[type(relation)], first.word, second.word))
            case ast.Compare(left, [relation, _, *_] as relations, [middle, *rest]):
                halves = ast.Compare(left, [relation], [middle]), ast.Compare(middle, relations[1:], rest)
                return self._value(ast.BoolOp(ast.And(), list(halves)))
            case ast.BoolOp(junction, [left, *rest]):
                first = self._value(left)
                others = ast.BoolOp(junction, rest) if rest[1:] else rest[0]
                choices = (lambda: first, lambda: self._value(others))
                return self._choice(first, *(choices if isinstance(junction, ast.Or) else choices[::-1]))
            case ast.IfExp(test, yes, no):
                return self._choice(self._value(test), lambda: self._value(yes), lambda: self._value(no))
        raise self._unsupported(node)

    def _arithmetic(self, node: ast.expr, operator: ast.operator, left: _Value, right: Any) -> Any:
        code = self._code
        match operator:
            case ast.LShift():
                return code.shl(left.word, code.and_(right, _WORD(63)))
            case ast.RShift():
                shift = code.lshr if left.type == "uint" else code.ashr
                return shift(left.word, code.and_(right, _WORD(63)))
            case ast.FloorDiv() | ast.Mod():  # the processor rounds towards zero, and Python downwards
                rest = code.srem(left.word, right)
                signs_differ = code.icmp_signed("<", code.xor(rest, right), _WORD(0))
                over = code.zext(code.and_(signs_differ, self._truth(_Value(rest, "int"))), _WORD)
                if isinstance(operator, ast.Mod):
                    return code.add(rest, code.mul(over, right))
                return code.sub(code.sdiv(left.word, right), over)
        if type(operator) not in _ARITHMETIC:
            raise self._unsupported(node)
        return getattr(code, _ARITHMETIC[type(operator)])(left.word, right)

    def _element(self, node: ast.Subscript) -> tuple[Any, Any]:
        """Its address and its LLVM type."""
        code, base = self._code, self._value(node.value)
        if base.type not in _POINTERS:
            raise self._unsupported(node)
        bits = _POINTERS[base.type]
        offset = code.mul(self._value(node.slice).word, _WORD(bits // 8))
        return code.inttoptr(code.add(base.word, offset), ir.IntType(bits).as_pointer()), ir.IntType(bits)

    def _choice(self, test: _Value, yes: Callable[[], _Value], no: Callable[[], _Value]) -> _Value:
        """Only the one that is chosen is worked out: the other may read past a buffer."""
        chosen = self._variable(_WORD(0))
        with self._code.if_else(self._truth(test)) as branches:
            for branch, choice in zip(branches, (yes, no), strict=True):
                with branch:
                    value = choice()
                    self._code.store(value.word, chosen)
        return _Value(self._code.load(chosen), value.type)

    def _variable(self, word: Any) -> Any:
        with self._code.goto_entry_block():
            slot = self._code.alloca(_WORD)
        self._code.store(word, slot)
        return slot

    def _truth(self, value: _Value) -> Any:
        return self._code.icmp_signed("!=", value.word, _WORD(0))

    def _flag(self, bit: Any) -> _Value:
        return _Value(self._code.zext(bit, _WORD), "bool")

    def _unsupported(self, node: ast.AST) -> SyntaxError:
        return SyntaxError(f"{self._name}: the laptop's viper compiler does not know '{ast.unparse(node)}'")


def _type_named(annotation: ast.expr | None) -> str:
    return annotation.id if isinstance(annotation, ast.Name) else "object"
