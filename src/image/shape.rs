use std::fmt;

use crate::{Error, Result};

/// The kind of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    /// A row, or an array of rows.
    D1,
    /// A picture, or an array of pictures.
    D2,
    /// Six square faces (+X, −X, +Y, −Y, +Z, −Z), or an array of such sets.
    Cube,
    /// A volume.
    D3,
}

/// The extent, layers and mips of an image or texture.
///
/// ```
/// use texelkit::Shape;
/// let shape = Shape::d2(640, 480).with_layers(3).with_all_mips();
/// assert_eq!(shape.mips, 10);
/// assert_eq!(shape.extent(6), [10, 7, 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shape {
    /// The kind of texture.
    pub dimension: Dimension,
    /// The width of the top mip.
    pub width: u32,
    /// The height of the top mip.
    pub height: u32,
    /// Array layers, six for each cube; in a volume, the depth of the top mip.
    pub layers: u32,
    /// The number of mip levels.
    pub mips: u32,
}

impl Shape {
    /// One row.
    pub const fn d1(width: u32) -> Self {
        Self { dimension: Dimension::D1, ..Self::d2(width, 1) }
    }

    /// One picture.
    pub const fn d2(width: u32, height: u32) -> Self {
        Self { dimension: Dimension::D2, width, height, layers: 1, mips: 1 }
    }

    /// One cube: six layers.
    pub const fn cube(size: u32) -> Self {
        Self { dimension: Dimension::Cube, layers: 6, ..Self::d2(size, size) }
    }

    /// A volume.
    pub const fn d3(width: u32, height: u32, depth: u32) -> Self {
        Self { dimension: Dimension::D3, layers: depth, ..Self::d2(width, height) }
    }

    /// The same shape with this many layers.
    pub const fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// The same shape with this many mips.
    pub const fn with_mips(self, mips: u32) -> Self {
        Self { mips, ..self }
    }

    /// The same shape with mips down to one texel.
    pub fn with_all_mips(self) -> Self {
        let depth: u32 = if self.dimension == Dimension::D3 { self.layers } else { 1 };
        self.with_mips(self.width.max(self.height).max(depth).max(1).ilog2() + 1)
    }

    /// The width, height, and layers or depth of a mip.
    pub fn extent(&self, mip: u32) -> [u32; 3] {
        let shrink = |size: u32| size.checked_shr(mip).unwrap_or(0).max(1);
        let layers = if self.dimension == Dimension::D3 { shrink(self.layers) } else { self.layers };
        [shrink(self.width), shrink(self.height), layers]
    }

    /// The texels in all mips and layers, or `u64::MAX` if there are more.
    pub fn texels(&self) -> u64 {
        (0..self.mips.min(32)).map(|mip| self.texels_in(mip)).fold(0, u64::saturating_add)
    }

    /// The shape of one mip by itself.
    pub(crate) fn of_mip(&self, mip: u32) -> Self {
        let [width, height, layers] = self.extent(mip);
        Self { width, height, layers, mips: 1, ..*self }
    }

    pub(crate) fn texels_in(&self, mip: u32) -> u64 {
        self.extent(mip).into_iter().map(u64::from).fold(1, u64::saturating_mul)
    }

    /// Whether each texel of the next mip covers just two of this one's across and down, and one or two slices.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub(crate) fn halves_evenly(&self, mip: u32) -> bool {
        let [width, height, layers] = self.extent(mip);
        width.is_multiple_of(2)
            && height.is_multiple_of(2)
            && (layers.is_multiple_of(2) || layers == self.extent(mip + 1)[2])
    }

    pub(crate) fn check(&self) -> Result<()> {
        let most_mips = self.with_all_mips().mips;
        let fault = match self.dimension {
            _ if self.width == 0 || self.height == 0 || self.layers == 0 => "no size may be 0".into(),
            _ if !(1..=most_mips).contains(&self.mips) => format!("this size has from 1 to {most_mips} mips"),
            Dimension::D1 if self.height != 1 => "a 1D image has height 1".into(),
            Dimension::Cube if self.width != self.height => "a cube's faces are square".into(),
            Dimension::Cube if !self.layers.is_multiple_of(6) => "cubes have six layers each".into(),
            _ => return Ok(()),
        };
        Err(Error::Shape(format!("impossible shape ({self}): {fault}")))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, layers, mips, .. } = *self;
        match self.dimension {
            Dimension::D1 => write!(f, "{width} (1D)")?,
            Dimension::D2 => write!(f, "{width}x{height}")?,
            Dimension::Cube => write!(f, "{width}x{height} cube")?,
            Dimension::D3 => write!(f, "{width}x{height}x{layers}")?,
        }
        if layers != 1 && self.dimension != Dimension::D3 {
            write!(f, ", {layers} layers")?;
        }
        if mips != 1 { write!(f, ", {mips} mips") } else { Ok(()) }
    }
}
