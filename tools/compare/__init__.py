"""Runs seeded jobs through a commit and through the working tree, and compares all that a user sees.

Nothing here imports lwcore, and only `worker` imports lwmeter, so the code under comparison may move freely.
"""
