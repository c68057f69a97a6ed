//! The device, the scratch buffer, and commands on their way into an encoder.

pub mod command;
pub mod command_list;
pub mod context;
pub mod engine;
pub mod failure;
pub mod scratch;
pub mod tiles;
