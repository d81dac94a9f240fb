"""Setting a test up: the questions, and the plan of positions and readings. Nothing here judges."""
