//! Reading.

use ::exr::{
    block::{UncompressedBlock, chunk::Chunk},
    math::{RoundingMode, Vec2},
    meta::{
        BlockDescription, MetaData,
        attribute::{ChannelDescription, IntegerBounds, LevelMode, SampleType},
        header::Header,
    },
};

use super::codec_error;
use crate::{
    Error, Field, Format, Image, Kind, Primaries, Result, Rounding, Shape,
    format::{load_texel, store_texel},
    io::{Container, Decoded, foreign::best_holder, input::Input, malformed},
    reference::{self, Channel, Color},
};

/// Flat images compress without any useful bound; DWA reaches about this.
const BYTES_PER_BYTE: u64 = 1 << 16;
/// The decoder allocates a block at a time, and aborts if it cannot.
const LARGEST_BLOCK: usize = 1 << 30;

pub(in crate::io) fn read(input: &mut Input<'_>) -> Result<Decoded> {
    let mut meta = MetaData::read_from_buffered(&mut *input.reader, false).map_err(codec_error)?;
    let header = checked_first_header(&meta, input)?;
    if meta.headers.len() > 1 {
        input.note_partial(format!("only the first of {} parts is read", meta.headers.len()));
    }
    let chunks: u64 = meta.headers.iter().map(|header| header.chunk_count as u64).sum();
    let table_at = input.reader.stream_position()?;
    input.check_span(table_at, chunks.saturating_mul(16))?;
    let offsets = input.bytes_at(table_at, header.chunk_count as u64 * 8)?;

    let channels = Channels::choose(&header, input)?;
    let shape = shape(&header, input);
    input.check_ratio(shape.texels().saturating_mul(header.channels.bytes_per_pixel as u64), BYTES_PER_BYTE)?;
    let mut image = input.allocate(channels.format, shape)?;
    let mut seen: std::collections::HashSet<(Vec2<usize>, Vec2<usize>)> = Default::default();
    for offset in offsets.as_chunks().0.iter().copied().map(u64::from_le_bytes) {
        input.check_span(offset, 1)?;
        input.reader.seek(std::io::SeekFrom::Start(offset))?;
        meta.headers[0].channels.bytes_per_pixel = header.channels.bytes_per_pixel;
        let chunk = Chunk::read(&mut input.reader, &meta).map_err(codec_error)?;
        let area = header
            .get_block_data_indices(&chunk.compressed_block)
            .and_then(|indices| header.get_absolute_block_pixel_coordinates(indices))
            .map_err(codec_error)?;
        // The decompressors handle subsampling, but expect this many bytes for each pixel.
        meta.headers[0].channels.bytes_per_pixel =
            lines(&header, area).map(|line| line.bytes).sum::<usize>() / area.size.area().max(1);
        let is_ours = chunk.layer_index == 0;
        let block = UncompressedBlock::decompress_chunk(chunk, &meta, false).map_err(codec_error)?;
        if !is_ours || !seen.insert((block.index.level, block.index.pixel_position)) {
            return Err(malformed("the table of chunks is damaged"));
        }
        let Vec2(mip, y_level) = block.index.level;
        if mip == y_level && mip < shape.mips as usize {
            channels.place(&header, area, &block.data, &mut image, mip as u32)?;
        }
    }
    channels.finish(&header, &mut image)?;

    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let mut decoded =
        Decoded::new(image, Container::Exr, crate::io::plain_text(&format!("channels {}", names.join(", "))));
    decoded.meaning.opaque = channels.sources[3].is_none();
    decoded.meaning.primaries = primaries(&header);
    Ok(decoded)
}

fn checked_first_header(meta: &MetaData, input: &Input<'_>) -> Result<Header> {
    let mut unsampled = meta.headers.to_vec();
    unsampled.iter_mut().flat_map(|header| &mut header.channels.list).for_each(|channel| channel.sampling = Vec2(1, 1));
    MetaData::validate(&unsampled, false).map_err(codec_error)?;
    let header = &meta.headers[0];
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
    for header in &meta.headers {
        let (Vec2(width, height), texel) = (header.max_block_pixel_size(), header.channels.bytes_per_pixel);
        let block = width.saturating_mul(height).saturating_mul(texel);
        if block > LARGEST_BLOCK {
            return Err(malformed("the header claims blocks of over 1 GiB"));
        }
        input.check_limit(block as u64)?;
    }
    Ok(header.clone())
}

fn primaries(header: &Header) -> Primaries {
    match header.shared_attributes.chromaticities {
        Some(stated) if (stated.red.0 - 0.64).abs() + (stated.green.1 - 0.6).abs() > 0.005 => Primaries::Other,
        _ => Primaries::Bt709,
    }
}

fn shape(header: &Header, input: &mut Input<'_>) -> Shape {
    let (data, display) = (header.data_window(), header.shared_attributes.display_window);
    if data != display {
        let (Vec2(x, y), Vec2(width, height)) = (data.position, display.size);
        input.note(format!(
            "the data window is read; its place at {x},{y} in a {width}x{height} display window is dropped"
        ));
    }
    if primaries(header) != Primaries::Bt709 {
        input.note("the primaries are not Rec. 709 and are dropped: the values are kept as they are");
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

/// One channel's samples in one row of a block.
struct Line {
    channel: usize,
    y: usize,
    bytes: usize,
}

fn lines(header: &Header, area: IntegerBounds) -> impl Iterator<Item = Line> {
    let top = area.position.1 as usize;
    (top..top + area.size.1).flat_map(move |y| {
        let sampled = header
            .channels
            .list
            .iter()
            .enumerate()
            .filter(move |(_, described)| y.is_multiple_of(described.sampling.1));
        sampled.map(move |(channel, described)| Line {
            channel,
            y,
            bytes: area.size.0 / described.sampling.0 * described.sample_type.bytes_per_sample(),
        })
    })
}

fn field(channel: &ChannelDescription) -> Field {
    let kind = if channel.sample_type == SampleType::U32 { Kind::Uint } else { Kind::Float };
    Field { kind, offset: 0, bits: channel.sample_type.bytes_per_sample() as u32 * 8 }
}

/// Which of the file's channels become RGBA.
struct Channels {
    sources: [Option<usize>; 4],
    format: Format,
    /// Whether RGB hold RY, Y and BY until [`finish`](Self::finish).
    chroma: bool,
}

impl Channels {
    fn choose(header: &Header, input: &mut Input<'_>) -> Result<Self> {
        let names: Vec<String> =
            header.channels.list.iter().map(|channel| channel.name.to_string().to_uppercase()).collect();
        let layer_of = |name: &String| name[..name.rfind('.').map_or(0, |dot| dot + 1)].to_owned();
        let colored = names.iter().filter(|name| matches!(name.rsplit('.').next(), Some("R" | "G" | "B" | "Y")));
        let layer = colored.map(layer_of).min_by_key(String::len).unwrap_or_default();
        let find = |name: &str| names.iter().position(|other| other.strip_prefix(&layer) == Some(name));
        let (rgb, alpha) = ([find("R"), find("G"), find("B")], find("A"));
        let chroma = rgb == [None; 3] && [find("Y"), find("RY"), find("BY")].iter().all(Option::is_some);
        // A lone R is how a one-channel format is stored.
        let lone_grey = names.len() == 1 && alpha.or(rgb[0]).is_none();
        let [r, g, b] = match rgb.iter().flatten().count() {
            _ if chroma => [find("RY"), find("Y"), find("BY")],
            _ if lone_grey => [Some(0); 3],
            0 if find("Y").is_some() => [find("Y"); 3],
            0 if alpha.is_none() => return Err(Error::Unsupported("no channel is named R, G, B, A or Y".into())),
            _ => rgb,
        };
        let sources = [r, g, b, alpha];
        let dropped: Vec<&str> = (0..names.len())
            .filter(|index| !sources.contains(&Some(*index)))
            .map(|index| names[index].as_str())
            .collect();
        if !dropped.is_empty() {
            input.note_partial(format!("channels are dropped: {}", dropped.join(", ")));
        }
        if lone_grey && names[0] != "Y" {
            input.note(format!("the one channel, {}, is read as grey", names[0]));
        }
        let fields = sources.map(|source| Some(field(&header.channels.list[source?])));
        Ok(Self { sources, format: best_holder(fields, |_| true), chroma })
    }

    /// A subsampled channel lands on the texels that it was sampled at.
    fn place(&self, header: &Header, area: IntegerBounds, mut data: &[u8], image: &mut Image, mip: u32) -> Result<()> {
        let size = self.format.bytes();
        for Line { channel, y, bytes } in lines(header, area) {
            let samples = data.split_off(..bytes).ok_or_else(|| malformed("a block is shorter than its area"))?;
            let described = &header.channels.list[channel];
            let from = field(described);
            let row = image.row_range(mip, [area.position.0 as u32, y as u32, 0], area.size.0 as u32);
            let row = image.data_mut().get_mut(row).ok_or_else(|| malformed("a block lies outside the image"))?;
            for (_, to) in self.format.layout().present().filter(|(target, _)| self.sources[*target] == Some(channel)) {
                let texels = row.chunks_exact_mut(size).step_by(described.sampling.0);
                for (sample, texel) in samples.chunks_exact(from.bits as usize / 8).zip(texels) {
                    let mut code = load_texel(sample) as u32;
                    if (from.kind, from.bits) != (to.kind, to.bits) {
                        code = Channel::of(to).pack(Channel::of(from).unpack(code), Rounding::Nearest);
                    }
                    store_texel(code.into(), &mut texel[to.offset as usize / 8..][..to.bits as usize / 8]);
                }
            }
        }
        Ok(())
    }

    /// Fills in subsampled channels and absent alpha, and turns luminance and chroma into RGB.
    fn finish(&self, header: &Header, image: &mut Image) -> Result<()> {
        for (channel, to) in self.format.layout().present() {
            match self.sources[channel].map(|source| header.channels.list[source].sampling) {
                None if channel == 3 => {
                    let one: u128 = Channel::of(to).pack(1.0, Rounding::Zero).into();
                    let texels = image.data_mut().chunks_exact_mut(self.format.bytes());
                    texels.for_each(|texel| store_texel(one, &mut texel[to.offset as usize / 8..]));
                }
                None | Some(Vec2(1, 1)) => {}
                Some(sampling) => interpolate(image, to, sampling),
            }
        }
        if self.chroma {
            for texel in image.data_mut().chunks_exact_mut(self.format.bytes()) {
                let [ry, y, by, a] =
                    reference::unpack(self.format, load_texel(texel)).values().map(|value| value as f32);
                let (r, b) = ((ry + 1.0) * y, (by + 1.0) * y);
                let rgba = Color::Float([r, (y - 0.2126 * r - 0.0722 * b) / 0.7152, b, a]);
                store_texel(reference::pack(self.format, rgba, Rounding::Nearest)?, texel);
            }
        }
        Ok(())
    }
}

/// Fills a channel's texels between its samples, bilinearly.
fn interpolate(image: &mut Image, field: Field, Vec2(across, down): Vec2<usize>) {
    let (width, height) = (image.shape().width as usize, image.shape().height as usize);
    let (size, rule) = (image.format().bytes(), Channel::of(field));
    let place = |x: usize, y: usize| {
        let start = (y * width + x) * size + field.offset as usize / 8;
        start..start + field.bits as usize / 8
    };
    let around = |at: usize, step: usize, end: usize| -> [(usize, f32); 2] {
        let (before, share) = (at - at % step, (at % step) as f32 / step as f32);
        [(before, 1.0 - share), ((before + step).min(end - step), share)]
    };
    for (x, y) in
        (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).filter(|(x, y)| x % across != 0 || y % down != 0)
    {
        let mut value: f32 = 0.0;
        for (row, y_share) in around(y, down, height) {
            for (column, x_share) in around(x, across, width) {
                value += rule.unpack(load_texel(&image.data()[place(column, row)]) as u32) * x_share * y_share;
            }
        }
        store_texel(rule.pack(value, Rounding::Nearest).into(), &mut image.data_mut()[place(x, y)]);
    }
}
