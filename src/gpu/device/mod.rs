//! The caller's device: making things on it, its failures, and what differs between versions of wgpu.

#[cfg(target_family = "wasm")]
mod browser;
pub mod context;
pub mod copies;
pub mod failure;
pub mod version;
