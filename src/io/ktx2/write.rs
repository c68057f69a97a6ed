//! Writing: header, level index, descriptor and metadata, then the levels from the smallest.

use std::io::{SeekFrom, Write};

use ::ktx2::{
    Header, Index, LevelIndex, SupercompressionScheme, TransferFunction,
    dfd::{Basic, Block, ChannelTypeQualifiers},
};

use crate::{
    Alpha, Dimension, Error, Image, Meaning, Result, Transfer,
    io::{WriteOptions, input::Sink},
};

use super::ALPHA;

const WRITER: &str = concat!("KTXwriter\0texelkit v", env!("CARGO_PKG_VERSION"), "\0");

pub(in crate::io) fn write(
    stream: &mut dyn Sink,
    image: &Image,
    meaning: &Meaning,
    options: &WriteOptions,
) -> Result<()> {
    let (format, shape) = (image.format(), image.shape());
    let unsupported = || Error::Unsupported(format!("KTX2 cannot hold {format}"));
    let vulkan = format.vulkan().and_then(|(_, number)| ::ktx2::Format::new(number)).ok_or_else(unsupported)?;
    let (mut basic, type_size) =
        Basic::from_format_with(vulkan, meaning.alpha == Alpha::Premultiplied, None, None, None)
            .map_err(|_| unsupported())?;
    // The specification wants no colour space on integers, and alpha marked as linear beside sRGB.
    if format.kind().is_integer() {
        (basic.color_primaries, basic.transfer_function) = (None, None);
    } else if meaning.transfer == Transfer::Srgb {
        basic.transfer_function = Some(TransferFunction::SRGB);
        let alpha = basic.sample_information.iter_mut().filter(|sample| sample.channel_type == ALPHA);
        alpha.for_each(|sample| sample.channel_type_qualifiers |= ChannelTypeQualifiers::LINEAR);
    }
    let block = Block::Basic(basic).to_vec();
    let descriptor: Vec<u8> = [&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat();
    let mut metadata: Vec<u8> = [&(WRITER.len() as u32).to_le_bytes()[..], WRITER.as_bytes()].concat();
    metadata.resize(metadata.len().next_multiple_of(4), 0);

    let descriptor_at = Header::LENGTH as u32 + shape.mips * LevelIndex::LENGTH as u32;
    let (faces, depth): (u32, u32) = match shape.dimension {
        Dimension::Cube => (6, 0),
        Dimension::D3 => (1, shape.layers),
        _ => (1, 0),
    };
    let header = Header {
        format: Some(vulkan),
        type_size,
        pixel_width: shape.width,
        pixel_height: if shape.dimension == Dimension::D1 { 0 } else { shape.height },
        pixel_depth: depth,
        layer_count: if depth == 0 && shape.layers > faces { shape.layers / faces } else { 0 },
        face_count: faces,
        level_count: shape.mips,
        supercompression_scheme: options.zstd.then_some(SupercompressionScheme::Zstandard),
        index: Index {
            dfd_byte_offset: descriptor_at,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: descriptor_at + descriptor.len() as u32,
            kvd_byte_length: metadata.len() as u32,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    let mut index: Vec<[u8; LevelIndex::LENGTH]> = vec![[0; LevelIndex::LENGTH]; shape.mips as usize];
    stream.write_all(&[&header.as_bytes()[..], index.as_flattened(), &descriptor, &metadata].concat())?;

    // The least common multiple of the texel size and 4; compressed levels are not aligned.
    let alignment: u64 = if options.zstd { 1 } else { format.bytes().max(4) as u64 };
    for mip in (0..shape.mips).rev() {
        let level = &image.data()[image.mip_range(mip)];
        let position = stream.stream_position()?;
        let byte_offset = position.next_multiple_of(alignment);
        stream.write_all(&[0; 16][..(byte_offset - position) as usize])?;
        if options.zstd {
            let mut encoder = zstd::Encoder::new(&mut *stream, zstd::DEFAULT_COMPRESSION_LEVEL)?;
            encoder.set_pledged_src_size(Some(level.len() as u64))?;
            encoder.include_checksum(true)?;
            encoder.write_all(level)?;
            encoder.finish()?;
        } else {
            stream.write_all(level)?;
        }
        let byte_length = stream.stream_position()? - byte_offset;
        index[mip as usize] =
            LevelIndex { byte_offset, byte_length, uncompressed_byte_length: level.len() as u64 }.as_bytes();
    }
    stream.seek(SeekFrom::Start(Header::LENGTH as u64))?;
    stream.write_all(index.as_flattened())?;
    stream.seek(SeekFrom::End(0))?;
    Ok(())
}
