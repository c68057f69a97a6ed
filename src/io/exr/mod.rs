//! OpenEXR files, through the `exr` crate's blocks: its image reader has no subsampled channels and no size limit.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

fn codec_error(error: ::exr::error::Error) -> crate::Error {
    if let ::exr::error::Error::Io(error) = error { error.into() } else { super::malformed(error) }
}
