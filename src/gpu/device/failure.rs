//! wgpu's failures as errors, where it would panic.

use std::task::{Context, Poll, Waker};

use super::super::wgpu::{
    self,
    ErrorFilter::{self, Internal, OutOfMemory, Validation},
};
#[cfg(not(target_family = "wasm"))]
use super::version;
use crate::{Error, Result};

/// Runs `work`, and returns what wgpu reports meanwhile as an error.
///
/// `work` must not submit or poll: those run the caller's callbacks, whose errors are the caller's.
pub fn catching<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    in_scopes(device, [Validation, Internal, OutOfMemory], work)
}

/// Submits commands of our own. They were validated when they were finished, so only memory can run out.
///
/// That one scope also covers any callback of the caller's that the submission runs.
pub fn submit(device: &wgpu::Device, queue: &wgpu::Queue, commands: wgpu::CommandBuffer) -> Result<()> {
    in_scopes(device, [OutOfMemory], || {
        queue.submit([commands]);
        Ok(())
    })
}

/// Blocks until all submitted work is done.
#[cfg(not(target_family = "wasm"))]
pub fn wait(device: &wgpu::Device) -> Result<()> {
    check_alive(device)?;
    version::wait(device).map_err(failed)?;
    check_alive(device)
}

/// No scope hears of a loss: wgpu hands out invalid objects instead, and an encoder that uses one panics when finished.
#[cfg_attr(target_family = "wasm", expect(unused_variables))]
pub fn check_alive(device: &wgpu::Device) -> Result<()> {
    #[cfg(not(target_family = "wasm"))]
    if version::is_lost(device) {
        return Err(lost());
    }
    Ok(())
}

#[cfg(not(target_family = "wasm"))]
pub fn lost() -> Error {
    failed("the device was lost")
}

/// wgpu's messages run over several lines.
pub fn failed(cause: impl ToString) -> Error {
    Error::Device(cause.to_string().split_whitespace().collect::<Vec<&str>>().join(" "))
}

/// It never waits: native back ends report at once, and a browser reports too late for us, to its console.
fn in_scopes<T, const N: usize>(
    device: &wgpu::Device,
    kinds: [ErrorFilter; N],
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if cfg!(target_family = "wasm") {
        return work();
    }
    let scopes = kinds.map(|kind| device.push_error_scope(kind));
    let result = work();
    let mut first = None;
    for scope in scopes.into_iter().rev() {
        if let Poll::Ready(error) = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            first = first.or(error);
        }
    }
    first.map_or(check_alive(device), |error| Err(failed(error))).and(result)
}
