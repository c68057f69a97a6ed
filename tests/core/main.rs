//! Everything that needs no adapter and no file.

mod casts;
#[path = "../common/mod.rs"]
mod common;
mod cpu;
mod docs;
mod effect_text;
mod names;
mod operations;
mod rules;
mod shapes;
mod typed;
