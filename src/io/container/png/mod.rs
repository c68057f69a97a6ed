//! PNG files. The `png` crate codes the pixels; the other chunks are ours, so that an edit can put each back.

mod read;
mod write;

pub use read::read;
pub use write::write;

use crate::io::container::common::{palette::Palette, samples::LAYOUTS};

const SIGNATURE: &[u8; 8] = b"\x89PNG\r\n\x1a\n";

pub struct PngMetadata {
    /// In the file's order, from IHDR to IEND, with one empty IDAT for the pixels.
    chunks: Vec<Chunk>,
    /// What follows IEND.
    trailer: Vec<u8>,
    layout: SampleLayout,
    interlaced: bool,
    palette: Option<Palette>,
    orientation: u8,
}

#[derive(Clone, Debug)]
struct Chunk {
    name: [u8; 4],
    data: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct SampleLayout {
    colour: ::png::ColorType,
    bits: usize,
}

impl SampleLayout {
    fn is_grey(self) -> bool {
        matches!(self.colour, ::png::ColorType::Grayscale | ::png::ColorType::GrayscaleAlpha)
    }
}

impl std::fmt::Display for SampleLayout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let is_indexed = self.colour == ::png::ColorType::Indexed;
        let name = if is_indexed { "indices" } else { LAYOUTS[self.colour.samples() - 1] };
        write!(f, "{}-bit {name}", self.bits)
    }
}

impl PngMetadata {
    fn find(&self, name: &[u8; 4]) -> Option<&[u8]> {
        self.chunks.iter().find(|chunk| chunk.name == *name).map(|chunk| &chunk.data[..])
    }
}
