"""Compiles the kernels for this computer, and writes the machine code to standard output."""

import sys
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic

from lwmeter.substation.propagation import compiling, records
from lwmeter.substation.propagation.kernels.jit import OPTIONS
from lwmeter.substation.propagation.kernels.receivers import arriving
from lwmeter.substation.propagation.records import Scene

_REAL, _WHOLE, _BYTE = map(np.dtype, (np.float64, np.int64, np.uint8))


@intrinsic  # type: ignore[untyped-decorator]
def _array(_: Any, address: Any, shape: Any, dtype: Any) -> Any:
    """As `numba.carray`, which needs Numba's runtime."""
    kind = numba.types.Array(dtype.dtype, len(shape), "C")

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array, item = context.make_array(kind)(context, builder), context.get_data_type(kind.dtype)
        sizes = cgutils.unpack_tuple(builder, values[1])
        strides = [context.get_constant(numba.intp, context.get_abi_sizeof(item))]
        for size in sizes[:0:-1]:
            strides.insert(0, builder.mul(strides[0], size))
        data = builder.inttoptr(values[0], array.data.type)
        context.populate_array(
            array, data=data, shape=sizes, strides=strides, itemsize=strides[-1], meminfo=None
        )
        return array._getvalue()

    return kind(numba.int64, numba.types.UniTuple(numba.intp, len(shape)), dtype), code


def _entry(address: int) -> None:
    """Takes what `compiling.run` gives: a row for each array, with its address and its shape."""
    rows = _array(address, (18, compiling.ROW), _WHOLE)
    scene = Scene(
        _array(rows[0, 0], (rows[0, 1],), records.SETTINGS),
        _array(rows[1, 0], (rows[1, 1],), records.SEGMENT),
        _array(rows[2, 0], (rows[2, 1],), records.NODE),
        _array(rows[3, 0], (rows[3, 1],), records.LEAVES),
        _array(rows[4, 0], (rows[4, 1],), records.MIRROR),
        _array(rows[5, 0], (rows[5, 1],), records.PANEL),
        _array(rows[6, 0], (rows[6, 1],), records.REGION),
        _array(rows[7, 0], (rows[7, 1], 2), _REAL),
        _array(rows[8, 0], (rows[8, 1], records.BANDS), _REAL),
        _array(rows[9, 0], (rows[9, 1], rows[9, 2]), _REAL),
        _array(rows[10, 0], (rows[10, 1],), records.SOURCE),
    )
    work = _array(rows[11, 0], (1,), records.WORK)[0]
    images = _array(rows[12, 0], (rows[12, 1],), records.IMAGE)
    places = _array(rows[13, 0], (rows[13, 1], 4), _REAL)
    skipped = _array(rows[14, 0], (rows[14, 1], rows[14, 2]), _BYTE)
    theirs = _array(rows[15, 0], (rows[15, 1], records.PERIODS), _REAL)
    sums = _array(rows[16, 0], (rows[16, 1], rows[16, 2], rows[16, 3], records.BANDS), _REAL)
    tied = _array(rows[17, 0], (rows[17, 1], rows[17, 2]), _BYTE)
    arriving(scene, work, images, places, skipped, theirs, sums, tied)


def machine_code() -> bytes:
    compiled = numba.cfunc("void(int64)", **OPTIONS)(_entry)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    # Once nothing else can call a kernel, the optimiser sees that none raises. A second round then drops
    # the ties to Python.
    for part in (*module.functions, *module.global_variables):
        if part.name == compiled.native_name:
            part.name = compiling.ENTRY
        elif not part.is_declaration:
            part.linkage = "internal"
    machine = compiling.target_machine()
    for _ in range(2):
        tuning = llvm.create_pipeline_tuning_options(speed_level=3)
        tuning.slp_vectorization = True
        passes = llvm.create_pass_builder(machine, tuning)
        passes.getModulePassManager().run(module, passes)
    needed = {part.name for part in module.functions if part.is_declaration}
    if unknown := {name for name in needed if not name.startswith("llvm.")} - set(compiling.FROM_C):
        raise SystemExit(f"The kernels call {', '.join(sorted(unknown))}, which they may not.")
    return bytes(machine.emit_object(module))


if __name__ == "__main__":
    sys.stdout.buffer.write(machine_code())
