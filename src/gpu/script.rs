//! Commands that are ready to record.

use super::wgpu;

type Step<'a> = Box<dyn FnOnce(&mut wgpu::CommandEncoder) + 'a>;

/// All that can fail is done while a script is written, so a call that fails has recorded nothing.
#[derive(Default)]
pub struct Script<'a>(Vec<Step<'a>>);

impl<'a> Script<'a> {
    pub fn push(&mut self, step: impl FnOnce(&mut wgpu::CommandEncoder) + 'a) {
        self.0.push(Box::new(step));
    }

    pub fn record(self, encoder: &mut wgpu::CommandEncoder) {
        self.0.into_iter().for_each(|step| step(encoder));
    }
}
