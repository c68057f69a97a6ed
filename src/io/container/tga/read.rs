//! Reading.

use super::{
    ALPHA_BITS, MAPPED, RUN_LENGTH, TgaHeader, TgaMetadata,
    trailer::{PREMULTIPLIED_ALPHA, Trailer, USEFUL_ALPHA},
};
use crate::{
    Alpha, Result, Shape,
    format::load_texel,
    io::{
        Container,
        container::common::{Contents, Input, palette::Palette, samples::Samples},
        malformed,
    },
};

/// A run of 128 pixels takes two bytes.
const PIXELS_PER_BYTE: u64 = 64;

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8]> {
    rest.split_off(..count).ok_or_else(|| malformed("the file is cut short"))
}

pub fn read(input: &mut Input<'_>) -> Result<(Contents, TgaMetadata)> {
    let file = input.bytes_at(0, input.length)?;
    let rest = &mut &file[..];
    let header: TgaHeader = bytemuck::pod_read_unaligned(take(rest, size_of::<TgaHeader>())?);
    let shape = Shape::d2(header.width.into(), header.height.into());
    let layout = header.layout();
    let is_mapped = header.kind & 3 == MAPPED;
    let size = usize::from(header.depth).div_ceil(8);
    shape.check()?;
    if !layout.is_known() || is_mapped && (header.has_map == 0 || size > 2) {
        return Err(malformed(format!("no TGA of type {} has colours of {} bits", header.kind, layout.depth)));
    }
    input.check_ratio(shape.texels(), PIXELS_PER_BYTE)?;
    let mut pixels = input.buffer(shape.texels() * 4)?;
    let id = take(rest, header.id_length.into())?.to_vec();
    let map_length = usize::from(header.has_map) * usize::from(header.map_length);
    let map = take(rest, map_length * usize::from(header.map_depth).div_ceil(8))?;
    let mut stored = input.buffer(shape.texels() * size as u64)?;
    read_pixels(rest, &mut stored, size, header.kind & RUN_LENGTH != 0)?;
    let trailer = Trailer { start: file.len() - rest.len(), bytes: rest.to_vec() };

    let mut colours: Vec<[u8; 4]> = Vec::new();
    if is_mapped {
        colours.extend(map.chunks_exact(layout.bytes()).map(|entry| layout.decode(entry)));
    }
    let place = |index: &[u8]| (load_texel(index) as usize).wrapping_sub(header.map_start.into());
    for (pixel, stored) in pixels.as_chunks_mut().0.iter_mut().zip(stored.chunks_exact(size)) {
        let colour = if is_mapped { colours.get(place(stored)).copied() } else { Some(layout.decode(stored)) };
        *pixel = colour.ok_or_else(|| malformed("a pixel's index lies outside the colour map"))?;
    }
    let has_alpha = has_alpha(&header, &trailer, &pixels);
    let hide = |alpha: &mut u8| std::mem::replace(alpha, u8::MAX);
    let attributes: Option<Vec<u8>> =
        (!has_alpha && layout.attribute_bits() > 0).then(|| pixels.iter_mut().skip(3).step_by(4).map(hide).collect());
    let indices = || stored.chunks_exact(1).map(|index| place(index) as u8).collect();
    let palette = (is_mapped && size == 1).then(|| Palette { colours, indices: indices() });

    let used = if layout.grey { 1 } else { 3 } + u32::from(has_alpha);
    let mut contents = Samples::expanded(shape, pixels, used, Container::Tga, header.orientation())?;
    if has_alpha && trailer.attributes_type() == Some(PREMULTIPLIED_ALPHA) {
        contents.meaning.alpha = Alpha::Premultiplied;
    }
    if !id.is_empty() {
        input.name_metadata("the image's ID");
    }
    Ok((contents, TgaMetadata { header, id, palette, attributes, trailer }))
}

/// Runs may cross rows, as many writers let them.
fn read_pixels(rest: &mut &[u8], mut stored: &mut [u8], size: usize, in_runs: bool) -> Result<()> {
    if !in_runs {
        stored.copy_from_slice(take(rest, stored.len())?);
        return Ok(());
    }
    while !stored.is_empty() {
        let packet = take(rest, 1)?[0];
        let run;
        (run, stored) = stored.split_at_mut(stored.len().min((usize::from(packet & 0x7f) + 1) * size));
        let source = take(rest, if packet >= 0x80 { size } else { run.len() })?;
        run.chunks_exact_mut(source.len()).for_each(|part| part.copy_from_slice(source));
    }
    Ok(())
}

/// Without an attributes type, writers disagree on what a single bit means, and many fail to count eight.
fn has_alpha(header: &TgaHeader, trailer: &Trailer, pixels: &[u8]) -> bool {
    let shows = || pixels.iter().skip(3).step_by(4).any(|&alpha| alpha != 0);
    match (header.layout().attribute_bits(), trailer.attributes_type(), header.descriptor & ALPHA_BITS) {
        (0, ..) => false,
        (_, Some(stated), _) => stated >= USEFUL_ALPHA,
        (1, ..) => false,
        (.., counted) => counted > 0 || shows(),
    }
}
