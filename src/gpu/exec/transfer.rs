//! An image in memory as the source and the target of kernels that gather or measure, which wait for each band.

use std::cell::RefCell;

use super::{
    super::{
        compat::version,
        measure::Measurement,
        readback::{Piece, mappable_buffer},
        route::way::{Deliver, Fetch},
        runtime::{
            command_list::CommandList,
            context::Context,
            engine::Engine,
            failure::{self, failed, lost},
            scratch::Scratch,
            tiles::{Staged, tiles_within},
        },
        wgpu,
    },
    stages::{Source, Stages},
    tasks::Tasks,
};
use crate::{
    Image, Region, Result, Statistics,
    image::Block,
    op::{Part, Plan},
    statistics::{Extremes, Tally},
};

pub struct Uploads<'a> {
    pub context: &'a Context,
    pub image: &'a Image,
}

pub struct Downloads<'a> {
    context: &'a Context,
    pieces: RefCell<Vec<Piece>>,
}

impl Fetch for Uploads<'_> {
    fn staging(&self, block: Block) -> Staged {
        Staged::new(block, self.image.format().bytes(), 0)
    }

    fn to_scratch(&self, commands: &mut CommandList, staged: Staged, scratch: &Scratch) -> Result<()> {
        self.to_buffer(commands, staged, &scratch.buffer)
    }

    fn to_buffer(&self, commands: &mut CommandList, staged: Staged, buffer: &wgpu::Buffer) -> Result<()> {
        let rows = rows(self.context, self.image, staged)?;
        commands.copy_buffer((&rows, 0), (buffer, 0), staged.len());
        Ok(())
    }
}

impl Deliver for Downloads<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let buffer = mappable_buffer(self.context, staged.len());
        commands.copy_buffer((&scratch.buffer, staged.start), (&buffer, 0), staged.len());
        self.pieces.borrow_mut().push(Piece { buffer, staged, tile });
        Ok(())
    }
}

/// In a buffer of their own: a queued write to the shared scratch could land in another thread's submission.
pub fn rows(context: &Context, image: &Image, staged: Staged) -> Result<wgpu::Buffer> {
    let buffer = context.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("texelkit upload"),
        size: staged.len(),
        usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: true,
    });
    let mut mapped = version::mapped_mut(&buffer).map_err(failed)?;
    for start in staged.block.rows() {
        let row = image.row_range(staged.block.mip, start, staged.block.size[0]);
        let at = staged.row_offset(start);
        mapped.slice(at..at + row.len()).copy_from_slice(&image.data()[row]);
    }
    drop(mapped);
    buffer.unmap();
    Ok(buffer)
}

impl<'a> Downloads<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, pieces: RefCell::default() }
    }

    /// Runs what `write` adds to a command list, and gives the pieces that it delivered here, mapped.
    pub fn after(&self, write: impl FnOnce(&mut CommandList) -> Result<()>) -> Result<Vec<Piece>> {
        let context = self.context;
        let (sender, mapped) = std::sync::mpsc::channel();
        let commands = context.catching(|| {
            let mut encoder = context.encoder("texelkit band");
            let mut commands = CommandList::default();
            write(&mut commands)?;
            commands.record(context, &mut encoder)?;
            for (piece, sender) in self.pieces.borrow().iter().zip(std::iter::repeat(sender)) {
                encoder.map_buffer_on_submit(&piece.buffer, wgpu::MapMode::Read, .., move |result| {
                    drop(sender.send(result))
                });
            }
            Ok(encoder.finish())
        })?;
        failure::submit(&context.device, &context.queue, commands)?;
        failure::wait(&context.device)?;
        let pieces = self.pieces.take();
        if pieces.iter().all(|_| matches!(mapped.recv(), Ok(Ok(())))) { Ok(pieces) } else { Err(lost()) }
    }
}

/// Runs a plan that is on the part's surface, and gives `take` each band of the result.
pub fn stages(
    tasks: Tasks<'_>,
    plan: &Plan<'_>,
    part: &Part,
    image: &Image,
    mut take: impl FnMut(&Piece) -> Result<()>,
) -> Result<()> {
    let uploads = Uploads { context: &tasks.engine.context, image };
    let downloads = Downloads::new(&tasks.engine.context);
    let source = Source::Staged(&uploads);
    let stages = Stages::new(tasks, plan, *part, &source, false)?;
    stages.turns().try_for_each(|turn| {
        downloads.after(|commands| stages.add_turn(commands, turn, &downloads))?.iter().try_for_each(&mut take)
    })
}

/// The plan with each `auto-levels` settled.
pub fn measured<'a>(tasks: Tasks<'_>, plan: &Plan<'a>, first: &Part, image: &Image) -> Result<Plan<'a>> {
    plan.measured_by(first, |earlier, part, counted| {
        let mut found = Extremes::default();
        let take = |piece: &Piece| piece.take_rows(16, |_, row| found = found.and(Extremes::of(row, counted)));
        stages(tasks, &earlier.on(part.frame)?, part, image, take).map(|()| found)
    })
}

pub fn measure(engine: &Engine, image: &Image, region: &Region) -> Result<Statistics> {
    let context = &engine.context;
    let blocks = region.blocks(&image.shape())?;
    let uploads = Uploads { context, image };
    let source = Source::Staged(&uploads);
    let mut tally = Tally::default();
    let mut texels = 0;
    for tile in tiles_within(&blocks[..blocks.len().min(1)], engine.scratch_limit(), |tile| source.cost(tile)) {
        let (measurement, commands) = context.catching(|| {
            let mut encoder = context.encoder("texelkit tile");
            Ok((Measurement::record(engine, &mut encoder, &source, image.format(), Some(tile))?, encoder.finish()))
        })?;
        failure::submit(&context.device, &context.queue, commands)?;
        tally = tally.and(measurement.wait_for_tally()?);
        texels += tile.rect().area() * u64::from(tile.size[2]);
    }
    Ok(tally.finish(image.format(), texels))
}
