//! Our files in other projects' readers, and theirs in ours.

#[path = "../../../tests/files/block_samples.rs"]
mod block_samples;
#[path = "../../../tests/files/building.rs"]
mod building;
#[path = "../../../tests/common/mod.rs"]
mod common;
mod corpus;
mod dds;
mod pictures;
mod pillow;
#[path = "../../../tests/files/support.rs"]
mod support;
mod video;

use conformance::{ROOT, texelkit};
use support::*;
