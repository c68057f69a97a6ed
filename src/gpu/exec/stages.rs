//! Runs a plan that gathers: a dispatch for each stage of each tile, into bands that wait in the scratch buffer.

use super::{
    super::{
        kernel::jobs::side,
        route::way::{Deliver, End, Fetch},
        runtime::{
            command_list::CommandList,
            engine::{Engine, Program},
            scratch::{self, Scratch},
            tiles::{LONGEST_SIDE, Staged},
        },
        texture::stored::Stored,
        wgpu,
    },
    stage_sizes::{Sizer, Sizes, TileSpace},
    tasks::Tasks,
};
use crate::{
    Result,
    image::{Block, Rect},
    op::{Part, Plan, gather::Gather},
    wgsl::{
        access::Access,
        job::{Job, Side},
        stage::{Plane, StageShape, place_planes},
    },
};

/// How kernels reach the source.
pub enum Source<'a> {
    Bound(&'a Stored, Access),
    Staged(&'a dyn Fetch),
}

impl<'a> Source<'a> {
    pub fn of(texture: &'a Stored, reader: &'a End<Box<dyn Fetch + '_>>) -> Self {
        match reader {
            End::Bound(access) => Self::Bound(texture, *access),
            End::Staged(fetch) => Self::Staged(&**fetch),
        }
    }

    pub fn access(&self) -> Access {
        if let Self::Bound(_, access) = self { *access } else { Access::Buffer }
    }

    /// The bytes that a block takes at the start of the scratch buffer.
    pub fn cost(&self, block: Block) -> u64 {
        if let Self::Staged(fetch) = self { fetch.staging(block).end() } else { 0 }
    }

    /// Readies a block for the list's next dispatch, and gives its group and its side of the job.
    pub fn open(
        &self,
        engine: &Engine,
        commands: &mut CommandList,
        block: Block,
        scratch: &Scratch,
    ) -> Result<(wgpu::BindGroup, Side)> {
        match *self {
            Self::Bound(texture, access) => Ok((engine.bind(commands, texture, block.mip, access)?, Side::default())),
            Self::Staged(fetch) => {
                let staged = fetch.staging(block);
                fetch
                    .to_scratch(commands, staged, scratch)
                    .map(|()| (scratch.group.clone(), side([0; 3], Some(staged))))
            }
        }
    }
}

pub struct Stages<'a> {
    engine: &'a Engine,
    plan: &'a Plan<'a>,
    part: Part,
    source: &'a Source<'a>,
    /// The first stage with a kernel. One that only unpacks a bound source is left to the next.
    first: usize,
    programs: Vec<(StageShape, Program)>,
    /// For one layer.
    sizes: Sizes,
    /// The layers that share each dispatch and copy. All that `sizes` lays out takes as many times the room.
    depth: u32,
    scratch: Scratch,
}

impl<'a> Stages<'a> {
    /// The plan is on the part's surface.
    pub fn new(
        tasks: Tasks<'a>,
        plan: &'a Plan<'a>,
        part: Part,
        source: &'a Source<'a>,
        in_place: bool,
    ) -> Result<Self> {
        let engine = tasks.engine;
        // A band holds whole rows, and their pitch must fit in 32 bits before it is sized.
        scratch::check_binds(&engine.context, u64::from(part.result.size[0]) * plan.target.bytes as u64)?;
        let reads_little = |gather: &Gather| {
            matches!(gather, Gather::BlurDown(_) | Gather::ScaleDown(_) | Gather::Slope(_) | Gather::Move(_))
        };
        let inlined = matches!(source, Source::Bound(..))
            && plan.stages[0].program.is_empty()
            && plan.stages.get(1).is_some_and(|stage| reads_little(&stage.gather));
        let first = usize::from(inlined);
        let compile = |index: usize| {
            let shape = StageShape::new(plan, index, inlined);
            let from = if shape.reads_source() { source.access() } else { Access::Buffer };
            Ok((shape, engine.compile(tasks.stage(plan, index, shape)?, from, Access::Buffer, false)?))
        };
        let programs = (first..plan.stages.len()).map(compile).collect::<Result<_>>()?;
        // On GL a later slice of a volume takes the most room.
        let last_layer = part.result.in_layer(part.result.layers().end - 1);
        let fetched = |rect: Rect| source.cost(last_layer.with_rect(rect));
        let sizes = Sizer { plan, first, fetched: &fetched }.sizes(
            part.result.rect(),
            in_place,
            engine.scratch_limit(),
            scratch::largest(&engine.context),
        );
        let fitting = if sizes.bands.len() == 1 { engine.scratch_limit() / sizes.bytes } else { 1 };
        let depth = fitting.clamp(1, part.result.size[2].min(LONGEST_SIDE).into()) as u32;
        let scratch = engine.scratch(sizes.bytes * u64::from(depth))?;
        Ok(Self { engine, plan, part, source, first, programs, sizes, depth, scratch })
    }

    /// The first of each group of layers, with each of its turns.
    pub fn turns(&self) -> impl Iterator<Item = (u32, usize)> + use<> {
        let count = self.sizes.bands.len();
        self.part
            .result
            .layers()
            .step_by(self.depth as usize)
            .flat_map(move |layer| (0..count).map(move |turn| (layer, turn)))
    }

    pub fn commands(&self, deliver: &dyn Deliver) -> Result<CommandList> {
        let mut commands = CommandList::default();
        self.engine
            .context
            .catching(|| self.turns().try_for_each(|turn| self.add_turn(&mut commands, turn, deliver)))?;
        Ok(commands)
    }

    /// Makes one band, and delivers those that nothing reads any more.
    pub fn add_turn(
        &self,
        commands: &mut CommandList,
        (layer, turn): (u32, usize),
        deliver: &dyn Deliver,
    ) -> Result<()> {
        let Sizes { tile, ref bands, work_bytes, band_bytes, .. } = self.sizes;
        let mut layers = self.part.result.in_layer(layer);
        layers.size[2] = self.depth.min(self.part.result.layers().end - layer);
        let held = |turn: usize| {
            let start = (work_bytes + bands[turn].slot as u64 * band_bytes) * u64::from(self.depth);
            Staged::new(layers.with_rect(bands[turn].rect), self.plan.target.bytes, start)
        };
        bands[turn].rect.tiles(tile).try_for_each(|tile| self.add_tile(commands, tile, held(turn)))?;
        bands[turn].releases.iter().map(|&released| held(released)).try_for_each(|staged| {
            let block = self.part.landed(staged.block);
            deliver.deliver(commands, block, Staged { block, ..staged }, &self.scratch)
        })
    }

    fn add_tile(&self, commands: &mut CommandList, tile: Rect, band: Staged) -> Result<()> {
        let plan = self.plan;
        let last_layer = band.block.in_layer(band.block.layers().end - 1);
        let fetched = |rect: Rect| self.source.cost(last_layer.with_rect(rect));
        let TileSpace { areas, planes, .. } = Sizer { plan, first: self.first, fetched: &fetched }.space(tile);
        // What the stage at this index reads.
        let plane = |index: usize| Plane {
            area: &areas[index],
            start: planes[(index + 2) % 3] * u64::from(self.depth),
            first_layer: band.block.origin[2],
        };
        for (index, (shape, program)) in (self.first..).zip(&self.programs) {
            let stage = &plan.stages[index];
            let output = &areas[index + 1];
            let mut program = program.clone();
            let read = [index, index.saturating_sub(stage.is_second_half().into())];
            place_planes(&mut program.numbers, read.map(plane));
            for rect in output.rects() {
                let block = band.block.with_rect(rect);
                let extent = [stage.to[0], stage.to[1], self.part.layers];
                let target = if index + 1 == plan.stages.len() {
                    side(extent, Some(band))
                } else {
                    plane(index + 1).side(block, extent)
                };
                // Only the first stage and the last read a staged source, and each one rectangle of it.
                let map = match stage.gather {
                    Gather::Move(map) if index == 0 => Some(map),
                    _ => plan.origin().filter(|_| shape.reads_origin),
                };
                let (group, source) = match shape.reads_source() {
                    true => self.source.open(
                        self.engine,
                        commands,
                        map.map_or(block, |map| block.with_rect(map.rect(rect))),
                        &self.scratch,
                    )?,
                    false => (self.scratch.group.clone(), Side::default()),
                };
                let job = Job::new(block, source, target);
                self.engine.dispatch(commands, &program, job, [group, self.scratch.group.clone()])?;
            }
        }
        Ok(())
    }
}
