"""Each function gives a file's texels as bytes."""

import struct

import png
from PIL import Image


def pillow(path: str) -> bytes:
    return Image.open(path).convert("RGBA").tobytes()


def wide_png(path: str) -> bytes:
    rows = png.Reader(filename=path).asRGBA()[2]
    return b"".join(struct.pack(f"<{len(row)}H", *row) for row in rows)
