//! From a checked edit to its list of commands. `conversion` is the way in for textures, and `streaming` for images in memory.

pub mod conversion;
#[cfg(not(target_family = "wasm"))]
pub mod mip_batches;
pub mod mips;
pub mod parameters;
pub mod pass;
mod stage_sizes;
pub mod stages;
#[cfg(not(target_family = "wasm"))]
pub mod streaming;
pub mod tasks;
#[cfg(not(target_family = "wasm"))]
pub mod transfer;
