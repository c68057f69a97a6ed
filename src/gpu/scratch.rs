//! The one buffer that tiles pass through.
//!
//! A tile enters and leaves it within one command buffer, and the queue never writes it, so encoders can share it.

use std::sync::Mutex;

use super::{context::Context, wgpu};
use crate::{Result, lock::lock};

/// Enough for any tile of one texel, with the rows above it that a mip reads.
const SMALLEST_LIMIT: u64 = 64 << 10;

#[derive(Clone, Debug)]
pub struct Scratch {
    pub buffer: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

#[derive(Debug)]
pub struct ScratchPool {
    limit: u64,
    kept: Mutex<Option<Scratch>>,
}

impl ScratchPool {
    pub fn new(context: &Context, limit: u64) -> Self {
        let limits = context.device.limits();
        let largest = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 30);
        Self { limit: limit.max(SMALLEST_LIMIT).min(largest) & !255, kept: Mutex::default() }
    }

    /// The most bytes that a tile should take.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// The buffer, grown if need be to hold `bytes`.
    pub fn get(
        &self,
        context: &Context,
        bytes: u64,
        layout: impl FnOnce() -> wgpu::BindGroupLayout,
    ) -> Result<Scratch> {
        use wgpu::BufferUsages as Usage;
        let mut kept = lock(&self.kept);
        if let Some(scratch) = kept.as_ref().filter(|scratch| scratch.buffer.size() >= bytes) {
            return Ok(scratch.clone());
        }
        let scratch = context.catching(|| {
            let size = bytes.next_power_of_two().min(self.limit).max(bytes);
            let buffer = context.buffer("texelkit scratch", size, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST);
            Ok(Scratch { group: context.bind("texelkit scratch", &layout(), [buffer.as_entire_binding()]), buffer })
        })?;
        Ok(kept.insert(scratch).clone())
    }
}
