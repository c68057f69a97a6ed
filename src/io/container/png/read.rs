//! Reading.

use ::png::{ColorType, Info, Transformations};

use super::{Chunk, PngMetadata, SIGNATURE, SampleLayout};
use crate::{
    Error, Kind, Primaries, Result, Shape, Transfer,
    io::{
        Container, NoteKind,
        codec::bits,
        container::common::{
            Contents, DEFLATE_RATIO, Input, colour_space,
            palette::Palette,
            samples::{Samples, apply_profile, set_colour_space},
        },
        malformed,
    },
};

/// The chunks that are marked as unsafe to copy after an edit, and that we know to hold all the same.
const UNDERSTOOD: [&[u8; 4]; 19] = [
    b"IHDR", b"PLTE", b"IEND", b"tRNS", b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV", b"cLLI", b"sBIT",
    b"bKGD", b"hIST", b"sPLT", b"tIME", b"pCAL", b"sCAL", b"sTER",
];

pub fn read(input: &mut Input<'_>) -> Result<(Contents, PngMetadata)> {
    let file = input.bytes_at(0, input.length)?;
    let mut decoder = ::png::Decoder::new(std::io::Cursor::new(&file[..]));
    decoder.set_ignore_text_chunk(true);
    let is_indexed = decoder.read_header_info().map_err(png_error)?.color_type == ColorType::Indexed;
    decoder.set_transformations(if is_indexed { Transformations::IDENTITY } else { Transformations::EXPAND });
    let mut reader = decoder.read_info().map_err(png_error)?;
    let info = reader.info().clone();
    let shape = Shape::d2(info.width, info.height);
    let (colour, depth) = reader.output_color_type();
    let used = colour.samples() as u32;
    let bits = depth as u32;
    input.check_ratio(shape.texels().saturating_mul(info.bits_per_pixel() as u64) / 8, DEFLATE_RATIO)?;
    input.check_limit(shape.texels().saturating_mul((bits.max(8) / 2).into()))?;
    let row_bytes = (u64::from(shape.width) * u64::from(used * bits)).div_ceil(8);
    let mut bytes = input.buffer(row_bytes * u64::from(shape.height))?;
    reader.next_frame(&mut bytes).map_err(png_error)?;

    if info.is_animated() {
        input.note_partial("only the first frame is read");
    }
    let (chunks, trailer) = chunks(&file, input);
    let layout = SampleLayout { colour: info.color_type, bits: info.bit_depth as usize };
    let mut metadata =
        PngMetadata { chunks, trailer, layout, interlaced: info.interlaced, palette: None, orientation: 1 };
    let exif = metadata.find(b"eXIf").and_then(::image::metadata::Orientation::from_exif_chunk);
    metadata.orientation = exif.map_or(1, |exif| exif.to_exif());
    let mut contents = if is_indexed {
        let rows = bytes.chunks_exact(row_bytes as usize);
        let indices = rows.flat_map(|row| bits::unpack(row, layout.bits).take(shape.width as usize));
        let palette = Palette { colours: colours(&info)?, indices: indices.map(|index| index as u8).collect() };
        let pixels = metadata.palette.insert(palette).expand(input)?;
        Samples::expanded(shape, pixels, 3 + u32::from(info.trns.is_some()), Container::Png, metadata.orientation)?
    } else {
        if bits == 16 {
            bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|sample| sample.reverse());
        }
        let samples = Samples { shape, kind: Kind::Unorm, bits, used, stored: used, bytes };
        samples.into_contents(input, Container::Png, metadata.orientation)?
    };
    apply_tags(&mut contents, &info, input)?;
    Ok((contents, metadata))
}

/// The crate tells its errors apart only in their text, where it prints a chunk's name as a struct.
fn png_error(error: ::png::DecodingError) -> Error {
    if let ::png::DecodingError::IoError(error) = error {
        return error.into();
    }
    let text = error.to_string();
    let around_chunk = text.split_once("ChunkType { type: ").and_then(|(before, rest)| {
        let (name, flags) = rest.split_once(", critical: ")?;
        Some((before, name, flags.split_once(" }")?.1))
    });
    malformed(match around_chunk {
        Some((_, name, _)) if text.starts_with("CRC") => {
            format!("the {name} chunk is damaged: it does not match its checksum")
        }
        Some((before, name, after)) => format!("{before}{name}{after}"),
        None if text.starts_with("Corrupt deflate stream") => "the compressed pixels are damaged".into(),
        None => text,
    })
}

fn colours(info: &Info<'_>) -> Result<Vec<[u8; 4]>> {
    let table = info.palette.as_deref().ok_or_else(|| malformed("the palette is missing"))?;
    let alphas = info.trns.as_deref().unwrap_or_default().iter().copied().chain(std::iter::repeat(u8::MAX));
    Ok(table.as_chunks().0.iter().zip(alphas).map(|(&[r, g, b], a)| [r, g, b, a]).collect())
}

/// The chunks that an edit can put back, and the bytes after the last.
fn chunks(file: &[u8], input: &mut Input<'_>) -> (Vec<Chunk>, Vec<u8>) {
    let mut chunks: Vec<Chunk> = Vec::new();
    let mut rest = file.get(SIGNATURE.len()..).unwrap_or_default();
    let mut stale: Vec<String> = Vec::new();
    while let Some((&[a, b, c, d, e, f, g, h], after)) = rest.split_first_chunk()
        && let Some((data, after)) = after.split_at_checked(u32::from_be_bytes([a, b, c, d]) as usize)
    {
        let name = [e, f, g, h];
        rest = after.get(4..).unwrap_or_default();
        let is_understood = UNDERSTOOD.contains(&&name);
        match &name {
            b"IDAT" if chunks.iter().all(|chunk| chunk.name != name) => chunks.push(Chunk { name, data: Vec::new() }),
            // Frames have their own note, and iDOT only indexes the compressed pixels.
            b"IDAT" | b"acTL" | b"fcTL" | b"fdAT" | b"iDOT" => {}
            _ if is_understood || h.is_ascii_lowercase() => chunks.push(Chunk { name, data: data.to_vec() }),
            _ => stale.push(name.escape_ascii().to_string()),
        }
        match &name {
            b"IEND" => break,
            b"tEXt" | b"zTXt" | b"iTXt" => input.name_metadata("text"),
            b"pHYs" => input.name_metadata("the resolution"),
            b"eXIf" => input.name_metadata("EXIF"),
            _ => {}
        }
    }
    if !stale.is_empty() {
        input.note_as(NoteKind::Lost, format!("chunks that may not outlive an edit are dropped: {}", stale.join(", ")));
    }
    if chunks.last().is_none_or(|last| last.name != *b"IEND") {
        chunks.push(Chunk { name: *b"IEND", data: Vec::new() });
        rest = &[];
    }
    (chunks, rest.to_vec())
}

/// The first of cICP, iCCP, sRGB, and gAMA with cHRM decides, as the specification has it.
fn apply_tags(contents: &mut Contents, info: &Info<'_>, input: &mut Input<'_>) -> Result<()> {
    contents.is_tagged = info.srgb.is_some()
        || info.gama_chunk.is_some()
        || info.chrm_chunk.is_some()
        || info.coding_independent_code_points.is_some();
    if let Some(points) = info.coding_independent_code_points {
        let (transfer, primaries) = colour_space::from_cicp(points.transfer_function, points.color_primaries);
        set_colour_space(contents, (transfer, primaries))?;
        let is_near_srgb = contents.meaning.is_taken_as_srgb();
        if is_near_srgb && transfer != Transfer::Srgb {
            input.note(format!("the transfer curve is {transfer}: the codes are taken as sRGB"));
        }
        colour_space::note_unconverted(input, if is_near_srgb { Transfer::Srgb } else { transfer }, primaries);
        if !points.is_video_full_range_image {
            input.note("the codes are of video's narrow range, and are not stretched");
            // No new file may claim this colour space, since it would do so for the full range.
            contents.meaning.primaries = Primaries::Other;
        }
        return Ok(());
    }
    if let Some(profile) = &info.icc_profile {
        return apply_profile(contents, profile, input);
    }
    if info.srgb.is_some() {
        return Ok(());
    }
    let transfer = match info.gama_chunk.map(::png::ScaledFloat::into_value) {
        Some(gamma) if (gamma - 1.0).abs() <= 0.01 => Transfer::Linear,
        Some(gamma) if (gamma - 0.45455).abs() > 0.01 => {
            let line = format!("the gamma of {gamma} is ignored: the codes are taken as sRGB");
            input.note_as(NoteKind::GammaIgnored, line);
            Transfer::Other
        }
        _ => Transfer::Srgb,
    };
    let primaries = info.chrm_chunk.map_or(Primaries::Bt709, |stated| {
        let points = [stated.red, stated.green, stated.blue].map(|(x, y)| [x.into_value(), y.into_value()]);
        colour_space::from_chromaticities(points.as_flattened())
    });
    colour_space::note_unconverted(input, Transfer::Srgb, primaries);
    set_colour_space(contents, (transfer, primaries))
}
