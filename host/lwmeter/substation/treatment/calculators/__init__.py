"""Annex C's design formulas, each with its limits of use and the numeric rules of clause 8."""
