//! Buffers for kernels' tables, which are reused once the GPU is done with them.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use super::super::{device::context::Context, wgpu};
use crate::{Error, Result, lock::lock};

/// Most strokes of one frame fit.
const SMALLEST: u64 = 16 << 10;

/// Larger tables are rare, and not worth keeping a buffer for.
const LARGEST_REUSED: u64 = 1 << 20;

pub type FreeList = Arc<Mutex<Vec<usize>>>;

/// Frees its place when the last clone is dropped: after its commands have run, or when they are thrown away.
#[derive(Clone)]
pub struct Lease(#[expect(dead_code, reason = "it is held to be dropped")] Arc<LeasedIndex>);

struct LeasedIndex {
    index: usize,
    free: FreeList,
}

impl Lease {
    pub fn new(index: usize, free: &FreeList) -> Self {
        Self(Arc::new(LeasedIndex { index, free: free.clone() }))
    }

    pub fn hold_for(self, encoder: &wgpu::CommandEncoder) {
        encoder.on_submitted_work_done(move || drop(self));
    }
}

impl Drop for LeasedIndex {
    fn drop(&mut self) {
        lock(&self.free).push(self.index);
    }
}

/// By size, which is a power of two.
#[derive(Debug, Default)]
pub struct Pool(Mutex<HashMap<u64, (Vec<wgpu::Buffer>, FreeList)>>);

impl Pool {
    /// Queues the upload of a table into a free buffer.
    pub fn upload(&self, context: &Context, words: &[u32]) -> Result<(wgpu::Buffer, Lease)> {
        let bytes = bytemuck::cast_slice(words);
        let largest = context.device.limits().max_storage_buffer_binding_size;
        let size = (bytes.len() as u64).next_power_of_two().max(SMALLEST);
        if size > largest {
            return Err(Error::Unsupported(format!(
                "the edit needs a table of {size} bytes, and the device binds {largest}"
            )));
        }
        let passing = Mutex::default();
        let mut sizes = lock(if size <= LARGEST_REUSED { &self.0 } else { &passing });
        let (buffers, free) = sizes.entry(size).or_default();
        let index = lock(free).pop().unwrap_or(buffers.len());
        if index == buffers.len() {
            buffers.push(context.catching(|| Ok(context.zeroed_buffer("texelkit table", size)))?);
        }
        context.queue.write_buffer(&buffers[index], 0, bytes);
        Ok((buffers[index].clone(), Lease::new(index, free)))
    }
}
