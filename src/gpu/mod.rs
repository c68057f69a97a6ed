//! Compiled once for each version of wgpu, so it reaches its own parts and `wgpu` only through `super`.
//!
//! The files here are the public types. They get a list from `crate::commands`, and `exec/` records it. `texture/` makes and wraps
//! textures, and `device/` has the caller's device.

#[cfg(not(target_family = "wasm"))]
mod blocking;
mod device;
mod editor;
mod exec;
mod history;
mod measure;
mod readback;
mod texture;
mod video;

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::{Editor, Timed};
pub use history::History;
pub use measure::Measurement;
pub use readback::Readback;
pub use texture::{
    Texture,
    formats::{from_wgpu, to_wgpu},
    route::Route,
};
pub use video::VideoTexture;

use super::{since_30, since_31, wgpu, with_dx12, with_vulkan};
