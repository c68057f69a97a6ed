//! The block formats of mobile GPUs that the `dds` crate lacks.

use std::fmt;

use texture2ddecoder as library;

use super::eac;
use crate::{Error, Format, Result, image::zeroed_bytes, io::malformed};

/// ASTC's blocks, in the order in which every API numbers them.
pub const FOOTPRINTS: [[u8; 2]; 14] = [
    [4, 4],
    [5, 4],
    [5, 5],
    [6, 5],
    [6, 6],
    [8, 5],
    [8, 6],
    [8, 8],
    [10, 5],
    [10, 6],
    [10, 8],
    [10, 10],
    [12, 10],
    [12, 12],
];

#[derive(Clone, Copy, Debug)]
pub enum Mobile {
    /// With 0, 1 or 8 bits of alpha. ETC1 is a part of the first.
    Etc2 {
        alpha_bits: u8,
    },
    Eac {
        channels: usize,
        signed: bool,
    },
    /// Of 2 or 4 bits a texel.
    Pvrtc {
        bits: usize,
    },
    /// Decoded only within 0..1.
    AstcHdr([u8; 2]),
}

impl Mobile {
    /// What it decodes to, unless that is four bytes of colour.
    pub fn format(self) -> Option<Format> {
        let Self::Eac { channels, signed } = self else { return None };
        Some(
            [[Format::R16_UNORM, Format::R16_SNORM], [Format::R16G16_UNORM, Format::R16G16_SNORM]][channels - 1]
                [usize::from(signed)],
        )
    }

    /// The blocks across and down that a surface has, and a block's sides and bytes.
    fn grid(self, width: u32, height: u32) -> ([usize; 2], [usize; 2], usize) {
        let (sides, bytes, fewest): ([usize; 2], usize, usize) = match self {
            Self::Etc2 { alpha_bits } => ([4, 4], if alpha_bits == 8 { 16 } else { 8 }, 1),
            Self::Eac { channels, .. } => ([4, 4], channels * 8, 1),
            Self::Pvrtc { bits } => ([16 / bits, 4], 8, 2),
            Self::AstcHdr(sides) => (sides.map(usize::from), 16, 1),
        };
        ([0, 1].map(|axis| ([width, height][axis] as usize).div_ceil(sides[axis]).max(fewest)), sides, bytes)
    }

    pub fn surface_bytes(self, width: u32, height: u32) -> u64 {
        let ([across, down], _, bytes) = self.grid(width, height);
        (across as u64 * down as u64).saturating_mul(bytes as u64)
    }

    pub fn decode(self, blocks: &[u8], width: u32, height: u32, target: &mut [u8]) -> Result<()> {
        let ([across, down], sides, _) = self.grid(width, height);
        let w = across * sides[0];
        let h = down * sides[1];
        let width = width as usize;
        if let Self::Eac { channels, signed } = self {
            for (at, code) in target.as_chunks_mut().0.iter_mut().enumerate() {
                let x = at / channels % width;
                let y = at / channels / width;
                let block = blocks.as_chunks().0[(y / 4 * across + x / 4) * channels + at % channels];
                *code = eac::texel(block, x % 4, y % 4, signed).to_le_bytes();
            }
            return Ok(());
        }
        let mut bytes = zeroed_bytes(w as u64 * h as u64 * 4 + 3)?;
        let whole: &mut [u32] = &mut bytemuck::pod_align_to_mut(&mut bytes).1[..w * h];
        match self {
            Self::Etc2 { alpha_bits: 1 } => library::decode_etc2_rgba1(blocks, w, h, whole),
            Self::Etc2 { alpha_bits: 8 } => library::decode_etc2_rgba8(blocks, w, h, whole),
            Self::Pvrtc { .. } if !(w.is_power_of_two() && h.is_power_of_two()) => {
                return Err(Error::Unsupported(format!(
                    "PVRTC's sides are powers of two, which {width}x{height} are not"
                )));
            }
            Self::Pvrtc { bits } => library::decode_pvrtc(blocks, w, h, whole, bits == 2),
            Self::AstcHdr(_) => library::decode_astc(blocks, w, h, sides[0], sides[1], whole),
            _ => library::decode_etc2_rgb(blocks, w, h, whole),
        }
        .map_err(malformed)?;
        // The crate leaves a colour in texels that are punched out, which the specification makes black.
        if matches!(self, Self::Etc2 { alpha_bits: 1 }) {
            whole.iter_mut().filter(|texel| **texel >> 24 == 0).for_each(|texel| *texel = 0);
        }
        let texels = whole.chunks_exact(w).flat_map(|row| &row[..width]).map(|texel| texel.to_le_bytes());
        target.as_chunks_mut().0.iter_mut().zip(texels).for_each(|(to, [b, g, r, a])| *to = [r, g, b, a]);
        Ok(())
    }
}

impl fmt::Display for Mobile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Etc2 { alpha_bits: 0 } => write!(f, "ETC2_RGB8"),
            Self::Etc2 { alpha_bits } => write!(f, "ETC2_RGB8A{alpha_bits}"),
            Self::Eac { channels, signed } => {
                write!(f, "EAC_{}11{}", &"RG"[..channels], if signed { "_SNORM" } else { "" })
            }
            Self::Pvrtc { bits } => write!(f, "PVRTC1_{bits}BPP"),
            Self::AstcHdr([across, down]) => write!(f, "ASTC_{across}X{down}_FLOAT"),
        }
    }
}
