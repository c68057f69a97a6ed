//! Compiled once for each version of wgpu, so it reaches its own parts and `wgpu` only through `super`.

#[cfg(not(target_family = "wasm"))]
mod blocking;
#[cfg(target_family = "wasm")]
mod browser;
mod capabilities;
mod command;
mod command_list;
mod context;
mod conversion;
mod editor;
mod engine;
mod failure;
mod formats;
mod gl_barrier;
mod gl_mips;
mod history;
mod kernel;
mod measure;
#[cfg(not(target_family = "wasm"))]
mod mip_batches;
mod mips;
mod parameters;
mod pass;
mod readback;
mod route;
mod scratch;
mod stage_sizes;
mod stages;
mod stored;
#[cfg(not(target_family = "wasm"))]
mod streaming;
mod tasks;
mod texture;
mod tiles;
#[cfg(not(target_family = "wasm"))]
mod transfer;
mod uav_barrier;
mod version;
mod video;
mod workarounds;

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::{Editor, Timed};
pub use formats::{from_wgpu, to_wgpu};
pub use history::History;
pub use measure::Measurement;
pub use readback::Readback;
pub use route::Route;
pub use texture::Texture;
pub use video::VideoTexture;

use super::{since_30, since_31, wgpu, with_dx12, with_vulkan};
