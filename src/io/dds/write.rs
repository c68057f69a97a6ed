//! Writing.

use super::{read::surfaces, *};
use crate::{
    Dimension, Error, Format, Image, Kind, Result, Shape,
    io::{WriteOptions, input::Sink},
};

/// Caps, height, width, pitch and pixel format.
const ALWAYS_VALID: u32 = 0x100f;
const HAS_MIPS: u32 = 0x2_0000;
const COMPLEX: u32 = 0x8;
const TEXTURE: u32 = 0x1000;
const MIPMAP: u32 = 0x40_0000;

pub(in crate::io) fn has_legacy_header(format: Format) -> bool {
    legacy_pixel_format(format).is_some()
}

fn numbered(four_cc: u32) -> PixelFormat {
    PixelFormat { size: PIXEL_FORMAT_SIZE, flags: FOUR_CC, four_cc, ..PixelFormat::default() }
}

/// As DirectXTex writes it.
fn legacy_pixel_format(format: Format) -> Option<PixelFormat> {
    use Format::*;
    if let Some((number, _)) = NUMBERED.iter().find(|(_, known)| *known == format) {
        return Some(numbered(*number));
    }
    let [r, g, b, a]: [u32; 4] = format.fields().map(|field| field.map_or(0, |field| field.mask() as u32));
    let alpha: u32 = if a == 0 { 0 } else { ALPHA_PIXELS };
    let (flags, masks): (u32, [u32; 4]) = match format {
        R8_UNORM | R16_UNORM => (LUMINANCE, [r, 0, 0, 0]),
        R8G8_UNORM => (LUMINANCE | ALPHA_PIXELS, [r, 0, 0, g]),
        A8_UNORM => (ALPHA_ONLY, [0, 0, 0, a]),
        R8G8_SNORM | R16G16_SNORM | R8G8B8A8_SNORM => (BUMP, [r, g, b, a]),
        // Reversed, as D3DX wrote them and most readers expect.
        R10G10B10A2_UNORM => (RGB | alpha, [b, g, r, a]),
        A4B4G4R4_UNORM => return None,
        _ if matches!(format.kind(), Kind::Unorm | Kind::Srgb) => (RGB | alpha, [r, g, b, a]),
        _ => return None,
    };
    Some(PixelFormat { size: PIXEL_FORMAT_SIZE, flags, four_cc: 0, bits: format.bytes() as u32 * 8, masks })
}

pub(in crate::io) fn write(
    stream: &mut dyn Sink,
    image: &Image,
    options: &WriteOptions,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (format, shape): (Format, Shape) = (image.format(), image.shape());
    let (dimension, array_size, caps2): (u32, u32, u32) = match shape.dimension {
        Dimension::D1 => (DIMENSION_1D, shape.layers, 0),
        Dimension::D2 => (DIMENSION_2D, shape.layers, 0),
        Dimension::Cube => (DIMENSION_2D, shape.layers / 6, CUBE | ALL_FACES),
        Dimension::D3 => (DIMENSION_3D, 1, VOLUME),
    };
    let legacy: Option<PixelFormat> = legacy_pixel_format(format).filter(|_| options.dx9);
    if legacy.is_some() && array_size > 1 {
        return Err(Error::Unsupported(format!("DDS without a DX10 header cannot hold an array ({shape})")));
    }
    if legacy.is_some() && format.kind() == Kind::Srgb {
        notes.push(
            "DDS without a DX10 header has no mark for sRGB: the codes are kept, and will read back as UNORM".into(),
        );
    }
    let when = |condition: bool, bits: u32| if condition { bits } else { 0 };
    let header: Header = Header {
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
        let (misc, alpha_mode): (u32, u32) =
            (when(caps2 & CUBE != 0, MISC_CUBE), when(image.premultiplied(), PREMULTIPLIED));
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
