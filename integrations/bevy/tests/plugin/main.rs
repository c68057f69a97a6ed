//! The plugin in whole apps without a window, checked by reading textures back.

mod edits;
mod errors;
mod grade;
mod harness;
mod library;
mod log;
mod memory;
mod setups;
mod waiting;
