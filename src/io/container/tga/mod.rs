//! Truevision TGA files. The `image` crate drops 16-bit alpha, ignores the attributes type, and lets runs cross rows.

mod read;
mod trailer;
mod write;

pub use read::read;
pub use write::write;

use crate::io::{
    codec::bits::{narrow, rescale},
    container::common::palette::Palette,
};

const MAPPED: u8 = 1;
const TRUE_COLOUR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;
/// The bits of the descriptor that count attribute bits; the next two are the origin.
const ALPHA_BITS: u8 = 15;
/// The EXIF orientation of each origin.
const ORIENTATIONS: [u8; 4] = [4, 3, 1, 2];

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, packed)]
struct TgaHeader {
    id_length: u8,
    has_map: u8,
    kind: u8,
    map_start: u16,
    map_length: u16,
    map_depth: u8,
    position: [u16; 2],
    width: u16,
    height: u16,
    depth: u8,
    descriptor: u8,
}

impl TgaHeader {
    fn orientation(&self) -> u8 {
        ORIENTATIONS[usize::from(self.descriptor >> 4 & 3)]
    }

    /// How a colour is stored, in the pixels or in their map.
    fn layout(&self) -> PixelLayout {
        let depth = if self.kind & 3 == MAPPED { self.map_depth } else { self.depth };
        PixelLayout { grey: self.kind & 3 == GREY, depth }
    }
}

pub struct TgaMetadata {
    header: TgaHeader,
    id: Vec<u8>,
    palette: Option<Palette>,
    /// Each pixel's attribute bits, where they are not alpha.
    attributes: Option<Vec<u8>>,
    trailer: trailer::Trailer,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct PixelLayout {
    grey: bool,
    depth: u8,
}

impl PixelLayout {
    fn bytes(self) -> usize {
        usize::from(self.depth).div_ceil(8)
    }

    fn is_known(self) -> bool {
        if self.grey { matches!(self.depth, 8 | 16) } else { matches!(self.depth, 15 | 16 | 24 | 32) }
    }

    fn attribute_bits(self) -> u8 {
        match (self.grey, self.depth) {
            (true, 16) | (false, 32) => 8,
            (false, 16) => 1,
            _ => 0,
        }
    }

    fn decode(self, stored: &[u8]) -> [u8; 4] {
        match *stored {
            [grey, alpha] if self.grey => [grey, grey, grey, alpha],
            [low, high] => {
                let [r, g, b] =
                    [10, 5, 0].map(|at| rescale(u32::from(u16::from_le_bytes([low, high]) >> at & 31), 5, 8) as u8);
                [r, g, b, if self.depth == 15 || high >= 0x80 { u8::MAX } else { 0 }]
            }
            [b, g, r] => [r, g, b, u8::MAX],
            [b, g, r, a] => [r, g, b, a],
            _ => [stored[0], stored[0], stored[0], u8::MAX],
        }
    }

    /// Each colour's bytes, if the layout holds them all exactly.
    fn encode(self, colours: &[[u8; 4]]) -> Option<Vec<u8>> {
        let mut stored: Vec<u8> = Vec::with_capacity(colours.len() * self.bytes());
        for &[r, g, b, a] in colours {
            if self.attribute_bits() == 0 && a != u8::MAX || self.grey && [r, g] != [g, b] {
                return None;
            }
            if self.grey || self.depth > 16 {
                stored.extend(&if self.grey { [r, a, 0, 0] } else { [b, g, r, a] }[..self.bytes()]);
            } else {
                let [r, g, b] = [r, g, b].map(|code| narrow(code.into(), 8, 5));
                let word = (narrow(a.into(), 8, 1)? & u32::from(self.attribute_bits())) << 15 | r? << 10 | g? << 5 | b?;
                stored.extend((word as u16).to_le_bytes());
            }
        }
        Some(stored)
    }
}
