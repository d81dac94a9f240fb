"""A test as the user holds it: load it, start one, list and compare them, and give them as JSON."""
