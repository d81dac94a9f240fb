"""Formulas that belong to no one standard. Levels are in dB, lengths in metres and times in seconds."""
