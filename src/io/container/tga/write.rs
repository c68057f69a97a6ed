//! Writing.

use std::borrow::Cow;

use super::{
    ALPHA_BITS, GREY, MAPPED, PixelLayout, RUN_LENGTH, TRUE_COLOUR, TgaHeader, TgaMetadata,
    trailer::{PREMULTIPLIED_ALPHA, USEFUL_ALPHA},
};
use crate::{
    Alpha, Error, Image, Result, Shape,
    io::container::common::{
        Output, orient,
        samples::{omits_alpha, samples_of},
    },
};

const FROM_THE_TOP: u8 = 0x20;
const LONGEST_RUN: usize = 128;

/// A header, and the colour map and pixels that it describes.
type Body = (TgaHeader, Vec<u8>, Vec<u8>);

pub fn write(output: &mut Output<'_>, original: Option<&TgaMetadata>) -> Result<()> {
    let Shape { width, height, .. } = output.image.shape();
    let (Ok(width), Ok(height)) = (u16::try_from(width), u16::try_from(height)) else {
        return Err(Error::Unsupported(format!("TGA's sides are at most 65535 pixels, not {width}x{height}")));
    };
    let new = TgaHeader { kind: RUN_LENGTH, width, height, descriptor: FROM_THE_TOP, ..TgaHeader::default() };
    let start = original.map_or(new, |original| original.header);
    let image = orient::as_stored(output.image, start.orientation())?;
    let has_alpha = !omits_alpha(&image, output.meaning);
    let gains_alpha = has_alpha && output.meaning.opaque;
    let before = original.filter(|_| !gains_alpha).and_then(|original| as_before(&image, original));
    let is_as_before = before.is_some();
    let (header, map, pixels) = before.unwrap_or_else(|| plain(&image, output.meaning.grey, has_alpha, start));
    if original.is_some() && (header.layout(), header.kind) != (start.layout(), start.kind) {
        let before = format!("{}-bit {}", start.depth, if start.kind & 3 == MAPPED { "indices" } else { "pixels" });
        output.note_layout(before, format!("{}-bit pixels", header.depth));
    }

    let mut file = [bytemuck::bytes_of(&header), original.map_or(&[], |original| &original.id), &map].concat();
    let size = usize::from(header.depth).div_ceil(8);
    for row in pixels.chunks_exact(usize::from(width) * size) {
        if header.kind & RUN_LENGTH == 0 { file.extend(row) } else { write_runs(row, size, &mut file) }
    }
    let is_premultiplied = output.meaning.alpha == Alpha::Premultiplied;
    if is_premultiplied && original.and_then(|original| original.trailer.attributes_type()).is_none() {
        output.note("TGA has no mark for premultiplied alpha");
    }
    if let Some(TgaMetadata { trailer, .. }) = original {
        let stated = has_alpha.then_some(if is_premultiplied { PREMULTIPLIED_ALPHA } else { USEFUL_ALPHA });
        file.extend(trailer.moved(file.len(), stated, is_as_before));
    }
    Ok(output.stream.write_all(&file)?)
}

fn plain(image: &Image, grey: bool, alpha: bool, start: TgaHeader) -> Body {
    let (samples, count) = samples_of(image, grey, alpha);
    let mut pixels = samples.into_owned();
    if count >= 3 {
        pixels.chunks_exact_mut(count).for_each(|pixel| pixel.swap(0, 2));
    }
    let layout = PixelLayout { grey: count < 3, depth: count as u8 * 8 };
    let header = TgaHeader {
        has_map: 0,
        kind: start.kind & RUN_LENGTH | if layout.grey { GREY } else { TRUE_COLOUR },
        map_start: 0,
        map_length: 0,
        map_depth: 0,
        depth: layout.depth,
        descriptor: start.descriptor & !ALPHA_BITS | layout.attribute_bits(),
        ..start
    };
    (header, Vec::new(), pixels)
}

/// In the original's layout, if that holds the pixels exactly.
fn as_before(image: &Image, original: &TgaMetadata) -> Option<Body> {
    let mut pixels: Cow<'_, [u8]> = image.data().into();
    if let Some(attributes) = &original.attributes {
        pixels.to_mut().iter_mut().skip(3).step_by(4).zip(attributes).for_each(|(alpha, bits)| *alpha = *bits);
    }
    let header = original.header;
    let layout = original.header.layout();
    if header.kind & 3 != MAPPED {
        let header = TgaHeader { has_map: 0, map_start: 0, map_length: 0, map_depth: 0, ..header };
        return Some((header, Vec::new(), layout.encode(pixels.as_chunks().0)?));
    }
    let first = u8::try_from(header.map_start).ok()?;
    let palette = original.palette.as_ref()?.repainted(&pixels, 256 - usize::from(first))?;
    let indices = palette.indices.iter().map(|index| index + first).collect();
    Some((TgaHeader { map_length: palette.colours.len() as u16, ..header }, layout.encode(&palette.colours)?, indices))
}

fn write_runs(mut row: &[u8], size: usize, file: &mut Vec<u8>) {
    while !row.is_empty() {
        let pixels = || row.chunks_exact(size).take(LONGEST_RUN);
        let repeats = pixels().take_while(|pixel| *pixel == &row[..size]).count();
        let distinct = || pixels().zip(pixels().skip(1)).position(|(a, b)| a == b).unwrap_or(pixels().len());
        let count = if repeats > 1 { repeats } else { distinct() };
        let (flag, stored) = if repeats > 1 { (0x80, 1) } else { (0, count) };
        file.push(flag | (count - 1) as u8);
        file.extend(&row[..stored * size]);
        row = &row[count * size..];
    }
}
