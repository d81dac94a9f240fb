"""Empty here. On a board it holds the names of all modules but the standards', and importing it interns them.

MicroPython keeps a name for good, wherever the heap had room when it first came. Names that came with their
modules would lie strewn over all of it, and leave no piece large enough for the filters.
"""
