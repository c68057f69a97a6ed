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
    FLAGS, Ktx2Metadata, PRIMARIES, TRANSFER, keys,
    texels::{ALPHA, KtxFormat},
};
use crate::{
    Alpha, Dimension, Error, Format, Image, Kind, Result, Transfer,
    io::{
        Encoding,
        container::common::{Output, WriteSeek, colour_space, orient, pack},
    },
};

/// Texels as the file has them, and what describes them.
struct StoredLevels<'a> {
    format: Option<::ktx2::Format>,
    type_size: u32,
    descriptor: Vec<u8>,
    bytes: Cow<'a, [u8]>,
}

pub fn write(output: &mut Output<'_>, original: Option<&Ktx2Metadata>) -> Result<()> {
    let keys = original.map(|original| original.keys.clone()).unwrap_or_default();
    let mut image = Cow::Borrowed(output.image);
    let shape = output.image.shape();
    let axes = keys.flipped(output.image);
    if axes != [false; 3] {
        orient::flip(image.to_mut(), axes);
    }
    let encoding = output.options.encoding;
    let before = match original.zip(encoding) {
        Some((original, encoding)) => Some(packed_as_before(output, &image, original, encoding)?),
        None => {
            original.filter(|_| !output.retagged).map(|original| as_before(&image, original)).transpose()?.flatten()
        }
    };
    let metadata = keys.into_bytes(before.is_some());
    let StoredLevels { format, type_size, mut descriptor, bytes } =
        before.map_or_else(|| plain(&image, output, original), Ok)?;
    descriptor[FLAGS] = descriptor[FLAGS] & !1 | u8::from(output.meaning.alpha == Alpha::Premultiplied);

    let descriptor_at = Header::LENGTH as u32 + shape.mips * LevelIndex::LENGTH as u32;
    let (faces, depth): (u32, u32) = match shape.dimension {
        Dimension::Cube => (6, 0),
        Dimension::D3 => (1, shape.layers),
        _ => (1, 0),
    };
    let layers = if depth == 0 && shape.layers > faces { shape.layers / faces } else { 0 };
    let scheme = original
        .and_then(|original| original.header.supercompression_scheme)
        .unwrap_or(SupercompressionScheme::Zstandard);
    let header = Header {
        format,
        type_size,
        pixel_width: shape.width,
        pixel_height: if shape.dimension == Dimension::D1 { 0 } else { shape.height },
        pixel_depth: depth,
        // Only the original can tell an array of one, or that the loader is to make the mips.
        layer_count: original.map_or(layers, |original| original.header.layer_count),
        face_count: faces,
        level_count: original.map_or(shape.mips, |original| original.header.level_count),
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

fn write_level(
    stream: &mut dyn WriteSeek,
    level: &[u8],
    scheme: Option<SupercompressionScheme>,
) -> std::io::Result<()> {
    match scheme {
        None => stream.write_all(level),
        Some(SupercompressionScheme::ZLIB) => {
            let mut encoder = flate2::write::ZlibEncoder::new(stream, flate2::Compression::default());
            encoder.write_all(level)?;
            encoder.try_finish()
        }
        Some(_) => crate::io::codec::zstandard::encode(stream, level),
    }
}

/// In the original's format and under its swizzle, if those can hold the image.
fn as_before<'a>(image: &'a Image, original: &Ktx2Metadata) -> Result<Option<StoredLevels<'a>>> {
    if original.texels.is_compressed() || original.descriptor.len() <= FLAGS {
        return Ok(None);
    }
    let texels: Option<Cow<'_, [u8]>> = match original.keys.swizzle() {
        Some(pattern) => {
            keys::unswizzled(image, original.texels.format(), pattern)?.map(|image| image.into_data().into())
        }
        None => Some(image.data().into()),
    };
    let bytes = match original.texels {
        KtxFormat::Foreign(foreign) => texels.and_then(|texels| foreign.narrow(&texels)).map(Cow::Owned),
        _ => texels,
    };
    let Header { format, type_size, .. } = original.header;
    Ok(bytes.map(|bytes| StoredLevels { format, type_size, descriptor: original.descriptor.clone(), bytes }))
}

/// In the original's encoding, and under its swizzle.
fn packed_as_before(
    output: &mut Output<'_>,
    image: &Image,
    original: &Ktx2Metadata,
    encoding: Encoding,
) -> Result<StoredLevels<'static>> {
    let unswizzled = |pattern| {
        keys::unswizzled(image, original.texels.format(), pattern)?.ok_or_else(|| {
            Error::Unsupported(format!("{encoding} under this file's KTXswizzle cannot hold the result"))
        })
    };
    let texels = original.keys.swizzle().map(unswizzled).transpose()?;
    let opaque = matches!(original.texels, KtxFormat::Compressed { opaque: true, .. });
    let bytes = pack(output, texels.as_ref().unwrap_or(image), encoding, opaque)?.into();
    let Header { format, type_size, .. } = original.header;
    let descriptor = match original.descriptor.len() > FLAGS && !output.retagged {
        true => original.descriptor.clone(),
        false => {
            described(format.unwrap_or(::ktx2::Format::R8_UNORM), original.texels.format(), output, Some(original))?.0
        }
    };
    Ok(StoredLevels { format, type_size, descriptor, bytes })
}

fn plain<'a>(image: &'a Image, output: &mut Output<'_>, original: Option<&Ktx2Metadata>) -> Result<StoredLevels<'a>> {
    let format = image.format();
    let unsupported = || Error::Unsupported(format!("KTX2 cannot hold {format}"));
    let encoding = output.options.encoding;
    let vulkan = encoding.map_or(format.vulkan(), Encoding::vulkan);
    let vulkan = vulkan.and_then(|(_, number)| ::ktx2::Format::new(number)).ok_or_else(unsupported)?;
    let (descriptor, type_size) = described(vulkan, format, output, original)?;
    if let Some(original) = original.filter(|original| !original.texels.is_compressed())
        && (original.header.format != Some(vulkan) || original.keys.swizzle().is_some())
    {
        let before = original.header.format.map_or("before".into(), |format| format!("{format:?}"));
        output.note_layout(before + if original.keys.swizzle().is_some() { " under KTXswizzle" } else { "" }, format);
    }
    let packed = encoding.map(|encoding| pack(output, image, encoding, false)).transpose()?;
    Ok(StoredLevels {
        format: Some(vulkan),
        type_size,
        descriptor,
        bytes: packed.map_or(image.data().into(), Cow::Owned),
    })
}

/// The descriptor and the type size of a Vulkan format that holds texels of `format`.
fn described(
    vulkan: ::ktx2::Format,
    format: Format,
    output: &Output<'_>,
    original: Option<&Ktx2Metadata>,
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
    (descriptor[TRANSFER], descriptor[PRIMARIES]) =
        match original.and_then(|original| original.descriptor.get(..=TRANSFER)) {
            _ if format.kind().is_integer() || output.options.encoding.is_some_and(Encoding::is_depth) => (0, 0),
            Some(old) if !output.retagged => (old[TRANSFER], old[PRIMARIES]),
            _ => colour_space::to_ktx2(transfer, output.meaning.primaries),
        };
    Ok((descriptor, type_size))
}
