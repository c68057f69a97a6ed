//! Khronos Texture files. The `ktx2` crate has the header's structures and each format's descriptor.

mod gl;
mod keys;
mod read;
mod texels;
mod version1;
mod write;

pub use read::read;
pub use version1::read as read_version1;
pub use write::write;

/// Places in a descriptor.
const PRIMARIES: usize = 13;
const TRANSFER: usize = 14;
const FLAGS: usize = 15;

pub struct Ktx2Metadata {
    header: ::ktx2::Header,
    descriptor: Vec<u8>,
    keys: keys::Keys,
    texels: texels::KtxFormat,
}
