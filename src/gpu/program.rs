//! A plan made ready to dispatch: its pipeline, its numbers and its effects' textures.

use super::{Editor, jobs::Job};
use crate::{
    Error, Format, MipAlpha, Result,
    format::Layout,
    op::{Plan, lower::Instruction},
    reference,
    wgsl::{
        access::Access,
        kernel::{Chain, Kernel, MOST_NUMBERS, Work},
    },
};

/// The most primitives in a chain, so that a driver's compiler is not handed a shader without bound.
const MOST_PRIMITIVES: usize = 256;

/// What to compute, whatever the route.
pub(super) struct Task {
    pub source: Layout,
    pub target: Layout,
    work: Work,
    numbers: Vec<u32>,
    /// Group 3, with its layout.
    effects: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>,
}

pub(super) struct Program {
    pub kernel: Kernel,
    pub numbers: Vec<u32>,
    pipeline: wgpu::ComputePipeline,
    effects: Option<wgpu::BindGroup>,
}

impl Task {
    pub fn downsample(format: Format, alpha: MipAlpha) -> Self {
        let layout: Layout = format.layout();
        Self { source: layout, target: layout, work: Work::Downsample(alpha), numbers: Vec::new(), effects: None }
    }
}

impl Editor {
    pub(super) fn task(&self, plan: &Plan<'_>) -> Result<Task> {
        let (source, target): (Layout, Layout) = (plan.source, plan.target);
        let bytewise: bool = source.bytes <= 4 && source.present().all(|(_, field)| field.bits == 8);
        if bytewise && plan.keeps_bits() && plan.same_format && plan.is_per_channel() && !plan.dither {
            // The reference fills the table, so these edits have no tolerance at all.
            let numbers: Vec<u32> =
                (0..256).map(|code| reference::transform(plan, code * 0x0101_0101, 0, 0) as u32).collect();
            return Ok(Task { source, target, work: Work::Baked(plan.written()), numbers, effects: None });
        }
        let program: Vec<Instruction> = plan.lower();
        let numbers: Vec<u32> = program.iter().flat_map(|step| step.numbers.as_flattened()).copied().collect();
        if numbers.len() > MOST_NUMBERS * 4 || program.len() > MOST_PRIMITIVES {
            return Err(Error::Op(format!(
                "the chain is too long for one dispatch ({MOST_PRIMITIVES} steps, {MOST_NUMBERS} vectors of numbers); \
                 split it into several edits"
            )));
        }
        #[cfg(feature = "effects")]
        let effects: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)> = self.bind_effect_textures(plan)?;
        #[cfg(not(feature = "effects"))]
        let effects: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)> = None;
        Ok(Task { source, target, work: Work::Chain(Chain::new(plan, &program)), numbers, effects })
    }

    /// `in_place` says that source and target are the same texels.
    pub(super) fn program(&self, task: Task, from: Access, to: Access, in_place: bool) -> Result<Program> {
        let one_binding: bool = in_place || (from, to) == (Access::Buffer, Access::Buffer);
        let Task { source, target, work, numbers, effects } = task;
        let from: Option<Access> = (!one_binding).then_some(from);
        let kernel: Kernel = Kernel { source, target, work, from, to, tuning: self.pipelines.tuning };
        let pipeline: wgpu::ComputePipeline = self.pipeline(&kernel, effects.as_ref().map(|(layout, _)| layout))?;
        Ok(Program { kernel, numbers, pipeline, effects: effects.map(|(_, group)| group) })
    }

    /// Records one dispatch. `groups` binds the source and the target.
    pub(super) fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        program: &Program,
        job: &Job<'_>,
        [source, target]: [&wgpu::BindGroup; 2],
    ) -> Result<()> {
        let (group, offset): (wgpu::BindGroup, u32) = self.upload_job(encoder, job)?;
        let mut pass: wgpu::ComputePass<'_> = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("texelkit"), timestamp_writes: None });
        pass.set_pipeline(&program.pipeline);
        pass.set_bind_group(0, &group, &[offset, offset]);
        pass.set_bind_group(1, target, &[]);
        if program.kernel.from.is_some() {
            pass.set_bind_group(2, source, &[]);
        }
        if let Some(effects) = &program.effects {
            pass.set_bind_group(3, effects, &[]);
        }
        let ([width, height, depth], [across, down]): ([u32; 3], [u32; 2]) =
            (job.tile.size, program.kernel.footprint());
        pass.dispatch_workgroups(width.div_ceil(across), height.div_ceil(down), depth);
        drop(pass);
        self.gl_barrier.record(encoder);
        Ok(())
    }
}
