"""A room's answer to a clap, and to a noise that stops: a diffuse field that dies away octave by octave."""

import numpy as np
from scipy.fft import next_fast_len

from lwmeter.virtual import sound
from lwmeter.virtual.acoustics import OCTAVES, Floats
from lwmeter.virtual.sound import RATE, Pressure, Spectrum

_LEAD_SECONDS = 0.3
_ABOVE_BACKGROUND, _LOUDEST = 55, 103  # dBA: the peaks of a louder noise would clip the microphone


def heard(seconds: Floats, background: Spectrum, interrupted: bool, seed: int = 0) -> Pressure:
    """`seconds` is the reverberation time at each of OCTAVES. It ends with enough background to measure."""
    longest = float(seconds.max())
    running = max(2, longest / 2) if interrupted else 0
    frames = next_fast_len(round(RATE * (_LEAD_SECONDS + running + min(2 * longest, 12) + 3)), real=True)
    time = np.arange(frames) / RATE - _LEAD_SECONDS
    level = min(sound.a_level(background) + _ABOVE_BACKGROUND, _LOUDEST)
    source = _noise(sound.at_a_level(sound.shaped({1000: 0}), level), frames, 2 * seed)
    octave = np.searchsorted(OCTAVES[:-1] * np.sqrt(2), np.fft.rfftfreq(frames, 1 / RATE))

    pressure = np.fft.irfft(_noise(background, frames, 2 * seed + 1), frames, norm="forward")
    for n, its_seconds in enumerate(seconds):
        energy = 1e-6 ** (np.maximum(time - running, 0) / its_seconds) * (time >= 0)
        if interrupted:  # the room fills as fast as it empties
            energy *= 1 - 1e-6 ** (np.clip(time, 0, running) / its_seconds)
        pressure += np.sqrt(energy) * np.fft.irfft(source * (octave == n), frames, norm="forward")
    return pressure


def _noise(mean_square: Spectrum, frames: int, seed: int) -> "np.typing.NDArray[np.complex128]":
    """The Fourier coefficients of `frames` samples of it."""
    hertz = np.fft.rfftfreq(frames, 1 / RATE)
    lines = np.interp(hertz, sound.HERTZ, mean_square) * hertz[1] / sound.HERTZ[1]
    return np.asarray(
        np.sqrt(lines / 2) * np.exp(2j * np.pi * np.random.default_rng(seed).random(len(hertz)))
    )
