//! The header, its flags, and the order of the surfaces after it.

use crate::{Dimension, Shape};

/// The file's first 128 bytes, as little-endian words. Parsers in crates refuse the headers that real files have.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct DdsHeader {
    pub magic: [u8; 4],
    pub size: u32,
    pub flags: u32,
    pub height: u32,
    pub width: u32,
    pub pitch: u32,
    pub depth: u32,
    pub mips: u32,
    pub reserved: [[u8; 4]; 11],
    pub pixel_format: PixelFormat,
    pub caps: u32,
    pub caps2: u32,
    pub unused: [u32; 3],
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct PixelFormat {
    pub size: u32,
    pub flags: u32,
    pub four_cc: u32,
    pub bits: u32,
    pub masks: [u32; 4],
}

impl PixelFormat {
    /// Some writers leave the flag for a FourCC out, and gli leaves a stale `DX10` beside its masks.
    pub fn has_dx10(&self) -> bool {
        let has_masks =
            self.flags & (RGB | LUMINANCE | ALPHA_ONLY | BUMP) != 0 && self.bits != 0 && self.masks != [0; 4];
        self.four_cc == DX10 && (self.flags & FOUR_CC != 0 || !has_masks)
    }
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Dx10 {
    pub format: u32,
    pub dimension: u32,
    pub misc: u32,
    pub array_size: u32,
    pub alpha_mode: u32,
}

pub const HEADER_SIZE: u32 = 124;
pub const PIXEL_FORMAT_SIZE: u32 = 32;
pub const DX10: u32 = u32::from_le_bytes(*b"DX10");

pub const HAS_DEPTH: u32 = 0x80_0000;

pub const ALPHA_PIXELS: u32 = 0x1;
pub const ALPHA_ONLY: u32 = 0x2;
pub const FOUR_CC: u32 = 0x4;
pub const PALETTE: u32 = 0x20;
pub const RGB: u32 = 0x40;
pub const YUV: u32 = 0x200;
pub const LUMINANCE: u32 = 0x2_0000;
pub const BUMP_LUMINANCE: u32 = 0x4_0000;
pub const BUMP: u32 = 0x8_0000;

pub const CUBE: u32 = 0x200;
pub const ALL_FACES: u32 = 0xfc00;
pub const VOLUME: u32 = 0x20_0000;

pub const DIMENSION_1D: u32 = 2;
pub const DIMENSION_2D: u32 = 3;
pub const DIMENSION_3D: u32 = 4;
pub const MISC_CUBE: u32 = 0x4;
pub const ALPHA_MODE: u32 = 7;
pub const STRAIGHT: u32 = 1;
pub const PREMULTIPLIED: u32 = 2;
pub const OPAQUE: u32 = 3;
pub const CUSTOM: u32 = 4;

/// The formats that a legacy header names by their `D3DFORMAT` number.
pub const NUMBERED: [(u32, crate::Format); 8] = {
    use crate::Format::*;
    [
        (36, R16G16B16A16_UNORM),
        (110, R16G16B16A16_SNORM),
        (111, R16_FLOAT),
        (112, R16G16_FLOAT),
        (113, R16G16B16A16_FLOAT),
        (114, R32_FLOAT),
        (115, R32G32_FLOAT),
        (116, R32G32B32A32_FLOAT),
    ]
};

/// Each surface's mip and layer, in the file's order: a volume mip by mip, everything else layer by layer.
pub fn surfaces(shape: &Shape) -> impl Iterator<Item = (u32, std::ops::Range<u32>)> + use<> {
    let shape = *shape;
    let volume = shape.dimension == Dimension::D3;
    (0..if volume { 1 } else { shape.layers }).flat_map(move |layer| {
        (0..shape.mips).flat_map(move |mip| {
            if volume { 0..shape.extent(mip)[2] } else { layer..layer + 1 }.map(move |z| (mip, z..z + 1))
        })
    })
}
