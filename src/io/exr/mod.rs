//! OpenEXR files, through the `exr` crate's blocks: its image reader has no subsampled channels and no size limit.

mod attributes;
mod blocks;
mod channels;
mod compress;
mod layers;
mod read;
mod rewrite;
mod write;

pub(super) use read::read;
pub(super) use write::write;
