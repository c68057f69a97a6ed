//! An edit's stages, a tile at a time. Each stage asks the one before for what it needs.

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
        Area, Window, WindowCall,
        gather::{Gather, TexelMap, Weights},
        taps::{Gauss, Scaling},
    },
    plan::{Program, Stage, Stages},
    statistics::Extremes,
    threads,
};

/// A blur that reaches further is made [in strips](StageRunner::blurred_in_strips).
const SMALL_RADIUS: u32 = 96;

/// The largest output of a stage that is made ahead and kept: 32 MiB.
const MOST_CACHED_TEXELS: u64 = 1 << 21;

/// A surface to read.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    pitch: usize,
    /// The whole outputs of some stages, by their index.
    cached: Vec<(usize, Patch)>,
}

pub(super) struct StageRunner<'a> {
    stages: &'a Stages,
    level: Level,
    unpack: Runner,
    /// Each stage's instructions. The last one's also pack.
    programs: Vec<Runner>,
    /// For each half of a resize.
    taps: Vec<Taps>,
}

impl<'s> StageRunner<'s> {
    pub fn new(level: Level, stages: &'s Stages, measured: &[Extremes]) -> Self {
        let texels = Rect::whole(stages.list[stages.last_index()].to).area();
        let runner = |index: usize| {
            let mut program = stages.program(index).with_measurements(measured);
            if index < stages.last_index() || !stages.packs_from_source() {
                program.conversion = program.conversion.of_values();
            }
            Runner::new(level, program, texels)
        };
        let taps = |stage: &Stage| match stage.gather {
            Gather::ResizeColumns(axis) | Gather::ResizeRows([axis, _]) => Taps::new(axis),
            _ => Taps::default(),
        };
        let unpack =
            Program { conversion: stages.conversion.to_values(), instructions: Vec::new(), written: stages.written };
        Self {
            stages,
            level,
            unpack: Runner::new(level, unpack, texels),
            programs: (0..stages.list.len()).map(runner).collect(),
            taps: stages.list.iter().map(taps).collect(),
        }
    }

    /// Readies a surface, given as its bytes and row pitch.
    pub fn open<'a>(&self, (bytes, pitch): (&'a [u8], usize)) -> Result<Source<'a>> {
        let mut source = Source { bytes, pitch, cached: Vec::new() };
        for index in (0..self.stages.list.len()).filter(|&index| self.is_cached(index)) {
            let whole = Rect::whole(self.stages.list[index].to);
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
        let reader = self.stages.list.get(index + 2).map(|stage| &stage.gather);
        index > 0
            && matches!(reader, Some(Gather::ResizeRows(axes)) if axes.iter().any(enlarges))
            && Rect::whole(self.stages.list[index].to).area() <= MOST_CACHED_TEXELS
    }

    /// The stages that run for each tile of this one's output.
    fn stages_up_to(&self, last: usize) -> &[Stage] {
        let first = (0..last).rfind(|&index| self.is_cached(index)).map_or(0, |index| index + 1);
        &self.stages.list[first..=last]
    }

    /// The radius of each blur among those.
    fn radii(&self, last: usize) -> impl Iterator<Item = u32> {
        self.stages_up_to(last).iter().filter_map(|stage| match stage.gather {
            Gather::BlurRows(gauss, _) => Some(gauss.radius),
            _ => None,
        })
    }

    /// A size whose values stay in the second-level cache, unless what it reads around it would then be most of the work.
    pub fn tile(&self) -> [u32; 2] {
        self.tile_of(self.stages.list.len() - 1)
    }

    fn tile_of(&self, last: usize) -> [u32; 2] {
        let mut width = 256;
        for stage in self.stages_up_to(last) {
            if let Gather::ResizeRows([Scaling { from, to, .. }, _]) = stage.gather {
                width = (u64::from(2 * width) * u64::from(to) / u64::from(from)).clamp(32, 256) as u32;
            }
        }
        let radius: u32 = self.radii(last).sum();
        let other_radii = radius - self.radii(last).max().unwrap_or(0);
        let height = (2 * radius).clamp(64, 1024).min(band_height(self.stages.list[last].to[0], other_radii));
        [width.max(4 * radius).min(2048), height]
    }

    /// The result's bytes in a rectangle, row by row.
    pub fn texels(&self, source: &Source<'_>, rect: Rect) -> Result<Vec<u8>> {
        let size = self.stages.conversion.target.bytes;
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
        let origin = self.stages.origin().filter(|_| self.stages.packs_from_source());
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
        map: &TexelMap,
        start: [u32; 2],
        width: u32,
        moved: &'b mut Vec<u8>,
    ) -> &'b [u8] {
        let size = self.stages.conversion.source.bytes;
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
        let stage = &self.stages.list[index];
        let mut patch = self.gathered(source, index, area)?;
        for rect in patch
            .area
            .rects()
            .filter_map(|rect| rect.intersection(stage.region))
            .filter(|_| !stage.instructions.is_empty())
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
        let stage = &self.stages.list[index];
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
                let input = self.output(source, index - 1, stage.needs(&area))?;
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
            Gather::BlurRows(gauss, amount)
                if gauss.radius > SMALL_RADIUS || stage.from[0] < gauss.radius.max(GRAIN as u32) =>
            {
                let rows = band_height(area.0[0].len(), self.radii(index - 2).sum());
                Patch::of_bands(area, rows, |rect| self.blurred_in_strips(source, index, rect, *gauss, *amount))
            }
            Gather::BlurRows(gauss, amount) => {
                let input = self.output(source, index - 2, self.stages.list[index - 1].needs(&stage.needs(&area)))?;
                let blur = Blur::new(self.level, *gauss);
                self.filtered(stage, input, area, [gauss.radius; 2], |window, own, [width, height], alpha| {
                    let mut sums = blur.across(&blur.down(window, height)?, width)?;
                    filter::finish(self.level, &mut sums, own, alpha, Finish::Blur(*amount));
                    Ok(sums)
                })
            }
            Gather::Convolve(weights) => {
                let input = self.output(source, index - 1, stage.needs(&area))?;
                self.filtered(stage, input, area, weights.radius, |window, own, size, alpha| {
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
            Gather::Window(filter) => {
                let input = self.output(source, index - 1, stage.needs(&area))?;
                self.filtered(stage, input, area, filter.radius, |window, _, size, _| self.slide(filter, window, size))
            }
            Gather::ResizeRows(axes) => Patch::of_grids(area, |rect| self.resized(source, index, rect, *axes)),
            Gather::BlurColumns(_) | Gather::ResizeColumns(_) => unreachable!("a first half runs with its second"),
            #[cfg(feature = "effects")]
            Gather::Halo(_) => unreachable!("`check_runs_on_cpu` refuses effects"),
        }
    }

    /// `filter` gets each rectangle's window, weighted unless it is opaque, with its own texels, its size and what alpha
    /// means there. Texels outside the region are put back.
    fn filtered(
        &self,
        stage: &Stage,
        mut input: Patch,
        area: Area,
        radius: [u32; 2],
        filter: impl Fn(&Grid, Own<'_>, [u32; 2], Option<Alpha>) -> Result<Grid>,
    ) -> Result<Patch> {
        let is_single = area.rects().count() == 1;
        let weighs = stage.alpha == Alpha::Straight && !matches!(stage.gather, Gather::Window(_));
        Patch::of_grids(area, |rect| {
            let mut window = match is_single && input.is_window(rect, radius) {
                true => std::mem::replace(&mut input.grid, Grid::new([0; 2])?),
                false => input.window(rect, radius, stage.from, stage.edge)?,
            };
            let is_opaque = weighs && filter::survey(self.level, &window).is_opaque;
            let unweighted = (weighs && !is_opaque).then(|| window.part(radius, rect.size())).transpose()?;
            if unweighted.is_some() {
                filter::weigh(self.level, &mut window);
            }
            let own =
                unweighted.as_ref().map_or(Own(&window, radius.map(|side| side as usize)), |own| Own(own, [0; 2]));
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
        let stage = &self.stages.list[index];
        let edge = stage.edge;
        let blur = Blur::new(self.level, gauss);
        let [width, height] = rect.size();
        let mut halfway = Patch::new(stage.needs(&rect.into()))?;
        let mut own = Patch::new(rect.into())?;
        let mut is_opaque = stage.alpha == Alpha::Straight;
        // Earlier blurs would spend a narrower strip on its margins.
        let strip_width = (4 * self.radii(index - 2).sum::<u32>()).max(128);
        for strip in halfway.area.rects().flat_map(|columns| columns.tiles([strip_width, u32::MAX])) {
            let input = self.output(source, index - 2, self.stages.list[index - 1].needs(&strip.into()))?;
            if let Some(shared) = strip.intersection(rect) {
                own.copy_from(&input, shared);
            }
            let mut window = input.window(strip, [0, gauss.radius], stage.from, edge)?;
            if stage.alpha == Alpha::Straight && !filter::survey(self.level, &window).is_opaque {
                is_opaque = false;
                filter::weigh(self.level, &mut window);
            }
            halfway.put(strip, &blur.down(&window, height)?);
        }
        let mut sums = if halfway.grid.size[0] < GRAIN {
            let [columns, _] = halfway.window_indices(rect, [gauss.radius, 0], stage.from, edge);
            blur.across_columns(&halfway.grid, &columns, width)?
        } else {
            let across = |band: Rect| blur.across(&halfway.window(band, [gauss.radius, 0], stage.from, edge)?, width);
            Patch::of_bands(rect.into(), 16, across)?.grid
        };
        let own = Own(&own.grid, [0; 2]);
        filter::finish(self.level, &mut sums, own, (!is_opaque).then_some(stage.alpha), Finish::Blur(amount));
        put_back(&mut sums, own, rect, stage.region);
        Ok(sums)
    }

    /// The sums by the weights, each put through `weight`.
    fn convolve(&self, window: &Grid, size: [u32; 2], weights: &Weights, weight: fn(f32) -> f32) -> Result<Grid> {
        let width = 2 * weights.radius[0] as usize + 1;
        let used = weights.values.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let terms: Vec<Term> =
            used.map(|(tap, &value)| (tap / width * window.pitch + tap % width, weight(value))).collect();
        sums::around(self.level, window, size, &terms)
    }

    /// Runs a filter over each row of a window that has its radius on every side.
    fn slide(&self, filter: &WindowCall, window: &Grid, size: [u32; 2]) -> Result<Grid> {
        let mut results = Grid::new(size)?;
        let [left, top] = filter.radius.map(|side| side as usize);
        let [length, height] = results.size;
        for y in 0..height {
            let row =
                Window { texels: &window.texels, pitch: window.pitch, start: (top + y) * window.pitch + left, length };
            filter.run(self.level, &row, &mut results.row_mut(y)[..length]);
        }
        Ok(results)
    }

    fn resized(&self, source: &Source<'_>, index: usize, rect: Rect, axes: [Scaling; 2]) -> Result<Grid> {
        const TEXELS_AT_ONCE: u32 = 1 << 14;
        let taps = [&self.taps[index], &self.taps[index - 1]];
        let rows_at_once = |columns: u32| if index > 2 { 128 } else { (TEXELS_AT_ONCE / columns).max(8) };
        Resize { level: self.level, axes, taps, alpha: self.stages.list[index].alpha, rect }
            .run(rows_at_once, |area| Ok(self.output(source, index - 2, area)?.grid))
    }
}

/// The most rows of this width that a wide blur makes at a time. Each band reads the blur's radius again, which costs little
/// unless other blurs have to make it.
fn band_height(width: u32, other_radii: u32) -> u32 {
    ((1 << 18) / width).clamp(192, 1024).max(2 * other_radii)
}

/// Restores the texels of a filtered rectangle that lie outside the region.
fn put_back(result: &mut Grid, Own(before, [left, top]): Own<'_>, rect: Rect, region: Rect) {
    for (row, y) in rect.along(1).enumerate().filter(|_| rect.intersection(region) != Some(rect)) {
        for (column, _) in rect.along(0).enumerate().filter(|&(_, x)| !region.contains([x, y])) {
            result.row_mut(row)[column] = before.row(top + row)[left + column];
        }
    }
}
