//! The chunks of one part, as rows of samples.

use std::{collections::HashSet, io::SeekFrom};

use ::exr::{
    block::{
        UncompressedBlock,
        chunk::{Chunk, CompressedBlock},
    },
    compression::Compression,
    math::Vec2,
    meta::{
        MetaData,
        attribute::{ChannelDescription, ChannelList, IntegerBounds, SampleType},
        header::Header,
    },
};

use super::attributes::codec_error;
use crate::{
    Result,
    io::{container::common::BufReadSeek, malformed},
};

/// One channel's samples in one row of a block.
pub struct SampleRow<'a> {
    pub channel: usize,
    pub mip: usize,
    pub left: usize,
    pub y: usize,
    /// In pixels, of which a subsampled channel has only some.
    pub width: usize,
    pub samples: &'a [u8],
}

/// Each line's channel, row and length, in a block's order.
fn lines(header: &Header, area: IntegerBounds) -> impl Iterator<Item = (usize, usize, usize)> {
    let top = area.position.1 as usize;
    (top..top + area.size.1).flat_map(move |y| {
        let sampled =
            header.channels.list.iter().enumerate().filter(move |(_, channel)| y.is_multiple_of(channel.sampling.1));
        sampled.map(move |(index, channel)| {
            (index, y, area.size.0 / channel.sampling.0 * channel.sample_type.bytes_per_sample())
        })
    })
}

/// Where each of a part's chunks lies. The tables of all parts start at `tables`.
pub fn offsets(reader: &mut dyn BufReadSeek, meta: &MetaData, tables: u64, part: usize) -> Result<Vec<u64>> {
    let before: usize = meta.headers[..part].iter().map(|header| header.chunk_count).sum();
    let mut table: Vec<[u8; 8]> = vec![[0; 8]; meta.headers[part].chunk_count];
    reader.seek(SeekFrom::Start(tables + before as u64 * 8))?;
    reader.read_exact(table.as_flattened_mut())?;
    Ok(table.into_iter().map(u64::from_le_bytes).collect())
}

pub fn chunk_at(mut reader: &mut dyn BufReadSeek, meta: &MetaData, offset: u64) -> Result<Chunk> {
    reader.seek(SeekFrom::Start(offset.min(i64::MAX as u64)))?;
    let chunk = Chunk::read(&mut reader, meta).map_err(codec_error)?;
    match &chunk.compressed_block {
        CompressedBlock::ScanLine(block) if !block.compressed_pixels_le.is_empty() => Ok(chunk),
        CompressedBlock::Tile(block) if !block.compressed_pixels_le.is_empty() => Ok(chunk),
        _ => Err(malformed("a chunk holds no pixels")),
    }
}

/// Visits the lines of a part's levels that are as small across as down.
pub fn for_each_line(
    reader: &mut dyn BufReadSeek,
    (meta, tables): (&MetaData, u64),
    part: usize,
    visit: &mut dyn FnMut(SampleRow<'_>) -> Result<()>,
) -> Result<()> {
    let header = &meta.headers[part];
    let mut told = meta.clone();
    let mut seen: HashSet<(Vec2<usize>, Vec2<i32>)> = HashSet::new();
    for offset in offsets(reader, meta, tables, part)? {
        let chunk = chunk_at(reader, meta, offset)?;
        let tile = header.get_block_data_indices(&chunk.compressed_block).map_err(codec_error)?;
        let area = header.get_absolute_block_pixel_coordinates(tile).map_err(codec_error)?;
        if chunk.layer_index != part || !seen.insert((tile.level_index, area.position)) {
            return Err(malformed("the table of chunks is damaged"));
        }
        let length: usize = lines(header, area).map(|(.., length)| length).sum();
        let is_subsampled = header.channels.list.iter().any(|channel| channel.sampling != Vec2(1, 1));
        let data = match chunk.compressed_block {
            CompressedBlock::ScanLine(block) if block.compressed_pixels_le.len() == length => {
                block.compressed_pixels_le
            }
            CompressedBlock::ScanLine(block)
                if is_subsampled && matches!(header.compression, Compression::B44 | Compression::B44A) =>
            {
                subsampled_b44(header, area, &block.compressed_pixels_le)?
            }
            _ => {
                // The other decompressors handle subsampling, but expect this many bytes for each pixel.
                told.headers[part].channels.bytes_per_pixel = length / area.size.area().max(1);
                UncompressedBlock::decompress_chunk(chunk, &told, false).map_err(codec_error)?.data
            }
        };
        let Vec2(mip, y_level) = tile.level_index;
        let mut data = &data[..];
        for (channel, y, length) in lines(header, area).filter(|_| mip == y_level) {
            let samples = data.split_off(..length).ok_or_else(|| malformed("a block is shorter than its area"))?;
            visit(SampleRow { channel, mip, left: area.position.0 as usize, y, width: area.size.0, samples })?;
        }
    }
    Ok(())
}

/// The crate panics on these. B44 codes one channel after another, so each is decoded as a picture of its own.
fn subsampled_b44(header: &Header, area: IntegerBounds, mut coded: &[u8]) -> Result<Vec<u8>> {
    let damaged = || malformed("a B44 block is cut short");
    let mut planes: Vec<std::vec::IntoIter<u8>> = Vec::new();
    for (index, channel) in header.channels.list.iter().enumerate() {
        let size = Vec2(area.size.0 / channel.sampling.0, lines(header, area).filter(|line| line.0 == index).count());
        let plain = size.area() * channel.sample_type.bytes_per_sample();
        if channel.sample_type != SampleType::F16 || plain == 0 {
            planes.push(Vec::from(coded.split_off(..plain).ok_or_else(damaged)?).into_iter());
            continue;
        }
        // A flat square of 4×4 takes 3 bytes, which its third says, and any other 14.
        let square = |at: usize, _| Some(at + if *coded.get(at + 2)? >= 13 << 2 { 3 } else { 14 });
        let length = (0..size.0.div_ceil(4) * size.1.div_ceil(4)).try_fold(0, square).ok_or_else(damaged)?;
        let mut bytes = coded.split_off(..length).ok_or_else(damaged)?.to_vec();
        // Bytes of the plain length would be taken as not compressed.
        bytes.extend((length == plain).then_some(0));
        let alone =
            ChannelList::new([ChannelDescription { sampling: Vec2(1, 1), ..channel.clone() }].into_iter().collect());
        let header = Header { channels: alone, ..header.clone() };
        let plane = header.compression.decompress_image_section_from_le(
            &header,
            bytes,
            IntegerBounds::from_dimensions(size),
            false,
        );
        planes.push(plane.map_err(codec_error)?.into_iter());
    }
    let mut data: Vec<u8> = Vec::new();
    lines(header, area).for_each(|(channel, _, length)| data.extend(planes[channel].by_ref().take(length)));
    Ok(data)
}
