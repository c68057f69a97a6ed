//! The one buffer that tiles pass through.
//!
//! A tile enters and leaves it within one command buffer, and the queue never writes it, so encoders can share it.

use std::sync::Mutex;

use super::{super::wgpu, context::Context};
use crate::{Error, Result, lock::lock};

/// Enough for any tile of one texel, with the rows above it that a mip reads.
const SMALLEST_LIMIT: u64 = 64 << 10;

#[derive(Clone, Debug)]
pub struct Scratch {
    pub buffer: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl Scratch {
    pub fn new(context: &Context, label: &str, size: u64, layout: &wgpu::BindGroupLayout) -> Result<Self> {
        use wgpu::BufferUsages as Usage;
        check_binds(context, size)?;
        context.catching(|| {
            let buffer = context.buffer(label, size, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST);
            Ok(Self { group: context.bind(label, layout, [buffer.as_entire_binding()]), buffer })
        })
    }
}

/// Kernels count bytes in 32 bits.
pub fn largest(context: &Context) -> u64 {
    let limits = context.device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 31)
}

pub fn check_binds(context: &Context, bytes: u64) -> Result<()> {
    if bytes > largest(context) {
        return Err(Error::Unsupported(format!(
            "the edit needs {bytes} bytes of scratch memory at once, and the device binds {}; filter a narrower \
             region, reach less far, or resize in two steps",
            largest(context)
        )));
    }
    Ok(())
}

#[derive(Debug)]
pub struct ScratchPool {
    limit: u64,
    kept: Mutex<Option<Scratch>>,
}

impl ScratchPool {
    pub fn new(context: &Context, limit: u64) -> Self {
        Self { limit: limit.max(SMALLEST_LIMIT).min(largest(context)).min(1 << 30) & !255, kept: Mutex::default() }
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
        let mut kept = lock(&self.kept);
        if let Some(scratch) = kept.as_ref().filter(|scratch| scratch.buffer.size() >= bytes) {
            return Ok(scratch.clone());
        }
        let scratch =
            Scratch::new(context, "texelkit scratch", bytes.next_power_of_two().min(self.limit).max(bytes), &layout())?;
        Ok(kept.insert(scratch).clone())
    }
}
