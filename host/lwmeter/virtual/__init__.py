"""The virtual meter: the shipped firmware on MicroPython or CPython, in a simulated sound field."""

from lwmeter.virtual.meter import VirtualMeter
from lwmeter.virtual.script import ScriptError

__all__ = ["ScriptError", "VirtualMeter"]
