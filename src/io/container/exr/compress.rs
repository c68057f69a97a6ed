//! Blocks into chunks, on several threads. ZIP takes a faster deflate than the crate's own.

use std::io::Write;

use ::exr::{
    block::{
        BlockIndex, UncompressedBlock,
        chunk::{Chunk, CompressedBlock, CompressedScanLineBlock, CompressedTileBlock, TileCoordinates},
    },
    compression::Compression,
    meta::{BlockDescription, header::Header},
};

use super::attributes::codec_error;
use crate::{Result, threads};

/// OpenEXR's default.
const LEVEL: u32 = 4;

/// The chunk of each block, in order. Only a few are held at a time.
pub fn chunks<'a>(
    headers: &'a [Header],
    indices: &'a [BlockIndex],
    block_of: &'a (dyn Fn(BlockIndex) -> UncompressedBlock + Sync),
) -> impl Iterator<Item = Result<Chunk>> + 'a {
    indices
        .chunks(threads::batch())
        .flat_map(move |batch| threads::map(batch, |&index| chunk(headers, block_of(index))))
}

fn chunk(headers: &[Header], block: UncompressedBlock) -> Result<Chunk> {
    let index = block.index;
    let header = &headers[block.index.layer];
    if !matches!(header.compression, Compression::ZIP1 | Compression::ZIP16) {
        return block.compress_to_chunk(headers).map_err(codec_error);
    }
    let compressed_pixels_le = zipped(block.data)?;
    let compressed_block = match header.blocks {
        BlockDescription::ScanLines => {
            let y_coordinate = index.pixel_position.1 as i32 + header.own_attributes.layer_position.1;
            CompressedBlock::ScanLine(CompressedScanLineBlock { y_coordinate, compressed_pixels_le })
        }
        BlockDescription::Tiles(tiles) => {
            let coordinates =
                TileCoordinates { tile_index: index.pixel_position / tiles.tile_size, level_index: index.level };
            CompressedBlock::Tile(CompressedTileBlock { coordinates, compressed_pixels_le })
        }
    };
    Ok(Chunk { layer_index: index.layer, compressed_block })
}

/// The even bytes, then the odd ones, each as its difference from the one before. What does not shrink is stored plain.
fn zipped(plain: Vec<u8>) -> Result<Vec<u8>> {
    let pairs = plain.as_chunks::<2>().0;
    let sorted: Vec<u8> = pairs.iter().map(|pair| pair[0]).chain(pairs.iter().map(|pair| pair[1])).collect();
    let later = sorted.array_windows().map(|[before, byte]| byte.wrapping_sub(*before).wrapping_add(128));
    let differences: Vec<u8> = sorted.first().copied().into_iter().chain(later).collect();
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::with_capacity(plain.len()), flate2::Compression::new(LEVEL));
    encoder.write_all(&differences)?;
    let zipped = encoder.finish()?;
    Ok(if zipped.len() < plain.len() { zipped } else { plain })
}
