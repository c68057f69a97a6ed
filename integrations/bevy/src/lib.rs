#![doc = include_str!("../README.md")]

mod backlog;
mod edits;
mod gpu;
mod grade;
mod histories;
mod library;
mod linear_light;
mod plugin;
mod report;

pub use texelkit;

pub use crate::{edits::ImageEdits, grade::Grade, plugin::TexelkitPlugin};
