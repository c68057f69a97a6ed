//! Writing: header, level index, descriptor and metadata, then the levels from the smallest.

use std::{
    borrow::Cow,
    io::{SeekFrom, Write},
};

use ::ktx2::{
    Header, Index, LevelIndex, SupercompressionScheme,
    dfd::{Basic, Block, ChannelTypeQualifiers},
};

use super::{
    FLAGS, Kept, PRIMARIES, TRANSFER, keys,
    texels::{ALPHA, Texels},
};
use crate::{
    Alpha, Dimension, Error, Format, Image, Kind, Result, Transfer,
    io::{
        Container, Encoding, colour_space, orient,
        output::{Output, Sink},
        packed::pack,
    },
};

/// Texels as the file has them, and what describes them.
struct Stored<'a> {
    format: Option<::ktx2::Format>,
    type_size: u32,
    descriptor: Vec<u8>,
    bytes: Cow<'a, [u8]>,
}

pub(in crate::io) fn write(output: &mut Output<'_>, kept: Option<&Kept>) -> Result<()> {
    let keys = kept.map(|kept| kept.keys.clone()).unwrap_or_default();
    let mut image = Cow::Borrowed(output.image);
    let shape = output.image.shape();
    let axes = keys.flipped(output.image);
    if axes != [false; 3] {
        orient::flip(image.to_mut(), axes);
    }
    let encoding = output.options.encoding;
    let before = match kept.zip(encoding) {
        Some((kept, encoding)) => Some(packed_as_before(output, &image, kept, encoding)?),
        None => kept.filter(|_| !output.retagged).map(|kept| as_before(&image, kept)).transpose()?.flatten(),
    };
    let metadata = keys.into_bytes(before.is_some());
    let Stored { format, type_size, mut descriptor, bytes } = before.map_or_else(|| plain(&image, output, kept), Ok)?;
    descriptor[FLAGS] = descriptor[FLAGS] & !1 | u8::from(output.meaning.alpha == Alpha::Premultiplied);

    let descriptor_at = Header::LENGTH as u32 + shape.mips * LevelIndex::LENGTH as u32;
    let (faces, depth): (u32, u32) = match shape.dimension {
        Dimension::Cube => (6, 0),
        Dimension::D3 => (1, shape.layers),
        _ => (1, 0),
    };
    let layers = if depth == 0 && shape.layers > faces { shape.layers / faces } else { 0 };
    let scheme = kept.and_then(|kept| kept.header.supercompression_scheme).unwrap_or(SupercompressionScheme::Zstandard);
    let header = Header {
        format,
        type_size,
        pixel_width: shape.width,
        pixel_height: if shape.dimension == Dimension::D1 { 0 } else { shape.height },
        pixel_depth: depth,
        // Only the original can tell an array of one, or that the loader is to make the mips.
        layer_count: kept.map_or(layers, |kept| kept.header.layer_count),
        face_count: faces,
        level_count: kept.map_or(shape.mips, |kept| kept.header.level_count),
        supercompression_scheme: output.options.zstd.then_some(scheme),
        index: Index {
            dfd_byte_offset: descriptor_at,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: descriptor_at + descriptor.len() as u32,
            kvd_byte_length: metadata.len() as u32,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    let stream = &mut *output.stream;
    let mut index: Vec<[u8; LevelIndex::LENGTH]> = vec![[0; LevelIndex::LENGTH]; shape.mips as usize];
    stream.write_all(&[&header.as_bytes()[..], index.as_flattened(), &descriptor, &metadata].concat())?;

    let size = encoding.map_or(bytes.len() as u64 / shape.texels(), |encoding| encoding.surface_bytes(1, 1));
    let level_bytes = |mip: u32| match encoding {
        Some(encoding) => encoding.range(&shape, mip, 0..shape.extent(mip)[2]).len(),
        None => (shape.texels_in(mip) * size) as usize,
    };
    // The least common multiple of the texel size and 4; compressed levels are not aligned.
    let alignment = if output.options.zstd { 1 } else { size << 2u32.saturating_sub(size.trailing_zeros()) };
    let mut larger: &[u8] = &bytes;
    for mip in (0..shape.mips).rev() {
        let level;
        (larger, level) = larger.split_at(larger.len() - level_bytes(mip));
        let position = stream.stream_position()?;
        let byte_offset = position.next_multiple_of(alignment);
        stream.write_all(&vec![0; (byte_offset - position) as usize])?;
        write_level(stream, level, header.supercompression_scheme)?;
        let byte_length = stream.stream_position()? - byte_offset;
        index[mip as usize] =
            LevelIndex { byte_offset, byte_length, uncompressed_byte_length: level.len() as u64 }.as_bytes();
    }
    stream.seek(SeekFrom::Start(Header::LENGTH as u64))?;
    stream.write_all(index.as_flattened())?;
    stream.seek(SeekFrom::End(0))?;
    Ok(())
}

fn write_level(stream: &mut dyn Sink, level: &[u8], scheme: Option<SupercompressionScheme>) -> std::io::Result<()> {
    match scheme {
        None => stream.write_all(level),
        Some(SupercompressionScheme::ZLIB) => {
            let mut encoder = flate2::write::ZlibEncoder::new(stream, flate2::Compression::default());
            encoder.write_all(level)?;
            encoder.try_finish()
        }
        Some(_) => crate::io::zstandard::encode(stream, level),
    }
}

/// In the original's format and under its swizzle, if those can hold the image.
fn as_before<'a>(image: &'a Image, kept: &Kept) -> Result<Option<Stored<'a>>> {
    if kept.texels.is_compressed() || kept.descriptor.len() <= FLAGS {
        return Ok(None);
    }
    let texels: Option<Cow<'_, [u8]>> = match kept.keys.swizzle() {
        Some(pattern) => keys::unswizzled(image, kept.texels.format(), pattern)?.map(|image| image.into_data().into()),
        None => Some(image.data().into()),
    };
    let bytes = match kept.texels {
        Texels::Foreign(foreign) => texels.and_then(|texels| foreign.narrow(&texels)).map(Cow::Owned),
        _ => texels,
    };
    let Header { format, type_size, .. } = kept.header;
    Ok(bytes.map(|bytes| Stored { format, type_size, descriptor: kept.descriptor.clone(), bytes }))
}

/// In the original's encoding, and under its swizzle.
fn packed_as_before(
    output: &mut Output<'_>,
    image: &Image,
    kept: &Kept,
    encoding: Encoding,
) -> Result<Stored<'static>> {
    let unswizzled = |pattern| {
        keys::unswizzled(image, kept.texels.format(), pattern)?.ok_or_else(|| {
            Error::Unsupported(format!("{encoding} under this file's KTXswizzle cannot hold the result"))
        })
    };
    let texels = kept.keys.swizzle().map(unswizzled).transpose()?;
    let opaque = matches!(kept.texels, Texels::Compressed { opaque: true, .. });
    let bytes = pack(output, texels.as_ref().unwrap_or(image), encoding, Container::Ktx2, opaque)?.into();
    let Header { format, type_size, .. } = kept.header;
    let descriptor = match kept.descriptor.len() > FLAGS && !output.retagged {
        true => kept.descriptor.clone(),
        false => described(format.unwrap_or(::ktx2::Format::R8_UNORM), kept.texels.format(), output, Some(kept))?.0,
    };
    Ok(Stored { format, type_size, descriptor, bytes })
}

fn plain<'a>(image: &'a Image, output: &mut Output<'_>, kept: Option<&Kept>) -> Result<Stored<'a>> {
    let format = image.format();
    let unsupported = || Error::Unsupported(format!("KTX2 cannot hold {format}"));
    let encoding = output.options.encoding;
    let vulkan = encoding.map_or(format.vulkan(), Encoding::vulkan);
    let vulkan = vulkan.and_then(|(_, number)| ::ktx2::Format::new(number)).ok_or_else(unsupported)?;
    let (descriptor, type_size) = described(vulkan, format, output, kept)?;
    if let Some(kept) = kept.filter(|kept| !kept.texels.is_compressed())
        && (kept.header.format != Some(vulkan) || kept.keys.swizzle().is_some())
    {
        let before = kept.header.format.map_or("before".into(), |format| format!("{format:?}"));
        output.note_layout(before + if kept.keys.swizzle().is_some() { " under KTXswizzle" } else { "" }, format);
    }
    let packed = encoding.map(|encoding| pack(output, image, encoding, Container::Ktx2, false)).transpose()?;
    Ok(Stored { format: Some(vulkan), type_size, descriptor, bytes: packed.map_or(image.data().into(), Cow::Owned) })
}

/// The descriptor and the type size of a Vulkan format that holds texels of `format`.
fn described(
    vulkan: ::ktx2::Format,
    format: Format,
    output: &Output<'_>,
    kept: Option<&Kept>,
) -> Result<(Vec<u8>, u32)> {
    let (mut basic, type_size) =
        Basic::from_format(vulkan).map_err(|_| Error::Unsupported(format!("KTX2 cannot hold {vulkan:?}")))?;
    // The specification wants alpha marked as linear beside a curve, and no colour space on integers or depth.
    let transfer = if format.kind() == Kind::Srgb { Transfer::Srgb } else { output.meaning.transfer };
    if transfer != Transfer::Linear && !format.kind().is_integer() {
        let alpha = basic.sample_information.iter_mut().filter(|sample| sample.channel_type == ALPHA);
        alpha.for_each(|sample| sample.channel_type_qualifiers |= ChannelTypeQualifiers::LINEAR);
    }
    let block = Block::Basic(basic).to_vec();
    let mut descriptor: Vec<u8> = [&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat();
    (descriptor[TRANSFER], descriptor[PRIMARIES]) = match kept.and_then(|kept| kept.descriptor.get(..=TRANSFER)) {
        _ if format.kind().is_integer() || output.options.encoding.is_some_and(Encoding::is_depth) => (0, 0),
        Some(old) if !output.retagged => (old[TRANSFER], old[PRIMARIES]),
        _ => colour_space::to_ktx2(transfer, output.meaning.primaries),
    };
    Ok((descriptor, type_size))
}
