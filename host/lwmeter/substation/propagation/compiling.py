"""The kernels as machine code: compiled once on each computer, and kept in the user's cache folder.

Numba has a cache of its own, but needs most of a second to start: more than a usual prediction takes.
So it compiles in a process of its own, and only LLVM's loader runs here.
"""

import ctypes
import hashlib
import os
import platform
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs
from numpy.typing import NDArray

from lwmeter.errors import UserError
from lwmeter.files import write_atomically

ENTRY = "lwmeter_arriving"
ROW = 5  # an array's address and its shape
FROM_C = ("exp", "exp2", "pow", "acos", "memcpy", "memmove", "memset")  # all that the kernels may call

_HERE = Path(__file__).parent
_ALSO_COMPILED = (_HERE / "records.py", _HERE / "ground.py", _HERE.parent / "model" / "spectra.py")
_DIGEST = hashlib.sha256().digest_size

_lock = threading.Lock()
_loaded: list[tuple[Callable[[int], None], object]] = []  # the entry, and the engine that holds its code


def pending() -> bool:
    """Whether the next calculation must wait for the compiler."""
    return not _loaded and _kept() is None


def run(arrays: list[NDArray[Any]]) -> None:
    """Calls `kernels.receivers.arriving` with the scene's arrays and then its own. It releases the GIL."""
    with _lock:
        if not _loaded:
            _loaded.append(_load(_kept() or _compiled()))
    rows = np.zeros((len(arrays), ROW), np.int64)
    for row, array in zip(rows, arrays, strict=True):
        if not array.flags.c_contiguous:
            raise ValueError("The kernels take contiguous arrays only.")
        row[: 1 + array.ndim] = array.ctypes.data, *array.shape
    _loaded[0][0](rows.ctypes.data)


def target_machine() -> Any:
    """This processor, with the settings that Numba uses for its own code."""
    llvm = _llvm()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = (
        "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    )
    name, features = _processor()
    return target.create_target_machine(name, features, 3, relocation, "jitdefault", jit=True)


@cache
def _llvm() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


def _processor() -> tuple[str, str]:
    try:
        return _llvm().get_host_cpu_name(), _llvm().get_host_cpu_features().flatten()
    except RuntimeError:  # not every system tells the features
        return _llvm().get_host_cpu_name(), ""


def _path() -> Path:
    """Named by all that the machine code depends on."""
    digest = hashlib.sha256(repr((platform.system(), _processor(), _llvm().llvm_version_info)).encode())
    for source in (*sorted(_HERE.glob("kernels/*.py")), *_ALSO_COMPILED):
        digest.update(source.read_bytes())
    return platformdirs.user_cache_path("lwmeter", appauthor=False) / f"paths-{digest.hexdigest()[:20]}.bin"


def _kept() -> bytes | None:
    """A damaged file would crash the program, so it starts with its own checksum."""
    try:
        content = _path().read_bytes()
    except OSError:
        return None
    return content[_DIGEST:] if hashlib.sha256(content[_DIGEST:]).digest() == content[:_DIGEST] else None


def _compiled() -> bytes:
    # The whole is optimised once at the end, so Numba need not optimise each kernel.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"NUMBA_OPT": "0", "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-m", f"{__package__}.kernels"]
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip()[-3000:]
        raise UserError(f"The calculation could not be compiled. Install lwmeter again. Numba says: {cause}")
    with suppress(OSError, UserError):  # without a cache it is slow to start, but right
        path = _path()
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, hashlib.sha256(done.stdout).digest() + done.stdout)
    return done.stdout


def _load(code: bytes) -> tuple[Callable[[int], None], object]:
    llvm = _llvm()
    if sys.platform == "win32":  # elsewhere the loader finds them in the process
        for name in FROM_C:
            llvm.add_symbol(name, ctypes.cast(getattr(ctypes.cdll.ucrtbase, name), ctypes.c_void_p).value)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(None, ctypes.c_int64)
    return signature(engine.get_function_address(ENTRY)), engine
