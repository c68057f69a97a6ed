//! Where the tests find the checkout and the command.

use std::{env, path::PathBuf};

/// The folder of the `texelkit` package.
pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The command, which `cargo build` has to have built: Cargo does not build one package's program for another's tests.
pub fn texelkit() -> PathBuf {
    let test_program = env::current_exe().unwrap();
    let profile_folder = test_program.ancestors().nth(2).unwrap();
    let command = profile_folder.join("texelkit").with_extension(env::consts::EXE_EXTENSION);
    assert!(command.exists(), "{} is missing: run `cargo build` first", command.display());
    command
}
