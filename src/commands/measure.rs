//! The commands that count texels into the tally, and that read a texture back.

use std::ops::Range;

use super::{
    builder::{Builder, Launch},
    list::{Binding, Buffer, Command},
    route::Endpoint,
    staging::{Reader, WriteBack},
    task::Task,
    texture::TextureRef,
    tiles::{Staged, tiles_within},
};
use crate::{
    Bins, Error, Format, Region, Result,
    format::Layout,
    image::Block,
    kernel::{
        access::Access,
        job::{Job, Side},
        measure::{Counted, Measure, TALLY_WORDS},
    },
    op::parameters::ParameterBlock,
    plan::MeasurePass,
};

/// Each measures all the steps before it again.
const MOST_MEASUREMENTS: usize = 16;

impl Builder<'_> {
    /// Leaves the extremes for each `auto-levels` in two words of the tally.
    pub(super) fn measure_levels(&mut self, measurements: &[MeasurePass], source: &Endpoint) -> Result<()> {
        if measurements.len() > MOST_MEASUREMENTS && source.texture().is_some() {
            return Err(Error::Op(format!("auto-levels: a chain on a texture may have {MOST_MEASUREMENTS} of them")));
        }
        if !measurements.is_empty() {
            self.clear_tally(0..2 * measurements.len());
        }
        for (MeasurePass { pass, counted }, word) in measurements.iter().zip((0..).step_by(2)) {
            let conversion = &pass.stages.conversion;
            let reader = source.reader(conversion.source)?;
            let counted = ParameterBlock::of(&Counted { channels: counted.map(u32::from) });
            let task = |layout: Layout| Task::measure(layout, Measure::Extremes, Some(&counted));
            if pass.stages.only_unpacks() {
                self.count(task(conversion.source), word, &reader, &[pass.region.result])?;
            } else {
                let kernel = self.add_kernel(task(conversion.target), Access::Buffer, Access::Tally, false)?;
                self.staged_pass(pass, &reader, &WriteBack::Count(kernel, word), pass.region.result.mip)?;
            }
        }
        Ok(())
    }

    /// Counts the statistics of a block of texels, and reads the tally back as one row of words.
    pub fn statistics(&mut self, source: &Endpoint, format: Format, block: Option<Block>) -> Result<()> {
        let task = Task::measure(format.layout(), Measure::Statistics(Bins::of(format)), None);
        self.clear_tally(0..TALLY_WORDS);
        self.count(task, 0, &source.reader(format.layout())?, block.as_slice())?;
        let tile = Block { mip: 0, origin: [0; 3], size: [TALLY_WORDS as u32, 1, 1] };
        let readback = Buffer::Readback { staged: Staged::new(tile, 4, 0), tile, image: 0 };
        self.copy_buffer((Buffer::Tally, 0), (readback, 0), TALLY_WORDS as u64 * 4);
        Ok(())
    }

    pub(super) fn clear_tally(&mut self, words: Range<usize>) {
        let bytes = words.start as u64 * 4..words.end as u64 * 4;
        self.list.tally_bytes = self.list.tally_bytes.max(bytes.end);
        self.push(Command::ClearBuffer { buffer: Buffer::Tally, bytes });
    }

    /// Runs a measuring task over these blocks. It counts into the tally from this word on.
    pub(super) fn count(&mut self, task: Task, word: u32, reader: &Reader, blocks: &[Block]) -> Result<()> {
        let kernel = self.add_kernel(task, reader.access(), Access::Tally, false)?;
        for tile in tiles_within(blocks, self.device.scratch_limit, &|tile| reader.scratch_bytes(tile)) {
            self.use_scratch(reader.scratch_bytes(tile))?;
            let source = self.bind_source(reader, tile)?;
            self.count_tile(kernel, word, tile, source)?;
            self.end_tile(reader);
        }
        Ok(())
    }

    pub(super) fn count_tile(
        &mut self,
        kernel: usize,
        word: u32,
        tile: Block,
        (source, from): (Binding, Side),
    ) -> Result<()> {
        let job = Job::new(tile, from, Side { start: word, ..Side::default() });
        self.dispatch(Launch::new(kernel, job, source, Binding::Buffer(Buffer::Tally)))
    }

    /// Reads a whole texture back.
    pub fn read_back(&mut self, texture: &TextureRef) -> Result<()> {
        let fetch = self.fetcher(texture)?;
        let blocks = Region::ALL.blocks(&texture.shape)?;
        tiles_within(&blocks, self.device.scratch_limit, &|tile| fetch.staging(tile).len()).into_iter().try_for_each(
            |tile| {
                let staged = fetch.staging(tile);
                self.fetch(&fetch, staged, Buffer::Readback { staged, tile, image: 0 })
            },
        )
    }
}
