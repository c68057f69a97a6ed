//! Writing.

use std::borrow::Cow;

use super::{
    Kept,
    header::*,
    legacy::{legacy_pixel_format, numbered},
    pixel_format::Texels,
};
use crate::{Alpha, Dimension, Error, Kind, Result, io::output::Output};

/// Caps, height, width, pitch and pixel format.
const ALWAYS_VALID: u32 = 0x100f;
const HAS_MIPS: u32 = 0x2_0000;
const COMPLEX: u32 = 0x8;
const TEXTURE: u32 = 0x1000;
const MIPMAP: u32 = 0x40_0000;

pub(in crate::io) fn write(output: &mut Output<'_>, kept: Option<&Kept>) -> Result<()> {
    let (image, is_premultiplied) = (output.image, output.meaning.alpha == Alpha::Premultiplied);
    let before = kept.and_then(|kept| Some((kept, as_before(output, kept)?)));
    let (header, mut dx10) =
        before.as_ref().map_or_else(|| new_headers(output), |(kept, _)| Ok((kept.header, kept.dx10)))?;
    if let Some(Kept { texels: texels @ (Texels::Foreign(_) | Texels::Palette { .. }), .. }) =
        kept.filter(|_| before.is_none())
    {
        output.note_layout(texels.name(), image.format());
    }
    let old_mode = kept.and_then(|kept| kept.dx10).map_or(0, |dx10| dx10.alpha_mode);
    let mode = match old_mode & ALPHA_MODE {
        _ if is_premultiplied => PREMULTIPLIED,
        PREMULTIPLIED => STRAIGHT,
        // Alpha that the original had without meaning it is no reason to mean it now.
        OPAQUE if kept.is_some_and(|kept| kept.was_opaque) && !image.is_opaque() => STRAIGHT,
        mode => mode,
    };
    output.stream.write_all(bytemuck::bytes_of(&header))?;
    if let Some(dx10) = &mut dx10 {
        dx10.alpha_mode = old_mode & !ALPHA_MODE | mode;
        output.stream.write_all(bytemuck::bytes_of(dx10))?;
    }
    let bytes: &[u8] = before.as_ref().map_or(image.data(), |(_, bytes)| bytes);
    let (size, stored_size) = (image.format().bytes(), bytes.len() / image.shape().texels() as usize);
    for range in surfaces(&image.shape()).map(|(mip, layers)| image.layers_range(mip, layers)) {
        output.stream.write_all(&bytes[range.start / size * stored_size..range.end / size * stored_size])?;
    }
    Ok(output.stream.write_all(kept.map_or(&[], |kept| &kept.trailer))?)
}

/// The texels in the original's layout, if that and its header can hold them.
fn as_before<'a>(output: &Output<'a>, kept: &Kept) -> Option<Cow<'a, [u8]>> {
    let needs_dx10 = output.meaning.alpha == Alpha::Premultiplied && !output.options.dx9;
    let needs_other_header = if kept.dx10.is_some() { output.options.dx9 } else { needs_dx10 };
    match kept.texels {
        _ if needs_other_header => None,
        Texels::Native(_) => Some(output.image.data().into()),
        Texels::Foreign(foreign) => foreign.narrow(output.image.data()).map(Cow::Owned),
        Texels::Palette { .. } | Texels::Compressed(_) => None,
    }
}

fn new_headers(output: &mut Output<'_>) -> Result<(Header, Option<Dx10>)> {
    let (format, shape) = (output.image.format(), output.image.shape());
    let (dimension, array_size, caps2): (u32, u32, u32) = match shape.dimension {
        Dimension::D1 => (DIMENSION_1D, shape.layers, 0),
        Dimension::D2 => (DIMENSION_2D, shape.layers, 0),
        Dimension::Cube => (DIMENSION_2D, shape.layers / 6, CUBE | ALL_FACES),
        Dimension::D3 => (DIMENSION_3D, 1, VOLUME),
    };
    let legacy = legacy_pixel_format(format).filter(|_| output.options.dx9);
    if legacy.is_some() && array_size > 1 {
        return Err(Error::Unsupported(format!("DDS without a DX10 header cannot hold an array ({shape})")));
    }
    if legacy.is_some() && format.kind() == Kind::Srgb {
        output.note("DDS without a DX10 header has no mark for sRGB: the codes are kept, and will read back as UNORM");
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
    let dx10 =
        Dx10 { format: format.dxgi(), dimension, misc: when(caps2 & CUBE != 0, MISC_CUBE), array_size, alpha_mode: 0 };
    Ok((header, legacy.is_none().then_some(dx10)))
}
