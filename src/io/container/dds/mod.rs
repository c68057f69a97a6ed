//! DirectDraw Surface files.

mod header;
mod legacy;
mod pixel_format;
mod read;
mod write;

pub use read::read;
pub use write::write;

pub struct DdsMetadata {
    /// Made true where the file's length showed it wrong.
    header: header::DdsHeader,
    dx10: Option<header::Dx10>,
    texels: pixel_format::DdsFormat,
    /// Whether its alpha mode says opaque, and its texels agree.
    was_opaque: bool,
    /// What follows the texels.
    trailer: Vec<u8>,
}
