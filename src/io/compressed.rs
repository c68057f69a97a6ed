//! Block-compressed and subsampled surfaces, in any container. The `dds` crate decodes most.

use std::io::Read;

use ::dds::{Channels, ColorFormat, DecodeOptions, Format as Dxgi, ImageViewMut, PixelInfo, Precision, Size};

use super::{
    malformed,
    mobile::{FOOTPRINTS, Mobile},
};
use crate::{Format, Result, Rounding, image::zeroed_bytes, reference::Channel};

#[derive(Clone, Copy, Debug)]
pub(super) enum Codec {
    Dxgi(Dxgi),
    Mobile(Mobile),
}

impl From<Dxgi> for Codec {
    fn from(codec: Dxgi) -> Self {
        Self::Dxgi(codec)
    }
}

impl From<Mobile> for Codec {
    fn from(codec: Mobile) -> Self {
        Self::Mobile(codec)
    }
}

impl Codec {
    pub fn astc(footprint: [u8; 2]) -> Option<Self> {
        const FIRST_UNORM: u32 = 134;
        let index = FOOTPRINTS.iter().position(|&known| known == footprint)? as u32;
        Dxgi::from_dxgi((FIRST_UNORM + index * 4).try_into().ok()?).map(Self::Dxgi)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Compressed {
    pub codec: Codec,
    /// What it decodes to.
    pub format: Format,
}

impl Compressed {
    pub fn new(codec: impl Into<Codec>, srgb: bool) -> Self {
        let (codec, bytes) = (codec.into(), if srgb { Format::R8G8B8A8_UNORM_SRGB } else { Format::R8G8B8A8_UNORM });
        let format = match codec {
            Codec::Dxgi(Dxgi::BC4_UNORM) => Format::R8_UNORM,
            Codec::Dxgi(Dxgi::BC4_SNORM) => Format::R8_SNORM,
            Codec::Dxgi(Dxgi::BC5_UNORM) => Format::R8G8_UNORM,
            Codec::Dxgi(Dxgi::BC5_SNORM) => Format::R8G8_SNORM,
            Codec::Dxgi(Dxgi::BC6H_UF16 | Dxgi::BC6H_SF16) => Format::R16G16B16A16_FLOAT,
            Codec::Dxgi(codec) if codec.precision() != Precision::U8 => Format::R16G16B16A16_UNORM,
            Codec::Dxgi(_) => bytes,
            Codec::Mobile(codec) => codec.format().unwrap_or(bytes),
        };
        Self { codec, format }
    }

    pub fn name(&self) -> String {
        let curve = if self.format.kind() == crate::Kind::Srgb { "_SRGB" } else { "" };
        match self.codec {
            Codec::Dxgi(codec) => format!("{codec:?}{curve}"),
            Codec::Mobile(codec) => format!("{codec}{curve}"),
        }
    }

    /// The bytes of one surface, or `u64::MAX` if there are more.
    pub fn surface_bytes(&self, width: u32, height: u32) -> u64 {
        match self.codec {
            Codec::Dxgi(codec) => PixelInfo::from(codec).surface_bytes(Size::new(width, height)).unwrap_or(u64::MAX),
            Codec::Mobile(codec) => codec.surface_bytes(width, height),
        }
    }

    pub fn decode(&self, reader: &mut dyn Read, width: u32, height: u32, target: &mut [u8]) -> Result<()> {
        let mut blocks = zeroed_bytes(self.surface_bytes(width, height))?;
        reader.read_exact(&mut blocks)?;
        let codec = match self.codec {
            Codec::Dxgi(codec) => codec,
            Codec::Mobile(codec) => return codec.decode(&blocks, width, height, target),
        };
        if matches!(codec, Dxgi::BC2_UNORM | Dxgi::BC3_UNORM | Dxgi::BC3_UNORM_RXGB | Dxgi::BC3_UNORM_NORMAL) {
            blocks.as_chunks_mut().0.iter_mut().for_each(order_colours);
        }
        let decode = |precision: Precision, bytes: &mut [u8]| -> Result<()> {
            let view = ImageViewMut::new(bytes, Size::new(width, height), ColorFormat::new(Channels::Rgba, precision))
                .ok_or_else(|| malformed("the surface is too large to decode"))?;
            ::dds::decode(&mut &blocks[..], view, codec, &DecodeOptions::default()).map_err(malformed)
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

/// BC2 and BC3 always have four colours, but the crate gives three to a block whose first end is not the greater, as in
/// BC1. This gives such a block the same colours the other way round.
fn order_colours(block: &mut [u8; 16]) {
    let [first, second] = [8, 10].map(|at| u16::from_le_bytes([block[at], block[at + 1]]));
    if first <= second {
        block[8..12].rotate_left(2);
        block[12..].iter_mut().for_each(|indices| *indices = if first == second { 0 } else { *indices ^ 0x55 });
    }
}
