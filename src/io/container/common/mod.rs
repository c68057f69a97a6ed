//! What the containers' readers and writers share.

pub mod colour_space;
mod contents;
mod encoded;
mod input;
pub mod orient;
mod output;
#[cfg(feature = "pictures")]
pub mod palette;
#[cfg(feature = "pictures")]
pub mod samples;

pub use contents::Contents;
pub use encoded::{decoder_for, pack};
#[cfg(feature = "pictures")]
pub use input::BufReadSeek;
pub use input::{DEFLATE_RATIO, Input, ReadSeek};
pub use output::{Output, WriteSeek};
