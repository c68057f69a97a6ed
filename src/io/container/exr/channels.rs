//! Between a layer's channels and the texels of an image.

use ::exr::{
    math::Vec2,
    meta::{
        attribute::{ChannelDescription, SampleType},
        header::Header,
    },
};

use super::{
    blocks::SampleRow,
    layers::{Layer, Role},
};
use crate::{
    Field, Format, Image, Kind, Result, Rounding,
    format::{load_texel, store_texel},
    io::{
        codec::foreign::{best_holder, recode},
        malformed,
    },
    reference::{self, Channel, Color},
};

pub fn field(channel: &ChannelDescription) -> Field {
    let kind = if channel.sample_type == SampleType::U32 { Kind::Uint } else { Kind::Float };
    Field { kind, offset: 0, bits: channel.sample_type.bytes_per_sample() as u32 * 8 }
}

pub fn sample_type(field: Field) -> SampleType {
    match (field.kind, field.bits) {
        (Kind::Uint, _) => SampleType::U32,
        (_, 16) => SampleType::F16,
        _ => SampleType::F32,
    }
}

/// Appends one field of each texel, as a channel's samples.
pub fn gather(texels: &[u8], texel_size: usize, from: Field, to: Field, samples: &mut Vec<u8>) {
    let codes =
        texels.chunks_exact(texel_size).map(|texel| &texel[from.offset as usize / 8..][..from.bits as usize / 8]);
    if (from.kind, from.bits) == (to.kind, to.bits) {
        let start = samples.len();
        samples.resize(start + codes.len() * to.bits as usize / 8, 0);
        // With a size that the compiler knows, each copy is one move.
        return match to.bits {
            16 => samples[start..]
                .as_chunks_mut::<2>()
                .0
                .iter_mut()
                .zip(codes)
                .for_each(|(sample, code)| sample.copy_from_slice(code)),
            _ => samples[start..]
                .as_chunks_mut::<4>()
                .0
                .iter_mut()
                .zip(codes)
                .for_each(|(sample, code)| sample.copy_from_slice(code)),
        };
    }
    let recoded = codes.map(|code| recode(load_texel(code) as u32, from, to).to_le_bytes());
    samples.extend(recoded.flat_map(|code| code.into_iter().take(to.bits as usize / 8)));
}

/// Which of the file's channels become RGBA.
pub struct Channels {
    sources: [Option<usize>; 4],
    pub format: Format,
    /// Whether RGB hold RY, Y and BY until [`finish`](Self::finish).
    chroma: bool,
}

impl Channels {
    pub fn of(header: &Header, layer: &Layer) -> Self {
        let fields = layer.sources.map(|source| Some(field(&header.channels.list[source?])));
        Self { sources: layer.sources, format: best_holder(fields, |_| true), chroma: layer.role == Role::Chroma }
    }

    /// A subsampled channel lands on the texels that it was sampled at.
    pub fn place(&self, header: &Header, line: &SampleRow<'_>, image: &mut Image) -> Result<()> {
        if line.mip >= image.shape().mips as usize {
            return Ok(());
        }
        let described = &header.channels.list[line.channel];
        let from = field(described);
        let row = image.row_range(line.mip as u32, [line.left as u32, line.y as u32, 0], line.width as u32);
        let row = image.data_mut().get_mut(row).ok_or_else(|| malformed("a block lies outside the image"))?;
        for (_, to) in self.format.layout().present().filter(|(target, _)| self.sources[*target] == Some(line.channel))
        {
            let texels = row.chunks_exact_mut(self.format.bytes()).step_by(described.sampling.0);
            for (sample, texel) in line.samples.chunks_exact(from.bits as usize / 8).zip(texels) {
                let code = recode(load_texel(sample) as u32, from, to);
                store_texel(code.into(), &mut texel[to.offset as usize / 8..][..to.bits as usize / 8]);
            }
        }
        Ok(())
    }

    /// Fills in subsampled channels and absent alpha, and turns luminance and chroma into RGB.
    pub fn finish(&self, header: &Header, image: &mut Image) -> Result<()> {
        for (channel, to) in self.format.layout().present() {
            match self.sources[channel].map(|source| header.channels.list[source].sampling) {
                None if channel == 3 => {
                    let one: u128 = Channel::of(to).pack(1.0, Rounding::Zero).into();
                    let texels = image.data_mut().chunks_exact_mut(self.format.bytes());
                    texels.for_each(|texel| store_texel(one, &mut texel[to.offset as usize / 8..]));
                }
                None | Some(Vec2(1, 1)) => {}
                Some(sampling) => interpolate(image, to, sampling),
            }
        }
        if self.chroma {
            for texel in image.data_mut().chunks_exact_mut(self.format.bytes()) {
                let [ry, y, by, a] =
                    reference::unpack(self.format, load_texel(texel)).values().map(|value| value as f32);
                let r = (ry + 1.0) * y;
                let b = (by + 1.0) * y;
                let rgba = Color::Float([r, (y - 0.2126 * r - 0.0722 * b) / 0.7152, b, a]);
                store_texel(reference::pack(self.format, rgba, Rounding::Nearest)?, texel);
            }
        }
        Ok(())
    }
}

/// Fills a channel's texels between its samples, bilinearly.
fn interpolate(image: &mut Image, field: Field, Vec2(across, down): Vec2<usize>) {
    let width = image.shape().width as usize;
    let height = image.shape().height as usize;
    let size = image.format().bytes();
    let rule = Channel::of(field);
    let place = |x: usize, y: usize| {
        let start = (y * width + x) * size + field.offset as usize / 8;
        start..start + field.bits as usize / 8
    };
    let around = |at: usize, step: usize, end: usize| -> [(usize, f32); 2] {
        let before = at - at % step;
        let share = (at % step) as f32 / step as f32;
        [(before, 1.0 - share), ((before + step).min(end - step), share)]
    };
    for (x, y) in
        (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).filter(|(x, y)| x % across != 0 || y % down != 0)
    {
        let mut value: f32 = 0.0;
        for (row, y_share) in around(y, down, height) {
            for (column, x_share) in around(x, across, width) {
                value += rule.unpack(load_texel(&image.data()[place(column, row)]) as u32) * x_share * y_share;
            }
        }
        store_texel(rule.pack(value, Rounding::Nearest).into(), &mut image.data_mut()[place(x, y)]);
    }
}
