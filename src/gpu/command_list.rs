//! Commands that are ready to record.

use super::{context::Context, kernel::pool::Lease, uav_barrier, uav_barrier::StorageUse, wgpu};
use crate::{Error, Result};

/// wgpu gives a Metal device up at 4,096 command buffers that have not been submitted. A few are left for the caller.
const MOST_METAL_COMMAND_BUFFERS: usize = 4000;

/// The queries that a pass is to write, whatever its kind.
pub type Timestamps<'a> = Option<wgpu::ComputePassTimestampWrites<'a>>;

pub struct Dispatch {
    pub pipeline: wgpu::ComputePipeline,
    /// Each with its index and its dynamic offsets.
    pub groups: Vec<(u32, wgpu::BindGroup, Vec<u32>)>,
    pub workgroups: [u32; 3],
    /// Held until the GPU is done with it.
    pub leases: Vec<Lease>,
}

type RenderPass<'a> = Box<dyn FnOnce(&mut wgpu::CommandEncoder, Timestamps<'_>) + 'a>;

pub enum Step<'a> {
    ComputePass(Vec<Dispatch>),
    RenderPass(RenderPass<'a>),
    /// Copies, clears and barriers, which stand outside any pass.
    Other(Box<dyn FnOnce(&mut wgpu::CommandEncoder) + 'a>),
    /// Announces what the next dispatch binds, on a back end where that may take a barrier.
    Binds(StorageUse),
}

impl Step<'_> {
    /// Only a pass can write timestamps.
    fn is_pass(&self) -> bool {
        matches!(self, Self::ComputePass(_) | Self::RenderPass(_))
    }
}

/// All that can fail is done before the first command is recorded, so a call that fails has recorded nothing.
///
/// Dispatches that follow one another share a pass.
#[derive(Default)]
pub struct CommandList<'a>(Vec<Step<'a>>);

pub fn compute_pass<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    timestamp_writes: Timestamps<'_>,
) -> wgpu::ComputePass<'e> {
    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("texelkit"), timestamp_writes })
}

impl<'a> CommandList<'a> {
    pub fn push(&mut self, commands: impl FnOnce(&mut wgpu::CommandEncoder) + 'a) {
        self.push_step(Step::Other(Box::new(commands)));
    }

    pub fn push_render_pass(&mut self, pass: impl FnOnce(&mut wgpu::CommandEncoder, Timestamps<'_>) + 'a) {
        self.push_step(Step::RenderPass(Box::new(pass)));
    }

    pub fn push_dispatch(&mut self, dispatch: Dispatch) {
        self.push_step(Step::ComputePass(vec![dispatch]));
    }

    pub fn push_step(&mut self, step: Step<'a>) {
        match (self.0.last_mut(), step) {
            (Some(Step::ComputePass(earlier)), Step::ComputePass(later)) => earlier.extend(later),
            (_, step) => self.0.push(step),
        }
    }

    pub fn append(&mut self, later: Self) {
        later.0.into_iter().for_each(|step| self.push_step(step));
    }

    /// wgpu makes two for each pass, and one for whatever stands between two passes.
    pub fn command_buffers(&self) -> usize {
        let runs = self.0.chunk_by(|one, next| !one.is_pass() && !next.is_pass());
        runs.map(|run| if run[0].is_pass() { 2 } else { 1 }).sum()
    }

    /// Fails if these lists together are more than the back end takes in one submission.
    pub fn check_length(context: &Context, lists: &[&Self]) -> Result<()> {
        check_command_buffers(context, lists.iter().map(|commands| commands.command_buffers()).sum(), "this call")
    }

    pub fn record(self, context: &Context, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.record_timed(context, encoder, None)
    }

    /// The timestamps span all the commands. Where those begin or end with a copy, an empty pass carries one.
    pub fn record_timed(
        self,
        context: &Context,
        encoder: &mut wgpu::CommandEncoder,
        timestamps: Timestamps<'_>,
    ) -> Result<()> {
        Self::check_length(context, &[&self])?;
        let Self(mut steps) = uav_barrier::with_barriers(self.0);
        if timestamps.is_some() && !steps.first().is_some_and(Step::is_pass) {
            steps.insert(0, Step::ComputePass(Vec::new()));
        }
        if timestamps.is_some() && !steps.last().is_some_and(Step::is_pass) {
            steps.push(Step::ComputePass(Vec::new()));
        }
        let count = steps.len();
        for (index, step) in steps.into_iter().enumerate() {
            let share = timestamps.clone().and_then(|mut writes| {
                writes.beginning_of_pass_write_index.take_if(|_| index > 0);
                writes.end_of_pass_write_index.take_if(|_| index + 1 < count);
                writes.beginning_of_pass_write_index.or(writes.end_of_pass_write_index).map(|_| writes)
            });
            match step {
                Step::ComputePass(dispatches) => record_compute_pass(encoder, dispatches, share),
                Step::RenderPass(pass) => pass(encoder, share),
                Step::Other(commands) => commands(encoder),
                Step::Binds(_) => {}
            }
        }
        Ok(())
    }
}

/// `work` says what needs them.
pub fn check_command_buffers(context: &Context, needed: usize, work: &str) -> Result<()> {
    if context.limits_command_buffers && needed > MOST_METAL_COMMAND_BUFFERS {
        return Err(Error::Unsupported(format!(
            "{work} takes {needed} command buffers, and Metal allows about {MOST_METAL_COMMAND_BUFFERS} between \
             submissions; give the texture the usages COPY_SRC and COPY_DST, raise the scratch limit, or work on fewer \
             layers at a time"
        )));
    }
    Ok(())
}

fn record_compute_pass(encoder: &mut wgpu::CommandEncoder, dispatches: Vec<Dispatch>, timestamps: Timestamps<'_>) {
    let mut pass = compute_pass(encoder, timestamps);
    for Dispatch { pipeline, groups, workgroups: [x, y, z], .. } in &dispatches {
        pass.set_pipeline(pipeline);
        for (index, group, offsets) in groups {
            pass.set_bind_group(*index, group, offsets);
        }
        pass.dispatch_workgroups(*x, *y, *z);
    }
    drop(pass);
    dispatches.into_iter().flat_map(|dispatch| dispatch.leases).for_each(|lease| lease.hold_for(encoder));
}
