//! Gives each dispatch its own copy of its numbers, in buffers that are reused once the GPU is done with them.

use std::sync::Mutex;

use super::{
    super::{
        runtime::{
            context::{Context, buffer_binding},
            tiles::Staged,
        },
        wgpu::{self, BindingType, BufferBindingType},
    },
    pool::{FreeList, Lease},
    srgb_tables::SrgbTables,
};
use crate::{
    Result,
    image::Block,
    lock::lock,
    wgsl::{
        job::{JOB_WORDS, Job, NUMBERS_AT, Side},
        kernel::Tuning,
    },
};

const JOB_BYTES: u64 = JOB_WORDS as u64 * 4;
const SLOTS_PER_BUFFER: u64 = 64;

/// One side of a job: a mip's extent, and what the binding holds unless it is that whole mip.
pub fn side(extent: [u32; 3], staged: Option<Staged>) -> Side {
    let Some(staged @ Staged { block: Block { origin, .. }, start, row_pitch }) = staged else {
        return Side { extent, ..Side::default() };
    };
    Side { origin, start: start as u32, extent, row_pitch, slice_pitch: staged.slice_pitch() as u32, ..Side::default() }
}

#[derive(Debug)]
pub struct Jobs {
    layout: wgpu::BindGroupLayout,
    slots: Mutex<Vec<Slot>>,
    free: FreeList,
}

#[derive(Clone, Debug)]
pub struct Slot {
    buffer: wgpu::Buffer,
    pub offset: u32,
    /// Group 0 of a kernel, which takes the offset twice.
    pub group: wgpu::BindGroup,
}

impl Slot {
    /// The buffer and the offset of the job's number at this index.
    pub fn number(&self, index: usize) -> (&wgpu::Buffer, u64) {
        (&self.buffer, u64::from(self.offset) + (NUMBERS_AT + 4 * index) as u64 * 4)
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

    /// Queues the upload of a job and its numbers into a free slot.
    pub fn upload(&self, context: &Context, tables: &SrgbTables, job: &Job, numbers: &[u32]) -> Result<(Slot, Lease)> {
        let free = lock(&self.free).pop();
        let index = free.map_or_else(|| self.add_slots(context, tables), Ok)?;
        let slot = lock(&self.slots)[index].clone();
        let bytes = [bytemuck::bytes_of(job), bytemuck::cast_slice(numbers)].concat();
        context.queue.write_buffer(&slot.buffer, slot.offset.into(), &bytes);
        Ok((slot, Lease::new(index, &self.free)))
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
