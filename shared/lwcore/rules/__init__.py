"""Kinds of requirement that several standards share. A standard gives each its clause and its limits.

`lwcore.judging.requirement` says how to write one. Its words are in lwmeter/text/*/rules.toml.
"""
