//! Gives each dispatch its own copy of its job, in buffers that are reused once the GPU is done with them.

use std::sync::Mutex;

use super::{
    super::{
        device::context::{Context, buffer_binding},
        wgpu::{self, BindingType, BufferBindingType},
    },
    pool::{FreeList, Lease},
    srgb_tables::SrgbTables,
};
use crate::{
    Result,
    kernel::{Tuning, job::JOB_WORDS},
    lock::lock,
};

const JOB_BYTES: u64 = JOB_WORDS as u64 * 4;
const SLOTS_PER_BUFFER: u64 = 64;

#[derive(Debug)]
pub struct Jobs {
    layout: wgpu::BindGroupLayout,
    slots: Mutex<Vec<Slot>>,
    free: FreeList,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub buffer: wgpu::Buffer,
    pub offset: u32,
    /// Group 0 of a kernel, which takes the offset twice.
    pub group: wgpu::BindGroup,
}

impl Slot {
    /// Queues the upload of a job.
    pub fn write(&self, context: &Context, bytes: &[u8]) {
        context.queue.write_buffer(&self.buffer, self.offset.into(), bytes);
    }

    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        let buffer = &self.buffer;
        let offset = self.offset.into();
        let size = JOB_BYTES.try_into().ok();
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size })
    }
}

impl Jobs {
    pub fn new(context: &Context, tuning: Tuning) -> Self {
        let job =
            |ty| BindingType::Buffer { ty, has_dynamic_offset: true, min_binding_size: JOB_BYTES.try_into().ok() };
        let read_only = BufferBindingType::Storage { read_only: true };
        let table = if tuning.uniform_tables { BufferBindingType::Uniform } else { read_only };
        let bindings = [job(BufferBindingType::Uniform), job(table), buffer_binding(read_only), buffer_binding(table)];
        let layout = context.layout("texelkit job", wgpu::ShaderStages::COMPUTE, bindings);
        Self { layout, slots: Mutex::default(), free: FreeList::default() }
    }

    pub fn layout(&self) -> &wgpu::BindGroupLayout {
        &self.layout
    }

    /// A slot that is free again when the lease is dropped.
    pub fn reserve(&self, context: &Context, tables: &SrgbTables) -> Result<(Slot, Lease)> {
        let free = lock(&self.free).pop();
        let index = free.map_or_else(|| self.add_slots(context, tables), Ok)?;
        Ok((lock(&self.slots)[index].clone(), Lease::new(index, &self.free)))
    }

    /// Makes a buffer of slots, and returns the first.
    fn add_slots(&self, context: &Context, tables: &SrgbTables) -> Result<usize> {
        let first = context.catching(|| {
            let buffer = context.zeroed_buffer("texelkit jobs", JOB_BYTES * SLOTS_PER_BUFFER);
            let job = wgpu::BufferBinding { buffer: &buffer, offset: 0, size: JOB_BYTES.try_into().ok() };
            let jobs = [job.clone(), job].map(wgpu::BindingResource::Buffer);
            let group = context.bind("texelkit jobs", &self.layout, jobs.into_iter().chain(tables.bindings()));
            Ok(Slot { buffer, offset: 0, group })
        })?;
        let mut slots = lock(&self.slots);
        let start = slots.len();
        slots.extend((0..SLOTS_PER_BUFFER).map(|index| Slot { offset: (index * JOB_BYTES) as u32, ..first.clone() }));
        lock(&self.free).extend(start + 1..slots.len());
        Ok(start)
    }
}
