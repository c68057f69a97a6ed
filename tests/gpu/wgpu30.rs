//! The tests of `main.rs` on wgpu 30, but for those of the command and the WGSL library.

mod calls;
#[path = "../common/mod.rs"]
mod common;
mod dispatches;
mod editing;
mod effects;
mod engines;
#[cfg(target_os = "linux")]
mod faults;
mod history;
mod images;
mod manners;
mod mips;
#[cfg(target_os = "linux")]
mod recorded;
mod routes;
mod shapes;
mod support;
mod threads;
mod video;
mod views;

use support::*;
use texelkit::gpu30 as api;

macro_rules! descriptor {
    ($($field:ident: $value:expr,)*) => { $crate::api::wgpu::TextureDescriptor { $($field: $value,)*  } };
}
use descriptor;

const VERSION: u32 = 30;
