//! Block-compressed and subsampled surfaces, which the `dds` crate decodes for both DDS and KTX2.

use std::io::Read;

use ::dds::{Channels, ColorFormat, DecodeOptions, Format as Codec, ImageViewMut, PixelInfo, Precision, Size};

use super::malformed;
use crate::{Format, Result, Rounding, image::zeroed_bytes, reference::Channel};

#[derive(Clone, Copy, Debug)]
pub(super) struct Compressed {
    pub codec: Codec,
    /// What it decodes to.
    pub format: Format,
}

impl Compressed {
    pub fn new(codec: Codec, srgb: bool) -> Self {
        let format = match codec {
            Codec::BC4_UNORM => Format::R8_UNORM,
            Codec::BC4_SNORM => Format::R8_SNORM,
            Codec::BC5_UNORM => Format::R8G8_UNORM,
            Codec::BC5_SNORM => Format::R8G8_SNORM,
            Codec::BC6H_UF16 | Codec::BC6H_SF16 => Format::R16G16B16A16_FLOAT,
            _ if codec.precision() != Precision::U8 => Format::R16G16B16A16_UNORM,
            _ if srgb => Format::R8G8B8A8_UNORM_SRGB,
            _ => Format::R8G8B8A8_UNORM,
        };
        Self { codec, format }
    }

    pub fn name(&self) -> String {
        format!("{:?}{}", self.codec, if self.format.kind() == crate::Kind::Srgb { "_SRGB" } else { "" })
    }

    /// The bytes of one surface, or `u64::MAX` if there are more.
    pub fn surface_bytes(&self, width: u32, height: u32) -> u64 {
        PixelInfo::from(self.codec).surface_bytes(Size::new(width, height)).unwrap_or(u64::MAX)
    }

    pub fn decode(&self, mut reader: &mut dyn Read, width: u32, height: u32, target: &mut [u8]) -> Result<()> {
        let mut decode = |precision: Precision, bytes: &mut [u8]| -> Result<()> {
            let view = ImageViewMut::new(bytes, Size::new(width, height), ColorFormat::new(Channels::Rgba, precision))
                .ok_or_else(|| malformed("the surface is too large to decode"))?;
            ::dds::decode(&mut reader, view, self.codec, &DecodeOptions::default()).map_err(malformed)
        };
        match self.format {
            Format::R8G8B8A8_UNORM | Format::R8G8B8A8_UNORM_SRGB => return decode(Precision::U8, target),
            Format::R16G16B16A16_UNORM => return decode(Precision::U16, target),
            _ => {}
        }
        let mut floats = zeroed_bytes(u64::from(width) * u64::from(height) * 16)?;
        decode(Precision::F32, &mut floats)?;
        for (rgba, texel) in floats.chunks_exact(16).zip(target.chunks_exact_mut(self.format.bytes())) {
            let rgba: [f32; 4] = bytemuck::pod_read_unaligned(rgba);
            let place = |(channel, field): (usize, crate::Field)| -> u128 {
                // The crate shows signed channels as 0..1.
                let value = if field.kind == crate::Kind::Snorm { rgba[channel] * 2.0 - 1.0 } else { rgba[channel] };
                u128::from(Channel::of(field).pack(value, Rounding::Nearest)) << field.offset
            };
            crate::format::store_texel(self.format.layout().present().map(place).sum(), texel);
        }
        Ok(())
    }
}
