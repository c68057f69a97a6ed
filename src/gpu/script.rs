//! Commands that are ready to record.

use std::collections::VecDeque;

use super::wgpu;

/// The queries that a pass is to write, whatever its kind.
pub type Timestamps<'a> = Option<wgpu::ComputePassTimestampWrites<'a>>;

type Commands<'a> = Box<dyn FnOnce(&mut wgpu::CommandEncoder, Timestamps<'_>) + 'a>;

struct Step<'a> {
    commands: Commands<'a>,
    /// Only a pass can write timestamps.
    is_pass: bool,
}

/// All that can fail is done while a script is written, so a call that fails has recorded nothing.
#[derive(Default)]
pub struct Script<'a>(VecDeque<Step<'a>>);

pub fn compute_pass<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    timestamp_writes: Timestamps<'_>,
) -> wgpu::ComputePass<'e> {
    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("texelkit"), timestamp_writes })
}

impl<'a> Script<'a> {
    pub fn push(&mut self, commands: impl FnOnce(&mut wgpu::CommandEncoder) + 'a) {
        self.0.push_back(Step { commands: Box::new(|encoder, _| commands(encoder)), is_pass: false });
    }

    pub fn push_pass(&mut self, pass: impl FnOnce(&mut wgpu::CommandEncoder, Timestamps<'_>) + 'a) {
        self.0.push_back(Step { commands: Box::new(pass), is_pass: true });
    }

    pub fn append(&mut self, mut later: Self) {
        self.0.append(&mut later.0);
    }

    pub fn record(self, encoder: &mut wgpu::CommandEncoder) {
        self.record_timed(encoder, None);
    }

    /// The timestamps span all the commands. Where those begin or end with a copy, an empty pass carries one.
    pub fn record_timed(mut self, encoder: &mut wgpu::CommandEncoder, timestamps: Timestamps<'_>) {
        let empty = || Step {
            commands: Box::new(|encoder, timestamps| drop(compute_pass(encoder, timestamps))),
            is_pass: true,
        };
        if timestamps.is_some() && !self.0.front().is_some_and(|step| step.is_pass) {
            self.0.push_front(empty());
        }
        if timestamps.is_some() && !self.0.back().is_some_and(|step| step.is_pass) {
            self.0.push_back(empty());
        }
        let count = self.0.len();
        for (index, step) in self.0.into_iter().enumerate() {
            let share = timestamps.clone().and_then(|mut writes| {
                writes.beginning_of_pass_write_index.take_if(|_| index > 0);
                writes.end_of_pass_write_index.take_if(|_| index + 1 < count);
                writes.beginning_of_pass_write_index.or(writes.end_of_pass_write_index).map(|_| writes)
            });
            (step.commands)(encoder, share);
        }
    }
}
