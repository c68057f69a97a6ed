//! OpenEXR files, through the `exr` crate's blocks: its image reader has no subsampled channels and no size limit.

mod attributes;
mod blocks;
mod channels;
mod compress;
mod layers;
mod read;
mod rewrite;
mod write;

pub use read::read;
pub use rewrite::ExrMetadata;
pub use write::write;
