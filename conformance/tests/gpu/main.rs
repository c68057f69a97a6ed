//! The GPU's tests that are slow or need a stand-in for the driver, on whichever adapter the environment selects.

#[path = "../../../tests/gpu/calls.rs"]
mod calls;
mod chains;
mod command;
#[path = "../../../tests/common/mod.rs"]
mod common;
mod dispatches;
#[cfg(target_os = "linux")]
mod faults;
#[cfg(target_os = "linux")]
mod recorded;
#[path = "../../../tests/gpu/support.rs"]
mod support;
mod sweeps;
mod threads;
#[path = "../../../tests/gpu/wrapping.rs"]
mod wrapping;

use conformance::texelkit;
use support::*;
use texelkit::gpu31 as api;

macro_rules! descriptor {
    ($($field:ident: $value:expr,)*) => { $crate::api::wgpu::TextureDescriptor { $($field: $value,)* texture_binding_view_dimension: None } };
}
use descriptor;

#[cfg(target_os = "linux")]
const VERSION: u32 = 31;
