//! Runs a list of commands on wgpu. `resources` finds what the list names, and `recording` puts its commands into an encoder.
//!
//! The other files have what the `engine` keeps from one call to the next.

mod compile_result;
mod drawing;
pub mod engine;
mod gl_barrier;
mod gl_mips;
mod jobs;
mod pictures;
mod pipeline_cache;
mod pool;
pub mod readback_tile;
pub mod recording;
pub mod resources;
mod scratch;
mod srgb_tables;
#[cfg(not(target_family = "wasm"))]
pub mod streaming;
