//! The CPU path's long sweeps against the reference.

#[path = "../../../tests/common/mod.rs"]
mod common;
#[path = "../../../tests/core/instruction_sets.rs"]
mod instruction_sets;
mod sweeps;
