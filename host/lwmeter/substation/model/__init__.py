"""What a site is made of: its ground, sources, obstacles and receivers, and the standard's tables."""
