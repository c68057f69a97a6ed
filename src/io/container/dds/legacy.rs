//! The formats that a header without DX10 can name.

use super::header::*;
use crate::{
    Format,
    io::{Encoding, capabilities::fits_dx9_header},
    video::VideoFormat,
};

pub fn numbered(four_cc: u32) -> PixelFormat {
    PixelFormat { size: PIXEL_FORMAT_SIZE, flags: FOUR_CC, four_cc, ..PixelFormat::default() }
}

/// As DirectXTex writes it.
pub fn legacy_pixel_format(format: Format) -> Option<PixelFormat> {
    use Format::*;
    if !fits_dx9_header(format) {
        return None;
    }
    if let Some((number, _)) = NUMBERED.iter().find(|(_, known)| *known == format) {
        return Some(numbered(*number));
    }
    let [r, g, b, a] = format.fields().map(|field| field.map_or(0, |field| field.mask() as u32));
    let alpha: u32 = if a == 0 { 0 } else { ALPHA_PIXELS };
    let (flags, masks): (u32, [u32; 4]) = match format {
        R8_UNORM | R16_UNORM => (LUMINANCE, [r, 0, 0, 0]),
        R8G8_UNORM => (LUMINANCE | ALPHA_PIXELS, [r, 0, 0, g]),
        A8_UNORM => (ALPHA_ONLY, [0, 0, 0, a]),
        R8G8_SNORM | R16G16_SNORM | R8G8B8A8_SNORM => (BUMP, [r, g, b, a]),
        // Reversed, as D3DX wrote them and most readers expect.
        R10G10B10A2_UNORM => (RGB | alpha, [b, g, r, a]),
        _ => (RGB | alpha, [r, g, b, a]),
    };
    Some(PixelFormat { size: PIXEL_FORMAT_SIZE, flags, four_cc: 0, bits: format.bytes() as u32 * 8, masks })
}

pub fn legacy_encoding(encoding: Encoding) -> Option<PixelFormat> {
    use Encoding::*;
    let name = match encoding {
        BC1_UNORM | BC1_UNORM_SRGB => b"DXT1",
        BC2_UNORM | BC2_UNORM_SRGB => b"DXT3",
        BC3_UNORM | BC3_UNORM_SRGB => b"DXT5",
        BC4_UNORM => b"BC4U",
        BC4_SNORM => b"BC4S",
        BC5_UNORM => b"BC5U",
        BC5_SNORM => b"BC5S",
        Video(VideoFormat::YUY2) => b"YUY2",
        _ => return None,
    };
    Some(numbered(u32::from_le_bytes(*name)))
}
