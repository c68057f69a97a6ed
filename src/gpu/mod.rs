//! Editing and converting textures on wgpu.
//!
//! A renderer makes one [`Editor`] and records into its own encoders. A program that only has an
//! [`Image`](crate::Image) uses [`Gpu`], which opens a device and blocks.

#[cfg(all(feature = "vulkan", any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")))]
mod alias;
#[cfg(not(target_family = "wasm"))]
mod blocking;
mod create;
mod dispatch;
mod editor;
#[cfg(feature = "effects")]
mod effect_textures;
mod failure;
mod gl_barrier;
mod jobs;
mod pipelines;
mod program;
mod readback;
mod texture;
mod tiles;
mod transfer;

use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(not(target_family = "wasm"))]
pub use blocking::Gpu;
pub use editor::Editor;
pub use readback::Readback;
pub use texture::{Route, Texture};

use failure::catching;

/// Without wgpu's Vulkan back end there is no alias.
#[cfg(not(all(feature = "vulkan", any(windows, target_os = "linux", target_os = "android", target_os = "freebsd"))))]
mod alias {
    pub(super) fn create(
        _: &super::Editor,
        _: &wgpu::TextureDescriptor<'_>,
        _: &crate::Shape,
    ) -> crate::Result<Option<wgpu::Texture>> {
        Ok(None)
    }
}

/// What our mutexes guard is whole between statements, so another thread's panic does not spoil it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
