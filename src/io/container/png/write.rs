//! Writing.

use std::borrow::Cow;

use ::png::{BitDepth, ColorType};

use super::{Chunk, PngMetadata, SIGNATURE, SampleLayout};
use crate::{
    Image, Meaning, Primaries, Result, Shape, Transfer,
    io::{
        codec::bits,
        container::common::{
            Output, WriteSeek, colour_space, orient,
            samples::{omits_alpha, pick, sample_layout, samples_of},
        },
        malformed,
    },
};

/// Rows as the file has them, with the chunks that they need: a palette, transparency, or both.
struct Pixels<'a> {
    layout: SampleLayout,
    rows: Cow<'a, [u8]>,
    chunks: Vec<Chunk>,
}

fn chunk(name: &[u8; 4], data: impl Into<Vec<u8>>) -> Chunk {
    Chunk { name: *name, data: data.into() }
}

pub fn write(output: &mut Output<'_>, original: Option<&PngMetadata>) -> Result<()> {
    let image = orient::as_stored(output.image, original.map_or(1, |original| original.orientation))?;
    let as_before = original.and_then(|original| indexed(&image, original).or_else(|| without_alpha(&image, original)));
    let pixels = as_before.unwrap_or_else(|| plain(&image, output.meaning));
    let chunks = match original {
        Some(original) => preserved_chunks(output, original, &pixels),
        None => [colour_tags(output), vec![chunk(b"IDAT", []), chunk(b"IEND", [])]].concat(),
    };

    let Shape { width, height, .. } = image.shape();
    let SampleLayout { colour, bits } = pixels.layout;
    output.stream.write_all(SIGNATURE)?;
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[bits as u8, colour as u8, 0, 0, 0]].concat();
    write_chunk(output.stream, &chunk(b"IHDR", header))?;
    for chunk in &chunks {
        match &chunk.name {
            b"IDAT" => write_pixels(output.stream, &pixels, image.shape())?,
            _ => write_chunk(output.stream, chunk)?,
        }
    }
    Ok(output.stream.write_all(original.map_or(&[], |original| &original.trailer))?)
}

fn write_chunk(stream: &mut dyn WriteSeek, Chunk { name, data }: &Chunk) -> Result<()> {
    let mut crc = flate2::Crc::new();
    crc.update(name);
    crc.update(data);
    let parts: [&[u8]; 4] = [&(data.len() as u32).to_be_bytes(), name, data, &crc.sum().to_be_bytes()];
    Ok(parts.iter().try_for_each(|part| stream.write_all(part))?)
}

/// The crate writes a whole file, from which only its IDAT chunks are taken.
fn write_pixels(stream: &mut dyn WriteSeek, pixels: &Pixels<'_>, shape: Shape) -> Result<()> {
    const BEFORE: usize = SIGNATURE.len() + 25;
    const AFTER: usize = 12;
    let SampleLayout { colour, bits } = pixels.layout;
    let mut file: Vec<u8> = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, shape.width, shape.height);
    encoder.set_color(if colour == ColorType::Indexed { ColorType::Grayscale } else { colour });
    encoder.set_depth(BitDepth::from_u8(bits as u8).unwrap_or(BitDepth::Eight));
    encoder.set_compression(::png::Compression::Fast);
    encoder.set_filter(::png::Filter::Adaptive);
    let mut writer = encoder.write_header().map_err(malformed)?;
    writer.write_image_data(&pixels.rows).and_then(|()| writer.finish()).map_err(malformed)?;
    Ok(stream.write_all(&file[BEFORE..file.len() - AFTER])?)
}

fn plain<'a>(image: &'a Image, meaning: &Meaning) -> Pixels<'a> {
    use ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    let (mut rows, count) = samples_of(image, meaning.grey, !omits_alpha(image, meaning));
    let bits = sample_layout(image).1 * 8;
    if bits == 16 {
        rows.to_mut().as_chunks_mut::<2>().0.iter_mut().for_each(|sample| sample.reverse());
    }
    Pixels {
        layout: SampleLayout { colour: [Grayscale, GrayscaleAlpha, Rgb, Rgba][count - 1], bits },
        rows,
        chunks: Vec::new(),
    }
}

fn pack_rows(samples: &[u8], shape: Shape, bits: usize) -> Vec<u8> {
    let mut rows: Vec<u8> = Vec::new();
    samples.chunks(shape.width as usize).for_each(|row| bits::pack(row.iter().map(|&n| n.into()), bits, &mut rows));
    rows
}

fn indexed(image: &Image, original: &PngMetadata) -> Option<Pixels<'static>> {
    let palette = original.palette.as_ref()?.repainted(image.data(), 1 << original.layout.bits)?;
    let translucent = palette.colours.iter().rposition(|colour| colour[3] < u8::MAX).map_or(0, |last| last + 1);
    let alphas = translucent.max(original.find(b"tRNS").map_or(0, <[u8]>::len)).min(palette.colours.len());
    let mut chunks = vec![chunk(b"PLTE", pick(palette.colours.as_flattened(), 4, 1, &[0, 1, 2]))];
    chunks.extend((alphas > 0).then(|| chunk(b"tRNS", pick(palette.colours[..alphas].as_flattened(), 4, 1, &[3]))));
    Some(Pixels {
        layout: original.layout,
        rows: pack_rows(&palette.indices, image.shape(), original.layout.bits).into(),
        chunks,
    })
}

/// Grey of any depth, or RGB, with one transparent colour if the original had one.
fn without_alpha(image: &Image, original: &PngMetadata) -> Option<Pixels<'static>> {
    let SampleLayout { colour, bits } = original.layout;
    let size = sample_layout(image).1;
    if !matches!(colour, ColorType::Grayscale | ColorType::Rgb) || bits >= 8 && original.find(b"tRNS").is_none() {
        return None;
    }
    let (samples, count) = samples_of(image, original.layout.is_grey(), false);
    if count != colour.samples() {
        return None;
    }
    let stored = |sample: &[u8]| bits::narrow(crate::format::load_texel(sample) as u32, size * 8, bits);
    let codes: Vec<u16> =
        samples.chunks_exact(size).map(|sample| Some(stored(sample)? as u16)).collect::<Option<_>>()?;
    let alpha = image.format().fields()[3]?;
    let pixels = || codes.chunks_exact(count).zip(image.texels().map(|texel| alpha.code(texel)));
    let key: Option<Vec<u16>> = original.find(b"tRNS").map(|old| match pixels().find(|(_, alpha)| *alpha == 0) {
        Some((transparent, _)) => transparent.to_vec(),
        None => old.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect(),
    });
    if !pixels().all(|(pixel, code)| code == if key.as_deref() == Some(pixel) { 0 } else { alpha.max_code() }) {
        return None;
    }
    let mut rows: Vec<u8> = Vec::new();
    let row_length = image.shape().width as usize * count;
    codes.chunks(row_length).for_each(|row| bits::pack(row.iter().map(|&code| code.into()), bits, &mut rows));
    let chunks = key.map(|key| chunk(b"tRNS", key.iter().flat_map(|code| code.to_be_bytes()).collect::<Vec<u8>>()));
    Some(Pixels { layout: original.layout, rows: rows.into(), chunks: chunks.into_iter().collect() })
}

fn colour_tags(&Output { meaning, is_stated, .. }: &Output<'_>) -> Vec<Chunk> {
    let linear = (meaning.transfer == Transfer::Linear).then(|| chunk(b"gAMA", 100_000u32.to_be_bytes()));
    let points = colour_space::to_cicp(meaning.transfer, meaning.primaries);
    match (meaning.transfer, meaning.primaries) {
        _ if !is_stated => Vec::new(),
        (Transfer::Srgb, Primaries::Bt709) => vec![chunk(b"sRGB", [0])],
        (Transfer::Linear, Primaries::Bt709) => linear.into_iter().collect(),
        _ => points
            .map(|(transfer, primaries)| chunk(b"cICP", [primaries, transfer, 0, 1]))
            .into_iter()
            .chain(linear)
            .collect(),
    }
}

/// The original's chunks, with those that describe the pixels made to fit the new ones.
fn preserved_chunks(output: &mut Output<'_>, original: &PngMetadata, pixels: &Pixels<'_>) -> Vec<Chunk> {
    let before = original.layout;
    let now = pixels.layout;
    if before != now {
        output.note_layout(before, now);
    } else if original.interlaced {
        output.note_layout("interlaced rows", "plain ones");
    }
    let mut chunks = if output.retagged { colour_tags(output) } else { Vec::new() };
    let is_indexed = before.colour == ColorType::Indexed;
    for old in &original.chunks {
        match &old.name {
            b"IHDR" => {}
            b"PLTE" if is_indexed => chunks.extend(pixels.chunks.iter().cloned()),
            b"tRNS" if is_indexed => {}
            b"tRNS" => chunks.extend(pixels.chunks.iter().cloned()),
            b"iCCP" if !output.keeps_profile(before.is_grey() == now.is_grey()) => {}
            b"gAMA" | b"sRGB" | b"cICP" | b"mDCV" | b"cLLI" if output.retagged => {}
            b"cHRM"
                if output.retagged
                    && (output.meaning.primaries == Primaries::Bt709 || output.new_primaries().is_some()) => {}
            b"hIST" if pixels.chunks.first().is_some_and(|table| table.data.len() / 3 != old.data.len() / 2) => {}
            b"sBIT" | b"hIST" if before != now => {}
            b"bKGD" if before != now => chunks.extend(background(original, &old.data, now)),
            _ => chunks.push(old.clone()),
        }
    }
    chunks
}

fn background(original: &PngMetadata, data: &[u8], now: SampleLayout) -> Option<Chunk> {
    let widened = |code: &[u8; 2]| bits::rescale(u16::from_be_bytes(*code).into(), original.layout.bits, now.bits);
    let codes: Vec<u32> = match &original.palette {
        Some(palette) => {
            palette.colours.get(usize::from(*data.first()?))?[..3].iter().map(|&code| code.into()).collect()
        }
        None => data.as_chunks().0.iter().map(widened).collect(),
    };
    let samples = codes.iter().cycle().take(if now.is_grey() { 1 } else { 3 });
    Some(chunk(b"bKGD", samples.flat_map(|&code| (code as u16).to_be_bytes()).collect::<Vec<u8>>()))
}
