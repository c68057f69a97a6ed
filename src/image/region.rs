use std::ops::Range;

use super::rect::Rect;
use crate::{Error, Result, Shape};

/// The part of an image or texture that an edit touches. The default is everything.
///
/// With a mip, the rectangle and a volume's slices count in that mip's texels. Without one they count in the top mip's,
/// and each smaller mip is edited over the texels that cover the same area.
///
/// ```
/// let corner = texelkit::Region::ALL.mip(0).layers(2..4).rect(0, 0, 16, 16);
/// # assert_ne!(corner, texelkit::Region::default());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    mip: Option<u32>,
    layers: Option<Range<u32>>,
    rect: Option<[u32; 4]>,
}

/// A box of texels in one mip. The third axis counts layers, or a volume's slices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub mip: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    /// Every texel of every mip and layer.
    pub const ALL: Self = Self { mip: None, layers: None, rect: None };

    /// Narrows the region to one mip.
    #[must_use]
    pub fn mip(self, mip: u32) -> Self {
        Self { mip: Some(mip), ..self }
    }

    /// Narrows the region to these array layers, cube faces or volume slices.
    #[must_use]
    pub fn layers(self, layers: Range<u32>) -> Self {
        Self { layers: Some(layers), ..self }
    }

    /// Narrows the region to a rectangle.
    #[must_use]
    pub fn rect(self, x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { rect: Some([x, y, width, height]), ..self }
    }

    pub(crate) fn has_rect(&self) -> bool {
        self.rect.is_some()
    }

    /// The mip whose texels it counts in.
    pub(crate) fn first_mip(&self) -> u32 {
        self.mip.unwrap_or(0)
    }

    /// The region's box in each mip that it touches. An empty region has none.
    pub(crate) fn blocks(&self, shape: &Shape) -> Result<Vec<Block>> {
        let base = self.first_mip();
        if base >= shape.mips {
            return Err(Error::Region(format!("there is no mip {base}: the last is {}", shape.mips - 1)));
        }
        let extent = shape.extent(base);
        let [x, y, width, height] = self.rect.unwrap_or([0, 0, extent[0], extent[1]]);
        if u64::from(x) + u64::from(width) > extent[0].into() || u64::from(y) + u64::from(height) > extent[1].into() {
            let [full_width, full_height, _] = extent;
            return Err(Error::Region(format!(
                "the rectangle {width}x{height} at {x},{y} leaves mip {base}, which is {full_width}x{full_height}"
            )));
        }
        let layers = self.layers.clone().unwrap_or(0..extent[2]);
        if layers.start > layers.end || layers.end > extent[2] {
            return Err(Error::Region(format!("layers {layers:?} are not within 0..{}", extent[2])));
        }
        let spans = [x..x + width, y..y + height, layers];
        if spans.iter().any(Range::is_empty) {
            return Ok(Vec::new());
        }
        let first = Block {
            mip: base,
            origin: spans.each_ref().map(|span| span.start),
            size: spans.map(|span| span.end - span.start),
        };
        Ok((base..self.mip.map_or(shape.mips, |mip| mip + 1)).map(|mip| first.in_mip(shape, mip)).collect())
    }
}

/// The texels of an axis `to` long that overlap `span` on an axis `from` long.
pub(crate) fn rescale(span: &Range<u32>, from: u32, to: u32) -> Range<u32> {
    let scaled = |edge: u32| u64::from(edge) * u64::from(to);
    (scaled(span.start) / u64::from(from)) as u32..scaled(span.end).div_ceil(from.into()) as u32
}

impl Block {
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub fn texels(self) -> u64 {
        self.size.map(u64::from).into_iter().product()
    }

    pub fn rect(&self) -> Rect {
        Rect::new([self.origin[0], self.origin[1]], [self.size[0], self.size[1]])
    }

    pub fn layers(&self) -> Range<u32> {
        self.origin[2]..self.origin[2] + self.size[2]
    }

    /// The texels of another mip that overlap it.
    pub fn in_mip(self, shape: &Shape, mip: u32) -> Self {
        let from = shape.extent(self.mip);
        let to = shape.extent(mip);
        let spans = [0, 1, 2]
            .map(|axis| rescale(&(self.origin[axis]..self.origin[axis] + self.size[axis]), from[axis], to[axis]));
        Self { mip, origin: spans.each_ref().map(|span| span.start), size: spans.map(|span| span.end - span.start) }
    }

    /// Another rectangle of the same layers.
    pub fn with_rect(self, rect: Rect) -> Self {
        let [x, y] = rect.start;
        let [width, height] = rect.size();
        Self { mip: self.mip, origin: [x, y, self.origin[2]], size: [width, height, self.size[2]] }
    }

    /// The same rectangle of one layer.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub fn in_layer(mut self, layer: u32) -> Self {
        self.origin[2] = layer;
        self.size[2] = 1;
        self
    }

    /// The position of each row's first texel.
    pub fn rows(&self) -> impl Iterator<Item = [u32; 3]> + use<> {
        let Self { origin: [x, top, front], size: [_, height, depth], .. } = *self;
        (front..front + depth).flat_map(move |z| (top..top + height).map(move |y| [x, y, z]))
    }
}
