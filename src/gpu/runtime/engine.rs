//! The parts that run kernels, joined: from a task to a dispatch.

use std::sync::OnceLock;

use super::{
    super::{
        compat::{gl_mips::GlMips, uav_barrier::StorageUse},
        kernel::{
            drawing::{Drawing, Drawings},
            jobs::{Jobs, Slot},
            pipeline_cache::PipelineCache,
            pool::{Lease, Pool},
            srgb_tables::SrgbTables,
            table_cache::TableCache,
            task::{Extras, Task},
            workload::Workload,
        },
        texture::stored::Stored,
        wgpu,
    },
    command::{Command, Dispatch},
    command_list::CommandList,
    context::Context,
    scratch::{Scratch, ScratchPool},
};
use crate::{
    Error, Format, Result,
    image::Block,
    wgsl::{
        access::{Access, Mode},
        job::Job,
        kernel::{Kernel, Tuning},
        measure::{COVERAGE_WORDS, TALLY_WORDS},
    },
};

const DEFAULT_SCRATCH: u64 = 16 << 20;

#[derive(Debug)]
pub struct Engine {
    pub context: Context,
    pub tuning: Tuning,
    pub pool: Pool,
    pub table_cache: TableCache,
    kernels: PipelineCache,
    drawings: Drawings,
    gl_mips: GlMips,
    jobs: Jobs,
    tables: SrgbTables,
    scratch: ScratchPool,
    tally: OnceLock<Scratch>,
}

/// A task that is compiled for one way to its source and one to its target.
#[derive(Clone)]
pub struct Program {
    label: &'static str,
    pipeline: wgpu::ComputePipeline,
    pub numbers: Vec<u32>,
    extras: Extras,
    binds_source: bool,
    footprint: [u32; 2],
    workload: Workload,
}

impl Engine {
    pub fn new(context: Context) -> Result<Self> {
        let tuning = context.workarounds.tuning(&context.device.limits());
        let (jobs, tables) = context.catching(|| Ok((Jobs::new(&context, tuning), SrgbTables::new(&context))))?;
        let scratch = ScratchPool::new(&context, DEFAULT_SCRATCH);
        Ok(Self {
            context,
            tuning,
            kernels: PipelineCache::new(),
            drawings: Drawings::default(),
            gl_mips: GlMips::default(),
            jobs,
            tables,
            scratch,
            pool: Pool::default(),
            table_cache: TableCache::default(),
            tally: OnceLock::new(),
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

    /// What measurements count into. Like the scratch buffer, it holds nothing from one command buffer to the next.
    pub fn tally(&self) -> Result<&Scratch> {
        if let Some(tally) = self.tally.get() {
            return Ok(tally);
        }
        let tally = self.own_buffer("texelkit tally", TALLY_WORDS.max(COVERAGE_WORDS) as u64 * 4)?;
        Ok(self.tally.get_or_init(|| tally))
    }

    /// A new buffer that kernels can bind as they do the scratch buffer.
    pub fn own_buffer(&self, label: &str, bytes: u64) -> Result<Scratch> {
        Scratch::new(&self.context, label, bytes, &self.kernels.layout(&self.context, Access::Buffer))
    }

    /// The group that binds one mip of a texture.
    pub fn group(&self, texture: &Stored, mip: u32, access: Access) -> Result<wgpu::BindGroup> {
        texture.group(&self.context, mip, access, || self.kernels.layout(&self.context, access))
    }

    /// [`group`](Self::group) for the list's next dispatch, after whatever must be recorded for it to work.
    pub fn bind(
        &self,
        commands: &mut CommandList,
        texture: &Stored,
        mip: u32,
        access: Access,
    ) -> Result<wgpu::BindGroup> {
        if let Access::Storage(.., mode) = access {
            let is_read_write = mode == Mode::ReadWrite;
            self.announce(commands, StorageUse { texture: texture.texture.clone(), mip, is_read_write });
            self.gl_mips.open(&self.context, commands, texture, |access| self.kernels.layout(&self.context, access))?;
        }
        self.group(texture, mip, access)
    }

    fn announce(&self, commands: &mut CommandList, storage: StorageUse) {
        if self.context.workarounds.omits_uav_barriers {
            commands.push(Command::Binds(storage));
        }
    }

    /// `in_place` says that source and target are the same texels, in one binding.
    pub fn compile(&self, task: Task, from: Access, to: Access, in_place: bool) -> Result<Program> {
        let Task { source, target, work, plane, numbers, extras, rounds, workload } = task;
        let binds_source = !in_place && (from, to) != (Access::Buffer, Access::Buffer);
        let kernel =
            Kernel { source, target, work, plane, from: binds_source.then_some(from), to, tuning: self.tuning };
        if let Some(most) = kernel.most_rounds().filter(|&most| rounds > most) {
            return Err(Error::Unsupported(format!(
                "this driver cuts long loops short: a texel can take {most} dabs, taps and samples here, not {rounds}; \
                 split the stroke or the chain, or resize in two steps"
            )));
        }
        let load_tables = || [source, target].iter().for_each(|layout| self.tables.load(&self.context, layout));
        let layouts = (self.jobs.layout(), extras.group.as_ref().map(|(layout, _)| layout));
        let pipeline = self.kernels.pipeline(&self.context, &kernel, layouts, load_tables)?;
        Ok(Program {
            label: kernel.label(),
            pipeline,
            numbers,
            extras,
            binds_source,
            footprint: kernel.footprint(),
            workload,
        })
    }

    pub async fn settled(&self) {
        self.kernels.settled().await;
    }

    pub fn drawing(&self, format: Format) -> Result<Drawing> {
        self.drawings.get(&self.context, format, self.tuning)
    }

    pub fn upload(&self, job: &Job, numbers: &[u32]) -> Result<(Slot, Lease)> {
        self.jobs.upload(&self.context, &self.tables, job, numbers)
    }

    /// Adds dispatches over the job's texels to a command list, with these groups for its source and its target. It takes several
    /// only where one would run too long.
    pub fn dispatch(
        &self,
        commands: &mut CommandList,
        program: &Program,
        job: Job,
        groups: [wgpu::BindGroup; 2],
    ) -> Result<()> {
        let [across, down] = program.footprint;
        let covering =
            |Block { size: [width, height, depth], .. }| [width.div_ceil(across), height.div_ceil(down), depth];
        self.dispatch_workgroups(commands, program, job, groups, covering)
    }

    /// The same for a kernel with a grid of its own. `workgroups` gives that for each part of the job's texels.
    pub fn dispatch_workgroups(
        &self,
        commands: &mut CommandList,
        program: &Program,
        job: Job,
        [source, target]: [wgpu::BindGroup; 2],
        workgroups: impl Fn(Block) -> [u32; 3],
    ) -> Result<()> {
        let Extras { group: parameters, storage, lease: table, measurements } = &program.extras;
        storage.iter().for_each(|storage| self.announce(commands, storage.clone()));
        for block in program.workload.split(job.block(), program.footprint) {
            let workgroups = workgroups(block);
            if workgroups.iter().any(|&count| count > u16::MAX.into()) {
                return Err(Error::Unsupported(format!("{:?} texels are too many for one dispatch", block.size)));
            }
            let (slot, lease) = self.upload(&job.with_block(block), &program.numbers)?;
            for &(number, measurement) in measurements {
                // A measurement is two words of the tally.
                commands.copy_buffer((&self.tally()?.buffer, 8 * measurement as u64), slot.number(number), 8);
            }
            let mut groups = vec![(0, slot.group, vec![slot.offset; 2]), (1, target.clone(), Vec::new())];
            groups.extend(program.binds_source.then(|| (2, source.clone(), Vec::new())));
            groups.extend(parameters.iter().map(|(_, group)| (3, group.clone(), Vec::new())));
            let leases = table.iter().cloned().chain([lease]).collect();
            let pipeline = program.pipeline.clone();
            commands.push(Command::Dispatch(Dispatch { label: program.label, pipeline, groups, workgroups, leases }));
            self.context.barrier(commands);
        }
        Ok(())
    }
}
