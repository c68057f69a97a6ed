//! What an edit is.

#[cfg(feature = "effects")]
pub(crate) mod bound_effect;
mod domain;
mod edit;
mod family;
mod list;
mod plan;
#[cfg_attr(
    not(any(feature = "cpu", feature = "_kernels")),
    allow(dead_code, reason = "the reference needs no lowering")
)]
mod primitive;
mod rule;
mod spelling;
mod variants;

#[cfg(all(feature = "effects", feature = "_kernels"))]
pub(crate) use bound_effect::BoundEffect;
pub(crate) use domain::Domain;
pub use edit::{Edit, Rounding};
pub(crate) use plan::{Plan, Step};
#[cfg(feature = "cpu")]
pub(crate) use primitive::Instruction;
#[cfg(any(feature = "cpu", feature = "_kernels"))]
pub(crate) use primitive::Primitive;
pub use spelling::Spelling;
pub use variants::{Op, Swizzle, Tonemap};
