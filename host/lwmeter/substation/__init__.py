"""Substation noise by DL/T 1518-2016: prediction (Annex B), treatment (Annex C, D) and acceptance.

From the ground up, each importing only from those before it: `model`, `propagation`, `assessment`,
then `reading` and `treatment`, then `output`.
"""
