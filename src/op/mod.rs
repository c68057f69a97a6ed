//! What an edit is.

#![cfg_attr(
    not(all(feature = "cpu", feature = "_kernels")),
    allow(dead_code, unused_imports, reason = "each device needs only a part of the lowering")
)]

mod bands;
#[cfg(feature = "effects")]
pub(crate) mod bound_effect;
pub(crate) mod cells;
mod domain;
mod edit;
mod family;
mod frame;
pub(crate) mod gather;
mod list;
pub(crate) mod lut;
mod paint;
mod parts;
mod plan;
mod primitive;
mod rule;
mod span;
mod spelling;
pub(crate) mod spline;
pub(crate) mod taps;
pub(crate) mod texture_value;
mod variants;

pub(crate) use bands::Band;
pub(crate) use domain::Domain;
pub use edit::{Edge, Edit, Rounding};
pub(crate) use family::curve::{HLG_PEAK, PQ_PEAK};
pub(crate) use frame::Frame;
pub use lut::Lut;
pub(crate) use paint::GLOW;
pub use paint::{Blend, BlendMode, Dab, Stroke};
pub(crate) use parts::Part;
pub(crate) use plan::{Plan, Step};
pub(crate) use primitive::{Compositing, Instruction, Lanes, Payload, Primitive};
pub(crate) use rule::Scope;
pub(crate) use span::{Area, Span};
pub use spelling::{Files, Spelling};
pub use texture_value::TextureValue;
pub use variants::{Axis, Filter, Op, Rotation, Swizzle, Tonemap};
