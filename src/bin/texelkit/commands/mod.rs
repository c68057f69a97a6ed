//! Each command, with its own flags. `verify` is large enough for a folder beside this one.

pub mod assemble;
pub mod compare;
pub mod convert;
pub mod edit;
pub mod formats;
pub mod info;
pub mod split;
pub mod stats;
pub mod wgsl;
