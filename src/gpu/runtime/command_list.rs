//! The commands of one call, which are grouped into passes and counted before any is recorded.

use super::{
    super::{compat::uav_barrier, wgpu},
    command::{Command, Dispatch, Timestamps, record_compute_pass},
    context::Context,
};
use crate::{Error, Result};

/// wgpu gives a Metal device up at 4,096 command buffers that have not been submitted. A few are left for the caller.
const MOST_METAL_COMMAND_BUFFERS: usize = 4000;

/// All that can fail is done before the first command is recorded, so a call that fails has recorded nothing.
#[derive(Default)]
pub struct CommandList(Vec<Command>);

impl CommandList {
    pub fn push(&mut self, command: Command) {
        self.0.push(command);
    }

    /// Adds a copy of `bytes` from a buffer and an offset to another.
    pub fn copy_buffer(&mut self, from: (&wgpu::Buffer, u64), to: (&wgpu::Buffer, u64), bytes: u64) {
        let (from, from_offset) = from;
        let (to, to_offset) = to;
        self.push(Command::CopyBuffer { from: from.clone(), from_offset, to: to.clone(), to_offset, bytes });
    }

    pub fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// wgpu makes two for each pass, and one for whatever stands between two passes.
    pub fn command_buffers(&self) -> usize {
        runs(&self.0).map(|run| if run[0].needs_pass() { 2 } else { 1 }).sum()
    }

    /// Fails if these lists together are more than the back end takes in one submission.
    pub fn check_length(context: &Context, lists: &[&Self]) -> Result<()> {
        check_command_buffers(context, lists.iter().map(|list| list.command_buffers()).sum(), "this call")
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
        let commands = uav_barrier::with_barriers(self.0);
        commands.iter().for_each(|command| log::trace!(target: "texelkit", "{command}"));
        let mut runs: Vec<&[Command]> = runs(&commands).collect();
        if timestamps.is_some() && !commands.first().is_some_and(Command::needs_pass) {
            runs.insert(0, &[]);
        }
        if timestamps.is_some() && commands.last().is_some_and(|last| !last.needs_pass()) {
            runs.push(&[]);
        }
        for (index, run) in runs.iter().enumerate() {
            let share = timestamps.clone().and_then(|mut writes| {
                writes.beginning_of_pass_write_index.take_if(|_| index > 0);
                writes.end_of_pass_write_index.take_if(|_| index + 1 < runs.len());
                writes.beginning_of_pass_write_index.or(writes.end_of_pass_write_index).map(|_| writes)
            });
            match run.iter().map(Command::as_dispatch).collect::<Option<Vec<&Dispatch>>>() {
                Some(dispatches) => record_compute_pass(encoder, &dispatches, share),
                None => run.iter().for_each(|command| command.record(encoder, share.clone())),
            }
        }
        Ok(())
    }
}

/// Each is the dispatches of one compute pass, a draw, or all that stands between two passes.
fn runs(commands: &[Command]) -> impl Iterator<Item = &[Command]> {
    commands.chunk_by(|one, next| match (one, next) {
        (Command::Dispatch(_), Command::Dispatch(_)) => true,
        _ => !one.needs_pass() && !next.needs_pass(),
    })
}

/// `work` says what needs them.
pub fn check_command_buffers(context: &Context, needed: usize, work: &str) -> Result<()> {
    if context.workarounds.limits_command_buffers && needed > MOST_METAL_COMMAND_BUFFERS {
        return Err(Error::Unsupported(format!(
            "{work} takes {needed} command buffers, and Metal allows about {MOST_METAL_COMMAND_BUFFERS} between \
             submissions; give the texture the usages COPY_SRC and COPY_DST, raise the scratch limit, or work on fewer \
             layers at a time"
        )));
    }
    Ok(())
}
