//! TIFF files, on the codecs' own crates. The `tiff` crate misreads spare samples and some tiles under LZW, reads few
//! depths, and cannot write back the tags and layout that it read.

mod codec;
mod colour;
mod directory;
mod float24;
mod raster;
mod read;
mod tags;
mod write;

pub use read::read;
pub use write::write;

pub struct TiffMetadata {
    directory: directory::Directory,
    raster: raster::Raster,
    model: colour::Model,
    /// The file's samples, where they hold more than the image does.
    samples: Option<Vec<u8>>,
    palette: Option<super::common::palette::Palette>,
    orientation: u8,
}
