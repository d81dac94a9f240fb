"""GB/T 16538-1996: the `survey` method by comparison with a reference source, wherever the machine stands."""
