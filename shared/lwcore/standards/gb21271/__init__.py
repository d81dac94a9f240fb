"""GB/T 21271-2026, vacuum pumps: `sound_power` by Annex B, and the emission level of `large_pumps` (8.3.3).

`common` has what both are asked.
"""
