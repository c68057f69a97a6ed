//! `src/gpu`, compiled once for each version of wgpu. Its `version.rs` has all that differs between them.
//!
//! Each copy gets its `wgpu`, and macros that pick the first or the second of two expressions, or that
//! declare a module or leave it out.

#![allow(clippy::duplicate_mod)]

#[allow(unused_macros)]
macro_rules! yes {
    (mod $name:ident) => {
        mod $name;
    };
    ($yes:expr, $no:expr $(,)?) => {
        $yes
    };
}

#[allow(unused_macros)]
macro_rules! no {
    (mod $name:ident) => {};
    ($yes:expr, $no:expr $(,)?) => {
        $no
    };
}

#[allow(unused_imports, reason = "which are used depends on the features")]
use {no, yes};

/// Editing and converting textures on wgpu 29.
///
/// A renderer makes one [`Editor`](gpu29::Editor) and records into its own encoders. A program that only has an
/// [`Image`](crate::Image) uses [`Gpu`](gpu29::Gpu), which opens a device and blocks.
#[cfg(feature = "wgpu29")]
#[path = "."]
pub mod gpu29 {
    #[path = "gpu/mod.rs"]
    mod shared;

    pub use shared::*;
    pub use wgpu29 as wgpu;

    #[cfg(not(all(feature = "wgpu29-dx12", windows)))]
    use super::no as with_dx12;
    #[cfg(not(all(
        feature = "wgpu29-vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    )))]
    use super::no as with_vulkan;
    #[cfg(all(feature = "wgpu29-dx12", windows))]
    use super::yes as with_dx12;
    #[cfg(all(
        feature = "wgpu29-vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    ))]
    use super::yes as with_vulkan;
    use super::{no as since_30, no as since_31};
}

/// Editing and converting textures on wgpu 30.
///
/// A renderer makes one [`Editor`](gpu30::Editor) and records into its own encoders. A program that only has an
/// [`Image`](crate::Image) uses [`Gpu`](gpu30::Gpu), which opens a device and blocks.
#[cfg(feature = "wgpu30")]
#[path = "."]
pub mod gpu30 {
    #[path = "gpu/mod.rs"]
    mod shared;

    pub use shared::*;
    pub use wgpu30 as wgpu;

    #[cfg(not(all(feature = "wgpu30-dx12", windows)))]
    use super::no as with_dx12;
    #[cfg(not(all(
        feature = "wgpu30-vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    )))]
    use super::no as with_vulkan;
    #[cfg(all(feature = "wgpu30-dx12", windows))]
    use super::yes as with_dx12;
    #[cfg(all(
        feature = "wgpu30-vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    ))]
    use super::yes as with_vulkan;
    use super::{no as since_31, yes as since_30};
}

/// Editing and converting textures on wgpu 31.
///
/// A renderer makes one [`Editor`](gpu::Editor) and records into its own encoders. A program that only has an
/// [`Image`](crate::Image) uses [`Gpu`](gpu::Gpu), which opens a device and blocks.
#[cfg(feature = "gpu")]
#[path = "."]
pub mod gpu {
    #[path = "gpu/mod.rs"]
    mod shared;

    pub use shared::*;
    pub use wgpu31 as wgpu;

    #[cfg(not(all(feature = "dx12", windows)))]
    use super::no as with_dx12;
    #[cfg(not(all(
        feature = "vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    )))]
    use super::no as with_vulkan;
    #[cfg(all(feature = "dx12", windows))]
    use super::yes as with_dx12;
    #[cfg(all(
        feature = "vulkan",
        any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
    ))]
    use super::yes as with_vulkan;
    use super::{yes as since_30, yes as since_31};
}
