//! Surfaces that are no plain rows of colour, in any container: blocks, video and depth. The `dds` crate decodes most.

use std::io::Read;

use ::dds::{Channels, ColorFormat, DecodeOptions, Format as Dxgi, ImageViewMut, Precision, Size};

use super::{
    depth::Depth,
    encoding::{Encoding, Scheme, dxgi_surface_bytes},
    mobile::{FOOTPRINTS, Mobile},
};
use crate::{
    Format, Result, Rounding, Shape,
    host::host,
    image::zeroed_bytes,
    io::malformed,
    reference::Channel,
    video::{Coding, Frame, Video, VideoFormat},
};

#[derive(Clone, Copy, Debug)]
pub enum Codec {
    Dxgi(Dxgi),
    Mobile(Mobile),
    Depth(Encoding, Depth),
    Video(VideoFormat, Coding),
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
pub struct SurfaceDecoder {
    pub codec: Codec,
    /// What it decodes to.
    pub format: Format,
}

impl SurfaceDecoder {
    pub fn new(codec: impl Into<Codec>, srgb: bool) -> Self {
        let codec = codec.into();
        let bytes = if srgb { Format::R8G8B8A8_UNORM_SRGB } else { Format::R8G8B8A8_UNORM };
        let format = match codec {
            Codec::Dxgi(Dxgi::BC4_UNORM) => Format::R8_UNORM,
            Codec::Dxgi(Dxgi::BC4_SNORM) => Format::R8_SNORM,
            Codec::Dxgi(Dxgi::BC5_UNORM) => Format::R8G8_UNORM,
            Codec::Dxgi(Dxgi::BC5_SNORM) => Format::R8G8_SNORM,
            Codec::Dxgi(Dxgi::BC6H_UF16 | Dxgi::BC6H_SF16) => Format::R16G16B16A16_FLOAT,
            Codec::Dxgi(codec) if codec.precision() != Precision::U8 => Format::R16G16B16A16_UNORM,
            Codec::Dxgi(_) => bytes,
            Codec::Mobile(codec) => codec.format().unwrap_or(bytes),
            Codec::Depth(encoding, _) => encoding.format_for(bytes),
            Codec::Video(format, _) if format.bits() > 8 => Format::R16G16B16A16_UNORM,
            Codec::Video(..) => bytes,
        };
        Self { codec, format }
    }

    /// The one whose bytes a result can keep.
    pub fn encoding(&self) -> Option<Encoding> {
        match self.codec {
            Codec::Dxgi(codec) => Encoding::find(Scheme::Blocks(codec), self.format),
            Codec::Depth(encoding, _) => Some(encoding),
            Codec::Mobile(_) | Codec::Video(..) => None,
        }
    }

    pub fn name(&self) -> String {
        let curve = if self.format.kind() == crate::Kind::Srgb { "_SRGB" } else { "" };
        match self.codec {
            Codec::Dxgi(codec) => format!("{codec:?}{curve}"),
            Codec::Mobile(codec) => format!("{codec}{curve}"),
            Codec::Depth(encoding, _) => encoding.to_string(),
            Codec::Video(format, _) => format.to_string(),
        }
    }

    /// The bytes of one surface, or `u64::MAX` if there are more.
    pub fn surface_bytes(&self, width: u32, height: u32) -> u64 {
        match self.codec {
            Codec::Dxgi(codec) => dxgi_surface_bytes(codec, width, height),
            Codec::Mobile(codec) => codec.surface_bytes(width, height),
            Codec::Depth(encoding, _) => encoding.surface_bytes(width, height),
            Codec::Video(format, _) => Video::new(format, width, height).bytes(),
        }
    }

    /// Decodes the next surface, and adds its bytes to its mip's in `levels` if a result could keep them.
    pub fn read(
        &self,
        reader: &mut dyn Read,
        shape: &Shape,
        mip: u32,
        target: &mut [u8],
        levels: &mut Vec<Vec<u8>>,
    ) -> Result<()> {
        let [width, height, _] = shape.extent(mip);
        let mut stored = zeroed_bytes(self.surface_bytes(width, height))?;
        reader.read_exact(&mut stored)?;
        self.decode(&stored, width, height, target)?;
        if self.encoding().is_some() {
            levels.resize(shape.mips as usize, Vec::new());
            append(&mut levels[mip as usize], stored);
        }
        Ok(())
    }

    pub fn decode(&self, stored: &[u8], width: u32, height: u32, target: &mut [u8]) -> Result<()> {
        let codec = match self.codec {
            Codec::Dxgi(codec) => codec,
            Codec::Mobile(codec) => return codec.decode(stored, width, height, target),
            Codec::Depth(_, depth) => {
                depth.decode(stored, self.format, target);
                return Ok(());
            }
            Codec::Video(format, coding) => {
                let frame = Frame::packed(Video::new(format, width, height).with_coding(coding), stored, None)?;
                return host().decode_video(&frame, self.format).map(|image| target.copy_from_slice(image.data()));
            }
        };
        let mut blocks = std::borrow::Cow::Borrowed(stored);
        if matches!(codec, Dxgi::BC2_UNORM | Dxgi::BC3_UNORM | Dxgi::BC3_UNORM_RXGB | Dxgi::BC3_UNORM_NORMAL) {
            blocks.to_mut().as_chunks_mut().0.iter_mut().for_each(order_colours);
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

/// The first part is moved, not copied: often it is most of the whole.
pub fn append(whole: &mut Vec<u8>, part: Vec<u8>) {
    if whole.is_empty() { *whole = part } else { whole.extend(part) }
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
