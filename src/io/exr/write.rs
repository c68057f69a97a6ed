//! Writing, with lossless ZIP compression.

use ::exr::{
    block::{self, BlockIndex, UncompressedBlock, writer::ChunksWriter},
    compression::Compression,
    math::{RoundingMode, Vec2},
    meta::{
        BlockDescription,
        attribute::{ChannelDescription, LevelMode, LineOrder, SampleType, TileDescription},
        header::Header,
    },
};

use super::codec_error;
use crate::{
    Field, Image, Kind, Meaning, Result,
    io::{input::Sink, picture::is_opaque},
};

pub(in crate::io) fn write(stream: &mut dyn Sink, image: &Image, meaning: &Meaning) -> Result<()> {
    let shape = image.shape();
    let channels = if meaning.opaque && is_opaque(image) { 3 } else { 4 };
    // A file lists its channels by name: A, B, G, R.
    let mut fields: Vec<(usize, Field)> = image.format().layout().present().take(channels).collect();
    fields.reverse();
    let describe = |&(channel, field): &(usize, Field)| {
        let sample_type = match (field.kind, field.bits) {
            (Kind::Uint, _) => SampleType::U32,
            (_, 16) => SampleType::F16,
            _ => SampleType::F32,
        };
        ChannelDescription::named(["R", "G", "B", "A"][channel], sample_type)
    };
    let tiles =
        TileDescription { tile_size: Vec2(64, 64), level_mode: LevelMode::MipMap, rounding_mode: RoundingMode::Down };
    let blocks = if shape.mips > 1 { BlockDescription::Tiles(tiles) } else { BlockDescription::ScanLines };
    let mut header: Header = Header::new(
        "image".into(),
        (shape.width as usize, shape.height as usize),
        fields.iter().map(describe).collect(),
    )
    .with_encoding(Compression::ZIP16, blocks, LineOrder::Increasing);
    header.own_attributes.layer_name = None;

    let gather = |index: BlockIndex| -> UncompressedBlock {
        let (Vec2(left, top), Vec2(width, height)) = (index.pixel_position, index.pixel_size);
        let mut data: Vec<u8> = Vec::new();
        for y in top..top + height {
            let row = &image.data()[image.row_range(index.level.0 as u32, [left as u32, y as u32, 0], width as u32)];
            for (_, field) in &fields {
                let texels = row.chunks_exact(image.format().bytes());
                data.extend(texels.flat_map(|texel| &texel[field.offset as usize / 8..][..field.bits as usize / 8]));
            }
        }
        UncompressedBlock { index, data }
    };
    block::write(stream, [header].into_iter().collect(), true, |meta, writer| {
        let mut ordered = block::enumerate_ordered_header_block_indices(&meta.headers);
        ordered.try_for_each(|(position, index)| {
            writer.write_chunk(position, gather(index).compress_to_chunk(&meta.headers)?)
        })
    })
    .map_err(codec_error)
}
