//! The GPU's tests, quick and slow, on wgpu 29, but for those of the command, the seeded chains and the WGSL library.

#[path = "../../../tests/gpu/calls.rs"]
mod calls;
#[path = "../../../tests/common/mod.rs"]
mod common;
mod dispatches;
#[path = "../../../tests/gpu/editing.rs"]
mod editing;
#[path = "../../../tests/gpu/effects.rs"]
mod effects;
#[path = "../../../tests/gpu/engines.rs"]
mod engines;
#[cfg(target_os = "linux")]
mod faults;
#[path = "../../../tests/gpu/history.rs"]
mod history;
#[path = "../../../tests/gpu/images.rs"]
mod images;
#[path = "../../../tests/gpu/manners.rs"]
mod manners;
#[path = "../../../tests/gpu/mips.rs"]
mod mips;
#[cfg(target_os = "linux")]
mod recorded;
#[path = "../../../tests/gpu/routes.rs"]
mod routes;
#[path = "../../../tests/gpu/shapes.rs"]
mod shapes;
#[path = "../../../tests/gpu/support.rs"]
mod support;
mod sweeps;
mod threads;
#[path = "../../../tests/gpu/video.rs"]
mod video;
#[path = "../../../tests/gpu/views.rs"]
mod views;
#[path = "../../../tests/gpu/wrapping.rs"]
mod wrapping;

use conformance::ROOT;
use support::*;
use texelkit::gpu29 as api;

macro_rules! descriptor {
    ($($field:ident: $value:expr,)*) => { $crate::api::wgpu::TextureDescriptor { $($field: $value,)*  } };
}
use descriptor;

const VERSION: u32 = 29;
