//! Statistics, and the extremes that `auto-levels` needs.

use std::{
    ops::Range,
    pin::Pin,
    task::{Context, Poll},
};

use super::{
    exec::stages::Source,
    kernel::{jobs::side, task::Task},
    readback::{Piece, Readback, mappable_buffer},
    route::way::Deliver,
    runtime::{
        command::Command,
        command_list::CommandList,
        engine::{Engine, Program},
        scratch::Scratch,
        tiles::{Staged, tiles_within},
    },
    wgpu,
};
use crate::{
    Bins, Format, Image, Result, Shape, Statistics,
    image::Block,
    op::Domain,
    statistics::Tally,
    wgsl::{
        access::Access,
        job::{Job, Side},
        measure::{Measure, TALLY_WORDS, read_tally},
    },
};

/// [`Statistics`] on their way back from the GPU. Submit the encoder, and then treat it as a [`Readback`].
#[derive(Debug)]
#[must_use = "await it, or call `wait`, after submitting the encoder"]
pub struct Measurement {
    readback: Readback,
    format: Format,
    texels: u64,
}

/// A kernel that counts into the tally.
pub(super) struct Counter<'a> {
    engine: &'a Engine,
    program: Program,
    /// The tally's word at which it starts.
    start: u32,
}

impl<'a> Counter<'a> {
    pub fn new(engine: &'a Engine, task: Task, from: Access, start: u32) -> Result<Self> {
        Ok(Self { engine, program: engine.compile(task, from, Access::Tally, false)?, start })
    }

    pub fn clear(engine: &'a Engine, commands: &mut CommandList, words: Range<usize>) -> Result<()> {
        let bytes = words.start as u64 * 4..words.end as u64 * 4;
        commands.push(Command::ClearBuffer { buffer: engine.tally()?.buffer.clone(), bytes });
        Ok(())
    }

    pub fn count(&self, commands: &mut CommandList, source: &Source<'_>, blocks: &[Block]) -> Result<()> {
        let engine = self.engine;
        let tiles = tiles_within(blocks, self.engine.scratch_limit(), |tile| source.cost(tile));
        let scratch = engine.scratch(tiles.iter().map(|&tile| source.cost(tile)).fold(4, u64::max))?;
        engine.context.catching(|| {
            tiles.into_iter().try_for_each(|tile| {
                let (group, side) = source.open(engine, commands, tile, &scratch)?;
                self.dispatch(commands, tile, group, side)
            })
        })
    }

    fn dispatch(&self, commands: &mut CommandList, tile: Block, group: wgpu::BindGroup, source: Side) -> Result<()> {
        let job = Job::new(tile, source, Side { start: self.start, ..Side::default() });
        self.engine.dispatch(commands, &self.program, job, [group, self.engine.tally()?.group.clone()])
    }
}

impl Deliver for Counter<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        self.dispatch(commands, tile, scratch.group.clone(), side([0; 3], Some(staged)))
    }
}

impl Measurement {
    pub(super) fn record(
        engine: &Engine,
        encoder: &mut wgpu::CommandEncoder,
        source: &Source<'_>,
        format: Format,
        block: Option<Block>,
    ) -> Result<Self> {
        let task = Task::measure(format.layout(), Measure::Statistics(Bins::of(format)), [true; 4]);
        let mut commands = CommandList::default();
        Counter::clear(engine, &mut commands, 0..TALLY_WORDS)?;
        Counter::new(engine, task, source.access(), 0)?.count(&mut commands, source, block.as_slice())?;

        let words = Image::zeroed(Format::R32_UINT, Shape::d2(TALLY_WORDS as u32, 1))?;
        let tally = &engine.tally()?.buffer;
        let tile = Block { mip: 0, origin: [0; 3], size: words.shape().extent(0) };
        let bytes = TALLY_WORDS as u64 * 4;
        let buffer = engine.context.catching(|| Ok(mappable_buffer(&engine.context, bytes)))?;
        commands.record(&engine.context, encoder)?;
        encoder.copy_buffer_to_buffer(tally, 0, &buffer, 0, bytes);
        let readback = Readback::of_pieces(
            &engine.context,
            encoder,
            words,
            vec![Piece { buffer, staged: Staged::new(tile, 4, 0), tile }],
        );
        Ok(Self { readback, format, texels: block.map_or(0, |block| block.rect().area() * u64::from(block.size[2])) })
    }

    /// Blocks until the statistics are back. It fails if the encoder has not been submitted, or the device is lost.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait(self) -> Result<Statistics> {
        let format = self.format;
        let texels = self.texels;
        Ok(self.wait_for_tally()?.finish(format, texels))
    }

    #[cfg(not(target_family = "wasm"))]
    pub(super) fn wait_for_tally(self) -> Result<Tally> {
        Ok(tally(&self.readback.wait()?, self.format))
    }
}

fn tally(words: &Image, format: Format) -> Tally {
    read_tally(&bytemuck::pod_collect_to_vec(words.data()), Domain::of(format.kind()))
}

impl Future for Measurement {
    type Output = Result<Statistics>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.readback)
            .poll(context)
            .map_ok(|words| tally(&words, self.format).finish(self.format, self.texels))
    }
}
