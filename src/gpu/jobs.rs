//! Gives each dispatch its own copy of its numbers, in buffers that are reused once the GPU is done with them.

use std::sync::{Arc, Mutex, MutexGuard};

use super::{Editor, catching, lock, pipelines::zeroed_buffer, tiles::Staged};
use crate::{
    Result,
    image::Block,
    wgsl::kernel::{JOB_WORDS, NUMBERS_AT},
};

pub(super) const JOB_BYTES: u64 = JOB_WORDS as u64 * 4;
const SLOTS_PER_BUFFER: usize = 64;

/// `TkiJob` in `shaders/engine/job.wgsl`.
pub(super) struct Job<'a> {
    pub tile: Block,
    pub source: Side,
    pub target: Side,
    pub numbers: &'a [u32],
}

/// `TkiSide`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// The extent of the whole mip.
    pub extent: [u32; 3],
    /// What the binding holds, unless it is a whole mip of a texture.
    pub staged: Option<Staged>,
}

impl Side {
    fn words(&self) -> [u32; 12] {
        let [width, height, depth]: [u32; 3] = self.extent;
        let ([x, y, z], start, row, slice): ([u32; 3], u32, u32, u32) = match self.staged {
            Some(staged) => (staged.block.origin, staged.start as u32, staged.row_pitch, staged.slice_pitch() as u32),
            None => Default::default(),
        };
        [x, y, z, start, width, height, depth, row, slice, 0, 0, 0]
    }
}

#[derive(Debug, Default)]
pub(super) struct Slots {
    buffers: Mutex<Vec<(wgpu::Buffer, wgpu::BindGroup)>>,
    free: Arc<Mutex<Vec<usize>>>,
}

/// Frees its slot when dropped: after its commands have run, or when they are thrown away.
struct Lease {
    slot: usize,
    free: Arc<Mutex<Vec<usize>>>,
}

impl Drop for Lease {
    fn drop(&mut self) {
        lock(&self.free).push(self.slot);
    }
}

impl Editor {
    /// Queues the job's upload, and returns the bind group and the offset that hold it.
    pub(super) fn upload_job(&self, encoder: &wgpu::CommandEncoder, job: &Job<'_>) -> Result<(wgpu::BindGroup, u32)> {
        let free: Option<usize> = lock(&self.slots.free).pop();
        let slot: usize = free.map_or_else(|| self.add_slots(), Ok)?;
        let (buffer, group): (wgpu::Buffer, wgpu::BindGroup) =
            lock(&self.slots.buffers)[slot / SLOTS_PER_BUFFER].clone();
        let offset: u64 = (slot % SLOTS_PER_BUFFER) as u64 * JOB_BYTES;

        let Block { mip, origin: [x, y, z], size: [width, height, depth] } = job.tile;
        let head: [u32; 8] = [x, y, z, mip, width, height, depth, 0];
        let words: Vec<u32> = [&head[..], &job.source.words(), &job.target.words(), job.numbers].concat();
        debug_assert_eq!(words.len(), NUMBERS_AT + job.numbers.len());
        let lease: Lease = Lease { slot, free: self.slots.free.clone() };
        encoder.on_submitted_work_done(move || drop(lease));
        catching(&self.device, || {
            self.queue.write_buffer(&buffer, offset, bytemuck::cast_slice(&words));
            Ok((group, offset as u32))
        })
    }

    /// Makes a buffer of slots, and returns the first.
    fn add_slots(&self) -> Result<usize> {
        let size = JOB_BYTES * SLOTS_PER_BUFFER as u64;
        let buffer = catching(&self.device, || Ok(zeroed_buffer(&self.device, &self.queue, "texelkit jobs", size)))?;
        let job: wgpu::BindingResource<'_> = wgpu::BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &buffer,
            offset: 0,
            size: JOB_BYTES.try_into().ok(),
        });
        let resources: [wgpu::BindingResource<'_>; 4] = [
            job.clone(),
            job,
            self.pipelines.curves.as_entire_binding(),
            self.pipelines.srgb_table.as_entire_binding(),
        ];
        let group: wgpu::BindGroup =
            catching(&self.device, || Ok(self.bind("texelkit jobs", &self.pipelines.job_layout, resources)))?;
        let mut buffers: MutexGuard<'_, Vec<(wgpu::Buffer, wgpu::BindGroup)>> = lock(&self.slots.buffers);
        let first: usize = buffers.len() * SLOTS_PER_BUFFER;
        buffers.push((buffer, group));
        lock(&self.slots.free).extend(first + 1..first + SLOTS_PER_BUFFER);
        Ok(first)
    }
}
