//! From a schedule to a list of commands, which are plain values. No wgpu is in it, so it is compiled once and tested alone.
//!
//! A [`Builder`] adds to the list. `edit` is its way in, and `mips` and `measure` have its other jobs. `program` says what a kernel
//! computes, `route` how it reaches a texture, and `staging` moves tiles through the scratch buffer where it cannot.

#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports, reason = "only `Gpu` works on images in memory"))]

mod builder;
mod edit;
#[cfg(not(target_family = "wasm"))]
mod image;
mod list;
mod measure;
#[cfg(not(target_family = "wasm"))]
mod mip_batch;
mod mips;
mod program;
pub mod route;
mod stage_sizes;
mod stages;
pub mod staging;
mod table_cache;
mod task;
#[cfg(all(test, feature = "effects"))]
mod tests;
pub mod texture;
pub mod tiles;
mod workarounds;
mod workload;

pub use builder::{Builder, DeviceInfo};
pub use list::{Binding, Buffer, Command, CommandList, Dispatch, check_command_buffers, command_buffers, passes};
pub use program::{foreign_picture, of_picture};
pub use route::Endpoint;
pub use table_cache::TableCache;
pub use task::{Arguments, TextureArgument};
pub use workarounds::{Driver, Workarounds};
