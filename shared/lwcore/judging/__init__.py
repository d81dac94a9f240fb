"""How any standard's test is judged.

readings -> sums -> the method's calculation -> a result -> each requirement's outcome -> the verdict
"""
