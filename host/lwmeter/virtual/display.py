"""The 128 x 64 display's frames as pixels, terminal text and pictures."""

import io

import numpy as np
from numpy.typing import NDArray

WIDTH, HEIGHT = 128, 64


def pixels(frame: bytes) -> NDArray[np.uint8]:
    """Rows of 0 and 1. In a frame, each byte is a column of 8 pixels with the lowest bit on top."""
    pages = np.frombuffer(frame, np.uint8).reshape(HEIGHT // 8, WIDTH)
    return np.unpackbits(pages, axis=0, bitorder="little")


def text(frame: bytes) -> list[str]:
    """32 lines of 128 half blocks."""
    rows = pixels(frame)
    return ["".join(" ▀▄█"[cell] for cell in line) for line in rows[0::2] + 2 * rows[1::2]]


def small_text(frame: bytes) -> list[str]:
    """16 lines of 64 Braille patterns, for a small terminal."""
    dots = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
    cells = np.einsum("rycx,yx->rc", pixels(frame).reshape(HEIGHT // 4, 4, WIDTH // 2, 2), dots)
    return ["".join(chr(0x2800 + cell) for cell in line) for line in cells]


def outline(frame: bytes) -> str:
    """The lit pixels as the data of an SVG path, one unit each."""
    edges = np.diff(np.pad(pixels(frame).astype(int), ((0, 0), (1, 1))))
    runs = zip(np.argwhere(edges > 0).tolist(), np.nonzero(edges < 0)[1].tolist(), strict=True)
    return "".join(f"M{start} {row}H{end}v1H{start}z" for (row, start), end in runs)


def png(frame: bytes, scale: int = 3) -> bytes:
    """White on black, with a margin."""
    from PIL import Image

    picture = np.pad(pixels(frame), 2).repeat(scale, axis=0).repeat(scale, axis=1)
    file = io.BytesIO()
    Image.fromarray(picture * 255).save(file, "png")
    return file.getvalue()
