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
//! [`Device`] is any of the three. [`wgsl`] has the shader library as text, [`effect`] (feature `effects`) turns your
//! own WGSL into an operation, [`io`] (features `io`, `pictures`) reads and writes files, and [`recipe`] converts them
//! as the command does.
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
mod device;
#[cfg(feature = "effects")]
pub mod effect;
mod error;
mod format;
#[cfg(feature = "gpu")]
pub mod gpu;
mod image;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "gpu")]
mod lock;
mod op;
#[cfg(feature = "io")]
pub mod recipe;
pub mod reference;
#[cfg(any(feature = "cpu", feature = "gpu"))]
mod srgb_tables;
mod suggest;
pub mod wgsl;

pub use half;
#[cfg(feature = "gpu")]
pub use wgpu;

#[cfg(target_endian = "little")]
pub use crate::image::Texel;
pub use crate::{
    device::Device,
    error::{Error, Refusal, Result},
    format::{Field, Format, Kind},
    image::{Alpha, Content, Dimension, Image, Meaning, MipAlpha, Primaries, Region, Shape, Transfer},
    op::{Edit, Op, Rounding, Spelling, Swizzle, Tonemap},
};

#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../README.md")]
struct Readme;
