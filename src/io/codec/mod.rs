//! Between the bytes that a file stores and an image's texels. Nothing here reads or writes a header.

#[cfg(feature = "compress")]
pub mod bc;
#[cfg(feature = "pictures")]
pub mod bits;
mod decoder;
mod depth;
mod eac;
mod effort;
mod encoding;
pub mod foreign;
mod mobile;
mod packed;
pub mod zstandard;

pub use decoder::{Codec, SurfaceDecoder, append};
pub use depth::Depth;
pub use effort::{Effort, Progress};
pub use encoding::{Encoding, Scheme};
pub use mobile::{FOOTPRINTS, Mobile};
pub use packed::{Packed, surfaces};
