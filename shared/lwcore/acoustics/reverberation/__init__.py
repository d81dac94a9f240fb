"""Reverberation time from a clap or an interrupted noise, after ISO 3382-2. docs/room.md has the method.

    levels, step by step -> trigger -> an envelope for each band -> fit -> formats.decay_record -> decays

Times are counted in steps of `decays.STEP`, unless a name or a comment says seconds.
"""
