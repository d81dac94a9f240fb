"""The standards, as the meter and the laptop both apply them. No I/O; runs on MicroPython and CPython.

Each part uses only those under it:

    walk        a test under way: what comes next, and what is wrong so far
    methods     the way in: ask, plan and compute, by a method's name
    standards   a folder for each: its positions, its requirements and its formulas
    rules       kinds of requirement that several standards share
    judging     from readings to sums, outcomes and a verdict
    formats     sessions and spot readings, as they are stored
    plans       the readings that a test needs
    surfaces    reference boxes, surfaces and positions
    inputs      the job and the readings
    acoustics   formulas, as plain functions of numbers
"""

VERSION = "0.1.0"
SESSION_SUFFIX = ".lws"


class NewerFormat(ValueError):
    """Of a file that a later lwmeter wrote."""
