"""Each function gives a file's texels as bytes."""

import struct
import subprocess

import png
from PIL import Image


def pillow(path: str) -> bytes:
    return Image.open(path).convert("RGBA").tobytes()


def wide_png(path: str) -> bytes:
    rows = png.Reader(filename=path).asRGBA()[2]
    return b"".join(struct.pack(f"<{len(row)}H", *row) for row in rows)


def ktx2(path: str) -> bytes:
    """The format's number, then the levels from the largest."""
    with open(path, "rb") as stream:
        file = stream.read()
    assert file[:12] == b"\xabKTX 20\xbb\r\n\x1a\n"
    _, _, width, height, depth, layers, faces, levels, scheme, descriptor = struct.unpack_from("<10I", file, 12)
    texel_size = file[descriptor + 20]
    result = file[12:16]
    for level in range(levels):
        offset, length, inflated = struct.unpack_from("<3Q", file, 80 + 24 * level)
        data = file[offset : offset + length]
        if scheme == 2:
            data = subprocess.run(["zstd", "-d"], input=data, capture_output=True, check=True).stdout
        else:
            assert offset % 4 == 0 and offset % texel_size == 0
        across, down, deep = (max(side >> level, 1) for side in (width, height, depth))
        assert len(data) == inflated == across * down * deep * max(layers, 1) * faces * texel_size
        result += data
    return result
