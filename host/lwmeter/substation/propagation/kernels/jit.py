"""How Numba is to compile a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# Without Numba's runtime no array is counted by reference, and the machine code needs no Numba to run.
OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": True}


def kernel(function: F) -> F:
    """It can be called from other kernels only."""
    return cast(F, numba.njit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS))
