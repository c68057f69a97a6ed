//! DirectDraw Surface files.

mod header;
mod legacy;
mod pixel_format;
mod read;
mod write;

pub(super) use legacy::has_legacy_header;
pub(super) use read::read;
pub(super) use write::write;

#[derive(Debug)]
pub(super) struct Kept {
    /// Made true where the file's length showed it wrong.
    header: header::Header,
    dx10: Option<header::Dx10>,
    texels: pixel_format::Texels,
    /// Whether its alpha mode says opaque, and its texels agree.
    was_opaque: bool,
    /// What follows the texels.
    trailer: Vec<u8>,
}
