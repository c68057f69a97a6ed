//! A plan that gathers, a tile at a time. Each leg asks the one before for what it needs.

use fearless_simd::Level;

use super::{
    blur::blur,
    filter::{self, Finish, Own},
    patch::{Grid, Patch},
    pipeline::Run,
    plane::prefetch_at,
    runner::Runner,
    sums::{self, Lists, Term},
};
use crate::{
    Alpha,
    image::Rect,
    op::{
        Area, Plan, Span,
        gather::{Gather, Leg, Map, Weights},
        taps::Scaling,
    },
};

/// A surface's bytes and row pitch.
type Source<'a> = (&'a [u8], usize);

/// For each texel of an axis, the source texels with their weights.
type Taps = Vec<Vec<(u32, f32)>>;

pub(super) struct Legs<'a> {
    pub plan: &'a Plan<'a>,
    level: Level,
    unpack: Runner<'a>,
    /// Each leg's instructions. The last one's also pack.
    programs: Vec<Runner<'a>>,
    /// For each half of a resize.
    taps: Vec<Taps>,
}

impl Legs<'_> {
    pub fn with<T>(level: Level, plan: &Plan<'_>, work: impl FnOnce(&Legs<'_>) -> T) -> T {
        let (lanes, last) = (plan.domain.format().layout(), plan.legs.len() - 1);
        let program = |(index, leg): (usize, &Leg)| match plan.stretch(leg.program.clone()) {
            stretch if index < last => Plan { source: lanes, ..stretch.into_lanes() },
            stretch if plan.packs_from_source() => stretch,
            stretch => Plan { source: lanes, same_format: false, ..stretch },
        };
        let plans: Vec<Plan<'_>> = plan.legs.iter().enumerate().map(program).collect();
        let unpack = plan.stretch(0..0).into_lanes();
        let taps = |leg: &Leg| match leg.gather {
            Gather::ScaleDown(axis) | Gather::ScaleAcross([axis, _]) => (0..axis.to)
                .map(|at| axis.taps(at).into_iter().map(|(at, weight)| (at, weight as f32)).collect())
                .collect(),
            _ => Vec::new(),
        };
        let texels = Rect::whole(plan.legs[last].to).area();
        work(&Legs {
            plan,
            level,
            unpack: Runner::new(level, &unpack, texels),
            programs: plans.iter().map(|plan| Runner::new(level, plan, texels)).collect(),
            taps: plan.legs.iter().map(taps).collect(),
        })
    }

    /// A size whose values stay in the second-level cache, unless what it reads around it would then be most of the work.
    pub fn tile(&self) -> [u32; 2] {
        let (mut width, mut reach) = (256, 0);
        for leg in &self.plan.legs {
            match leg.gather {
                Gather::BlurDown(gauss) => reach += gauss.reach,
                Gather::ScaleAcross([Scaling { from, to, .. }, _]) => {
                    width = (u64::from(2 * width) * u64::from(to) / u64::from(from)).clamp(32, 256) as u32;
                }
                _ => {}
            }
        }
        [width.max(4 * reach).min(2048), (2 * reach).clamp(64, 1024)]
    }

    /// The result's bytes in a rectangle, row by row.
    pub fn texels(&self, source: Source<'_>, rect: Rect) -> Vec<u8> {
        let mut bytes = vec![0; rect.area() as usize * self.plan.target.bytes];
        self.write(source, rect, bytes.chunks_exact_mut(rect.size()[0] as usize * self.plan.target.bytes).collect());
        bytes
    }

    /// Puts the result's bytes for a rectangle in these rows.
    pub fn write(&self, source: Source<'_>, rect: Rect, rows: Vec<&mut [u8]>) {
        let (last, width, mut moved) = (self.programs.len() - 1, rect.size()[0], Vec::new());
        let lanes = (last > 0).then(|| self.gathered(source, last, rect.into()));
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
    }

    /// The source's texels that move to a run. `moved` holds them if they are not in a row there too.
    fn source_run<'b>(
        &self,
        (bytes, pitch): Source<'b>,
        map: &Map,
        start: [u32; 2],
        width: u32,
        moved: &'b mut Vec<u8>,
    ) -> &'b [u8] {
        let (size, [x, y]) = (self.plan.source.bytes, map.point(start).map(|at| at as usize));
        let (first, length) = (y * pitch + x * size, width as usize * size);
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

    /// A leg's output.
    fn output(&self, source: Source<'_>, index: usize, area: Area) -> Patch {
        let (leg, mut patch) = (&self.plan.legs[index], self.gathered(source, index, area));
        for rect in patch.area.rects().filter_map(|rect| rect.meet(leg.region)).filter(|_| !leg.program.is_empty()) {
            for start in rect.along(1).map(|y| [rect.start[0], y]) {
                let target = bytemuck::cast_slice_mut(patch.run_mut(start, rect.size()[0]));
                self.programs[index].run(Run { source: None, target, start });
            }
        }
        patch
    }

    /// The same before its instructions.
    fn gathered(&self, source: Source<'_>, index: usize, area: Area) -> Patch {
        let (leg, edge) = (&self.plan.legs[index], self.plan.edit.edge);
        match &leg.gather {
            Gather::Move(map) if index == 0 => Patch::of_grids(area, |rect| {
                let (mut grid, mut moved, width) = (Grid::new(rect.size()), Vec::new(), rect.size()[0]);
                for (row, start) in rect.along(1).map(|y| [rect.start[0], y]).enumerate() {
                    let target = bytemuck::cast_slice_mut(&mut grid.row_mut(row)[..width as usize]);
                    self.unpack.run(Run {
                        source: Some(self.source_run(source, map, start, width, &mut moved)),
                        target,
                        start,
                    });
                }
                grid
            }),
            Gather::Move(map) => {
                let (input, mut patch) = (self.output(source, index - 1, leg.needs(&area, edge)), Patch::new(area));
                for at in patch
                    .area
                    .rects()
                    .flat_map(|rect| rect.along(1).flat_map(move |y| rect.along(0).map(move |x| [x, y])))
                {
                    patch.run_mut(at, 1)[0] = input.at(if leg.region.contains(at) { map.point(at) } else { at });
                }
                patch
            }
            Gather::BlurAcross(gauss, amount) => {
                let input =
                    self.output(source, index - 2, self.plan.legs[index - 1].needs(&leg.needs(&area, edge), edge));
                self.filtered(leg, input, area, [gauss.reach; 2], |window, own, size, alpha| {
                    let mut sums = blur(self.level, window, size, *gauss);
                    filter::finish(self.level, &mut sums, own, alpha, Finish::Blur(*amount));
                    sums
                })
            }
            Gather::Convolve(weights) => {
                let input = self.output(source, index - 1, leg.needs(&area, edge));
                self.filtered(leg, input, area, weights.reach, |window, own, size, alpha| {
                    let magnitudes = self.convolve(
                        window,
                        if alpha == Some(Alpha::Straight) { size } else { [0; 2] },
                        weights,
                        f32::abs,
                    );
                    let mut sums = self.convolve(window, size, weights, |weight| weight);
                    filter::finish(self.level, &mut sums, own, alpha, Finish::Convolve(weights, &magnitudes));
                    sums
                })
            }
            Gather::Slope(numbers) => {
                let input = self.output(source, index - 1, leg.needs(&area, edge));
                self.filtered(leg, input, area, [1; 2], |window, _, size, _| {
                    filter::normals(self.level, window, size, *numbers)
                })
            }
            Gather::ScaleAcross(axes) => Patch::of_grids(area, |rect| self.scaled(source, index, rect, axes)),
            _ => unreachable!("a first half runs with its second, and `check_runs_on_cpu` refuses effects"),
        }
    }

    /// `filter` gets each rectangle's window, weighted unless it is opaque, with its own texels, its size and what alpha
    /// means there. Texels outside the region are put back.
    fn filtered(
        &self,
        leg: &Leg,
        mut input: Patch,
        area: Area,
        reach: [u32; 2],
        filter: impl Fn(&Grid, Own<'_>, [u32; 2], Option<Alpha>) -> Grid,
    ) -> Patch {
        let (is_single, weighs) =
            (area.rects().count() == 1, leg.alpha == Alpha::Straight && !matches!(leg.gather, Gather::Slope(_)));
        Patch::of_grids(area, |rect| {
            let mut window = match is_single && input.is_window(rect, reach) {
                true => std::mem::replace(&mut input.grid, Grid::new([0; 2])),
                false => input.window(rect, reach, leg.from, self.plan.edit.edge),
            };
            let is_opaque = weighs && filter::is_opaque(self.level, &window);
            let unweighted = (weighs && !is_opaque).then(|| window.part(reach, rect.size()));
            if unweighted.is_some() {
                filter::weigh(self.level, &mut window);
            }
            let own @ Own(before, [left, top]) =
                unweighted.as_ref().map_or(Own(&window, reach.map(|side| side as usize)), |own| Own(own, [0; 2]));
            let mut result = filter(&window, own, rect.size(), (!is_opaque).then_some(leg.alpha));
            for (row, y) in rect.along(1).enumerate().filter(|_| rect.meet(leg.region) != Some(rect)) {
                for (column, _) in rect.along(0).enumerate().filter(|&(_, x)| !leg.region.contains([x, y])) {
                    result.row_mut(row)[column] = before.row(top + row)[left + column];
                }
            }
            result
        })
    }

    /// The sums by the weights, each put through `weight`.
    fn convolve(&self, window: &Grid, size: [u32; 2], weights: &Weights, weight: fn(f32) -> f32) -> Grid {
        let width = 2 * weights.reach[0] as usize + 1;
        let used = weights.values.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let terms: Vec<Term> =
            used.map(|(tap, &value)| (tap / width * window.pitch + tap % width, weight(value))).collect();
        sums::around(self.level, window, size, &terms)
    }

    /// The input comes a few rows at a time, since for a small result it may be the whole source.
    fn scaled(&self, source: Source<'_>, index: usize, rect: Rect, [across, down]: &[Scaling; 2]) -> Grid {
        const TEXELS_AT_ONCE: u32 = 1 << 14;
        let (alpha, Area([columns, rows])) = (self.plan.legs[index].alpha, rect.into());
        let (columns, height) = (across.needs(&columns), rect.size()[1]);
        let nearest: Vec<usize> = rect.along(0).map(|x| columns.index(across.nearest(x))).collect();
        let (mut halfway, mut own) = (Grid::zeroed([columns.len(), height]), Grid::new(rect.size()));
        let mut is_opaque = alpha == Alpha::Straight;
        let at_once = if index > 2 { 128 } else { (TEXELS_AT_ONCE / columns.len()).max(8) };
        for range in down.needs(&rows).ranges() {
            for chunk in range.clone().step_by(at_once as usize).map(|top| top..range.end.min(top + at_once)) {
                let mut input =
                    self.output(source, index - 2, Area([columns.clone(), Span::covering([chunk.clone()])])).grid;
                for (row, y) in rect.along(1).map(|y| down.nearest(y)).enumerate().filter(|(_, y)| chunk.contains(y)) {
                    let from = input.row((y - chunk.start) as usize);
                    own.row_mut(row).iter_mut().zip(&nearest).for_each(|(texel, &column)| *texel = from[column]);
                }
                if alpha == Alpha::Straight && !filter::is_opaque(self.level, &input) {
                    is_opaque = false;
                    filter::weigh(self.level, &mut input);
                }
                let terms = |y: u32| {
                    let taps = self.taps[index - 1][y as usize].iter().filter(|(row, _)| chunk.contains(row));
                    taps.map(|&(row, weight)| ((row - chunk.start) as usize * input.pitch, weight))
                };
                sums::add_rows(self.level, &mut halfway, &input, &Lists::new(rect.along(1).map(terms)));
            }
        }
        let terms = |x: u32| self.taps[index][x as usize].iter().map(|&(at, weight)| (columns.index(at), weight));
        let mut sums = Grid::new(rect.size());
        sums::add_columns(self.level, &mut sums, &halfway, &Lists::new(rect.along(0).map(terms)));
        filter::finish(
            self.level,
            &mut sums,
            Own(&own, [0; 2]),
            (!is_opaque).then_some(alpha),
            Finish::Scale(across.least_alpha()),
        );
        sums
    }
}
