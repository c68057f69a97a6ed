//! What a recipe tells of its result.

use super::colour::Curve;
use crate::{
    Format, Meaning, Shape,
    io::{Encoding, Note},
    reference::Difference,
};

/// What a recipe made, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The result's shape.
    pub shape: Shape,
    /// Its format.
    pub format: Format,
    /// The blocks, depth or video that the file stores that as.
    pub encoding: Option<Encoding>,
    /// What its numbers mean.
    pub meaning: Meaning,
    /// The device that did the work, as it [describes](crate::Device::describe) itself.
    pub device: String,
    /// What was done about transfer curves.
    pub curve: Curve,
    /// How far it is from the reference's result, if the recipe asked to verify.
    pub difference: Option<Difference>,
    /// The reader's notes, the recipe's and the writer's.
    pub notes: Vec<Note>,
    /// Whether the meaning is known, and not only assumed.
    pub(super) is_stated: bool,
}
