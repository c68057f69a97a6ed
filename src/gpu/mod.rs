//! Compiled once for each version of wgpu, so it reaches its own parts and `wgpu` only through `super`.

mod abilities;
#[cfg(not(target_family = "wasm"))]
mod blocking;
mod context;
mod editor;
mod engine;
mod failure;
mod formats;
mod gl_barrier;
mod gl_mips;
mod kernel;
#[cfg(feature = "effects")]
mod parameters;
mod pass;
mod readback;
mod route;
mod scratch;
mod script;
mod stored;
#[cfg(not(target_family = "wasm"))]
mod streaming;
mod texture;
mod tiles;
mod version;

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::{Editor, Timed};
pub use formats::{from_wgpu, to_wgpu};
pub use readback::Readback;
pub use route::Route;
pub use texture::Texture;

use super::{since_30, since_31, wgpu, with_vulkan};
