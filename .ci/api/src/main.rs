//! `api-recorder CRATE.json` prints Rust code that uses all of a crate's public API, as tightly as a program could.
//!
//! Whether a later version still compiles with it is then for the compiler to say, which does not care where an item is
//! defined, what its parameters are called or whether the docs show it.

mod names;
mod syntax;
mod uses;

use std::{env, error::Error, fs};

use rustdoc_types::{Crate, FORMAT_VERSION};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: api-recorder CRATE.json")?;
    let docs: Crate = serde_json::from_slice(&fs::read(path)?)
        .map_err(|error| format!("{error}; does this rustdoc write version {FORMAT_VERSION} of its JSON?"))?;
    print!("{}", uses::program(&docs));
    Ok(())
}
