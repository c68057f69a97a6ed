//! Everything that needs no adapter and no file.

mod casts;
#[path = "../common/mod.rs"]
mod common;
mod cpu;
mod docs;
mod editing;
mod effect_text;
mod filters;
mod hdr;
mod instruction_sets;
mod looks;
mod mips;
mod names;
mod operations;
mod painting;
mod rules;
mod shapes;
mod typed;
mod video;
