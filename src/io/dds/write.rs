//! Writing.

use super::{
    header::*,
    legacy::{legacy_pixel_format, numbered},
};
use crate::{
    Alpha, Dimension, Error, Image, Kind, Meaning, Result,
    io::{Note, WriteOptions, input::Sink},
};

/// Caps, height, width, pitch and pixel format.
const ALWAYS_VALID: u32 = 0x100f;
const HAS_MIPS: u32 = 0x2_0000;
const COMPLEX: u32 = 0x8;
const TEXTURE: u32 = 0x1000;
const MIPMAP: u32 = 0x40_0000;

pub(in crate::io) fn write(
    stream: &mut dyn Sink,
    image: &Image,
    meaning: &Meaning,
    options: &WriteOptions,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let (format, shape) = (image.format(), image.shape());
    let (dimension, array_size, caps2): (u32, u32, u32) = match shape.dimension {
        Dimension::D1 => (DIMENSION_1D, shape.layers, 0),
        Dimension::D2 => (DIMENSION_2D, shape.layers, 0),
        Dimension::Cube => (DIMENSION_2D, shape.layers / 6, CUBE | ALL_FACES),
        Dimension::D3 => (DIMENSION_3D, 1, VOLUME),
    };
    let legacy = legacy_pixel_format(format).filter(|_| options.dx9);
    if legacy.is_some() && array_size > 1 {
        return Err(Error::Unsupported(format!("DDS without a DX10 header cannot hold an array ({shape})")));
    }
    if legacy.is_some() && format.kind() == Kind::Srgb {
        notes.push(Note::other(
            "DDS without a DX10 header has no mark for sRGB: the codes are kept, and will read back as UNORM",
        ));
    }
    let when = |condition: bool, bits: u32| if condition { bits } else { 0 };
    let header = Header {
        magic: *b"DDS ",
        size: HEADER_SIZE,
        flags: ALWAYS_VALID | HAS_MIPS | when(caps2 == VOLUME, HAS_DEPTH),
        height: shape.height,
        width: shape.width,
        pitch: shape.width.saturating_mul(format.bytes() as u32),
        depth: if caps2 == VOLUME { shape.layers } else { 1 },
        mips: shape.mips,
        pixel_format: legacy.unwrap_or(numbered(DX10)),
        caps: TEXTURE | when(shape.mips > 1, MIPMAP) | when(shape.mips > 1 || caps2 != 0 || array_size > 1, COMPLEX),
        caps2,
        ..Header::default()
    };
    stream.write_all(bytemuck::bytes_of(&header))?;
    if legacy.is_none() {
        let (misc, alpha_mode) =
            (when(caps2 & CUBE != 0, MISC_CUBE), when(meaning.alpha == Alpha::Premultiplied, PREMULTIPLIED));
        stream.write_all(bytemuck::bytes_of(&Dx10 {
            format: format.dxgi(),
            dimension,
            misc,
            array_size,
            alpha_mode,
        }))?;
    }
    for (mip, layers) in surfaces(&shape) {
        stream.write_all(&image.data()[image.layers_range(mip, layers)])?;
    }
    Ok(())
}
