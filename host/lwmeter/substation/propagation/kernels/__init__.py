"""The inner loop, which Numba compiles. It allocates nothing, and reads the arrays of `records`.

`receivers` takes each source and image to each receiver, `surfaces` splits it into points, and `path` follows
one point, with the help of the others. Add a line here and its cost is paid millions of times.
"""
