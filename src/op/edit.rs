//! A chain of operations, and how it is applied.

use super::list::Op;
use crate::{Alpha, Kind, Region};

/// How a value is rounded into a 16-, 11- or 10-bit float.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// Toward zero, as in Direct3D.
    #[default]
    Zero,
    /// To the nearest, with ties to even.
    Nearest,
}

/// What a filter finds beyond the border of a surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edge {
    /// The nearest texel.
    #[default]
    Clamp,
    /// The opposite side, as in a texture that tiles.
    Wrap,
    /// The mirror image, which begins with the border's own texel.
    Mirror,
}

impl Edge {
    /// The texel that stands for this position on an axis of `length`.
    pub(crate) fn fold(self, position: i64, length: u32) -> u32 {
        let length = i64::from(length);
        (match self {
            Self::Clamp => position.clamp(0, length - 1),
            Self::Wrap => position.rem_euclid(length),
            Self::Mirror => position.rem_euclid(2 * length).min((-1 - position).rem_euclid(2 * length)),
        }) as u32
    }
}

/// A chain of operations, where it applies, and how its result is quantised.
///
/// The chain unpacks each texel once and packs it once. The default has no operations: a plain conversion.
///
/// ```
/// use texelkit::{Edit, Op, Region};
/// let edit = Edit::new([Op::Exposure(-1.0), Op::Saturation(1.2)]).in_region(Region::ALL.rect(0, 0, 64, 64));
/// assert_eq!(edit.ops.len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// The operations, in order.
    pub ops: Vec<Op>,
    /// The texels to write.
    pub region: Region,
    /// How small floats are rounded.
    pub rounding: Rounding,
    /// Whether colour channels are quantised with an 8×8 ordered dither instead.
    pub dither: bool,
    /// What filters find beyond the border.
    pub edge: Edge,
    /// What the source's alpha means to filters, blends and strokes. By default it is straight, unless an image is
    /// marked as premultiplied.
    pub alpha: Option<Alpha>,
    /// The column, row and layer of the target at which a conversion's result begins.
    pub landing: Option<[u32; 3]>,
    /// The kind of the format that the result ends in, where floats only carry it there.
    pub(crate) destined_for: Option<Kind>,
    /// How many of the first operations only decode the source, as a leading `SrgbToLinear` does by itself.
    pub(crate) decoding: usize,
}

// Checked here, since it must hold on targets that the tests do not run on.
const _: () = {
    const fn send_and_sync<T: Send + Sync>() {}
    send_and_sync::<Edit>();
};

impl Edit {
    /// These operations, over the whole image.
    pub fn new(ops: impl IntoIterator<Item = Op>) -> Self {
        Self { ops: ops.into_iter().collect(), ..Self::default() }
    }

    /// Limits the edit to a region.
    #[must_use]
    pub fn in_region(self, region: Region) -> Self {
        Self { region, ..self }
    }

    /// Sets how small floats are rounded.
    #[must_use]
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Turns dither on or off.
    #[must_use]
    pub fn with_dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// Sets what filters find beyond the border.
    #[must_use]
    pub fn with_edge(self, edge: Edge) -> Self {
        Self { edge, ..self }
    }

    /// Says what the source's alpha means.
    #[must_use]
    pub fn with_alpha(self, alpha: Alpha) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// Puts a conversion's result at this column, row and layer of a target that may be larger, as in an atlas.
    ///
    /// Only one mip is converted: the region's, or else the top one.
    #[must_use]
    pub fn landing_at(self, x: u32, y: u32, layer: u32) -> Self {
        Self { landing: Some([x, y, layer]), ..self }
    }
}
