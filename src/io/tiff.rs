//! TIFF files.

use std::borrow::Cow;

use ::tiff::{
    ColorType, TiffError,
    decoder::{Decoder, Limits},
    encoder::{TiffEncoder, TiffValue, colortype},
    tags::{ExtraSamples, SampleFormat, Tag},
};

use super::{
    Container, Decoded,
    input::{Input, Sink},
    malformed,
    picture::{ICC_DROPPED, Samples, is_opaque, samples_of},
};
use crate::{Alpha, Error, Image, Kind, Meaning, Result, Shape};

/// No compression that is read does better: LZW and deflate reach about a third of this.
const BYTES_PER_BYTE: u64 = 4096;
const ASSOCIATED_ALPHA: u16 = 1;
const UNASSOCIATED_ALPHA: u16 = 2;

type InMemory<'a> = Decoder<std::io::Cursor<&'a [u8]>>;

fn codec_error(error: TiffError) -> Error {
    if let TiffError::IoError(error) = error { error.into() } else { malformed(error) }
}

pub(super) fn read(input: &mut Input<'_>) -> Result<Decoded> {
    let mut file = input.bytes_at(0, input.length)?;
    let has_palette = disguise_palette(&mut file).is_some();
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(file.len());
    let mut decoder = Decoder::new(std::io::Cursor::new(&file[..])).map_err(codec_error)?.with_limits(limits);
    let (width, height) = decoder.dimensions().map_err(codec_error)?;
    let shape = Shape::d2(width, height);
    shape.check()?;
    let color = decoder
        .colortype()
        .map_err(|_| Error::Unsupported("this TIFF's colour model is not read; save it as RGB".into()))?;
    let layout = decoder.image_buffer_layout().map_err(codec_error)?;
    let extra =
        decoder.find_tag_unsigned_vec(Tag::ExtraSamples).ok().flatten().and_then(|extra| extra.first().copied());
    let orientation = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten().unwrap_or(1);
    if decoder.image_ifd().find_entry(Tag::IccProfile).is_some() {
        input.note(ICC_DROPPED);
    }
    if decoder.more_images() {
        input.note_partial("only the first page is read");
    }

    let (bits, stored): (u32, u32) = (color.bit_depth().into(), color.num_samples().into());
    let used: u32 = match color {
        ColorType::Multiband { .. } => 1 + u32::from(matches!(extra, Some(ASSOCIATED_ALPHA | UNASSOCIATED_ALPHA))),
        ColorType::CMYK(8 | 16) | ColorType::CMYKA(8 | 16) => stored - 1,
        ColorType::Gray(_) | ColorType::GrayA(_) | ColorType::RGB(_) | ColorType::RGBA(_) | ColorType::YCbCr(8) => {
            stored
        }
        _ => return Err(Error::Unsupported(format!("TIFF in {color:?} is not read; save it as RGB"))),
    };
    let kind = match (layout.sample_format, bits) {
        (SampleFormat::IEEEFP, 16 | 32) => Kind::Float,
        (SampleFormat::Uint, 8 | 16) => Kind::Unorm,
        (SampleFormat::Uint, 1 | 2 | 4) if stored == 1 => Kind::Unorm,
        (SampleFormat::Uint, 32) => Kind::Uint,
        (SampleFormat::Int, 8 | 16 | 32) => Kind::Sint,
        (format, _) => return Err(Error::Unsupported(format!("TIFF with {bits}-bit {format:?} samples is not read"))),
    };
    input.check_ratio(layout.complete_len as u64, BYTES_PER_BYTE)?;
    input.check_limit(shape.texels().saturating_mul((bits.max(8) / 2).into()))?;
    let mut bytes = input.buffer(layout.complete_len as u64)?;
    if layout.planes > 1 && bits >= 8 {
        read_planes(&mut decoder, input, shape, layout.planes, &mut bytes)?;
    } else {
        decoder.read_image_bytes(&mut bytes).map_err(codec_error)?;
    }
    let in_file = decoder.find_tag_unsigned(Tag::SamplesPerPixel).ok().flatten().unwrap_or(1);
    if in_file > stored || used < stored && matches!(color, ColorType::Multiband { .. }) {
        input.note_partial(format!(
            "only {used} of the {in_file} samples a pixel are read: the others are not marked as alpha"
        ));
    }

    let mut samples = Samples { shape, kind, bits, used, stored, bytes };
    if has_palette && kind == Kind::Unorm && stored == 1 && bits <= 8 {
        samples.unpack_bits(1, input)?;
        samples.look_up(&decoder.get_tag_u16_vec(Tag::ColorMap).map_err(codec_error)?, input)?;
    } else if has_palette {
        return Err(Error::Unsupported("this kind of palette TIFF is not read; save it as RGB".into()));
    } else if bits < 8 {
        samples.unpack_bits(u8::MAX / ((1 << bits) - 1), input)?;
    }
    match color {
        ColorType::CMYK(_) | ColorType::CMYKA(_) if kind == Kind::Unorm => {
            input.note("CMYK is converted to RGB without a profile");
            samples.map_pixels(|pixel| {
                let paper: f32 = 1.0 - pixel[3];
                pixel[..3].iter_mut().for_each(|ink| *ink = (1.0 - *ink) * paper);
                pixel[3] = pixel[4];
            });
        }
        ColorType::YCbCr(_) if kind == Kind::Unorm => samples.map_pixels(|pixel| {
            let (y, cb, cr): (f32, f32, f32) = (pixel[0], pixel[1] - 128.0 / 255.0, pixel[2] - 128.0 / 255.0);
            pixel[..3].copy_from_slice(&[y + 1.402 * cr, y - 0.344_136 * cb - 0.714_136 * cr, y + 1.772 * cb]);
        }),
        _ => {}
    }
    let mut decoded = samples.into_decoded(input, Container::Tiff, orientation)?;
    if extra == Some(ASSOCIATED_ALPHA) && used.is_multiple_of(2) {
        decoded.meaning.alpha = Alpha::Premultiplied;
    }
    Ok(decoded)
}

/// The crate refuses palettes, so the first page is relabelled as grey, whose samples are then the indices.
fn disguise_palette(file: &mut [u8]) -> Option<()> {
    let little = file.starts_with(b"II");
    let number = |bytes: &[u8]| bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte));
    let read = |at: usize, size: usize| -> Option<usize> {
        let bytes = file.get(at..at.checked_add(size)?)?;
        Some(if little { crate::format::load_texel(bytes) as usize } else { number(bytes) })
    };
    let directory = read(4, 4).filter(|_| read(2, 2) == Some(42))?;
    let is_palette = |entry: &usize| (read(*entry, 2), read(entry + 8, 2)) == (Some(262), Some(3));
    let entry = (0..read(directory, 2)?).map(|index| directory + 2 + index * 12).find(is_palette)?;
    file[entry + if little { 8 } else { 9 }] = 1;
    Some(())
}

/// Interleaves separate planes, a strip or tile at a time: the crate's own way panics on tiles.
fn read_planes(
    decoder: &mut InMemory<'_>,
    input: &Input<'_>,
    shape: Shape,
    planes: usize,
    pixels: &mut [u8],
) -> Result<()> {
    let (width, height) = (shape.width as usize, shape.height as usize);
    let size = pixels.len() / planes / width / height;
    let [across, down] = <[u32; 2]>::from(decoder.chunk_dimensions()).map(|side| side.max(1) as usize);
    let corners = (0..height).step_by(down).flat_map(|top| (0..width).step_by(across).map(move |left| (left, top)));
    for ((plane, (left, top)), chunk) in
        (0..planes).flat_map(|plane| corners.clone().map(move |corner| (plane, corner))).zip(0..)
    {
        let layout = decoder.image_chunk_buffer_layout(chunk).map_err(codec_error)?;
        let mut samples = input.buffer(layout.len as u64)?;
        decoder.read_chunk_bytes(chunk, &mut samples).map_err(codec_error)?;
        for (row, y) in samples.chunks(layout.row_stride.map_or(1, usize::from)).zip(top..height) {
            for (sample, x) in row.chunks_exact(size.max(1)).zip(left..width) {
                pixels[((y * width + x) * planes + plane) * size..][..size].copy_from_slice(&sample[..size]);
            }
        }
    }
    Ok(())
}

impl Samples {
    /// Gives each sample of up to 8 bits a byte, multiplied by `scale`.
    fn unpack_bits(&mut self, scale: u8, input: &Input<'_>) -> Result<()> {
        let (width, bits) = (self.shape.width as usize, self.bits as usize);
        let mut bytes = input.buffer(self.shape.texels())?;
        for (packed, row) in self.bytes.chunks_exact((width * bits).div_ceil(8)).zip(bytes.chunks_exact_mut(width)) {
            for (x, sample) in row.iter_mut().enumerate() {
                *sample = (packed[x * bits / 8] << (x * bits % 8) >> (8 - bits)) * scale;
            }
        }
        (self.bytes, self.bits) = (bytes, 8);
        Ok(())
    }

    /// `palette` holds all the reds, then the greens, then the blues, in 16 bits.
    fn look_up(&mut self, palette: &[u16], input: &Input<'_>) -> Result<()> {
        let mut bytes = input.buffer(self.shape.texels() * 3)?;
        for (&index, pixel) in self.bytes.iter().zip(bytes.chunks_exact_mut(3)) {
            for (channel, sample) in pixel.iter_mut().enumerate() {
                let entry = palette.get(channel * palette.len() / 3 + usize::from(index));
                *sample = (entry.ok_or_else(|| malformed("the palette is too short"))? >> 8) as u8;
            }
        }
        (self.bytes, self.used, self.stored) = (bytes, 3, 3);
        Ok(())
    }

    /// Changes the first five 8- or 16-bit samples of each pixel, as values from 0 to 1.
    fn map_pixels(&mut self, change: impl Fn(&mut [f32; 5])) {
        let (size, largest): (usize, f32) = (self.bits as usize / 8, ((1 << self.bits) - 1) as f32);
        for pixel in self.bytes.chunks_exact_mut(size * self.stored as usize) {
            let mut values: [f32; 5] = [1.0; 5];
            for (value, sample) in values.iter_mut().zip(pixel.chunks_exact(size)) {
                *value = crate::format::load_texel(sample) as f32 / largest;
            }
            change(&mut values);
            for (value, sample) in values.iter().zip(pixel.chunks_exact_mut(size)) {
                crate::format::store_texel((value.min(1.0) * largest).round() as u128, sample);
            }
        }
    }
}

pub(super) fn write(stream: &mut dyn Sink, image: &Image, meaning: &Meaning) -> Result<()> {
    let alpha = image.format().fields()[3].is_some() && !(meaning.opaque && is_opaque(image));
    let (samples, count) = samples_of(image, meaning.grey && !alpha, alpha);
    type Write = fn(&mut dyn Sink, &Image, &[u8], Option<Alpha>) -> ::tiff::TiffResult<()>;
    let write: Write = match (image.format().fields()[0].map_or(0, |red| red.bits), count) {
        (8, 1) => write_as::<colortype::Gray8>,
        (8, _) => write_as::<colortype::RGB8>,
        (16, 1) => write_as::<colortype::Gray16>,
        (16, _) => write_as::<colortype::RGB16>,
        (_, 1) => write_as::<colortype::Gray32Float>,
        _ => write_as::<colortype::RGB32Float>,
    };
    write(stream, image, &samples, alpha.then_some(meaning.alpha)).map_err(codec_error)
}

fn write_as<C>(
    stream: &mut dyn Sink,
    image: &Image,
    samples: &[u8],
    alpha: Option<Alpha>,
) -> std::result::Result<(), TiffError>
where
    C: colortype::ColorType<Inner: bytemuck::Pod>,
    [C::Inner]: TiffValue,
{
    let mut file = TiffEncoder::new(stream)?;
    let mut page = file.new_image::<C>(image.shape().width, image.shape().height)?;
    if let Some(alpha) = alpha {
        page.extra_samples(&[if alpha == Alpha::Premultiplied {
            ExtraSamples::AssociatedAlpha
        } else {
            ExtraSamples::UnassociatedAlpha
        }])?;
    }
    let aligned: Cow<'_, [C::Inner]> =
        bytemuck::try_cast_slice(samples).map_or_else(|_| bytemuck::pod_collect_to_vec(samples).into(), Cow::Borrowed);
    page.write_data(&aligned)
}
