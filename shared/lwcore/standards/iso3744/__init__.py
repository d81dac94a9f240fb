"""ISO 3744:2010 (GB/T 3767): the `engineering` method over reflecting planes. ISO 3746 builds on it."""
