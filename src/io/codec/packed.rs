//! An image's surfaces in an [`Encoding`].

use super::encoding::Encoding;
use crate::{Shape, io::Container};

/// A file's blocks or depth as they were read, so that a result can keep those that it has not changed.
pub struct Packed {
    pub encoding: Encoding,
    pub container: Container,
    pub shape: Shape,
    /// Whether the image has its texels as they are stored, and not flipped or swizzled.
    pub is_as_stored: bool,
    /// In an image's order.
    pub bytes: Vec<u8>,
}

impl Packed {
    pub fn surface(&self, mip: u32, layer: u32) -> &[u8] {
        &self.bytes[self.encoding.range(&self.shape, mip, layer..layer + 1)]
    }

    /// The same for the surface of an image, if the two have one there.
    pub fn surface_under(&self, shape: &Shape, mip: u32, layer: u32) -> Option<&[u8]> {
        (mip < self.shape.mips && self.shape.extent(mip) == shape.extent(mip)).then(|| self.surface(mip, layer))
    }
}

impl std::fmt::Debug for Packed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Packed({}, {})", self.encoding, self.shape)
    }
}

/// Each mip and layer, in an image's order.
pub fn surfaces(shape: Shape) -> impl Iterator<Item = (u32, u32)> {
    (0..shape.mips).flat_map(move |mip| (0..shape.extent(mip)[2]).map(move |layer| (mip, layer)))
}
