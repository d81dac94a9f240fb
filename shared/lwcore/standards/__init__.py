"""A folder for each standard, to be read beside its text.

A method's module lists its requirements in the order of the clauses, then its formulas and its calculation.
`positions` says what the meter asks and where the microphones stand. `rules` has the kinds of requirement
that only this standard knows. docs/standards says how each doubtful passage is read.
"""
