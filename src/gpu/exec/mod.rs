//! Runs a list of commands on wgpu. `executor` gives each command what it names, and `recording` puts them into an encoder.
//!
//! The other files have what the `engine` keeps from one call to the next.

mod compile_result;
mod drawing;
pub mod engine;
pub mod executor;
mod gl_barrier;
mod gl_mips;
mod jobs;
mod pictures;
mod pipeline_cache;
mod pool;
pub mod recording;
mod scratch;
mod srgb_tables;
#[cfg(not(target_family = "wasm"))]
pub mod streaming;
