//! A plan that gathers, a tile at a time. Each stage asks the one before for what it needs.

use fearless_simd::Level;

use super::{
    blur::Blur,
    filter::{self, Finish, Own},
    patch::{GRAIN, Grid, Patch},
    pipeline::Run,
    plane::prefetch_at,
    resize::{Resize, Taps},
    runner::Runner,
    sums::{self, Term},
};
use crate::{
    Alpha, Result,
    image::{Rect, zeroed_bytes},
    op::{
        Area, Plan,
        gather::{Gather, Map, Stage, Weights},
        taps::{Gauss, Scaling},
    },
    threads,
};

/// A blur that reaches further is made [in strips](Stages::blurred_in_strips).
const SHORT_REACH: u32 = 96;

/// The largest output of a stage that is made ahead and kept: 32 MiB.
const MOST_CACHED_TEXELS: u64 = 1 << 21;

/// A surface to read.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    pitch: usize,
    /// The whole outputs of some stages, by their index.
    cached: Vec<(usize, Patch)>,
}

pub(super) struct Stages<'a> {
    pub plan: &'a Plan<'a>,
    level: Level,
    unpack: Runner<'a>,
    /// Each stage's instructions. The last one's also pack.
    programs: Vec<Runner<'a>>,
    /// For each half of a resize.
    taps: Vec<Taps>,
}

impl Stages<'_> {
    pub fn with<T>(level: Level, plan: &Plan<'_>, work: impl FnOnce(&Stages<'_>) -> T) -> T {
        let lanes = plan.domain.format().layout();
        let last = plan.stages.len() - 1;
        let program = |(index, stage): (usize, &Stage)| match plan.stretch(stage.program.clone()) {
            stretch if index < last => Plan { source: lanes, ..stretch.into_lanes() },
            stretch if plan.packs_from_source() => stretch,
            stretch => Plan { source: lanes, same_format: false, ..stretch },
        };
        let plans: Vec<Plan<'_>> = plan.stages.iter().enumerate().map(program).collect();
        let unpack = plan.stretch(0..0).into_lanes();
        let taps = |stage: &Stage| match stage.gather {
            Gather::ScaleDown(axis) | Gather::ScaleAcross([axis, _]) => (0..axis.to)
                .map(|at| axis.taps(at).into_iter().map(|(at, weight)| (at, weight as f32)).collect())
                .collect(),
            _ => Vec::new(),
        };
        let texels = Rect::whole(plan.stages[last].to).area();
        work(&Stages {
            plan,
            level,
            unpack: Runner::new(level, &unpack, texels),
            programs: plans.iter().map(|plan| Runner::new(level, plan, texels)).collect(),
            taps: plan.stages.iter().map(taps).collect(),
        })
    }

    /// Readies a surface, given as its bytes and row pitch.
    pub fn open<'a>(&self, (bytes, pitch): (&'a [u8], usize)) -> Result<Source<'a>> {
        let mut source = Source { bytes, pitch, cached: Vec::new() };
        for index in (0..self.plan.stages.len()).filter(|&index| self.is_cached(index)) {
            let whole = Rect::whole(self.plan.stages[index].to);
            let tiles: Vec<Rect> = whole.tiles(self.tile_of(index)).collect();
            let mut patch = Patch::new(whole.into())?;
            for batch in tiles.chunks(threads::batch()) {
                for (&tile, made) in
                    batch.iter().zip(threads::map(batch, |&tile| self.output(&source, index, tile.into())))
                {
                    patch.put(tile, &made?.grid);
                }
            }
            source.cached.push((index, patch));
        }
        Ok(source)
    }

    /// Whether a stage's output is enlarged so much that many tiles would each make the same texels of it again.
    fn is_cached(&self, index: usize) -> bool {
        let enlarges = |axis: &Scaling| axis.to / 4 >= axis.from;
        let reader = self.plan.stages.get(index + 2).map(|stage| &stage.gather);
        index > 0
            && matches!(reader, Some(Gather::ScaleAcross(axes)) if axes.iter().any(enlarges))
            && Rect::whole(self.plan.stages[index].to).area() <= MOST_CACHED_TEXELS
    }

    /// The stages that run for each tile of this one's output.
    fn stages_up_to(&self, last: usize) -> &[Stage] {
        let first = (0..last).rfind(|&index| self.is_cached(index)).map_or(0, |index| index + 1);
        &self.plan.stages[first..=last]
    }

    /// How far each of the blurs among those reaches.
    fn reaches(&self, last: usize) -> impl Iterator<Item = u32> {
        self.stages_up_to(last).iter().filter_map(|stage| match stage.gather {
            Gather::BlurAcross(gauss, _) => Some(gauss.reach),
            _ => None,
        })
    }

    /// A size whose values stay in the second-level cache, unless what it reads around it would then be most of the work.
    pub fn tile(&self) -> [u32; 2] {
        self.tile_of(self.plan.stages.len() - 1)
    }

    fn tile_of(&self, last: usize) -> [u32; 2] {
        let mut width = 256;
        for stage in self.stages_up_to(last) {
            if let Gather::ScaleAcross([Scaling { from, to, .. }, _]) = stage.gather {
                width = (u64::from(2 * width) * u64::from(to) / u64::from(from)).clamp(32, 256) as u32;
            }
        }
        let reach: u32 = self.reaches(last).sum();
        let other_reaches = reach - self.reaches(last).max().unwrap_or(0);
        let height = (2 * reach).clamp(64, 1024).min(band_height(self.plan.stages[last].to[0], other_reaches));
        [width.max(4 * reach).min(2048), height]
    }

    /// The result's bytes in a rectangle, row by row.
    pub fn texels(&self, source: &Source<'_>, rect: Rect) -> Result<Vec<u8>> {
        let size = self.plan.target.bytes;
        let mut bytes = zeroed_bytes(rect.area() * size as u64)?;
        self.write(source, rect, bytes.chunks_exact_mut(rect.size()[0] as usize * size).collect())?;
        Ok(bytes)
    }

    /// Puts the result's bytes for a rectangle in these rows.
    pub fn write(&self, source: &Source<'_>, rect: Rect, rows: Vec<&mut [u8]>) -> Result<()> {
        let last = self.programs.len() - 1;
        let width = rect.size()[0];
        let mut moved = Vec::new();
        let lanes = (last > 0).then(|| self.gathered(source, last, rect.into())).transpose()?;
        let origin = self.plan.origin().filter(|_| self.plan.packs_from_source());
        for (target, y) in rows.into_iter().zip(rect.along(1)) {
            let start = [rect.start[0], y];
            let lanes = lanes.as_ref().map(|patch| bytemuck::cast_slice(patch.run(start, width)));
            let texels = origin.map(|map| self.source_run(source, &map, start, width, &mut moved));
            match (lanes, texels) {
                (Some(lanes), Some(_)) => self.programs[last].run_from(lanes, Run { source: texels, target, start }),
                _ => self.programs[last].run(Run { source: lanes.or(texels), target, start }),
            }
        }
        Ok(())
    }

    /// The source's texels that move to a run. `moved` holds them if they are not in a row there too.
    fn source_run<'b>(
        &self,
        &Source { bytes, pitch, .. }: &Source<'b>,
        map: &Map,
        start: [u32; 2],
        width: u32,
        moved: &'b mut Vec<u8>,
    ) -> &'b [u8] {
        let size = self.plan.source.bytes;
        let [x, y] = map.point(start).map(|at| at as usize);
        let first = y * pitch + x * size;
        let length = width as usize * size;
        if map.matrix[0][0] == 1 {
            // A tile's rows are too short for the hardware's prefetcher.
            prefetch_at(self.level, &bytes[first..][..length], pitch);
            return &bytes[first..][..length];
        }
        let step = map.matrix[0][0] as isize * size as isize + map.matrix[1][0] as isize * pitch as isize;
        moved.resize(length, 0);
        macro_rules! of_size {
            ($($size:literal)*) => {
                match size {
                    $($size => for (texel, index) in moved.as_chunks_mut::<$size>().0.iter_mut().zip(0..) {
                        texel.copy_from_slice(&bytes[first.wrapping_add_signed(step * index)..][..$size]);
                    },)*
                    _ => unreachable!("the format table has no other size"),
                }
            };
        }
        of_size!(1 2 4 8 12 16);
        moved
    }

    /// A stage's output.
    fn output(&self, source: &Source<'_>, index: usize, area: Area) -> Result<Patch> {
        if let Some((_, whole)) = source.cached.iter().find(|(cached, _)| *cached == index) {
            return Patch::of_grids(area, |rect| whole.grid.part(rect.start, rect.size()));
        }
        let stage = &self.plan.stages[index];
        let mut patch = self.gathered(source, index, area)?;
        for rect in patch.area.rects().filter_map(|rect| rect.meet(stage.region)).filter(|_| !stage.program.is_empty())
        {
            for start in rect.along(1).map(|y| [rect.start[0], y]) {
                let target = bytemuck::cast_slice_mut(patch.run_mut(start, rect.size()[0]));
                self.programs[index].run(Run { source: None, target, start });
            }
        }
        Ok(patch)
    }

    /// The same before its instructions.
    fn gathered(&self, source: &Source<'_>, index: usize, area: Area) -> Result<Patch> {
        let stage = &self.plan.stages[index];
        let edge = self.plan.edit.edge;
        match &stage.gather {
            Gather::Move(map) if index == 0 => Patch::of_grids(area, |rect| {
                let mut grid = Grid::new(rect.size())?;
                let mut moved = Vec::new();
                let width = rect.size()[0];
                for (row, start) in rect.along(1).map(|y| [rect.start[0], y]).enumerate() {
                    let target = bytemuck::cast_slice_mut(&mut grid.row_mut(row)[..width as usize]);
                    self.unpack.run(Run {
                        source: Some(self.source_run(source, map, start, width, &mut moved)),
                        target,
                        start,
                    });
                }
                Ok(grid)
            }),
            Gather::Move(map) => {
                let input = self.output(source, index - 1, stage.needs(&area, edge))?;
                let mut patch = Patch::new(area)?;
                for at in patch
                    .area
                    .rects()
                    .flat_map(|rect| rect.along(1).flat_map(move |y| rect.along(0).map(move |x| [x, y])))
                {
                    patch.run_mut(at, 1)[0] = input.at(if stage.region.contains(at) { map.point(at) } else { at });
                }
                Ok(patch)
            }
            Gather::BlurAcross(gauss, amount)
                if gauss.reach > SHORT_REACH || stage.from[0] < gauss.reach.max(GRAIN as u32) =>
            {
                let rows = band_height(area.0[0].len(), self.reaches(index - 2).sum());
                Patch::of_bands(area, rows, |rect| self.blurred_in_strips(source, index, rect, *gauss, *amount))
            }
            Gather::BlurAcross(gauss, amount) => {
                let input =
                    self.output(source, index - 2, self.plan.stages[index - 1].needs(&stage.needs(&area, edge), edge))?;
                let blur = Blur::new(self.level, *gauss);
                self.filtered(stage, input, area, [gauss.reach; 2], |window, own, [width, height], alpha| {
                    let mut sums = blur.across(&blur.down(window, height)?, width)?;
                    filter::finish(self.level, &mut sums, own, alpha, Finish::Blur(*amount));
                    Ok(sums)
                })
            }
            Gather::Convolve(weights) => {
                let input = self.output(source, index - 1, stage.needs(&area, edge))?;
                self.filtered(stage, input, area, weights.reach, |window, own, size, alpha| {
                    let magnitudes = self.convolve(
                        window,
                        if alpha == Some(Alpha::Straight) { size } else { [0; 2] },
                        weights,
                        f32::abs,
                    )?;
                    let mut sums = self.convolve(window, size, weights, |weight| weight)?;
                    filter::finish(self.level, &mut sums, own, alpha, Finish::Convolve(weights, &magnitudes));
                    Ok(sums)
                })
            }
            Gather::Slope(numbers) => {
                let input = self.output(source, index - 1, stage.needs(&area, edge))?;
                self.filtered(stage, input, area, [1; 2], |window, _, size, _| {
                    filter::normals(self.level, window, size, *numbers)
                })
            }
            Gather::ScaleAcross(axes) => Patch::of_grids(area, |rect| self.resized(source, index, rect, *axes)),
            _ => unreachable!("a first half runs with its second, and `check_runs_on_cpu` refuses effects"),
        }
    }

    /// `filter` gets each rectangle's window, weighted unless it is opaque, with its own texels, its size and what alpha
    /// means there. Texels outside the region are put back.
    fn filtered(
        &self,
        stage: &Stage,
        mut input: Patch,
        area: Area,
        reach: [u32; 2],
        filter: impl Fn(&Grid, Own<'_>, [u32; 2], Option<Alpha>) -> Result<Grid>,
    ) -> Result<Patch> {
        let is_single = area.rects().count() == 1;
        let weighs = stage.alpha == Alpha::Straight && !matches!(stage.gather, Gather::Slope(_));
        Patch::of_grids(area, |rect| {
            let mut window = match is_single && input.is_window(rect, reach) {
                true => std::mem::replace(&mut input.grid, Grid::new([0; 2])?),
                false => input.window(rect, reach, stage.from, self.plan.edit.edge)?,
            };
            let is_opaque = weighs && filter::survey(self.level, &window).is_opaque;
            let unweighted = (weighs && !is_opaque).then(|| window.part(reach, rect.size())).transpose()?;
            if unweighted.is_some() {
                filter::weigh(self.level, &mut window);
            }
            let own = unweighted.as_ref().map_or(Own(&window, reach.map(|side| side as usize)), |own| Own(own, [0; 2]));
            let mut result = filter(&window, own, rect.size(), (!is_opaque).then_some(stage.alpha))?;
            put_back(&mut result, own, rect, stage.region);
            Ok(result)
        })
    }

    /// A blur whose window would be far larger than the rectangle. The input comes a few columns at a time, and those that the
    /// edge repeats are summed down only once.
    fn blurred_in_strips(
        &self,
        source: &Source<'_>,
        index: usize,
        rect: Rect,
        gauss: Gauss,
        amount: Option<f32>,
    ) -> Result<Grid> {
        let stage = &self.plan.stages[index];
        let edge = self.plan.edit.edge;
        let blur = Blur::new(self.level, gauss);
        let [width, height] = rect.size();
        let mut halfway = Patch::new(stage.needs(&rect.into(), edge))?;
        let mut own = Patch::new(rect.into())?;
        let mut is_opaque = stage.alpha == Alpha::Straight;
        // Earlier blurs would spend a narrower strip on its margins.
        let strip_width = (4 * self.reaches(index - 2).sum::<u32>()).max(128);
        for strip in halfway.area.rects().flat_map(|columns| columns.tiles([strip_width, u32::MAX])) {
            let input = self.output(source, index - 2, self.plan.stages[index - 1].needs(&strip.into(), edge))?;
            if let Some(shared) = strip.meet(rect) {
                own.copy_from(&input, shared);
            }
            let mut window = input.window(strip, [0, gauss.reach], stage.from, edge)?;
            if stage.alpha == Alpha::Straight && !filter::survey(self.level, &window).is_opaque {
                is_opaque = false;
                filter::weigh(self.level, &mut window);
            }
            halfway.put(strip, &blur.down(&window, height)?);
        }
        let mut sums = if halfway.grid.size[0] < GRAIN {
            let [columns, _] = halfway.window_indices(rect, [gauss.reach, 0], stage.from, edge);
            blur.across_columns(&halfway.grid, &columns, width)?
        } else {
            let across = |band: Rect| blur.across(&halfway.window(band, [gauss.reach, 0], stage.from, edge)?, width);
            Patch::of_bands(rect.into(), 16, across)?.grid
        };
        let own = Own(&own.grid, [0; 2]);
        filter::finish(self.level, &mut sums, own, (!is_opaque).then_some(stage.alpha), Finish::Blur(amount));
        put_back(&mut sums, own, rect, stage.region);
        Ok(sums)
    }

    /// The sums by the weights, each put through `weight`.
    fn convolve(&self, window: &Grid, size: [u32; 2], weights: &Weights, weight: fn(f32) -> f32) -> Result<Grid> {
        let width = 2 * weights.reach[0] as usize + 1;
        let used = weights.values.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let terms: Vec<Term> =
            used.map(|(tap, &value)| (tap / width * window.pitch + tap % width, weight(value))).collect();
        sums::around(self.level, window, size, &terms)
    }

    fn resized(&self, source: &Source<'_>, index: usize, rect: Rect, axes: [Scaling; 2]) -> Result<Grid> {
        const TEXELS_AT_ONCE: u32 = 1 << 14;
        let taps = [&self.taps[index], &self.taps[index - 1]];
        let rows_at_once = |columns: u32| if index > 2 { 128 } else { (TEXELS_AT_ONCE / columns).max(8) };
        Resize { level: self.level, axes, taps, alpha: self.plan.stages[index].alpha, rect }
            .run(rows_at_once, |area| Ok(self.output(source, index - 2, area)?.grid))
    }
}

/// The most rows of this width that a wide blur makes at a time. Each band reads the blur's reach again, which costs little
/// unless other blurs have to make it.
fn band_height(width: u32, other_reaches: u32) -> u32 {
    ((1 << 18) / width).clamp(192, 1024).max(2 * other_reaches)
}

/// Restores the texels of a filtered rectangle that lie outside the region.
fn put_back(result: &mut Grid, Own(before, [left, top]): Own<'_>, rect: Rect, region: Rect) {
    for (row, y) in rect.along(1).enumerate().filter(|_| rect.meet(region) != Some(rect)) {
        for (column, _) in rect.along(0).enumerate().filter(|&(_, x)| !region.contains([x, y])) {
            result.row_mut(row)[column] = before.row(top + row)[left + column];
        }
    }
}
