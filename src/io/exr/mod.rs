//! OpenEXR files, through the `exr` crate's blocks: its image reader has no subsampled channels and no size limit.

mod attributes;
mod blocks;
mod channels;
mod layers;
mod read;
mod rewrite;
mod write;

pub(super) use read::read;

use super::output::Output;
use crate::Result;

#[derive(Debug)]
pub(super) struct Kept {
    headers: attributes::Headers,
    meta: ::exr::meta::MetaData,
    layer: layers::Layer,
    /// The whole file, if it has channels or parts that the image lacks.
    file: Option<Vec<u8>>,
}

pub(super) fn write(output: &mut Output<'_>, kept: Option<&Kept>) -> Result<()> {
    match kept {
        Some(kept) => rewrite::rewrite(output, kept),
        None => write::write(output),
    }
}

fn codec_error(error: ::exr::error::Error) -> crate::Error {
    if let ::exr::error::Error::Io(error) = error { error.into() } else { super::malformed(error) }
}
