//! The home of each operation: its spelling, help, checks and lowering, and any arithmetic of its own.

pub(super) mod alpha;
pub(super) mod channel;
pub(crate) mod colour;
pub(super) mod curve;
#[cfg(feature = "effects")]
pub(super) mod effect;
pub(super) mod filter;
pub(super) mod geometry;
mod integer;
pub(super) mod normal;
pub(super) mod paint;
pub(super) mod tone;
pub(super) mod tonemap;
