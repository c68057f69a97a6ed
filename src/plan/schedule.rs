//! Which area is made when. The CPU path, `Editor` and `Gpu` all run this, and choose only the size of their tiles.

use super::{MipRegion, Plan, Program, Stages};
use crate::{
    Edit, Format, Op, Region, Result, Shape,
    image::{Block, Rect},
    op::{Scope, Surface, gather::Gather},
};

/// All the work of one edit, in order. It is made whole, so that every mip is checked before the first is written.
#[derive(Debug)]
pub(crate) struct Schedule {
    /// One for each `auto-levels`. Each may use those before it.
    pub measurements: Vec<MeasurePass>,
    pub passes: Vec<Pass>,
}

/// Finds the extremes of the floats that a pass makes.
#[derive(Debug)]
pub(crate) struct MeasurePass {
    pub pass: StagedPass,
    /// See [`Plan::counted`].
    pub counted: [bool; 4],
}

#[derive(Debug)]
pub(crate) enum Pass {
    PerTexel(TexelPass),
    Staged(StagedPass),
}

/// Makes each texel from the source's texel in the same place, in any order.
#[derive(Debug)]
pub(crate) struct TexelPass {
    pub program: Program,
    /// At most one in each mip.
    pub regions: Vec<Block>,
    /// In place, the only texels of those that can change, if there is such a bound.
    pub touches: Option<Vec<Rect>>,
}

/// Makes one mip's result tile by tile, each through all the stages.
#[derive(Clone, Debug)]
pub(crate) struct StagedPass {
    pub stages: Stages,
    pub region: MipRegion,
    /// Whether it writes over what it reads.
    pub in_place: bool,
}

/// Whole rows of a [`StagedPass`]'s result. In place, a band is held back until no later one reads its rows.
#[derive(Clone, Debug)]
pub(crate) struct Band {
    pub rect: Rect,
    /// Which of the places for held bands it takes.
    pub slot: usize,
    /// The bands that can be written once this one is made, by their place in the order.
    pub releases: Vec<usize>,
}

impl Plan<'_> {
    pub fn schedule(&self, source: &Shape, target: &Shape, in_place: bool) -> Result<Schedule> {
        let regions: Vec<MipRegion> = self.regions(source, target)?;
        if self.scope() == Scope::Texel && self.stays_put() {
            let regions = regions.iter().map(|region| region.result).collect();
            let pass = TexelPass { program: self.program(), regions, touches: None };
            return Ok(Schedule { measurements: Vec::new(), passes: vec![Pass::PerTexel(pass)] });
        }
        let pass = |&region: &MipRegion| match self.stays_put() {
            true => self.texel_pass(region, in_place).map(Pass::PerTexel),
            false => self.staged_pass(region, in_place).map(Pass::Staged),
        };
        Ok(Schedule {
            measurements: regions.first().map_or(Ok(Vec::new()), |first| self.measurements(first))?,
            passes: regions.iter().map(pass).collect::<Result<_>>()?,
        })
    }

    fn texel_pass(&self, region: MipRegion, in_place: bool) -> Result<TexelPass> {
        let lowered = self.lowered_on(region.surface)?;
        let program = self.program_of(&mut lowered.iter().map(|(_, lowering)| lowering));
        let bounds: Option<Vec<Vec<Rect>>> = lowered.into_iter().map(|(_, lowering)| lowering.touches).collect();
        let touches = bounds.filter(|bounds| in_place && self.conversion.keeps_bits() && !bounds.is_empty());
        Ok(TexelPass { program, regions: vec![region.result], touches: touches.map(|bounds| bounds.concat()) })
    }

    pub fn staged_pass(&self, region: MipRegion, in_place: bool) -> Result<StagedPass> {
        Ok(StagedPass { stages: self.stages(region.surface)?, region, in_place })
    }

    /// Each `auto-levels` measures what the steps before it make of the first mip.
    pub fn measurements(&self, first: &MipRegion) -> Result<Vec<MeasurePass>> {
        let measurement = |step: usize| {
            let earlier = self.up_to(step);
            Ok(MeasurePass {
                pass: earlier.staged_pass(earlier.region_within(first)?, false)?,
                counted: self.counted(step),
            })
        };
        (0..self.steps.len()).filter(|&step| matches!(self.steps[step].op, Op::AutoLevels)).map(measurement).collect()
    }
}

impl Schedule {
    /// All that it can change in the target.
    pub fn changes(&self) -> Vec<Block> {
        let of_pass = |pass: &Pass| match pass {
            Pass::PerTexel(pass) => pass.within(pass.touches.as_deref()),
            Pass::Staged(StagedPass { region, .. }) => vec![region.in_target(region.result)],
        };
        self.passes.iter().flat_map(of_pass).collect()
    }
}

impl TexelPass {
    /// The blocks to visit. They do not overlap.
    pub fn blocks(&self) -> Vec<Block> {
        self.within(self.touches.as_deref().map(Rect::cover).as_deref())
    }

    fn within(&self, rects: Option<&[Rect]>) -> Vec<Block> {
        let Some(rects) = rects else { return self.regions.clone() };
        self.regions.iter().flat_map(|region| rects.iter().map(|&rect| region.with_rect(rect))).collect()
    }
}

impl StagedPass {
    /// One layer's bands of this height, in the order to make them.
    pub fn bands(&self, height: u32) -> Vec<Band> {
        let result = self.region.result.rect();
        let rects: Vec<Rect> = result.tiles([u32::MAX, height]).collect();
        let count = rects.len();
        // Upside down, bands read their opposites, so they are taken from both ends.
        let is_flipped =
            self.stages.list.iter().any(|stage| matches!(stage.gather, Gather::Move(map) if map.matrix[1][1] < 0));
        let from_both_ends = |nth: usize| if nth.is_multiple_of(2) { nth / 2 } else { count - 1 - nth / 2 };
        let order: Vec<usize> = (0..count).map(|nth| if is_flipped { from_both_ends(nth) } else { nth }).collect();

        let mut last_use = vec![0; count];
        for (nth, &index) in order.iter().enumerate() {
            last_use[index] = nth;
            let rows = self.in_place.then(|| self.stages.needs(rects[index])[0].0[1].ranges()).into_iter().flatten();
            for read in
                rows.filter_map(|rows| Rect { start: [0, rows.start], end: [u32::MAX, rows.end] }.intersection(result))
            {
                let [first, last] =
                    [read.start[1], read.end[1] - 1].map(|row| ((row - result.start[1]) / height) as usize);
                last_use[first..=last].fill(nth);
            }
        }

        let mut bands: Vec<Band> =
            order.iter().map(|&index| Band { rect: rects[index], slot: 0, releases: Vec::new() }).collect();
        let mut free = Vec::new();
        let mut slots = 0..;
        for (nth, &index) in order.iter().enumerate() {
            bands[nth].slot = free.pop().or_else(|| slots.next()).unwrap_or_default();
            bands[last_use[index]].releases.push(nth);
            free.extend(bands[nth].releases.iter().map(|&released| bands[released].slot));
        }
        bands
    }
}

impl Edit {
    /// The edit's region, narrowed to what it can change in its first mip of this shape. That is less than all of it
    /// when the chain has only blends and strokes.
    pub fn footprint(&self, shape: &Shape) -> Result<Region> {
        let Some(&block) = self.region.blocks(shape)?.first() else { return Ok(self.region.clone()) };
        if !self.ops.iter().all(|op| matches!(op, Op::Blend(_) | Op::Stroke(_))) {
            return Ok(self.region.clone());
        }
        let plan = Plan::new(Format::R32G32B32A32_FLOAT, Format::R32G32B32A32_FLOAT, self)?;
        let surface = Surface::new(shape, block.mip, block);
        let region = MipRegion { surface, layers: shape.layers, result: block, destination: block.origin };
        let touches = plan.texel_pass(region, true)?.touches.unwrap_or(vec![block.rect()]);
        let bounds = touches.into_iter().reduce(Rect::union).unwrap_or_default();
        let [x, y] = bounds.start;
        let [width, height] = bounds.size();
        Ok(self.region.clone().rect(x, y, width, height))
    }
}
