//! Edit and convert textures in place, with Direct3D's conversion rules and the same bits on every device.
//!
//! An [`Edit`] is a chain of [`Op`]s. Three devices run it, on an [`Image`] or a texture in any [`Format`]:
//!
//! | module | feature | what it is |
//! |---|---|---|
//! | [`gpu`] | `gpu`, `backends` | compute shaders, recorded into your wgpu encoder |
//! | [`cpu`] | `cpu` | SIMD and threads |
//! | [`reference`](mod@reference) | | the plain definition that the other two are held to |
//!
//! [`wgsl`] has the shader library as text, [`effect`] (feature `effects`) turns your own WGSL into an operation, and
//! [`io`] (features `io`, `pictures`) reads and writes files.
//!
//! ```
//! use texelkit::{Edit, Format, Image, Op, Shape, reference};
//! let mut image = Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1, 1), vec![255, 128, 0, 255])?;
//! reference::edit(&mut image, &Edit::new([Op::Exposure(-1.0)]))?;
//! assert_eq!(image.data(), [188, 92, 0, 255]);
//! # Ok::<(), texelkit::Error>(())
//! ```

#[cfg(feature = "cpu")]
pub mod cpu;
#[cfg(feature = "effects")]
pub mod effect;
mod error;
mod format;
#[cfg(feature = "gpu")]
pub mod gpu;
mod image;
#[cfg(feature = "io")]
pub mod io;
mod op;
pub mod reference;
#[cfg(any(feature = "cpu", feature = "gpu"))]
mod srgb_tables;
mod suggest;
pub mod wgsl;

#[cfg(feature = "gpu")]
pub use wgpu;

pub use crate::{
    error::{Error, Result},
    format::{Field, Format, Kind},
    image::{Dimension, Image, MipAlpha, Region, Shape},
    op::{Edit, Op, Rounding, Swizzle, Tonemap},
};

#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../README.md")]
struct Readme;
