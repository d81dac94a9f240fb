"""From a planner's files to a checked site."""
