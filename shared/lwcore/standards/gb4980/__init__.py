"""GB/T 4980-2003, displacement compressors: the `engineering` method, and Annex A's `survey`."""
