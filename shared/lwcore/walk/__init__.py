"""A test under way.

Its `state` comes `from_session`; `itinerary` leads through it, and `outlook` judges it.
"""
