//! Radiance RGBE files.

use std::io::{BufRead, Read};

use ::image::{
    ImageDecoder, Rgb,
    codecs::hdr::{HdrDecoder, HdrEncoder},
};

use super::{
    Container, Decoded, Note,
    input::{Input, Sink},
    malformed, orient,
    picture::codec_error,
};
use crate::{Error, Format, Image, Primaries, Result, Shape};

const LONGEST_HEADER: u64 = 64 << 10;
/// Old run lengths have no bound of their own. This is one run over a scanline of 65536 pixels.
const PIXELS_PER_BYTE: u64 = 8192;

pub(super) fn read(input: &mut Input<'_>) -> Result<Decoded> {
    let mut lines: Vec<String> = Vec::new();
    let mut head = input.reader.take(LONGEST_HEADER);
    while !matches!(lines.as_slice(), [.., blank, _] if blank.is_empty()) {
        let mut line: Vec<u8> = Vec::new();
        if head.read_until(b'\n', &mut line)? == 0 {
            return Err(malformed("the Radiance header has no end"));
        }
        lines.push(String::from_utf8_lossy(&line).trim().to_owned());
    }
    for line in &lines {
        match line.split_once('=') {
            Some(("FORMAT", format)) if format.trim() != "32-bit_rle_rgbe" => {
                return Err(Error::Unsupported("only RGBE Radiance files are read, not XYZE".into()));
            }
            Some(("EXPOSURE" | "COLORCORR" | "PRIMARIES", _)) => {
                input.note(format!("{line} is dropped: the values are kept as they are"))
            }
            _ => {}
        }
    }

    // The decoder knows one of the eight scan orders, so it is told that one and the result is turned.
    let resolution: Vec<&str> = lines.last().map_or(Vec::new(), |line| line.split_whitespace().collect());
    let orders = [
        ["-Y", "+X"],
        ["-Y", "-X"],
        ["+Y", "-X"],
        ["+Y", "+X"],
        ["+X", "-Y"],
        ["-X", "-Y"],
        ["-X", "+Y"],
        ["+X", "+Y"],
    ];
    let parse = || -> Option<(u8, Shape)> {
        let &[slow, rows, fast, columns] = resolution.as_slice() else { return None };
        let orientation = orders.iter().position(|order| *order == [slow, fast])? + 1;
        Some((orientation as u8, Shape::d2(columns.parse().ok()?, rows.parse().ok()?)))
    };
    let (orientation, shape) =
        parse().ok_or_else(|| malformed("the Radiance resolution line is not like -Y 480 +X 640"))?;
    input.check_ratio(shape.texels(), PIXELS_PER_BYTE)?;
    let mut image = input.allocate(Format::R32G32B32_FLOAT, shape)?;
    let header = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {} +X {}\n", shape.height, shape.width);
    HdrDecoder::new(header.as_bytes().chain(&mut *input.reader))
        .and_then(|decoder| decoder.read_image(image.data_mut()))
        .map_err(codec_error)?;
    let mut decoded = Decoded::new(orient::upright(image, orientation)?, Container::Hdr, "RGBE");
    let red =
        lines.iter().find_map(|line| line.strip_prefix("PRIMARIES=")?.split_whitespace().next()?.parse::<f32>().ok());
    if red.is_some_and(|x| (x - 0.64).abs() > 0.005) {
        decoded.meaning.primaries = Primaries::Other;
    }
    Ok(decoded)
}

pub(super) fn write(stream: &mut dyn Sink, image: &Image, notes: &mut Vec<Note>) -> Result<()> {
    /// The largest value that an 8-bit exponent leaves room for.
    const LARGEST: f32 = 1.69e38;
    let mut clamped = false;
    let mut storable = |value: f32| -> f32 {
        // On the bits, where negatives and NaN of either kind lie above infinity on every processor.
        let kept: f32 = if value.to_bits() <= f32::INFINITY.to_bits() { value.min(LARGEST) } else { 0.0 };
        clamped |= kept != value;
        kept
    };
    let pixel = |texel: &[u8]| Rgb(bytemuck::pod_read_unaligned::<[f32; 3]>(texel).map(&mut storable));
    let pixels: Vec<Rgb<f32>> = image.data().chunks_exact(12).map(pixel).collect();
    if clamped {
        notes.push(Note::other("HDR holds no negative, infinite or NaN values, so they are clamped"));
    }
    HdrEncoder::new(stream)
        .encode(&pixels, image.shape().width as usize, image.shape().height as usize)
        .map_err(codec_error)
}
