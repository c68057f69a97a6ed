//! Replacing a file safely.

mod atomic;
mod stamp;

pub use atomic::write_atomically;
pub use stamp::Stamp;
