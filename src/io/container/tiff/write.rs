//! Writing.

use std::borrow::Cow;

use super::{
    TiffMetadata,
    codec::Compression,
    colour::{Luma, Model, Photometric},
    directory::{Directory, Flavour},
    raster::Raster,
    tags,
};
use crate::{
    Alpha, Image, Kind, Result,
    format::{load_texel, store_texel},
    io::{
        codec::bits,
        container::common::{
            Output, orient,
            samples::{omits_alpha, sample_layout, samples_of},
        },
    },
};

const LARGEST_TILE: usize = 1024;
const STRIP_BYTES: usize = 1 << 20;
/// Beyond this many bytes of samples, LZW's worst case may not fit offsets of 32 bits.
const MOST_IN_CLASSIC: usize = 0xa000_0000;

struct Page<'a> {
    model: Model,
    bits: usize,
    samples: Cow<'a, [u8]>,
    colour_map: Vec<u64>,
}

impl Page<'_> {
    fn count(&self) -> usize {
        self.model.photometric.samples() + self.model.extras.len()
    }
}

fn describe(model: &Model, bits: usize) -> String {
    let alpha = if model.alpha().is_some() { " with alpha" } else { "" };
    format!("{bits}-bit {:?}{alpha}", model.photometric)
}

pub fn write(output: &mut Output<'_>, original: Option<&TiffMetadata>) -> Result<()> {
    let image = orient::as_stored(output.image, original.map_or(1, |original| original.orientation))?;
    let page =
        original.and_then(|original| indexed(&image, original)).unwrap_or_else(|| direct(&image, output, original));
    let width = image.shape().width as usize;
    let height = image.shape().height as usize;
    let samples = page.count();
    let bits = page.bits;
    let (mut directory, raster) = match original {
        Some(original) => preserved_layout(output, original, &page),
        None => {
            let piece = [width, (STRIP_BYTES * height / page.samples.len()).clamp(1, height)];
            let codec = Compression::None;
            (
                new_directory(),
                Raster { width, height, samples, bits, planar: false, tiled: false, piece, codec, predictor: 1 },
            )
        }
    };
    let sample_format = match page.model.kind {
        Kind::Float => tags::FLOAT,
        Kind::Sint => tags::SIGNED,
        _ => tags::UNSIGNED,
    };
    directory.set(tags::PHOTOMETRIC, &[page.model.photometric as u64]);
    directory.set(tags::EXTRA_SAMPLES, &page.model.extras);
    directory.set(tags::COLOUR_MAP, &page.colour_map);
    if original.is_none() || sample_format != tags::UNSIGNED || directory.has(tags::SAMPLE_FORMAT) {
        directory.set(tags::SAMPLE_FORMAT, &vec![sample_format; samples]);
    }

    let flavour = Flavour { wide: directory.flavour.wide || page.samples.len() > MOST_IN_CLASSIC, ..directory.flavour };
    output.stream.write_all(&flavour.header(0))?;
    raster.write(output.stream, &page.samples, &mut directory)?;
    let mut tail: Vec<u8> = Vec::new();
    let first = directory.write(flavour, output.stream.stream_position()?, &mut tail);
    output.stream.write_all(&tail)?;
    output.stream.rewind()?;
    output.stream.write_all(&flavour.header(first))?;
    output.stream.seek(std::io::SeekFrom::End(0))?;
    Ok(())
}

/// Every file must state a resolution. This one says only that pixels are square.
fn new_directory() -> Directory {
    let mut directory = Directory::new(Flavour::default());
    tags::RESOLUTIONS.into_iter().for_each(|tag| directory.set_ratio(tag, [1, 1]));
    directory.set(tags::RESOLUTION_UNIT, &[1]);
    directory
}

/// The original's tags and way of storing, as far as they fit the page.
fn preserved_layout(output: &mut Output<'_>, original: &TiffMetadata, page: &Page<'_>) -> (Directory, Raster) {
    let mut directory = original.directory.clone();
    let mut raster = Raster { samples: page.count(), bits: page.bits, ..original.raster };
    directory.remove(&tags::OF_THE_CODING);
    directory.remove(&tags::DEPTHS);
    // A tile is written whole, so one that is absurdly larger than the picture shrinks.
    let most = [raster.width, raster.height].map(|side| side.next_multiple_of(16).max(LARGEST_TILE));
    raster.piece = [0, 1].map(|axis| raster.piece[axis].min(most[axis]));
    let before = describe(&original.model, original.raster.bits);
    let now = describe(&page.model, page.bits);
    if before != now {
        directory.remove(&tags::OF_THE_SAMPLES);
        output.note_layout(before, now);
    }
    if !raster.codec.is_written() {
        output.note_layout(format!("{:?}", raster.codec), "Deflate");
        raster.codec = Compression::Deflate;
    }
    // A palette's profile is for its colours, and YCbCr's for the RGB that it codes.
    let channels =
        |model: &Model| if model.photometric == Photometric::Palette { 3 } else { model.photometric.samples() };
    if directory.has(tags::PROFILE) && !output.keeps_profile(channels(&original.model) == channels(&page.model)) {
        directory.remove(&[tags::PROFILE]);
    }
    (directory, raster)
}

fn indexed(image: &Image, original: &TiffMetadata) -> Option<Page<'static>> {
    let before = original.palette.as_ref()?;
    let bits = original.raster.bits;
    let palette =
        before.repainted(image.data(), 1 << bits).filter(|_| original.model.extras.is_empty() && image.is_opaque())?;
    let mut colour_map = original.directory.numbers(tags::COLOUR_MAP);
    let count = colour_map.len() / 3;
    let is_wide = colour_map.iter().any(|&entry| entry > 255);
    for (index, (new, old)) in palette.colours.iter().zip(&before.colours).enumerate() {
        for channel in (0..3).filter(|&channel| new[channel] != old[channel] || !is_wide) {
            colour_map[channel * count + index] = u64::from(new[channel]) * 257;
        }
    }
    Some(Page { model: original.model.clone(), bits, samples: palette.indices.into(), colour_map })
}

/// Grey or RGB, with alpha if there is any, and with what the original has beyond the image.
fn direct<'a>(image: &'a Image, output: &Output<'_>, original: Option<&TiffMetadata>) -> Page<'a> {
    let meaning = output.meaning;
    let alpha = image.format().fields()[3].is_some() && !omits_alpha(image, meaning);
    // Few readers take grey with alpha, so only a file that had it gets it.
    let (samples, count) = samples_of(image, meaning.grey && (!alpha || original.is_some()), alpha);
    let photometric = if count < 3 { Photometric::Grey } else { Photometric::Rgb };
    let mark = if meaning.alpha == Alpha::Premultiplied { tags::ASSOCIATED_ALPHA } else { tags::UNASSOCIATED_ALPHA };
    let model = Model {
        photometric,
        kind: image.format().kind(),
        extras: alpha.then_some(mark).into_iter().collect(),
        luma: Luma::JPEG,
    };
    let mut page = Page { model, bits: sample_layout(image).1 * 8, samples, colour_map: Vec::new() };
    let Some(original) = original else { return page };

    if (original.model.photometric, photometric) == (Photometric::WhiteIsZero, Photometric::Grey)
        && original.model.kind != Kind::Float
    {
        page.model.photometric = Photometric::WhiteIsZero;
        page.model.convert(page.samples.to_mut(), page.bits / 8);
    }
    if let Some(old_samples) = &original.samples {
        page = merged(&page, original, old_samples);
    }
    narrowed(&page, original.raster.bits).unwrap_or(page)
}

/// With the original's spare samples in their places, and its doubles wherever they still round to ours.
fn merged(page: &Page<'_>, original: &TiffMetadata, old_samples: &[u8]) -> Page<'static> {
    let colours = page.model.photometric.samples();
    let old_colours = original.model.photometric.samples();
    let mut extras = original.model.extras.clone();
    // Each sample's place in our pixel, and in the original's.
    let mut sources: Vec<(Option<usize>, Option<usize>)> =
        (0..colours).map(|colour| (Some(colour), Some(colour.min(old_colours - 1)))).collect();
    sources.extend((0..extras.len()).map(|extra| (None, Some(old_colours + extra))));
    match (page.model.extras.first(), original.model.alpha()) {
        (Some(&mark), Some(extra)) => (extras[extra], sources[colours + extra].0) = (mark, Some(colours)),
        (Some(&mark), None) => {
            extras.insert(0, mark);
            sources.insert(colours, (Some(colours), None));
        }
        (None, _) => {}
    }
    let size = page.bits / 8;
    let old_size = original.raster.sample_size();
    let mut samples: Vec<u8> = Vec::new();
    let pixels = page
        .samples
        .chunks_exact(size * page.count())
        .zip(old_samples.chunks_exact(old_size * original.raster.samples));
    for ((new, old), &(ours, theirs)) in pixels.flat_map(|pair| std::iter::repeat(pair).zip(&sources)) {
        let new = ours.map(|at| &new[at * size..][..size]);
        let old = theirs.map(|at| &old[at * old_size..][..old_size]);
        let rounded = |old: &[u8]| (f64::from_bits(load_texel(old) as u64) as f32).to_le_bytes();
        match new {
            Some(new) if size == old_size => samples.extend(new),
            Some(new) if old.is_none_or(|old| rounded(old) != new) => {
                samples.extend(f64::from(f32::from_bits(load_texel(new) as u32)).to_le_bytes());
            }
            _ => samples.extend(old.unwrap_or_default()),
        }
    }
    Page {
        model: Model { extras, ..page.model.clone() },
        bits: old_size * 8,
        samples: samples.into(),
        colour_map: Vec::new(),
    }
}

/// In fewer bits than its bytes have, if that loses nothing.
fn narrowed(page: &Page<'_>, bits: usize) -> Option<Page<'static>> {
    if bits >= page.bits {
        return None;
    }
    let mut samples = page.samples.to_vec();
    for sample in samples.chunks_exact_mut(page.bits / 8) {
        let code = load_texel(sample) as u32;
        let narrow = match page.model.kind {
            Kind::Unorm | Kind::Srgb => bits::narrow(code, page.bits, bits),
            Kind::Uint => (code >> bits == 0).then_some(code),
            Kind::Sint => ((code << 8) as i32 >> 8 == code as i32).then_some(code),
            _ => None,
        };
        store_texel(narrow?.into(), sample);
    }
    Some(Page { model: page.model.clone(), bits, samples: samples.into(), colour_map: Vec::new() })
}
