//! Khronos Texture 2 files. The `ktx2` crate has the header's structures and each format's descriptor.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// Alpha's number among a descriptor's channels.
const ALPHA: u8 = 15;
