//! DirectDraw Surface files.

mod header;
mod legacy;
mod pixel_format;
mod read;
mod write;

pub(super) use legacy::has_legacy_header;
pub(super) use read::read;
pub(super) use write::write;
