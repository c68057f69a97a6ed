//! The GPU against the reference, on whichever adapter the environment selects.

mod blocks;
mod calls;
#[path = "../common/mod.rs"]
mod common;
mod editing;
mod effects;
mod engines;
mod history;
mod images;
mod library;
mod manners;
mod mips;
#[path = "../../src/bin/texelkit/verify/probe.rs"]
mod probe;
mod routes;
mod shapes;
mod support;
mod video;
mod views;
mod wrapping;

use support::*;
use texelkit::gpu31 as api;

macro_rules! descriptor {
    ($($field:ident: $value:expr,)*) => { $crate::api::wgpu::TextureDescriptor { $($field: $value,)* texture_binding_view_dimension: None } };
}
use descriptor;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const VERSION: u32 = 31;
