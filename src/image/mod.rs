//! Texels in memory, with their extent, mips and layers.

#[cfg(feature = "image")]
mod buffers;
pub(crate) mod hdr;
mod meaning;
mod memory;
mod mips;
mod primaries;
#[cfg_attr(not(feature = "_kernels"), allow(dead_code, reason = "only the GPU uses all of it"))]
mod rect;
mod region;
mod shape;
#[cfg(target_endian = "little")]
mod typed;

use std::{fmt, ops::Range};

pub use meaning::{Alpha, Content, Meaning, Primaries, Transfer};
pub(crate) use memory::zeroed_bytes;
pub use mips::MipAlpha;
#[cfg(feature = "cpu")]
pub(crate) use mips::axis_taps;
pub(crate) use primaries::between_primaries;
pub(crate) use rect::Rect;
pub(crate) use region::Block;
pub use region::Region;
pub use shape::{Dimension, Shape};
#[cfg(target_endian = "little")]
pub use typed::Texel;

use crate::{Error, Format, Result, format::load_texel};

/// Texels in memory.
///
/// The bytes are tightly packed: mip after mip from the largest, each holding its layers or slices in order, each of
/// those holding its rows from the top.
///
/// ```
/// use texelkit::{Format, Image, Shape};
/// let image = Image::new(Format::R8G8_UNORM, Shape::d2(2, 1), vec![1, 2, 3, 4])?;
/// assert_eq!(image.texels().collect::<Vec<u128>>(), [0x0201, 0x0403]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    format: Format,
    shape: Shape,
    premultiplied: bool,
    data: Vec<u8>,
}

impl Image {
    /// An image over these bytes, which must be exactly as many as the shape needs.
    pub fn new(format: Format, shape: Shape, data: Vec<u8>) -> Result<Self> {
        let needed = byte_count(format, &shape)?;
        if data.len() as u64 != needed {
            return Err(Error::Shape(format!("{shape} in {format} is {needed} bytes, but {} were given", data.len())));
        }
        Ok(Self { format, shape, premultiplied: false, data })
    }

    /// An image whose bits are all zero.
    pub fn zeroed(format: Format, shape: Shape) -> Result<Self> {
        Self::new(format, shape, zeroed_bytes(byte_count(format, &shape)?)?)
    }

    /// The format of the texels.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The extent, layers and mips.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Whether the colour is marked as multiplied by alpha.
    pub fn premultiplied(&self) -> bool {
        self.premultiplied
    }

    /// Sets the mark, and changes no texel. [`Op::Premultiply`](crate::Op::Premultiply) changes both.
    #[must_use]
    pub fn with_premultiplied(self, premultiplied: bool) -> Self {
        Self { premultiplied, ..self }
    }

    pub(crate) fn set_premultiplied(&mut self, premultiplied: bool) {
        self.premultiplied = premultiplied;
    }

    /// All the bytes.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// All the bytes, to change.
    pub fn data_mut(&mut self) -> &mut [u8] {
        &mut self.data
    }

    /// Gives up the bytes.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }

    /// The bytes of one mip, with all its layers.
    pub fn mip(&self, mip: u32) -> Option<&[u8]> {
        (mip < self.shape.mips).then(|| &self.data[self.mip_range(mip)])
    }

    /// Each texel as a little-endian number, in storage order.
    pub fn texels(&self) -> impl ExactSizeIterator<Item = u128> {
        self.data.chunks_exact(self.format.bytes()).map(load_texel)
    }

    /// Reads the same bits as another format of the same size.
    pub fn reinterpret(&mut self, format: Format) -> Result<()> {
        self.format.check_same_size(format)?;
        self.format = format;
        Ok(())
    }

    /// A copy of one layer, face or slice of one mip, as a flat picture.
    pub fn surface(&self, mip: u32, layer: u32) -> Result<Self> {
        Region::ALL.mip(mip).blocks(&self.shape)?;
        let [width, height, layers] = self.shape.extent(mip);
        if layer >= layers {
            return Err(Error::Region(format!("there is no layer or slice {layer}: the last is {}", layers - 1)));
        }
        let mut surface = Self::zeroed(self.format, Shape::d2(width, height))?;
        surface.data.copy_from_slice(&self.data[self.layers_range(mip, layer..layer + 1)]);
        Ok(surface.with_premultiplied(self.premultiplied))
    }

    /// Where a texel starts in the bytes.
    pub(crate) fn offset(&self, mip: u32, [x, y, z]: [u32; 3]) -> usize {
        let [width, height, _] = self.shape.extent(mip).map(|size| size as usize);
        let above = self.shape.with_mips(mip).texels() as usize;
        (above + (z as usize * height + y as usize) * width + x as usize) * self.format.bytes()
    }

    pub(crate) fn layers_range(&self, mip: u32, layers: Range<u32>) -> Range<usize> {
        self.offset(mip, [0, 0, layers.start])..self.offset(mip, [0, 0, layers.end])
    }

    pub(crate) fn mip_range(&self, mip: u32) -> Range<usize> {
        self.layers_range(mip, 0..self.shape.extent(mip)[2])
    }

    /// Fills a block from its tightly packed rows.
    #[cfg(feature = "cpu")]
    pub(crate) fn put_block(&mut self, block: Block, bytes: &[u8]) {
        for (start, row) in block.rows().zip(bytes.chunks_exact(block.size[0] as usize * self.format.bytes())) {
            let range = self.row_range(block.mip, start, block.size[0]);
            self.data[range].copy_from_slice(row);
        }
    }

    pub(crate) fn row_range(&self, mip: u32, start: [u32; 3], width: u32) -> Range<usize> {
        let offset = self.offset(mip, start);
        offset..offset + width as usize * self.format.bytes()
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}, {}{})", self.format, self.shape, if self.premultiplied { ", premultiplied" } else { "" })
    }
}

fn byte_count(format: Format, shape: &Shape) -> Result<u64> {
    shape.check()?;
    Ok(shape.texels().saturating_mul(format.bytes() as u64))
}
