//! A chain of operations, and how it is applied.

use super::variants::Op;
use crate::Region;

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
}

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
}
