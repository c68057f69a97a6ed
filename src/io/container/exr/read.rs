//! Reading.

use ::exr::{
    math::{RoundingMode, Vec2},
    meta::{
        BlockDescription, MetaData,
        attribute::{LevelMode, SampleType},
        header::Header,
    },
};

use super::{
    attributes::{Headers, codec_error},
    blocks,
    channels::Channels,
    layers::{self, Layer, Role},
    rewrite::ExrMetadata,
};
use crate::{
    Primaries, Result, Shape, Transfer,
    io::{
        Container, NoteKind,
        container::common::{Contents, Input, colour_space},
        malformed, plain_text,
    },
};

/// Flat images compress without any useful bound; DWA reaches about this.
const BYTES_PER_BYTE: u64 = 1 << 16;
/// The decoder allocates a block at a time, and aborts if it cannot.
const LARGEST_BLOCK: usize = 1 << 30;
/// Those that say how the pixels are stored.
const STRUCTURE: &str = "channels chunkCount compression dataWindow displayWindow lineOrder name pixelAspectRatio \
                         screenWindowCenter screenWindowWidth tiles type version chromaticities";

pub fn read(input: &mut Input<'_>) -> Result<(Contents, ExrMetadata)> {
    let headers = Headers::read(input.reader)?;
    headers.check_codecs()?;
    let meta = headers.parse()?;
    let tables = input.reader.stream_position()?;
    check(&meta, input)?;
    let chunks: u64 = meta.headers.iter().map(|header| header.chunk_count as u64).sum();
    input.check_span(tables, chunks.saturating_mul(16))?;
    let layers = layers::all(&meta);
    let layer = layers::choose(&layers, input.options.part.as_deref())?.clone();
    let header = &meta.headers[layer.part];
    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let has_more = note_unread(&meta, &layer, &names, input);

    let channels = Channels::of(header, &layer);
    let shape = shape(header, input);
    input.check_ratio(shape.texels().saturating_mul(header.channels.bytes_per_pixel as u64), BYTES_PER_BYTE)?;
    let mut image = input.allocate(channels.format, shape)?;
    blocks::for_each_line(input.reader, (&meta, tables), layer.part, &mut |line| {
        channels.place(header, &line, &mut image)
    })?;
    channels.finish(header, &mut image)?;

    let mut contents = Contents::new(image, Container::Exr, plain_text(&format!("channels {}", names.join(", "))));
    contents.parts = layers.iter().map(|layer| layer.name.clone()).collect();
    contents.meaning.opaque = layer.sources[3].is_none();
    contents.meaning.primaries = header.shared_attributes.chromaticities.map_or(Primaries::Bt709, |stated| {
        let points = [stated.red, stated.green, stated.blue, stated.white].map(|Vec2(x, y)| [x, y]);
        colour_space::from_chromaticities(points.as_flattened())
    });
    colour_space::note_unconverted(input, Transfer::Linear, contents.meaning.primaries);
    let is_structure = |name: &[u8]| STRUCTURE.split(' ').any(|known| known.as_bytes() == name);
    if !headers.parts[layer.part].iter().all(|attribute| is_structure(&attribute.name)) {
        input.name_metadata("attributes");
    }
    let file = has_more.then(|| input.whole_file()).transpose()?;
    Ok((contents, ExrMetadata { headers, meta: Box::new(meta), layer, file }))
}

/// Whether there is anything.
fn note_unread(meta: &MetaData, layer: &Layer, names: &[String], input: &mut Input<'_>) -> bool {
    let unread = names.iter().zip(0..).filter(|(_, index)| !layer.sources.contains(&Some(*index)));
    let unread: Vec<&str> = unread.map(|(name, _)| name.as_str()).collect();
    if meta.headers.len() > 1 {
        input.note_unread(format!("of {} parts, only {} is read", meta.headers.len(), layer.name));
    }
    if !unread.is_empty() {
        input.note_unread(format!("channels are dropped: {}", unread.join(", ")));
    }
    let is_integer = |&index: &usize| meta.headers[layer.part].channels.list[index].sample_type == SampleType::U32;
    if layer.sources.iter().flatten().any(is_integer) && !layer.sources.iter().flatten().all(is_integer) {
        input.note_as(NoteKind::Lost, "a channel of integers among floats is read as floats, which keep 24 bits");
    }
    if layer.role == Role::Other {
        input.note_as(NoteKind::SetAside, format!("the one channel, {}, is read as grey", layer.name));
    }
    meta.headers.len() > 1 || !unread.is_empty()
}

fn check(meta: &MetaData, input: &Input<'_>) -> Result<()> {
    let mut unsampled = meta.headers.to_vec();
    unsampled.iter_mut().flat_map(|header| &mut header.channels.list).for_each(|channel| channel.sampling = Vec2(1, 1));
    MetaData::validate(&unsampled, false).map_err(codec_error)?;
    for header in &meta.headers {
        let divides = |Vec2(x, y): Vec2<usize>| {
            (x, y) == (1, 1)
                || !header.blocks.has_tiles()
                    && x * y != 0
                    && header.layer_size.0.is_multiple_of(x)
                    && header.layer_size.1.is_multiple_of(y)
        };
        if !header.channels.list.iter().all(|channel| divides(channel.sampling)) {
            return Err(malformed("a channel's subsampling does not divide the image"));
        }
        let Vec2(width, height) = header.max_block_pixel_size();
        let texel = header.channels.bytes_per_pixel;
        let block = width.saturating_mul(height).saturating_mul(texel);
        if block > LARGEST_BLOCK {
            return Err(malformed("the header claims blocks of over 1 GiB"));
        }
        input.check_limit(block as u64)?;
    }
    Ok(())
}

fn shape(header: &Header, input: &mut Input<'_>) -> Shape {
    let data = header.data_window();
    let display = header.shared_attributes.display_window;
    if data != display {
        let Vec2(x, y) = data.position;
        let Vec2(width, height) = display.size;
        let line =
            format!("the data window is read; its place at {x},{y} in a {width}x{height} display window is dropped");
        input.note_as(NoteKind::SetAside, line);
    }
    let flat = Shape::d2(header.layer_size.0 as u32, header.layer_size.1 as u32);
    match header.blocks {
        BlockDescription::Tiles(tiles) if tiles.level_mode != LevelMode::Singular => {
            let halves_down = tiles.rounding_mode == RoundingMode::Down
                || flat.width.is_power_of_two() && flat.height.is_power_of_two();
            if tiles.level_mode == LevelMode::MipMap && halves_down {
                return flat.with_all_mips();
            }
            input.note_partial("only the top level is read: the others are not a GPU's mip chain");
            flat
        }
        _ => flat,
    }
}
