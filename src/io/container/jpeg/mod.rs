//! JPEG files. Other crates code the pixels; the other segments are ours, so that an edit can put each back.

mod encode;
mod scan;
mod segments;

use ::image::{ImageDecoder, codecs::jpeg::JpegDecoder};

use self::segments::{END, SCAN, START, Segment, segments};
use crate::{
    Error, Kind, Result, Shape,
    io::{
        Container, NoteKind,
        container::common::{
            Contents, Input, Output, orient,
            samples::{Samples, apply_profile, codec_error, is_grey},
        },
        malformed,
    },
    threads,
};

const QUALITY: u8 = 95;
/// Each 8×8 block takes at least a bit.
const PIXELS_PER_BYTE: u64 = 512;
const JFIF: u8 = 0xe0;
const PROFILE: &[u8] = b"ICC_PROFILE\0";

pub struct JpegMetadata {
    /// The application segments and comments, each with its marker.
    segments: Vec<(u8, Vec<u8>)>,
    /// What follows the picture, unless that is more of them.
    trailer: Vec<u8>,
    components: usize,
    orientation: u8,
}

pub fn read(input: &mut Input<'_>) -> Result<(Contents, JpegMetadata)> {
    let file = input.bytes_at(0, input.length)?;
    let segments = segments(&file);
    // The decoder would fill in what is missing with grey, and say nothing.
    let end = segments.last().filter(|last| last.marker == END).ok_or_else(|| malformed("the file is cut short"))?;
    check_scans(&segments)?;
    let mut decoder = JpegDecoder::new(std::io::Cursor::new(&file[..])).map_err(codec_error)?;
    let (width, height) = decoder.dimensions();
    let shape = Shape::d2(width, height);
    shape.check()?;
    input.check_ratio(shape.texels(), PIXELS_PER_BYTE)?;
    input.check_limit(shape.texels().saturating_mul(4))?;
    let profile = decoder.icc_profile().ok().flatten();
    let orientation = decoder.orientation().map_or(1, |orientation| orientation.to_exif());
    let used: u32 = decoder.color_type().channel_count().into();
    let mut bytes = input.buffer(decoder.total_bytes())?;
    let (read, is_whole) = threads::join(|| decoder.read_image(&mut bytes), || scan::is_whole(&segments));
    read.map_err(codec_error)?;
    if !is_whole {
        input.note_as(NoteKind::Lost, "the coded pixels end early or are damaged, so some of those read are made up");
    }

    let frame = segments.iter().find(|segment| matches!(segment.marker, 0xc0..=0xc2));
    let components: usize = frame.and_then(|frame| frame.body.get(5)).map_or(3, |&count| count.into());
    if components == 4 {
        input.note_as(NoteKind::Lost, "CMYK is converted to RGB without a profile");
    }
    let lists_frames = |segment: &Segment<'_>| segment.marker == 0xe2 && segment.body.starts_with(b"MPF\0");
    let has_frames = segments.iter().any(lists_frames) && !end.following.is_empty();
    if has_frames {
        input.note_partial("only the first frame is read");
    }
    // Adobe's segment says how the colours are coded, and its last byte is 1 for the way that we write.
    let still_holds = |segment: &&Segment<'_>| match segment.marker {
        0xee if segment.body.starts_with(b"Adobe") => segment.body.last() == Some(&1),
        0xe0..=0xef | 0xfe => !lists_frames(segment),
        _ => false,
    };
    let preserved = segments.iter().filter(still_holds).map(|segment| (segment.marker, segment.body.to_vec()));
    let trailer = if has_frames { Vec::new() } else { end.following.to_vec() };
    let metadata = JpegMetadata { segments: preserved.collect(), trailer, components, orientation };
    for (marker, body) in &metadata.segments {
        match marker {
            0xe1 => input.name_metadata(if body.starts_with(b"Exif") { "EXIF" } else { "XMP" }),
            0xed => input.name_metadata("IPTC"),
            0xfe => input.name_metadata("comments"),
            _ => {}
        }
    }

    let samples = Samples { shape, kind: Kind::Unorm, bits: 8, used, stored: used, bytes };
    let mut contents = samples.into_contents(input, Container::Jpeg, orientation)?;
    profile.iter().try_for_each(|profile| apply_profile(&mut contents, profile, input))?;
    Ok((contents, metadata))
}

/// The decoder makes noise of a sequential file whose subsampled components have scans of their own.
fn check_scans(segments: &[Segment<'_>]) -> Result<()> {
    let frame = segments.iter().find(|segment| matches!(segment.marker, 0xc0 | 0xc1));
    let components: &[[u8; 3]] = frame.and_then(|frame| frame.body.get(6..)).unwrap_or_default().as_chunks().0;
    let is_subsampled = components.len() > 1 && components.iter().any(|&[_, factors, _]| factors != 0x11);
    let is_partial = |scan: &Segment<'_>| scan.body.first().is_some_and(|&count| usize::from(count) < components.len());
    if is_subsampled && segments.iter().any(|segment| segment.marker == SCAN && is_partial(segment)) {
        return Err(Error::Unsupported(
            "a subsampled JPEG with a scan for each component is not read; `jpegtran` joins them without loss".into(),
        ));
    }
    Ok(())
}

pub fn write(output: &mut Output<'_>, original: Option<&JpegMetadata>) -> Result<()> {
    let quality = output.options.quality.unwrap_or(QUALITY);
    if !(1..=100).contains(&quality) {
        return Err(Error::Unsupported(format!("JPEG's quality is from 1 to 100, not {quality}")));
    }
    if !output.image.is_opaque() {
        output.note("JPEG has no alpha, so it is dropped");
    }
    let image = orient::as_stored(output.image, original.map_or(1, |original| original.orientation))?;
    let as_grey = (image.format().bytes() == 1 || output.meaning.grey) && is_grey(&image);
    let file = encode::in_strips(&image, as_grey, quality)?;
    let count = if as_grey { 1 } else { 3 };
    let Some(original) = original else { return Ok(output.stream.write_all(&file)?) };

    let has_profile = original.segments.iter().any(|(_, body)| body.starts_with(PROFILE));
    let keeps_profile = has_profile && output.keeps_profile(original.components == count);
    output.stream.write_all(&START)?;
    for (marker, body) in original.segments.iter().filter(|(_, body)| keeps_profile || !body.starts_with(PROFILE)) {
        output.stream.write_all(&[&[0xff, *marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat())?;
    }
    let own_header = match file[START.len()..] {
        [0xff, JFIF, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
        _ => 0,
    };
    output.stream.write_all(&file[START.len() + own_header..])?;
    Ok(output.stream.write_all(&original.trailer)?)
}
