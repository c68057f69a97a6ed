//! PNG, JPEG and TGA, and what they share with TIFF.

use std::borrow::Cow;

use ::image::{
    ExtendedColorType, ImageDecoder, ImageEncoder, ImageError,
    codecs::{jpeg, png::PngEncoder, tga},
};

use super::{
    Container, Decoded, Note, NoteKind,
    foreign::Foreign,
    input::{DEFLATE_RATIO, Input, Sink},
    malformed, orient,
};
use crate::{Error, Image, Kind, Meaning, Primaries, Result, Rounding, Shape, reference::Channel};

const CICP_BT709: u8 = 1;
const JPEG_QUALITY: u8 = 95;
/// Each 8×8 block of a JPEG takes at least a bit, and a TGA run of 128 pixels two bytes.
const JPEG_PIXELS_PER_BYTE: u64 = 512;
const TGA_PIXELS_PER_BYTE: u64 = 64;

pub(super) const ICC_DROPPED: &str = "the ICC profile is dropped: the codes are kept, and taken as sRGB";

pub(super) fn codec_error(error: ImageError) -> Error {
    match error {
        ImageError::IoError(error) => error.into(),
        other => malformed(other),
    }
}

/// Interleaved samples as a file has them.
pub(super) struct Samples {
    pub shape: Shape,
    pub kind: Kind,
    pub bits: u32,
    /// Grey, grey and alpha, RGB or RGBA.
    pub used: u32,
    /// With any further samples, which are ignored.
    pub stored: u32,
    pub bytes: Vec<u8>,
}

impl Samples {
    pub fn into_decoded(self, input: &Input<'_>, container: Container, orientation: u8) -> Result<Decoded> {
        let Self { shape, kind, bits, used, stored, bytes } = self;
        let kind = if (kind, bits) == (Kind::Unorm, 8) { Kind::Srgb } else { kind };
        let foreign = Foreign::samples(kind, bits, used, stored)
            .ok_or_else(|| Error::Unsupported(format!("{stored} samples of {bits} bits a pixel are not supported")))?;
        let image = if foreign.is_native() {
            Image::new(foreign.format, shape, bytes)?
        } else {
            let mut image = input.allocate(foreign.format, shape)?;
            foreign.widen(&bytes, image.data_mut());
            image
        };
        let layout = ["grey", "grey and alpha", "RGB", "RGBA"][used as usize - 1];
        let mut decoded = Decoded::new(orient::upright(image, orientation)?, container, format!("{bits}-bit {layout}"));
        (decoded.meaning.grey, decoded.meaning.opaque) = (used < 3, used % 2 == 1);
        Ok(decoded)
    }
}

pub(super) fn read(input: &mut Input<'_>, container: Container) -> Result<Decoded> {
    if container == Container::Png {
        return read_png(input);
    }
    let file = input.bytes_at(0, input.length)?;
    if container == Container::Tga {
        let decoder = tga::TgaDecoder::new(&file[..]).map_err(codec_error)?;
        return read_with(decoder, input, container, TGA_PIXELS_PER_BYTE);
    }
    // The decoder would fill in what is missing with grey, and say nothing.
    if !has_whole_scan(&file) {
        return Err(malformed("the file is cut short"));
    }
    if jpeg_segments(&file).any(|(marker, body)| matches!(marker, 0xc0..=0xc2) && body.get(5) == Some(&4)) {
        input.note("CMYK is converted to RGB without a profile");
    }
    let decoder = jpeg::JpegDecoder::new(std::io::Cursor::new(&file[..])).map_err(codec_error)?;
    read_with(decoder, input, container, JPEG_PIXELS_PER_BYTE)
}

/// The marker and body of each segment before the first scan.
fn jpeg_segments(file: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = file.get(2..).unwrap_or_default();
    std::iter::from_fn(move || {
        let &[0xff, marker @ (..=0xd9 | 0xdb..), high, low, ..] = rest else { return None };
        let (segment, after) = rest.split_at_checked(usize::from(u16::from_be_bytes([high, low])) + 2)?;
        rest = after;
        Some((marker, segment.get(4..)?))
    })
}

/// Whether an end-of-image marker follows the headers, in which a thumbnail may have one of its own.
fn has_whole_scan(file: &[u8]) -> bool {
    let headers: usize = jpeg_segments(file).map(|(_, body)| body.len() + 4).sum();
    file[headers..].windows(2).any(|marker| marker == [0xff, 0xd9])
}

fn read_with(
    mut decoder: impl ImageDecoder,
    input: &mut Input<'_>,
    container: Container,
    pixels_per_byte: u64,
) -> Result<Decoded> {
    let (width, height) = decoder.dimensions();
    let shape = Shape::d2(width, height);
    shape.check()?;
    input.check_ratio(shape.texels(), pixels_per_byte)?;
    input.check_limit(shape.texels().saturating_mul(4))?;
    if decoder.icc_profile().is_ok_and(|profile| profile.is_some()) {
        input.note(ICC_DROPPED);
    }
    let orientation = decoder.orientation().map_or(1, |orientation| orientation.to_exif());
    let used: u32 = decoder.color_type().channel_count().into();
    let mut bytes = input.buffer(decoder.total_bytes())?;
    decoder.read_image(&mut bytes).map_err(codec_error)?;
    Samples { shape, kind: Kind::Unorm, bits: 8, used, stored: used, bytes }.into_decoded(input, container, orientation)
}

fn read_png(input: &mut Input<'_>) -> Result<Decoded> {
    let png_error = |error: png::DecodingError| {
        if let png::DecodingError::IoError(error) = error { error.into() } else { malformed(error) }
    };
    let file = input.bytes_at(0, input.length)?;
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let mut reader = decoder.read_info().map_err(png_error)?;
    let info = reader.info();
    let shape = Shape::d2(info.width, info.height);
    let (color, depth) = reader.output_color_type();
    let (used, bits) = (color.samples() as u32, depth as u32);
    input.check_ratio(shape.texels().saturating_mul(info.bits_per_pixel() as u64) / 8, DEFLATE_RATIO)?;
    input.check_limit(shape.texels().saturating_mul((bits / 2).into()))?;

    let gamma = info.gama_chunk.map(png::ScaledFloat::into_value).filter(|gamma| (gamma - 0.45455).abs() > 0.01);
    let other_red =
        info.chrm_chunk.is_some_and(|chromaticities| (chromaticities.red.0.into_value() - 0.64).abs() > 0.005);
    let other_primaries = match info.coding_independent_code_points {
        Some(points) => points.color_primaries != CICP_BT709,
        None => other_red && info.srgb.is_none(),
    };
    if info.icc_profile.is_some() {
        input.note(ICC_DROPPED);
    } else if info.coding_independent_code_points.is_some() {
        input.note("the cICP colour space is dropped: the codes are kept, and taken as sRGB");
    } else if let Some(gamma) = gamma.filter(|_| info.srgb.is_none()) {
        input.note_as(NoteKind::GammaIgnored, format!("the gamma of {gamma} is ignored: the codes are taken as sRGB"));
    } else if other_red && info.srgb.is_none() {
        input.note("the primaries are dropped: the codes are kept, and taken as sRGB");
    }
    if info.is_animated() {
        input.note_partial("only the first frame is read");
    }
    let exif = info.exif_metadata.as_deref().and_then(::image::metadata::Orientation::from_exif_chunk);

    let mut bytes = input.buffer(shape.texels() * u64::from(used * bits / 8))?;
    reader.next_frame(&mut bytes).map_err(png_error)?;
    drop(reader);
    if bits == 16 {
        bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|sample| sample.reverse());
    }
    let samples = Samples { shape, kind: Kind::Unorm, bits, used, stored: used, bytes };
    let mut decoded = samples.into_decoded(input, Container::Png, exif.map_or(1, |exif| exif.to_exif()))?;
    if other_primaries {
        decoded.meaning.primaries = Primaries::Other;
    }
    Ok(decoded)
}

pub(super) fn is_opaque(image: &Image) -> bool {
    image.format().fields()[3].is_none_or(|alpha| {
        let one = Channel::of(alpha).pack(1.0, Rounding::Zero);
        image.texels().all(|texel| alpha.code(texel) == one)
    })
}

/// The interleaved samples to store, and how many a pixel has.
pub(super) fn samples_of(image: &Image, grey: bool, alpha: bool) -> (Cow<'_, [u8]>, usize) {
    let format = image.format();
    let stored = format.fields().iter().flatten().count();
    let size = format.bytes() / stored;
    let texels = || image.data().chunks_exact(format.bytes());
    let grey = stored == 1 || grey && texels().all(|texel| texel[..2 * size] == texel[size..3 * size]);
    let keeps = |channel: &usize| if *channel == 3 { alpha } else { *channel == 0 || !grey };
    let kept: Vec<usize> = (0..stored).filter(keeps).collect();
    if kept.len() == stored {
        return (image.data().into(), stored);
    }
    let offsets: Vec<usize> = kept.iter().flat_map(|channel| channel * size..(channel + 1) * size).collect();
    let mut samples: Vec<u8> = Vec::with_capacity(texels().len() * offsets.len());
    texels().for_each(|texel| samples.extend(offsets.iter().map(|&offset| texel[offset])));
    (samples.into(), kept.len())
}

pub(super) fn write(
    stream: &mut dyn Sink,
    container: Container,
    image: &Image,
    meaning: &Meaning,
    notes: &mut Vec<Note>,
) -> Result<()> {
    use ExtendedColorType::{L8, L16, La8, La16, Rgb8, Rgb16, Rgba8, Rgba16};
    let is_jpeg = container == Container::Jpeg;
    let opaque = (is_jpeg || meaning.opaque) && is_opaque(image);
    if is_jpeg && !opaque {
        notes.push(Note::other("JPEG has no alpha, so it is dropped"));
    }
    let (samples, count) = samples_of(image, meaning.grey, !is_jpeg && !opaque);
    let wide = image.format().fields()[0].is_some_and(|red| red.bits == 16);
    let color = if wide { [L16, La16, Rgb16, Rgba16] } else { [L8, La8, Rgb8, Rgba8] }[count - 1];
    let Shape { width, height, .. } = image.shape();
    match container {
        Container::Png => PngEncoder::new(stream).write_image(&samples, width, height, color),
        Container::Jpeg => {
            jpeg::JpegEncoder::new_with_quality(stream, JPEG_QUALITY).write_image(&samples, width, height, color)
        }
        _ => tga::TgaEncoder::new(stream).write_image(&samples, width, height, color),
    }
    .map_err(codec_error)
}
