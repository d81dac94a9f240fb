"""The standards, as the meter and the laptop both apply them. No I/O; runs on MicroPython and CPython."""

VERSION = "0.1.0"
SESSION_SUFFIX = ".lws"


class NewerFormat(ValueError):
    """Of a file that a later lwmeter wrote."""
