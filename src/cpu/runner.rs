//! A plan that gathers nothing, on rows of texels.

use fearless_simd::Level;

use super::{
    pipeline::{Pipeline, Run},
    shortcut::Shortcut,
};
use crate::{
    image::Rect,
    op::{Plan, Scope},
    threads::in_bands,
};

/// The texels that a thread takes at a time.
const BAND: usize = 1 << 16;

/// Shares a plan's work out among threads.
pub(super) struct Runner<'a> {
    level: Level,
    pipeline: Pipeline<'a>,
    shortcut: Option<Shortcut>,
    from: usize,
    to: usize,
}

impl<'a> Runner<'a> {
    pub fn new(level: Level, plan: &'a Plan<'a>, texels: u64) -> Self {
        let pipeline = Pipeline::new(level, plan);
        let shortcut = Shortcut::find(level, &pipeline, texels);
        Self { level, pipeline, shortcut, from: plan.source.bytes, to: plan.target.bytes }
    }

    pub fn run(&self, run: Run<'_>) {
        match &self.shortcut {
            Some(shortcut) => shortcut.run(self.level, &self.pipeline, run),
            None => self.pipeline.run(self.level, run),
        }
    }

    pub fn ignores_positions(&self) -> bool {
        !self.pipeline.plan.dither && self.pipeline.plan.scope == Scope::Texel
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
