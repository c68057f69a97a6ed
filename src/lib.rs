//! Edit and convert textures in place, with Direct3D's conversion rules.
//!
//! Conversions give the same bits on every device that we have run. Operations may differ between devices by one code, which is
//! one step of the stored integer, and block compression can turn that into a larger difference.
//!
//! An [`Edit`] is a chain of [`Op`]s. Three devices run it, on an [`Image`] or a texture in any [`Format`]:
//!
//! | module | feature | what it is |
//! |---|---|---|
//! | [`gpu`] | `gpu`, `backends` | compute shaders, recorded into your wgpu 31 encoder |
//! | `gpu31`, `gpu30`, `gpu29` | `wgpu31`, `wgpu30`, `wgpu29` | the same on those versions |
//! | [`cpu`] | `cpu` | SIMD and threads |
//! | [`reference`](mod@reference) | | the plain definition that the other two are held to |
//!
//! [`Device`] is any of the three. [`wgsl`] has the shader library as text, [`effect`] (feature `effects`) turns your
//! own WGSL into an operation, [`io`] (features `io`, `pictures`) reads and writes files, and [`recipe`] converts them
//! as the command does. [`video`] has NV12 and its kin.
//!
//! ```
//! use texelkit::{Edit, Format, Image, Op, Shape, reference};
//! let mut image = Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1, 1), vec![255, 128, 0, 255])?;
//! reference::edit(&mut image, &Edit::new([Op::Exposure(-1.0)]))?;
//! assert_eq!(image.data(), [188, 92, 0, 255]);
//! # Ok::<(), texelkit::Error>(())
//! ```

#[cfg(feature = "_kernels")]
mod commands;
#[cfg(feature = "cpu")]
pub mod cpu;
mod device;
#[cfg(feature = "effects")]
pub mod effect;
mod error;
mod format;
#[cfg(feature = "io")]
mod host;
mod image;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "_kernels")]
mod kernel;
#[cfg(feature = "_kernels")]
mod lock;
mod mips;
mod op;
mod plan;
#[cfg(feature = "io")]
pub mod recipe;
pub mod reference;
mod srgb_tables;
mod statistics;
mod suggest;
#[cfg(any(feature = "cpu", feature = "pictures", feature = "compress"))]
mod threads;
#[cfg(feature = "_kernels")]
mod versions;
pub mod video;
pub mod wgsl;

pub use half;
#[cfg(feature = "gpu")]
pub use wgpu31 as wgpu;

#[cfg(target_endian = "little")]
pub use crate::image::Texel;
#[cfg(feature = "gpu")]
pub use crate::versions::gpu;
/// [`gpu`] by the name of its version of wgpu, like `gpu30` and `gpu29`.
#[cfg(feature = "gpu")]
pub use crate::versions::gpu as gpu31;
#[cfg(feature = "wgpu29")]
pub use crate::versions::gpu29;
#[cfg(feature = "wgpu30")]
pub use crate::versions::gpu30;
pub use crate::{
    device::Device,
    error::{Error, Refusal, Result},
    format::{Field, Format, Kind},
    image::{Alpha, Content, Dimension, Image, Meaning, MipAlpha, Primaries, Region, Shape, Transfer},
    mips::Mips,
    op::{
        Axis, Blend, BlendMode, Dab, Edge, Edit, Files, Filter, Lut, Op, Rotation, Rounding, Spelling, Stroke, Swizzle,
        TextureValue, Tonemap,
    },
    statistics::{Bins, ChannelStatistics, Statistics},
};

#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../README.md")]
struct Readme;
