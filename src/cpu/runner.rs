//! A program on rows of texels.

use fearless_simd::Level;

use super::{
    pipeline::{Pipeline, Run},
    shortcut::Shortcut,
};
use crate::{image::Rect, op::Instruction, plan::Program, threads::in_bands};

/// The texels that a thread takes at a time.
const BAND: usize = 1 << 16;

/// Shares a program's work out among threads.
pub(super) struct Runner {
    level: Level,
    pipeline: Pipeline,
    shortcut: Option<Shortcut>,
    from: usize,
    to: usize,
}

impl Runner {
    pub fn new(level: Level, program: Program, texels: u64) -> Self {
        let from = program.conversion.source.bytes;
        let to = program.conversion.target.bytes;
        let pipeline = Pipeline::new(level, program);
        let shortcut = Shortcut::find(level, &pipeline, texels);
        Self { level, pipeline, shortcut, from, to }
    }

    pub fn run(&self, run: Run<'_>) {
        match &self.shortcut {
            Some(shortcut) => shortcut.run(self.level, &self.pipeline, run),
            None => self.pipeline.run(self.level, run),
        }
    }

    pub fn ignores_positions(&self) -> bool {
        let Program { conversion, instructions, .. } = &self.pipeline.program;
        !conversion.dither
            && !instructions.iter().any(|step| matches!(step, Instruction::Blend(_) | Instruction::Stroke(_)))
    }

    /// A run whose texels only give the bits to keep, while their values come from `lanes`.
    pub fn run_from(&self, lanes: &[u8], run: Run<'_>) {
        self.pipeline.run_from(self.level, Some(lanes), run);
    }

    /// Texels without gaps, whose positions do not matter.
    pub fn unbroken(&self, source: Option<&[u8]>, target: &mut [u8]) {
        in_bands(target, BAND * self.to, |band, target| {
            let source = source.map(|bytes| &bytes[band * BAND * self.from..][..target.len() / self.to * self.from]);
            self.run(Run { source, target, start: [0; 2] });
        });
    }

    /// A rectangle of one surface. Each buffer comes with its row pitch.
    pub fn rectangle(&self, rect: Rect, source: Option<(&[u8], usize)>, (target, pitch): (&mut [u8], usize)) {
        let [[x, y], [width, height]] = [rect.start, rect.size()].map(|pair| pair.map(|n| n as usize));
        let target = &mut target[y * pitch + x * self.to..][..(height - 1) * pitch + width * self.to];
        let tight = pitch == width * self.to && source.is_none_or(|(_, pitch)| pitch == width * self.from);
        if tight && self.ignores_positions() {
            return self.unbroken(source.map(|(bytes, pitch)| &bytes[y * pitch..]), target);
        }
        let rows = BAND.div_ceil(width);
        in_bands(target, rows.saturating_mul(pitch), |band, bytes| {
            for (row, target) in (y + band * rows..).zip(bytes.chunks_mut(pitch)) {
                let source = source.map(|(bytes, pitch)| &bytes[row * pitch + x * self.from..][..width * self.from]);
                self.run(Run { source, target: &mut target[..width * self.to], start: [x as u32, row as u32] });
            }
        });
    }
}
