"""Designs the meter's filters, and writes their tables and the Thumb kernels into firmware/meter/dsp/.

Usage: python tools/generate/filters.py
"""

import itertools
import sys
from pathlib import Path

import numpy as np
from scipy import signal

sys.path.insert(0, str(Path(__file__).parents[2]))

from lwmeter.audio import equaliser
from lwmeter.audio.equaliser import RATE, Floats
from lwmeter.audio.weighting import BANDS, F1, F2, F3, F4, midband
from lwmeter.shipped.micropython import FIRMWARE
from tools.dsp import headroom, linear, thumb

Z_CORNER = 3.0  # removes a microphone's DC offset, and costs 0.1 dB at 20 Hz
# Three Butterworth sections pass 0.2 dB too much noise when their edges are 3 dB down. A slightly
# narrower band halves that, and gains margin on the skirts, for 0.3 dB in the sum at the edges.
NARROWING = 0.98
FILL = 0.97  # of a word, at most: the rest is for rounding and for corners between those tried
HEADER = "# Written by tools/generate/filters.py. Change that, not this.\n"


def pole(hz: float, bits: int) -> float:
    return float(2**bits * (1 - np.exp(-2 * np.pi * hz / RATE)))


def coefficients() -> str:
    hz = np.linspace(0, RATE / 2, 97)
    treble = equaliser.fit_taps(hz, -20 * np.log10(1 + (hz / F4) ** 2))
    curve = np.geomspace(10, RATE / 2, 200)
    microphones = ""
    for name in equaliser.DATA_SHEETS:
        fitted = equaliser.fit(curve, equaliser.nominal_response(name, curve))
        microphones += f'    "{name}": ({fitted.corner}, {fitted.taps}),\n'
    return f'''"""The coefficients of the frequency weightings and of the microphones' equalisers."""

{HEADER}
# (pole, shift) pairs, as weighting.py describes them. C's double pole falls between two whole numbers.
Z_POLE = ({round(pole(Z_CORNER, 16))}, 9)
C_POLES = ({int(pole(F1, 16))}, 8, {int(pole(F1, 16)) + 1}, 9)
A_POLES = ({round(pole(F3, 12))}, 4, {round(pole(F2, 14))}, 7)
# The double pole at 12.2 kHz as FIR taps in Q10. A bilinear biquad would be 1.2 dB low at 10 kHz.
C_TREBLE = {treble}

# Low corner in Hz, and FIR taps in Q10.
MICROPHONES: "dict[str, tuple[int, tuple[int, ...]]]" = {{
{microphones}    "none": (0, ()),
}}

# No equaliser within these limits can overflow a kernel.
HIGHEST_CORNER = {equaliser.HIGHEST_CORNER}
TAPS = {equaliser.TAPS}
TAP_SUM = {equaliser.TAP_SUM}
LEAST_GAIN = {equaliser.LEAST_GAIN}  # at 1 kHz: below it, quiet sounds would drown in rounding
'''


def shape(poles: Floats, angles: Floats) -> Floats:
    """The gain in dB of sections with unit `gain`, from rows of (tune, damp)."""
    z = np.exp(-1j * angles)
    tune, damp = poles[..., :1], poles[..., 1:]
    gain = (1 - z * z) / (1 - (1 + tune / 512) * z + (1 - damp / 512) * z * z)
    return np.asarray(20 * np.log10(np.abs(gain)).sum(axis=-2))


def band_poles(middle: float, fraction: int) -> tuple[Floats, float]:
    """The whole (tune, damp) of three sections that come nearest a Butterworth band, and their gain.

    `middle` is the midband frequency in radians a sample.
    """
    half = 10 ** (0.15 / fraction * NARROWING)
    _, roots, _ = signal.butter(3, np.array([1 / half, half]) * middle / np.pi, "bandpass", output="zpk")
    low, centre, high = sorted((root for root in roots if root.imag > 0), key=np.angle)
    # The widest section goes last: its rounding noise, which nothing filters, is the least.
    exact = 512 * np.array([[2 * root.real - 1, 1 - abs(root) ** 2] for root in (low, high, centre)])
    # Rounding each on its own ripples the passband by 0.1 dB, so try the neighbours as well.
    candidates = np.round(exact) + np.array(list(itertools.product((-1, 0, 1), repeat=6))).reshape(-1, 3, 2)
    angles = middle * half ** np.linspace(-1, 1, 21)
    miss = shape(candidates, angles) - shape(exact, angles)
    best = candidates[
        np.argmin(np.std(miss - miss[:, 10:11], axis=1) + np.abs(miss - miss[:, 10:11]).mean(1))
    ]
    return best, float(shape(best, angles)[10])


def band(name: str, fraction: int, octave: int, inputs: list[linear.Node]) -> str:
    poles, level = band_poles(2 * np.pi * midband(name) * 2**octave / RATE, fraction)
    z = headroom.Z ** (1 << octave)
    nodes, sections = [node * linear.BAND_INPUT for node in inputs], []
    for tune, damp in poles.astype(int).tolist():
        # As loud as is safe, which keeps the signal farthest above the rounding.
        unit = [linear.resonate(node, (1, tune, damp), z) for node in nodes]
        gain = int(FILL / max(headroom.reach(*values) for values in unit))
        nodes = [values[-1] * gain for values in unit]
        sections.append((gain, tune, damp))
        level += 20 * np.log10(gain / 512)
    # Z's energy is of its samples >> 7, and a band is fed them >> 5.
    return f'("{name}", {-level - 20 * np.log10(4):.3f}, {tuple(sections)})'


def bands(kind: str, fraction: int, title: str) -> str:
    from meter.dsp import weighting  # which reads the coefficients that were just written

    corners = (0, equaliser.HIGHEST_CORNER)
    by_corner = [linear.bank_inputs(weighting.sections(hz)[0], headroom.Z) for hz in corners]
    body = ""
    for octave, inputs in enumerate(zip(*by_corner, strict=True)):
        names = BANDS[kind][::-1][fraction * octave : fraction * (octave + 1)]
        rows = [band(name, fraction, octave, list(inputs)) for name in names]
        if len(rows) == 1:
            body += f"    ({rows[0]},),\n"
        else:
            body += "    (\n" + "".join(f"        {row},\n" for row in rows) + "    ),\n"
    return f'''"""{title} filters, a stage for each rate from 48 kHz down to 375 Hz.

A band is its name, the dB to add to Z's gain, and (gain, tune, damp) in Q9 for each section.
"""

{HEADER}
STAGES = (
{body})
'''


TABLES = {
    "coefficients.py": coefficients,
    "octave_bands.py": lambda: bands("octave", 1, "Octave"),
    "third_bands.py": lambda: bands("third", 3, "Third-octave"),
    "thumb.py": thumb.translate,
}

if __name__ == "__main__":
    for file, table in TABLES.items():
        (FIRMWARE / "meter" / "dsp" / file).write_text(table(), encoding="utf-8", newline="\n")
