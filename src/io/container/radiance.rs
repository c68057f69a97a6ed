//! Radiance RGBE files.

use std::io::{BufRead, Read};

use ::image::{ImageDecoder, codecs::hdr::HdrDecoder};

use crate::{
    Error, Format, Primaries, Result, Shape,
    io::{
        Container, NoteKind,
        codec::bits,
        container::common::{Contents, Input, Output, colour_space, orient, samples::codec_error},
        malformed,
    },
};

const LONGEST_HEADER: u64 = 64 << 10;
/// Old run lengths have no bound of their own. This is one run over a scanline of 65536 pixels.
const PIXELS_PER_BYTE: u64 = 8192;

/// The largest value that an 8-bit exponent leaves room for.
const LARGEST: f32 = 1.69e38;

pub struct RadianceMetadata {
    /// Up to the first pixel.
    header: Vec<u8>,
    orientation: u8,
}

pub fn read(input: &mut Input<'_>) -> Result<(Contents, RadianceMetadata)> {
    let mut lines: Vec<String> = Vec::new();
    let mut whole_header: Vec<u8> = Vec::new();
    let mut head = input.reader.take(LONGEST_HEADER);
    while !matches!(lines.as_slice(), [.., blank, _] if blank.is_empty()) {
        let mut line: Vec<u8> = Vec::new();
        if head.read_until(b'\n', &mut line)? == 0 {
            return Err(malformed("the Radiance header has no end"));
        }
        lines.push(String::from_utf8_lossy(&line).trim().to_owned());
        whole_header.extend(line);
    }
    for line in &lines {
        match line.split_once('=') {
            Some(("FORMAT", format)) if format.trim() != "32-bit_rle_rgbe" => {
                return Err(Error::Unsupported("only RGBE Radiance files are read, not XYZE".into()));
            }
            Some(("EXPOSURE" | "COLORCORR", _)) => {
                input.note_as(NoteKind::SetAside, format!("{line} is dropped: the values are kept as they are"))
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
    let mut contents = Contents::new(orient::upright(image, orientation)?, Container::Hdr, "RGBE".into());
    let stated = lines.iter().find_map(|line| line.strip_prefix("PRIMARIES="));
    let numbers =
        |text: &str| text.split_whitespace().map_while(|number| number.parse().ok()).take(6).collect::<Vec<f32>>();
    contents.meaning.primaries = match stated.map(numbers) {
        // Radiance's own differ from Rec. 709's by a hundredth, and writers put zeros for none.
        Some(points) if points.first().is_some_and(|&red| red != 0.0 && (red - 0.64).abs() > 0.005) => {
            colour_space::from_chromaticities(&points)
        }
        _ => Primaries::Bt709,
    };
    colour_space::note_unconverted(input, crate::Transfer::Linear, contents.meaning.primaries);
    Ok((contents, RadianceMetadata { header: whole_header, orientation }))
}

/// The `image` crate's writer overflows on the smallest values, and codes runs in rows that are too long to have them.
pub fn write(output: &mut Output<'_>, original: Option<&RadianceMetadata>) -> Result<()> {
    let image = orient::as_stored(output.image, original.map_or(1, |original| original.orientation))?;
    let Shape { width, height, .. } = image.shape();
    let new = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n");
    let header = original.map_or(new.as_bytes(), |original| &original.header);
    let points = output.new_primaries().and_then(Primaries::chromaticities);
    let lines = header
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| points.is_none() || !line.starts_with(b"PRIMARIES="));
    for (index, line) in lines.enumerate() {
        output.stream.write_all(line)?;
        if let Some(points) = points.filter(|_| index == 0) {
            writeln!(output.stream, "PRIMARIES= {}", points.map(|[x, y]| format!("{x} {y}")).join(" "))?;
        }
    }
    let mut clamped = false;
    let mut storable = |value: f32| -> f32 {
        // On the bits, where negatives and NaN of either kind lie above infinity on every processor.
        let held: f32 = if value.to_bits() <= f32::INFINITY.to_bits() { value.min(LARGEST) } else { 0.0 };
        clamped |= held != value;
        held
    };
    for row in image.data().chunks_exact(width as usize * 12) {
        let pixel = |texel: &[u8]| share_exponent(bytemuck::pod_read_unaligned::<[f32; 3]>(texel).map(&mut storable));
        let pixels: Vec<[u8; 4]> = row.chunks_exact(12).map(pixel).collect();
        if !(8..0x8000).contains(&width) {
            output.stream.write_all(pixels.as_flattened())?;
            continue;
        }
        let mut coded = [[2, 2], (width as u16).to_be_bytes()].concat();
        (0..4).for_each(|byte| write_runs(&pixels.iter().map(|pixel| pixel[byte]).collect::<Vec<u8>>(), &mut coded));
        output.stream.write_all(&coded)?;
    }
    if clamped {
        output.note("HDR holds no negative, infinite or NaN values, so they are clamped");
    }
    Ok(())
}

fn share_exponent(rgb: [f32; 3]) -> [u8; 4] {
    let largest = f64::from(rgb.into_iter().fold(0.0, f32::max));
    // The largest is below 2 to this power.
    let exponent = (largest.to_bits() >> 52) as i32 - 1022;
    if exponent < -127 {
        return [0; 4];
    }
    let [r, g, b] = rgb.map(|value| (f64::from(value) * 2f64.powi(8 - exponent)) as u8);
    [r, g, b, (exponent + 128) as u8]
}

fn write_runs(mut bytes: &[u8], coded: &mut Vec<u8>) {
    while !bytes.is_empty() {
        let (is_run, count) = bits::next_run(&bytes[..bytes.len().min(127)]);
        coded.push(count as u8 + if is_run { 128 } else { 0 });
        coded.extend(&bytes[..if is_run { 1 } else { count }]);
        bytes = &bytes[count..];
    }
}
