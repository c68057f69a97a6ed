//! Editing and converting textures on wgpu.
//!
//! A renderer makes one [`Editor`] and records into its own encoders. A program that only has an
//! [`Image`](crate::Image) uses [`Gpu`], which opens a device and blocks.

#[cfg(not(target_family = "wasm"))]
mod blocking;
mod context;
mod editor;
mod engine;
mod failure;
mod gl_barrier;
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

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::Editor;
pub use readback::Readback;
pub use route::Route;
pub use texture::Texture;

use crate::wgpu;
