//! The GPU against the reference, on whichever adapter the environment selects. `tests/run` selects each driver in turn.

mod blocks;
mod calls;
mod chains;
mod command;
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
mod library;
mod manners;
mod mips;
#[path = "../../src/bin/texelkit/verify/probe.rs"]
mod probe;
#[cfg(target_os = "linux")]
mod recorded;
mod routes;
mod shapes;
mod support;
mod threads;
mod video;
mod views;

use support::*;
use texelkit::gpu31 as api;

macro_rules! descriptor {
    ($($field:ident: $value:expr,)*) => { $crate::api::wgpu::TextureDescriptor { $($field: $value,)* texture_binding_view_dimension: None } };
}
use descriptor;

const VERSION: u32 = 31;
