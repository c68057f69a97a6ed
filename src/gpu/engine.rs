//! The parts that run kernels, joined: from a task to a dispatch.

use super::{
    context::Context,
    gl_mips::GlMips,
    kernel::{
        cache::KernelCache,
        drawing::{Drawing, Drawings},
        jobs::{Jobs, Lease, Slot},
        tables::Tables,
        task::Task,
    },
    scratch::{Scratch, ScratchPool},
    script::{Script, compute_pass},
    stored::Stored,
    wgpu,
};
use crate::{
    Format, Result,
    wgsl::{
        access::Access,
        job::Job,
        kernel::{Kernel, Tuning},
    },
};

const DEFAULT_SCRATCH: u64 = 16 << 20;

#[derive(Debug)]
pub struct Engine {
    pub context: Context,
    tuning: Tuning,
    kernels: KernelCache,
    drawings: Drawings,
    gl_mips: GlMips,
    jobs: Jobs,
    tables: Tables,
    scratch: ScratchPool,
}

/// A task that is compiled for one way to its source and one to its target.
pub struct Program {
    pipeline: wgpu::ComputePipeline,
    numbers: Vec<u32>,
    effects: Option<wgpu::BindGroup>,
    binds_source: bool,
    footprint: [u32; 2],
}

impl Engine {
    pub fn new(context: Context) -> Result<Self> {
        let tuning = Tuning::for_adapter(&context.adapter.get_info().name);
        let (jobs, tables) = context.catching(|| Ok((Jobs::new(&context, tuning), Tables::new(&context))))?;
        let scratch = ScratchPool::new(&context, DEFAULT_SCRATCH);
        Ok(Self {
            context,
            tuning,
            kernels: KernelCache::new(),
            drawings: Drawings::default(),
            gl_mips: GlMips::default(),
            jobs,
            tables,
            scratch,
        })
    }

    pub fn with_scratch_limit(self, bytes: u64) -> Self {
        Self { scratch: ScratchPool::new(&self.context, bytes), ..self }
    }

    pub fn scratch_limit(&self) -> u64 {
        self.scratch.limit()
    }

    pub fn scratch(&self, bytes: u64) -> Result<Scratch> {
        self.scratch.get(&self.context, bytes, || self.kernels.layout(&self.context, Access::Buffer))
    }

    /// The group that binds one mip of a texture.
    pub fn group(&self, texture: &Stored, mip: u32, access: Access) -> Result<wgpu::BindGroup> {
        texture.group(&self.context, mip, access, || self.kernels.layout(&self.context, access))
    }

    /// [`group`](Self::group) for the script's next dispatch, after whatever must be recorded for it to work.
    pub fn bind(&self, script: &mut Script<'_>, texture: &Stored, mip: u32, access: Access) -> Result<wgpu::BindGroup> {
        if matches!(access, Access::Storage(..)) {
            self.gl_mips.open(&self.context, script, texture, |access| self.kernels.layout(&self.context, access))?;
        }
        self.group(texture, mip, access)
    }

    /// `in_place` says that source and target are the same texels, in one binding.
    pub fn compile(&self, task: Task, from: Access, to: Access, in_place: bool) -> Result<Program> {
        let Task { source, target, work, numbers, effects } = task;
        let binds_source = !in_place && (from, to) != (Access::Buffer, Access::Buffer);
        let kernel = Kernel { source, target, work, from: binds_source.then_some(from), to, tuning: self.tuning };
        let (layout, effects) = effects.unzip();
        let load_tables = || [source, target].iter().for_each(|layout| self.tables.load(&self.context, layout));
        let layouts = (self.jobs.layout(), layout.as_ref());
        let pipeline = self.kernels.pipeline(&self.context, &kernel, layouts, load_tables)?;
        Ok(Program { pipeline, numbers, effects, binds_source, footprint: kernel.footprint() })
    }

    pub fn drawing(&self, format: Format) -> Result<Drawing> {
        self.drawings.get(&self.context, format, self.tuning)
    }

    pub fn upload(&self, job: &Job, numbers: &[u32]) -> Result<(Slot, Lease)> {
        self.jobs.upload(&self.context, &self.tables, job, numbers)
    }

    /// Adds one dispatch to a script, with these groups for its source and its target.
    pub fn dispatch<'a>(
        &'a self,
        script: &mut Script<'a>,
        program: &Program,
        job: Job,
        [source, target]: [wgpu::BindGroup; 2],
    ) -> Result<()> {
        let (slot, lease) = self.upload(&job, &program.numbers)?;
        let groups = [Some(target), program.binds_source.then_some(source), program.effects.clone()];
        let (pipeline, [width, height, depth], [across, down]) =
            (program.pipeline.clone(), job.size, program.footprint);
        script.push_pass(move |encoder, timestamps| {
            let mut pass = compute_pass(encoder, timestamps);
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &slot.group, &[slot.offset; 2]);
            for (index, group) in (1..).zip(&groups).filter(|(_, group)| group.is_some()) {
                pass.set_bind_group(index, group, &[]);
            }
            pass.dispatch_workgroups(width.div_ceil(across), height.div_ceil(down), depth);
            drop(pass);
            self.context.barrier(encoder);
            lease.hold_for(encoder);
        });
        Ok(())
    }
}
