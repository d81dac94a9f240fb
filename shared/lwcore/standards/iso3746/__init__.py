"""ISO 3746:2010 (GB/T 3768): the `survey` method over reflecting planes. Its positions are with ISO 3744."""
