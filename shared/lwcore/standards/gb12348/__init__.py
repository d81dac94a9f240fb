"""Noise at a site's boundary (GB 12348) and at sensitive buildings (GB 3096), for DL/T 1518 10.3.

The `survey` judges each of its `points` against the limit of its zone. HJ 706 governs the background.
"""
