//! The modules of `tests/core` that do arithmetic, and the CPU path's sweeps.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/core/cpu.rs"]
mod cpu;
#[path = "../../tests/core/editing.rs"]
mod editing;
#[path = "../../tests/core/filters.rs"]
mod filters;
#[path = "../../tests/core/hdr.rs"]
mod hdr;
#[path = "../../tests/core/instruction_sets.rs"]
mod instruction_sets;
#[path = "../../tests/core/operations.rs"]
mod operations;
#[path = "../../conformance/tests/cpu/sweeps.rs"]
mod sweeps;
#[path = "../../tests/core/video.rs"]
mod video;

#[cfg(target_arch = "aarch64")]
#[test]
fn neon_is_what_runs() {
    assert_eq!(texelkit::cpu::Cpu::new().name(), "NEON");
}
