//! Runs a task from one texture to another, or to itself, tile by tile on whichever route each is on.

use super::super::{
    kernel::{jobs::side, task::Task},
    route::{
        self,
        way::{End, Reader, Writer},
    },
    runtime::{
        command_list::CommandList,
        engine::{Engine, Program},
        tiles::{Staged, tiles_within},
    },
    texture::stored::Stored,
};
use crate::{
    Result,
    image::Block,
    op::{Payload, Plan, cells::SMALLEST_SHIFT},
    wgsl::{access::Access, job::Job, kernel::Work},
};

/// A task with its routes chosen and its pipelines compiled.
pub struct Pass<'a> {
    engine: &'a Engine,
    program: Program,
    source: &'a Stored,
    target: &'a Stored,
    reader: Reader<'a>,
    writer: Writer<'a>,
    /// Whether the source is the mip above the target.
    downsample: bool,
    /// Whether the kernel reads and writes the same place of one binding.
    in_place: bool,
    by_cells: bool,
    /// Whether the target is a video plane. Effects take the target's extent for the image's, so it is given the source's.
    makes_plane: bool,
}

/// Where a tile's source and target lie in the scratch buffer, if they do.
struct Staging {
    from: Option<Staged>,
    to: Option<Staged>,
}

impl Staging {
    fn bytes(&self) -> u64 {
        self.to.or(self.from).map_or(0, |last| last.end())
    }
}

impl<'a> Pass<'a> {
    pub fn new(engine: &'a Engine, task: Task, source: &'a Stored, target: &'a Stored) -> Result<Self> {
        let ends = route::ends(engine, &task, source, target)?;
        Self::with_ends(engine, task, [source, target], ends)
    }

    pub fn with_ends(
        engine: &'a Engine,
        mut task: Task,
        [source, target]: [&'a Stored; 2],
        (reader, writer): (Reader<'a>, Writer<'a>),
    ) -> Result<Self> {
        let downsample = matches!(task.work, Work::Downsample(..));
        let in_place = source.texture == target.texture && !downsample && reader.access() == writer.access();
        let by_cells = in_place && writer.access() != Access::Buffer && task.is_lone_stroke();
        if let Work::Chain(chain) = &mut task.work {
            chain.by_cells = by_cells;
        }
        let makes_plane = task.plane.is_some();
        let program = engine.compile(task, reader.access(), writer.access(), in_place)?;
        Ok(Self { engine, program, source, target, reader, writer, downsample, in_place, by_cells, makes_plane })
    }

    /// The commands for a plan's block of one mip. In place, they pass over what it cannot change.
    pub fn commands_for(&self, plan: &Plan<'_>, block: Block) -> Result<CommandList> {
        let Self { engine, target, .. } = *self;
        let Some(Payload::Cells(cells, _)) = plan.program.first().map(|first| &first.payload).filter(|_| self.by_cells)
        else {
            let rects =
                if self.source.texture == target.texture { plan.visits(block.rect()) } else { vec![block.rect()] };
            return self.commands(&rects.into_iter().map(|rect| block.with_rect(rect)).collect::<Vec<Block>>());
        };
        let mut commands = CommandList::default();
        let whole = side(target.shape.extent(block.mip), None);
        let squares = 1 << (cells.shift - SMALLEST_SHIFT);
        let touched = cells.touched().count() as u32;
        for layer in block.layers().filter(|_| touched > 0) {
            let group = engine.bind(&mut commands, target, block.mip, self.writer.access())?;
            let job = Job::new(block.in_layer(layer), whole, whole);
            // Workgroups outside a part of the job return at once.
            let every_cell = |_: Block| [squares, touched, squares];
            engine.dispatch_workgroups(&mut commands, &self.program, job, [group.clone(), group], every_cell)?;
        }
        Ok(commands)
    }

    /// The commands for these blocks of the target.
    pub fn commands(&self, blocks: &[Block]) -> Result<CommandList> {
        let Self { engine, source, target, .. } = *self;
        let tiles = tiles_within(blocks, engine.scratch_limit(), |tile| self.staging(tile).bytes());
        let bytes = tiles.iter().map(|&tile| self.staging(tile).bytes()).max().unwrap_or(0);
        let scratch = (bytes > 0).then(|| engine.scratch(bytes)).transpose()?;
        let group = |commands: &mut CommandList, texture: &Stored, mip: u32, access: Access| match &scratch {
            Some(scratch) if access == Access::Buffer => Ok(scratch.group.clone()),
            _ => engine.bind(commands, texture, mip, access),
        };
        let mut commands = CommandList::default();
        let mut add = |tile: Block| {
            let Staging { from, to } = self.staging(tile);
            let source_mip = tile.mip - u32::from(self.downsample);
            if let (End::Staged(fetch), Some(from), Some(scratch)) = (&self.reader, from, &scratch) {
                fetch.to_scratch(&mut commands, from, scratch)?;
            }
            let extent = if self.makes_plane { source } else { target }.shape.extent(tile.mip);
            let job = Job::new(tile, side(source.shape.extent(source_mip), from), side(extent, to));
            let written = group(&mut commands, target, tile.mip, self.writer.access())?;
            let read = if self.in_place {
                written.clone()
            } else {
                group(&mut commands, source, source_mip, self.reader.access())?
            };
            engine.dispatch(&mut commands, &self.program, job, [read, written])?;
            if let (End::Staged(deliver), Some(to), Some(scratch)) = (&self.writer, to, &scratch) {
                deliver.deliver(&mut commands, tile, to, scratch)?;
            }
            Ok(())
        };
        engine.context.catching(|| tiles.into_iter().try_for_each(&mut add))?;
        Ok(commands)
    }

    fn staging(&self, tile: Block) -> Staging {
        let from = match &self.reader {
            End::Bound(_) => None,
            End::Staged(fetch) => {
                Some(fetch.staging(if self.downsample { tile.in_mip(&self.target.shape, tile.mip - 1) } else { tile }))
            }
        };
        let to = match self.writer {
            End::Bound(_) => None,
            End::Staged(_) if self.in_place => from,
            End::Staged(_) => Some(Staged::new(tile, self.target.format.bytes(), from.map_or(0, |from| from.end()))),
        };
        Staging { from, to }
    }
}
