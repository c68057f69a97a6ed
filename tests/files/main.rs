//! Files, and the command.

mod assembling;
mod bad_input;
mod batches;
mod block_samples;
mod blocks;
mod building;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod dds;
mod depth;
mod editing;
mod filtering;
mod hdr;
mod in_place;
mod keeping;
mod ktx2;
#[cfg(target_os = "linux")]
mod linux;
mod notes;
mod pictures;
mod reading;
mod recipe;
mod support;
mod video;
mod writing;

use support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn texelkit() -> std::path::PathBuf {
    env!("CARGO_BIN_EXE_texelkit").into()
}
