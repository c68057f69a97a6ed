//! What differs between versions of wgpu, and what a driver or a back end needs differently.

#[cfg(target_family = "wasm")]
mod browser;
pub mod compile_result;
pub mod gl_barrier;
pub mod gl_mips;
pub mod uav_barrier;
pub mod version;
pub mod workarounds;
