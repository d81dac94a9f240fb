"""Compiles the firmware's viper functions to the laptop's own machine code, and calls them from CPython."""

import ast
import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding, ir

from lwmeter.shipped.cpython.viper_to_llvm import Translation

_WORD, _INT, _ADDRESS = ir.IntType(64), ir.IntType(32), ir.IntType(8).as_pointer()
_PY_BUFFER = ir.ArrayType(_WORD, 10)  # CPython's, which starts with the address of the bytes

_engines: list[Any] = []  # they own the machine code


def function(source: str, namespace: dict[str, Any]) -> Callable[..., Any]:
    """`source` is one `def`. Its arguments, and its globals in `namespace`, are buffers or integers."""
    call, translation = _compiled(source)
    names, result = translation.global_names, translation.result
    count = len(translation.function.args) - len(names)

    def viper(*arguments: Any) -> Any:
        if len(arguments) != count:
            raise TypeError(f"the function takes {count} arguments, not {len(arguments)}")
        for name in names:
            arguments += (namespace[name],)
        return result(call(arguments))

    return viper


@cache
def _compiled(source: str) -> tuple[Callable[[tuple[Any, ...]], int], Translation]:
    (definition,) = ast.parse(source).body
    assert isinstance(definition, ast.FunctionDef)
    translation = Translation(definition)
    _add_entry(translation.function)

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    triple = binding.get_process_triple()
    machine = binding.Target.from_triple(triple).create_target_machine(jit=True)
    module = binding.parse_assembly(str(translation.function.module), binding.create_context())
    module.triple, module.data_layout = triple, str(machine.target_data)
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(speed_level=1))
    passes.getModulePassManager().run(module, passes)
    engine = binding.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    _engines.append(engine)
    from_python = ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.py_object)
    return from_python(engine.get_function_address("entry")), translation


def _add_entry(body: Any) -> None:
    """`entry` takes the arguments out of a tuple, for which ctypes would need longer than most kernels."""
    entry = ir.Function(body.module, ir.FunctionType(_WORD, [_ADDRESS]), "entry")
    code = ir.IRBuilder(entry.append_basic_block())
    view, word = code.alloca(_PY_BUFFER), code.alloca(_WORD)

    def python(name: str, result: Any, *arguments: Any) -> Any:
        address = _WORD(ctypes.cast(getattr(ctypes.pythonapi, name), ctypes.c_void_p).value)
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        return code.call(code.inttoptr(address, ir.PointerType(kind)), arguments)

    words = []
    for index in range(len(body.args)):
        item = python("PyTuple_GetItem", _ADDRESS, entry.args[0], _WORD(index))
        is_buffer = code.icmp_signed("!=", python("PyObject_CheckBuffer", _INT, item), _INT(0))
        with code.if_else(is_buffer) as (buffer, number):
            with buffer:
                status = python("PyObject_GetBuffer", _INT, item, view, _INT(0))
                with code.if_then(code.icmp_signed("==", status, _INT(0))):
                    code.store(code.load(code.bitcast(view, _WORD.as_pointer())), word)
                    python("PyBuffer_Release", ir.VoidType(), view)  # the tuple keeps the bytes alive
            with number:
                code.store(python("PyLong_AsUnsignedLongLongMask", _WORD, item), word)
        failed = code.icmp_unsigned("!=", python("PyErr_Occurred", _ADDRESS), _ADDRESS(None))
        with code.if_then(failed):
            code.ret(_WORD(0))  # ctypes raises the error
        words.append(code.load(word))
    code.ret(code.call(body, words))
