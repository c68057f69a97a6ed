//! Reading.

use super::{
    TiffMetadata,
    colour::{Model, Photometric},
    directory::{self, Directory, First},
    float24,
    raster::Raster,
    tags,
};
use crate::{
    Alpha, Kind, Result, Shape,
    format::{load_texel, store_texel},
    io::{
        Container, NoteKind,
        codec::bits,
        container::common::{
            Contents, Input,
            palette::Palette,
            samples::{Samples, apply_profile, pick},
        },
        malformed,
    },
};

pub fn read(input: &mut Input<'_>) -> Result<(Contents, TiffMetadata)> {
    let file = input.bytes_at(0, input.length)?;
    let first = directory::parse(&file)?;
    if let Some(tag) =
        first.unreadable.iter().find(|tag| (tags::WIDTH..=tags::SAMPLES).contains(tag) && !is_text(**tag))
    {
        return Err(malformed(format!("the file is cut short or damaged: tag {tag} cannot be read")));
    }
    let raster = Raster::of(&first.directory)?;
    let model = Model::of(&first.directory, &raster)?;
    note_what_is_not_read(&first, &raster, &model, input);
    let directory = first.directory;
    let shape = Shape::d2(raster.width as u32, raster.height as u32);
    let used = model.used();
    let mut samples = raster.read(&file, &directory, input)?;
    drop(file);

    let indices = (model.photometric == Photometric::Palette).then(|| pick(&samples, raster.samples, 1, &[0]));
    let mut size = raster.sample_size();
    widen(&mut samples, &raster, model.kind);
    let (mut pixels, samples) = match used.len() == raster.samples && size < 8 {
        true => (samples, None),
        false => (pick(&samples, raster.samples * size, size, &used), Some(samples)),
    };
    if size == 8 {
        size = 4;
        pixels =
            pixels.as_chunks().0.iter().flat_map(|&double| (f64::from_le_bytes(double) as f32).to_le_bytes()).collect();
    }
    let orientation = directory.number(tags::ORIENTATION).unwrap_or(1).min(9) as u8;
    let has_alpha = model.alpha().is_some();
    let palette = indices
        .map(|indices| Ok::<_, crate::Error>(Palette { colours: colours(&directory, raster.bits)?, indices }))
        .transpose()?;
    let mut contents = if let Some(palette) = &palette {
        let mut rgba = palette.expand(input)?;
        if has_alpha {
            rgba.chunks_exact_mut(4).zip(pixels.chunks_exact(2)).for_each(|(to, from)| to[3] = from[1]);
        }
        Samples::expanded(shape, rgba, 3 + u32::from(has_alpha), Container::Tiff, orientation)?
    } else {
        model.convert(&mut pixels, size);
        let kind = model.kind;
        let bits = size as u32 * 8;
        let stored = used.len() as u32;
        let used = model.photometric.samples().min(3) as u32 + u32::from(has_alpha);
        Samples { shape, kind, bits, used, stored, bytes: pixels }.into_contents(input, Container::Tiff, orientation)?
    };
    if model.alpha().is_some_and(|alpha| model.extras[alpha] == tags::ASSOCIATED_ALPHA) {
        contents.meaning.alpha = Alpha::Premultiplied;
    }
    directory.bytes(tags::PROFILE).into_iter().try_for_each(|profile| apply_profile(&mut contents, profile, input))?;
    let metadata = TiffMetadata { directory, raster, model, samples, palette, orientation };
    Ok((contents, metadata))
}

/// The document's name, its description, and the camera's make and model.
fn is_text(tag: u16) -> bool {
    (269..=272).contains(&tag)
}

fn note_what_is_not_read(first: &First, raster: &Raster, model: &Model, input: &mut Input<'_>) {
    let directory = &first.directory;
    if first.has_next {
        input.note_partial("only the first page is read");
    }
    // ImageJ and tifffile may put a whole stack after one directory, and say so only in its description.
    let description = directory.text(tags::DESCRIPTION);
    let is_stack = description.lines().any(|line| line.strip_prefix("images=").is_some_and(|count| count != "1"))
        || description.contains("\"truncated\": true");
    if is_stack && !first.has_next || directory.number(tags::DEPTHS[0]).is_some_and(|depth| depth > 1) {
        input.note_partial("only the first slice is read");
    }
    if directory.has(tags::SUB_IMAGES) {
        input.note_partial("its sub-images are not read");
    }
    if directory.has(tags::PHOTOSHOP_LAYERS) {
        input.note_partial("Photoshop's layers are not read, only the picture that they make");
    }
    if !first.unreadable.is_empty() {
        input.note_as(NoteKind::Lost, format!("tags that cannot be read are dropped: {:?}", first.unreadable));
    }
    let used = model.used().len();
    let all = raster.samples;
    if used < all {
        input.note_unread(format!(
            "only {used} of the {all} samples a pixel are read: the others are not marked as alpha"
        ));
    }
    if model.photometric == Photometric::Cmyk {
        input.note_as(NoteKind::Lost, "CMYK is converted to RGB without a profile");
    }
    if raster.bits == 64 {
        input.note("64-bit floats are read as 32-bit ones");
    }
    tags::NAMED.iter().filter(|(tag, _)| directory.has(*tag)).for_each(|(_, name)| input.name_metadata(name));
}

/// Gives samples that fill only part of their bytes the same values in all of them.
fn widen(samples: &mut [u8], raster: &Raster, kind: Kind) {
    let bits = raster.bits;
    let size = raster.sample_size();
    if bits == size * 8 {
        return;
    }
    for sample in samples.chunks_exact_mut(size) {
        let code = load_texel(sample) as u32;
        let wide = match kind {
            Kind::Unorm => bits::rescale(code, bits, size * 8),
            Kind::Sint => ((code << 8) as i32 >> 8) as u32,
            Kind::Float => float24::unpack(code).to_bits(),
            _ => code,
        };
        store_texel(wide.into(), sample);
    }
}

/// The map holds all the reds, then the greens, then the blues, in 16 bits.
fn colours(directory: &Directory, bits: usize) -> Result<Vec<[u8; 4]>> {
    let map = directory.numbers(tags::COLOUR_MAP);
    let count = map.len() / 3;
    if count < 1 << bits {
        return Err(malformed("the palette is too short"));
    }
    // Some old writers store 8 bits.
    let shift = if map.iter().all(|&entry| entry < 256) { 0 } else { 8 };
    let entry = |index: usize| (map[index] >> shift) as u8;
    Ok((0..1 << bits).map(|index| [entry(index), entry(count + index), entry(2 * count + index), u8::MAX]).collect())
}
