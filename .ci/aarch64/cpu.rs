//! The modules of `tests/core` that do arithmetic.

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
#[path = "../../tests/core/operations.rs"]
mod operations;
#[path = "../../tests/core/video.rs"]
mod video;

#[cfg(target_arch = "aarch64")]
#[test]
fn neon_is_what_runs() {
    assert_eq!(texelkit::cpu::Cpu::new().name(), "NEON");
}
