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

use crate::{Error, Result};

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

/// Runs `work`, and returns what wgpu reports meanwhile as an error instead of letting it panic.
///
/// It never waits: native back ends report at once, and a browser reports too late for us, to its console.
fn catching<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    use std::task::{Context, Poll, Waker};
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    if cfg!(target_family = "wasm") {
        return work();
    }
    let scopes: [wgpu::ErrorScopeGuard; 3] =
        [Validation, Internal, OutOfMemory].map(|kind| device.push_error_scope(kind));
    let result: Result<T> = work();
    let mut first: Option<wgpu::Error> = None;
    for scope in scopes.into_iter().rev() {
        if let Poll::Ready(error) = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            first = first.or(error);
        }
    }
    first.map_or(result, |error| {
        Err(Error::Device(error.to_string().split_whitespace().collect::<Vec<&str>>().join(" ")))
    })
}
