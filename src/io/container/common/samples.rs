//! Interleaved samples, as picture files have them.

use std::borrow::Cow;

use ::image::ImageError;

use super::{colour_space, contents::Contents, input::Input, orient};
use crate::{
    Error, Image, Kind, Meaning, Primaries, Result, Shape, Transfer,
    io::{Container, NoteKind, codec::foreign::ForeignLayout, malformed},
};

/// By the count of samples, less one.
pub const LAYOUTS: [&str; 4] = ["grey", "grey and alpha", "RGB", "RGBA"];

pub fn codec_error(error: ImageError) -> Error {
    match error {
        ImageError::IoError(error) => error.into(),
        // The JPEG decoder gives its reason as Rust would write the string.
        other => match other.to_string().strip_prefix("Format error decoding Jpeg: ") {
            Some(reason) => {
                malformed(format!("the JPEG data are damaged: {}", reason.trim().trim_matches('"').replace("\\n", " ")))
            }
            None => malformed(other),
        },
    }
}

pub struct Samples {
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
    /// Four bytes a pixel, of which `used` says what the file has: grey is in all of the first three.
    pub fn expanded(
        shape: Shape,
        bytes: Vec<u8>,
        used: u32,
        container: Container,
        orientation: u8,
    ) -> Result<Contents> {
        Self::describe(Image::new(crate::Format::R8G8B8A8_UNORM_SRGB, shape, bytes)?, 8, used, container, orientation)
    }

    pub fn into_contents(self, input: &Input<'_>, container: Container, orientation: u8) -> Result<Contents> {
        let Self { shape, kind, bits, used, stored, bytes } = self;
        let kind = if (kind, bits) == (Kind::Unorm, 8) { Kind::Srgb } else { kind };
        let foreign = ForeignLayout::samples(kind, bits, used, stored)
            .ok_or_else(|| Error::Unsupported(format!("{stored} samples of {bits} bits a pixel are not supported")))?;
        let image = if foreign.is_native() {
            Image::new(foreign.format, shape, bytes)?
        } else {
            let mut image = input.allocate(foreign.format, shape)?;
            foreign.widen(&bytes, image.data_mut());
            image
        };
        Self::describe(image, bits, used, container, orientation)
    }

    fn describe(image: Image, bits: u32, used: u32, container: Container, orientation: u8) -> Result<Contents> {
        let stored_as = format!("{bits}-bit {}", LAYOUTS[used as usize - 1]);
        let mut contents = Contents::new(orient::upright(image, orientation)?, container, stored_as);
        contents.meaning.grey = used < 3;
        contents.meaning.opaque = used % 2 == 1;
        Ok(contents)
    }
}

/// Gives a picture the colour space that its file states. Codes that are nothing like sRGB leave the sRGB format.
pub fn set_colour_space(contents: &mut Contents, (transfer, primaries): (Transfer, Primaries)) -> Result<()> {
    let format = contents.image.format();
    contents.meaning.primaries = primaries;
    if contents.container.is_picture(format) {
        contents.meaning.transfer = transfer;
        if !contents.meaning.is_taken_as_srgb() {
            contents.image.reinterpret(format.with_kind(Kind::Unorm).unwrap_or(format))?;
        }
    }
    Ok(())
}

pub fn apply_profile(contents: &mut Contents, profile: &[u8], input: &mut Input<'_>) -> Result<()> {
    let space = colour_space::from_profile(profile);
    set_colour_space(contents, space)?;
    contents.is_tagged = true;
    if matches!(space.0, Transfer::Srgb | Transfer::Linear) && space.1 != Primaries::Other {
        colour_space::note_unconverted(input, space.0, space.1);
    } else {
        let taken = if contents.meaning.is_taken_as_srgb() { "sRGB" } else { "linear" };
        input.note_as(
            NoteKind::SetAside,
            format!("the ICC profile is dropped: the codes are kept, and taken as {taken}"),
        );
    }
    Ok(())
}

/// Whether alpha can be left out: the source had none, and no texel has gained any.
pub fn omits_alpha(image: &Image, meaning: &Meaning) -> bool {
    meaning.opaque && image.is_opaque()
}

/// The count and size of a texel's samples, for a format whose channels are alike.
pub fn sample_layout(image: &Image) -> (usize, usize) {
    let count = image.format().fields().iter().flatten().count();
    (count, image.format().bytes() / count)
}

pub fn is_grey(image: &Image) -> bool {
    let (count, size) = sample_layout(image);
    let mut texels = image.data().chunks_exact(count * size);
    count == 1 || count >= 3 && texels.all(|texel| texel[..2 * size] == texel[size..3 * size])
}

/// The interleaved samples to store, and how many a pixel has. `grey` allows one sample for the colour.
pub fn samples_of(image: &Image, grey: bool, alpha: bool) -> (Cow<'_, [u8]>, usize) {
    let (stored, size) = sample_layout(image);
    let grey = (stored == 1 || grey) && is_grey(image);
    let keeps = |channel: &usize| if *channel == 3 { alpha } else { *channel == 0 || !grey };
    let channels: Vec<usize> = (0..stored).filter(keeps).collect();
    if channels.len() == stored {
        return (image.data().into(), stored);
    }
    (pick(image.data(), stored * size, size, &channels).into(), channels.len())
}

/// These samples of each pixel.
pub fn pick(pixels: &[u8], pixel_size: usize, sample_size: usize, samples: &[usize]) -> Vec<u8> {
    if (pixel_size, sample_size, samples) == (4, 1, &[0, 1, 2]) {
        return pixels.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>().into_flattened();
    }
    let offsets: Vec<usize> =
        samples.iter().flat_map(|sample| sample * sample_size..(sample + 1) * sample_size).collect();
    let mut picked: Vec<u8> = Vec::with_capacity(pixels.len() / pixel_size * offsets.len());
    pixels.chunks_exact(pixel_size).for_each(|pixel| picked.extend(offsets.iter().map(|&offset| pixel[offset])));
    picked
}
