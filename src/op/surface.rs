use crate::{
    Shape,
    image::{Block, Rect},
};

/// The surface that a step works on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    pub extent: [u32; 2],
    /// The extent of the region's first mip, in which operations count their texels.
    pub base: [u32; 2],
    /// How many mips below that one it is.
    pub halvings: u32,
    /// The texels to write.
    pub region: Rect,
}

impl Surface {
    pub fn new(shape: &Shape, first_mip: u32, block: Block) -> Self {
        let [extent, base] =
            [block.mip, first_mip].map(|mip| shape.extent(mip)).map(|[width, height, _]| [width, height]);
        Self { extent, base, halvings: block.mip - first_mip, region: block.rect() }
    }

    /// All of a surface that has no mips above it.
    pub fn whole(extent: [u32; 2]) -> Self {
        Self { extent, base: extent, halvings: 0, region: Rect::whole(extent) }
    }

    pub fn transposed(self) -> Self {
        let [extent, base] = [self.extent, self.base].map(|[width, height]| [height, width]);
        Self { extent, base, region: Rect::whole(extent), ..self }
    }

    /// A length in this mip's texels.
    pub fn length(&self, in_base: f64) -> f64 {
        in_base / f64::from(self.halvings).exp2()
    }

    /// A point in this mip's texels.
    pub fn point(&self, in_base: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| (f64::from(in_base[axis]) * f64::from(self.extent[axis]) / f64::from(self.base[axis])) as f32)
    }

    /// How many of the base's texels one here stands for along an axis, and how many of them a blend looks at.
    pub fn footprint(&self) -> (u32, u32) {
        let stride = 1 << self.halvings.min(30);
        (stride, stride.min(8))
    }
}
