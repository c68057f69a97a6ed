//! Khronos Texture files. The `ktx2` crate has the header's structures and each format's descriptor.

mod first;
mod gl;
mod keys;
mod read;
mod texels;
mod write;

pub(super) use first::read as read_first_version;
pub(super) use read::read;
pub(super) use write::write;

/// Places in a descriptor.
const PRIMARIES: usize = 13;
const TRANSFER: usize = 14;
const FLAGS: usize = 15;

#[derive(Debug)]
pub(super) struct Kept {
    header: ::ktx2::Header,
    descriptor: Vec<u8>,
    keys: keys::Keys,
    texels: texels::Texels,
}
