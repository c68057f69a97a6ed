//! The one buffer that tiles pass through.
//!
//! A tile enters and leaves it within one command buffer, and the queue never writes it, so encoders can share it.

use std::sync::Mutex;

use super::super::{device::context::Context, wgpu};
use crate::{Result, lock::lock};

/// A buffer that kernels can bind for their texels.
#[derive(Clone, Debug)]
pub struct StorageBuffer {
    pub buffer: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl StorageBuffer {
    pub fn new(context: &Context, label: &str, size: u64, layout: &wgpu::BindGroupLayout) -> Result<Self> {
        use wgpu::BufferUsages as Usage;
        context.catching(|| {
            let buffer = context.buffer(label, size, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST);
            Ok(Self { group: context.bind(label, layout, [buffer.as_entire_binding()]), buffer })
        })
    }
}

#[derive(Debug, Default)]
pub struct ScratchPool(Mutex<Option<StorageBuffer>>);

impl ScratchPool {
    /// The buffer, grown if need be to hold `bytes`. Up to `limit` it grows in powers of two.
    pub fn get(
        &self,
        context: &Context,
        bytes: u64,
        limit: u64,
        layout: &wgpu::BindGroupLayout,
    ) -> Result<StorageBuffer> {
        let mut current = lock(&self.0);
        if let Some(scratch) = current.as_ref().filter(|scratch| scratch.buffer.size() >= bytes) {
            return Ok(scratch.clone());
        }
        let scratch =
            StorageBuffer::new(context, "texelkit scratch", bytes.next_power_of_two().min(limit).max(bytes), layout)?;
        Ok(current.insert(scratch).clone())
    }
}
