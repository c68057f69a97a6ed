//! DirectDraw Surface files.

mod pixel_format;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{has_legacy_header, write};

/// The file's first 128 bytes, as little-endian words. Parsers in crates refuse the headers that real files have.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 4],
    size: u32,
    flags: u32,
    height: u32,
    width: u32,
    pitch: u32,
    depth: u32,
    mips: u32,
    reserved: [[u8; 4]; 11],
    pixel_format: PixelFormat,
    caps: u32,
    caps2: u32,
    unused: [u32; 3],
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct PixelFormat {
    size: u32,
    flags: u32,
    four_cc: u32,
    bits: u32,
    masks: [u32; 4],
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Dx10 {
    format: u32,
    dimension: u32,
    misc: u32,
    array_size: u32,
    alpha_mode: u32,
}

const HEADER_SIZE: u32 = 124;
const PIXEL_FORMAT_SIZE: u32 = 32;
const DX10: u32 = u32::from_le_bytes(*b"DX10");

const HAS_DEPTH: u32 = 0x80_0000;

const ALPHA_PIXELS: u32 = 0x1;
const ALPHA_ONLY: u32 = 0x2;
const FOUR_CC: u32 = 0x4;
const PALETTE: u32 = 0x20;
const RGB: u32 = 0x40;
const YUV: u32 = 0x200;
const LUMINANCE: u32 = 0x2_0000;
const BUMP_LUMINANCE: u32 = 0x4_0000;
const BUMP: u32 = 0x8_0000;

const CUBE: u32 = 0x200;
const ALL_FACES: u32 = 0xfc00;
const VOLUME: u32 = 0x20_0000;

const DIMENSION_1D: u32 = 2;
const DIMENSION_2D: u32 = 3;
const DIMENSION_3D: u32 = 4;
const MISC_CUBE: u32 = 0x4;
const PREMULTIPLIED: u32 = 2;

/// The formats that a legacy header names by their `D3DFORMAT` number.
const NUMBERED: [(u32, crate::Format); 8] = {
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
