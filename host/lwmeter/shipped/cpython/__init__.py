"""Runs the shipped firmware on CPython, by giving it what MicroPython has built in."""

from lwmeter.shipped.cpython.console import Console, PowerCut
from lwmeter.shipped.cpython.runtime import Runtime, compile_kernels

__all__ = ["Console", "PowerCut", "Runtime", "compile_kernels"]
