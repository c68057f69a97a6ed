//! What an edit is, and what each operation is lowered to.
//!
//! `list.rs` has every operation, and `family/` has each one's spelling, help, checks and lowering.

#![cfg_attr(
    not(all(feature = "cpu", feature = "_kernels")),
    allow(dead_code, unused_imports, reason = "each device needs only a part of the lowering")
)]

#[cfg(feature = "effects")]
pub(crate) mod bound_effect;
mod check;
pub(crate) mod dab_grid;
mod domain;
mod edit;
pub(crate) mod family;
pub(crate) mod gather;
mod instruction;
mod list;
mod lowering;
pub(crate) mod lut;
mod paint;
pub(crate) mod parameters;
mod parse;
pub(crate) mod planes;
mod primitive;
mod span;
mod spelling;
pub(crate) mod spline;
mod surface;
pub(crate) mod taps;
pub(crate) mod texture_value;

pub(crate) use domain::Domain;
pub use edit::{Edge, Edit, Rounding};
pub(crate) use family::curve::{HLG_PEAK, PQ_PEAK};
pub(crate) use instruction::{BlendSampling, BlendStep, Compositing, Instruction, StrokeStep};
pub use list::{Axis, Filter, Op, Rotation, Swizzle, Tonemap};
pub(crate) use lowering::{Lowering, Scope, StepContext};
pub use lut::Lut;
pub(crate) use paint::GLOW;
pub use paint::{Blend, BlendMode, Dab, Stroke};
pub(crate) use primitive::{Call, Primitive, Window, WindowCall, WindowFilter};
pub(crate) use span::{Area, Span};
pub use spelling::{Files, Spelling};
pub(crate) use surface::Surface;
pub use texture_value::TextureValue;
