//! Writing an edited layer back among the channels, parts and attributes that it was read from.

use std::io::{Cursor, SeekFrom};

use ::exr::{
    block::{self, BlockIndex, UncompressedBlock},
    compression::Compression,
    math::Vec2,
    meta::{MetaData, attribute::ChannelDescription},
};

use super::{
    attributes::{Headers, codec_error},
    blocks,
    channels::{field, gather, sample_type},
    compress,
    layers::{Layer, Role},
};
use crate::{
    Field, Image, Result, Rounding,
    io::{
        NoteKind,
        container::common::{Output, samples::is_grey},
        malformed,
    },
    reference::Channel,
};

const ZIP: u8 = 3;
/// In a tile description's last byte.
const LEVEL_MODE: u8 = 15;

pub struct ExrMetadata {
    pub headers: Headers,
    pub meta: Box<MetaData>,
    pub layer: Layer,
    /// The whole file, if it has channels or parts that the image lacks.
    pub file: Option<Vec<u8>>,
}

pub enum ChannelSource {
    Image(Field),
    /// The original's channel of this index.
    File(usize),
}

/// For each of the original's channels, its samples in each mip.
type Planes = Vec<Vec<Vec<u8>>>;

pub fn rewrite(output: &mut Output<'_>, original: &ExrMetadata) -> Result<()> {
    let image = output.image;
    let part = original.layer.part;
    let channels = channels(output, original);
    let headers = headers(output, original, &channels)?;
    let meta = headers.parse()?;
    let mut file = Cursor::new(original.file.as_deref().unwrap_or_default());
    let old_tables = original.headers.to_bytes().len() as u64;
    let planes = planes(&mut file, original, old_tables, image, &channels)?;
    let old_offsets = |other: usize| {
        if other == part { Ok(Vec::new()) } else { blocks::offsets(&mut file, &original.meta, old_tables, other) }
    };
    let old_offsets: Vec<Vec<u64>> = (0..meta.headers.len()).map(old_offsets).collect::<Result<_>>()?;

    let mut offsets: Vec<Vec<[u8; 8]>> = meta.headers.iter().map(|header| vec![[0; 8]; header.chunk_count]).collect();
    output.stream.write_all(&headers.to_bytes())?;
    let tables = output.stream.stream_position()?;
    output.stream.write_all(offsets.concat().as_flattened())?;
    let ordered = || block::enumerate_ordered_header_block_indices(&meta.headers);
    let ours: Vec<BlockIndex> = ordered().map(|(_, index)| index).filter(|index| index.layer == part).collect();
    let block_of = |index: BlockIndex| block_of(image, &channels, &planes, index);
    let mut new_chunks = compress::chunks(&meta.headers, &ours, &block_of);
    for (position, index) in ordered() {
        let chunk = match old_offsets[index.layer].get(position) {
            Some(&offset) => blocks::chunk_at(&mut file, &original.meta, offset)?,
            None => new_chunks.next().unwrap_or_else(|| Err(malformed("a part has no table of chunks")))?,
        };
        offsets[index.layer][position] = output.stream.stream_position()?.to_le_bytes();
        // The crate names a chunk's part only where there are several, but a file of one may ask for that too.
        let parts = if headers.has_many_parts() { meta.headers.len().max(2) } else { 1 };
        chunk.write(&mut output.stream, parts).map_err(codec_error)?;
    }
    output.stream.seek(SeekFrom::Start(tables))?;
    output.stream.write_all(offsets.concat().as_flattened())?;
    output.stream.seek(SeekFrom::End(0))?;
    Ok(())
}

/// The part's channels after the edit, in the order of their names.
fn channels(output: &mut Output<'_>, original: &ExrMetadata) -> Vec<(ChannelDescription, ChannelSource)> {
    let image = output.image;
    let layer = &original.layer;
    let old = &original.meta.headers[original.layer.part].channels.list;
    let mut sources = layer.sources;
    if layer.role == Role::Chroma || matches!(layer.role, Role::Luminance | Role::Other) && !is_grey(image) {
        let what = if layer.role == Role::Chroma {
            "luminance and chroma".into()
        } else {
            format!("the channel {}", old[sources[0].unwrap_or(0)].name)
        };
        output.note_as(NoteKind::Lost, format!("R, G and B take the place of {what}"));
        sources[..3].fill(None);
    }
    let mut channels: Vec<(ChannelDescription, ChannelSource)> = Vec::new();
    for (lane, from) in image
        .format()
        .layout()
        .present()
        .filter(|&(lane, _)| sources[lane].is_none() || !sources[..lane].contains(&sources[lane]))
    {
        let absent = Channel::of(from).pack(if lane == 3 { 1.0 } else { 0.0 }, Rounding::Zero);
        let described = match sources[lane] {
            Some(index) => ChannelDescription { sampling: Vec2(1, 1), ..old[index].clone() },
            None if layer.sources[lane].is_none() && image.texels().all(|texel| from.code(texel) == absent) => continue,
            None => {
                let letters = if layer.role == Role::Vector { ["X", "Y", "Z", "W"] } else { ["R", "G", "B", "A"] };
                ChannelDescription::named(format!("{}{}", layer.prefix, letters[lane]).as_str(), sample_type(from))
            }
        };
        channels.push((described, ChannelSource::Image(from)));
    }
    for (index, channel) in old.iter().enumerate().filter(|(index, _)| !layer.sources.contains(&Some(*index))) {
        if channel.sampling == Vec2(1, 1) && channels.iter().all(|(ours, _)| ours.name != channel.name) {
            channels.push((channel.clone(), ChannelSource::File(index)));
        } else {
            output.note_as(NoteKind::Lost, format!("the channel {} cannot be written back", channel.name));
        }
    }
    channels.sort_by(|a, b| a.0.name.as_slice().cmp(b.0.name.as_slice()));
    channels
}

fn headers(
    output: &mut Output<'_>,
    original: &ExrMetadata,
    channels: &[(ChannelDescription, ChannelSource)],
) -> Result<Headers> {
    let mut headers = original.headers.clone();
    let part = original.layer.part;
    let mut list: Vec<u8> = Vec::new();
    channels.iter().try_for_each(|(channel, _)| channel.write(&mut list)).map_err(codec_error)?;
    list.push(0);
    *headers.value_mut(part, "channels").ok_or_else(|| malformed("the header lists no channels"))? = list;

    if let Some(points) = output.new_primaries().and_then(|primaries| primaries.chromaticities()) {
        headers.set_chromaticities(points);
    }
    let compression = original.meta.headers[part].compression;
    let is_exact = matches!(
        compression,
        Compression::Uncompressed | Compression::RLE | Compression::ZIP1 | Compression::ZIP16 | Compression::PIZ
    );
    if let Some(value) = headers.value_mut(part, "compression").filter(|_| !is_exact) {
        output.note(format!("{compression} would wear the texels, so they are stored with ZIP"));
        *value = vec![ZIP];
    }
    if let Some([.., mode]) =
        headers.value_mut(part, "tiles").map(Vec::as_mut_slice).filter(|_| output.image.shape().mips == 1)
    {
        *mode &= !LEVEL_MODE;
    }
    let count = headers.parse()?.headers[part].chunk_count as u32;
    headers.value_mut(part, "chunkCount").into_iter().for_each(|value| *value = count.to_le_bytes().into());
    Ok(headers)
}

fn planes(
    file: &mut Cursor<&[u8]>,
    original: &ExrMetadata,
    tables: u64,
    image: &Image,
    channels: &[(ChannelDescription, ChannelSource)],
) -> Result<Planes> {
    let shape = image.shape();
    let old = &original.meta.headers[original.layer.part].channels.list;
    let mut planes: Planes = vec![Vec::new(); old.len()];
    for (channel, source) in channels {
        if let ChannelSource::File(index) = source {
            let plane = |mip: u32| {
                crate::image::zeroed_bytes(shape.texels_in(mip) * channel.sample_type.bytes_per_sample() as u64)
            };
            planes[*index] = (0..shape.mips).map(plane).collect::<Result<_>>()?;
        }
    }
    if planes.iter().any(|mips| !mips.is_empty()) {
        blocks::for_each_line(file, (&original.meta, tables), original.layer.part, &mut |line| {
            if let Some(plane) = planes[line.channel].get_mut(line.mip) {
                let first = line.y * shape.extent(line.mip as u32)[0] as usize + line.left;
                plane[first * line.samples.len() / line.width..][..line.samples.len()].copy_from_slice(line.samples);
            }
            Ok(())
        })?;
    }
    Ok(planes)
}

pub fn block_of(
    image: &Image,
    channels: &[(ChannelDescription, ChannelSource)],
    planes: &Planes,
    index: BlockIndex,
) -> UncompressedBlock {
    let Vec2(left, top) = index.pixel_position;
    let Vec2(width, height) = index.pixel_size;
    let mip = index.level.0;
    let mut data: Vec<u8> = Vec::new();
    for (y, (channel, source)) in (top..top + height).flat_map(|y| std::iter::repeat(y).zip(channels)) {
        match *source {
            ChannelSource::Image(from) => {
                let row = &image.data()[image.row_range(mip as u32, [left as u32, y as u32, 0], width as u32)];
                gather(row, image.format().bytes(), from, field(channel), &mut data);
            }
            ChannelSource::File(old) => {
                let first = y * image.shape().extent(mip as u32)[0] as usize + left;
                let size = channel.sample_type.bytes_per_sample();
                data.extend(&planes[old][mip][first * size..][..width * size]);
            }
        }
    }
    UncompressedBlock { index, data }
}
