//! Compiled once for each version of wgpu, so it reaches its own parts and `wgpu` only through `super`.
//!
//! The files here are the public types, and the folders have what those are made of.

#[cfg(not(target_family = "wasm"))]
mod blocking;
mod compat;
mod editor;
mod exec;
mod history;
mod kernel;
mod measure;
mod readback;
mod route;
mod runtime;
mod texture;
mod video;

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::{Editor, Timed};
pub use history::History;
pub use measure::Measurement;
pub use readback::Readback;
pub use route::Route;
pub use texture::{
    Texture,
    formats::{from_wgpu, to_wgpu},
};
pub use video::VideoTexture;

use super::{since_30, since_31, wgpu, with_dx12, with_vulkan};
