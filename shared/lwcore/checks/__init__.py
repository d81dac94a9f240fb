"""The checks that the methods' requirements name. lwcore.requirements says how and when they run.

Evidence that breaks a limit has the requirement's severity. Evidence that is missing is at most a warning.
"""
