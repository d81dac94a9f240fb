"""GB/T 9068 (a draft for comment), refrigeration systems and heat pumps.

Its three methods are `free_field`, `hard_walled` and `reverberation_room`. `common` has what all are asked.
"""
