//! Writing, with lossless ZIP compression.

use ::exr::{
    block::{self, BlockIndex, writer::ChunksWriter},
    compression::Compression,
    math::{RoundingMode, Vec2},
    meta::{
        BlockDescription,
        attribute::{ChannelDescription, Chromaticities, LevelMode, LineOrder, TileDescription},
        header::Header,
    },
};

use super::{
    attributes::codec_error,
    channels::sample_type,
    compress,
    rewrite::{ChannelSource, ExrMetadata, block_of, rewrite},
};
use crate::{
    Field, Primaries, Result,
    io::container::common::{Output, samples::omits_alpha},
};

pub fn write(output: &mut Output<'_>, original: Option<&ExrMetadata>) -> Result<()> {
    if let Some(original) = original {
        return rewrite(output, original);
    }
    let image = output.image;
    let meaning = output.meaning;
    let shape = output.image.shape();
    let count = if omits_alpha(image, meaning) { 3 } else { 4 };
    let describe = |(channel, field): (usize, Field)| {
        (ChannelDescription::named(["R", "G", "B", "A"][channel], sample_type(field)), ChannelSource::Image(field))
    };
    // A file lists its channels by name: A, B, G, R.
    let mut channels: Vec<(ChannelDescription, ChannelSource)> =
        image.format().layout().present().take(count).map(describe).collect();
    channels.reverse();
    let tiles =
        TileDescription { tile_size: Vec2(64, 64), level_mode: LevelMode::MipMap, rounding_mode: RoundingMode::Down };
    let blocks = if shape.mips > 1 { BlockDescription::Tiles(tiles) } else { BlockDescription::ScanLines };
    let mut header: Header = Header::new(
        "image".into(),
        (shape.width as usize, shape.height as usize),
        channels.iter().map(|(channel, _)| channel.clone()).collect(),
    )
    .with_encoding(Compression::ZIP16, blocks, LineOrder::Increasing);
    header.own_attributes.layer_name = None;
    let stated = meaning.primaries.chromaticities().filter(|_| meaning.primaries != Primaries::Bt709);
    header.shared_attributes.chromaticities = stated.map(|points| {
        let [red, green, blue, white] = points.map(|[x, y]| Vec2(x, y));
        Chromaticities { red, green, blue, white }
    });

    let block_of = |index: BlockIndex| block_of(image, &channels, &Vec::new(), index);
    let headers = [header];
    let (positions, indices): (Vec<usize>, Vec<BlockIndex>) =
        block::enumerate_ordered_header_block_indices(&headers).unzip();
    block::write(&mut *output.stream, headers.iter().cloned().collect(), true, |_, writer| {
        let mut chunks = positions.into_iter().zip(compress::chunks(&headers, &indices, &block_of));
        chunks.try_for_each(|(position, chunk)| writer.write_chunk(position, chunk.map_err(std::io::Error::other)?))
    })
    .map_err(codec_error)
}
