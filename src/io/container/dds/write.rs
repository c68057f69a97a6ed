//! Writing.

use std::borrow::Cow;

use super::{
    DdsMetadata,
    header::*,
    legacy::{legacy_encoding, legacy_pixel_format, numbered},
    pixel_format::DdsFormat,
};
use crate::{
    Alpha, Dimension, Error, Kind, Result,
    io::{
        Encoding,
        container::common::{Output, pack},
    },
    video::Video,
};

/// Caps, height, width and pixel format.
const ALWAYS_VALID: u32 = 0x1007;
const HAS_PITCH: u32 = 0x8;
const HAS_LINEAR_SIZE: u32 = 0x8_0000;
const HAS_MIPS: u32 = 0x2_0000;
const COMPLEX: u32 = 0x8;
const TEXTURE: u32 = 0x1000;
const MIPMAP: u32 = 0x40_0000;

pub fn write(output: &mut Output<'_>, original: Option<&DdsMetadata>) -> Result<()> {
    let image = output.image;
    let is_premultiplied = output.meaning.alpha == Alpha::Premultiplied;
    let before = original.and_then(|original| Some((original, as_before(output, original)?)));
    let (header, mut dx10) =
        before.as_ref().map_or_else(|| new_headers(output), |(original, _)| Ok((original.header, original.dx10)))?;
    if let Some(DdsMetadata { texels: texels @ (DdsFormat::Foreign(_) | DdsFormat::Palette { .. }), .. }) =
        original.filter(|_| before.is_none())
    {
        output.note_layout(texels.name(), image.format());
    }
    let old_mode = original.and_then(|original| original.dx10).map_or(0, |dx10| dx10.alpha_mode);
    let mode = match old_mode & ALPHA_MODE {
        _ if is_premultiplied => PREMULTIPLIED,
        _ if original.is_none() && output.meaning.alpha == Alpha::Data => CUSTOM,
        PREMULTIPLIED => STRAIGHT,
        // Alpha that the original had without meaning it is no reason to mean it now.
        OPAQUE if original.is_some_and(|original| original.was_opaque) && !image.is_opaque() => STRAIGHT,
        mode => mode,
    };
    output.stream.write_all(bytemuck::bytes_of(&header))?;
    if let Some(dx10) = &mut dx10 {
        dx10.alpha_mode = old_mode & !ALPHA_MODE | mode;
        output.stream.write_all(bytemuck::bytes_of(dx10))?;
    }
    if let Some(encoding) = output.options.encoding {
        let bytes = pack(output, image, encoding, false)?;
        let shape = image.shape();
        surfaces(&shape)
            .try_for_each(|(mip, layers)| output.stream.write_all(&bytes[encoding.range(&shape, mip, layers)]))?;
    } else {
        let bytes: &[u8] = before.as_ref().map_or(image.data(), |(_, bytes)| bytes);
        let size = image.format().bytes();
        let stored_size = bytes.len() / image.shape().texels() as usize;
        for range in surfaces(&image.shape()).map(|(mip, layers)| image.layers_range(mip, layers)) {
            output.stream.write_all(&bytes[range.start / size * stored_size..range.end / size * stored_size])?;
        }
    }
    Ok(output.stream.write_all(original.map_or(&[], |original| &original.trailer))?)
}

/// The texels in the original's layout, if that and its header can hold them. An encoding is the original's, and is packed later.
fn as_before<'a>(output: &Output<'a>, original: &DdsMetadata) -> Option<Cow<'a, [u8]>> {
    if output.options.encoding.is_some() {
        // DXT2 and DXT4 say that they are premultiplied.
        let same_alpha = output.has_original_alpha();
        return if original.dx10.is_some() { !output.options.dx9 } else { same_alpha }.then(Cow::default);
    }
    let needs_dx10 = output.meaning.alpha == Alpha::Premultiplied && !output.options.dx9;
    let needs_other_header = if original.dx10.is_some() { output.options.dx9 } else { needs_dx10 };
    match original.texels {
        _ if needs_other_header => None,
        DdsFormat::Native(_) => Some(output.image.data().into()),
        DdsFormat::Foreign(foreign) => foreign.narrow(output.image.data()).map(Cow::Owned),
        DdsFormat::Palette { .. } | DdsFormat::Compressed(_) => None,
    }
}

fn new_headers(output: &mut Output<'_>) -> Result<(DdsHeader, Option<Dx10>)> {
    let format = output.image.format();
    let shape = output.image.shape();
    let (dimension, array_size, caps2): (u32, u32, u32) = match shape.dimension {
        Dimension::D1 => (DIMENSION_1D, shape.layers, 0),
        Dimension::D2 => (DIMENSION_2D, shape.layers, 0),
        Dimension::Cube => (DIMENSION_2D, shape.layers / 6, CUBE | ALL_FACES),
        Dimension::D3 => (DIMENSION_3D, 1, VOLUME),
    };
    let encoding = output.options.encoding;
    let legacy = encoding.map_or(legacy_pixel_format(format), legacy_encoding).filter(|_| output.options.dx9);
    if let Some(encoding) = encoding.filter(|_| output.options.dx9 && legacy.is_none()) {
        return Err(Error::Unsupported(format!("DDS without a DX10 header cannot hold {encoding}")));
    }
    let (size_flag, pitch) = match encoding {
        Some(encoding) if encoding.has_blocks() => (HAS_LINEAR_SIZE, encoding.surface_bytes(shape.width, shape.height)),
        Some(Encoding::Video(format)) => {
            (HAS_PITCH, Video::new(format, shape.width, 1).row_bytes(&format.layout().planes[0]))
        }
        Some(encoding) => (HAS_PITCH, encoding.surface_bytes(shape.width, 1)),
        None => (HAS_PITCH, u64::from(shape.width) * format.bytes() as u64),
    };
    if legacy.is_some() && array_size > 1 {
        return Err(Error::Unsupported(format!("DDS without a DX10 header cannot hold an array ({shape})")));
    }
    if legacy.is_some() && format.kind() == Kind::Srgb {
        output.note("DDS without a DX10 header has no mark for sRGB: the codes are kept, and will read back as UNORM");
    }
    let when = |condition: bool, bits: u32| if condition { bits } else { 0 };
    let header = DdsHeader {
        magic: *b"DDS ",
        size: HEADER_SIZE,
        flags: ALWAYS_VALID | size_flag | HAS_MIPS | when(caps2 == VOLUME, HAS_DEPTH),
        height: shape.height,
        width: shape.width,
        pitch: pitch.try_into().unwrap_or(u32::MAX),
        depth: if caps2 == VOLUME { shape.layers } else { 1 },
        mips: shape.mips,
        pixel_format: legacy.unwrap_or(numbered(DX10)),
        caps: TEXTURE | when(shape.mips > 1, MIPMAP) | when(shape.mips > 1 || caps2 != 0 || array_size > 1, COMPLEX),
        caps2,
        ..DdsHeader::default()
    };
    let dx10 = Dx10 {
        format: encoding.and_then(Encoding::dxgi).unwrap_or(format.dxgi()),
        dimension,
        misc: when(caps2 & CUBE != 0, MISC_CUBE),
        array_size,
        alpha_mode: 0,
    };
    Ok((header, legacy.is_none().then_some(dx10)))
}
