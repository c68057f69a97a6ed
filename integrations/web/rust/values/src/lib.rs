//! JavaScript's values as texelkit's, and back.

mod edit;
mod fields;
mod image;
mod thrown;

pub use edit::{Host, edit, region};
pub use fields::{Fields, list, object};
pub use image::{describe, format, image, of_image, shape};
pub use thrown::{Result, Thrown};
