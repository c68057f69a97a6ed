//! A plan on every surface of an image, or on a caller's rows.

use std::sync::OnceLock;

use fearless_simd::Level;

use super::{rows::Rows, runner::Runner, stages::Stages};
use crate::{
    Image, Region, Result, Shape,
    image::Rect,
    op::{Part, Plan, Scope},
    statistics::Extremes,
    threads,
};

pub(super) struct Surfaces<B> {
    bytes: B,
    layout: SurfaceLayout,
}

#[derive(Clone, Copy)]
struct SurfaceLayout {
    shape: Shape,
    texel: usize,
    /// Of a caller's rows. An image's are tight.
    pitch: Option<usize>,
}

impl SurfaceLayout {
    fn of(image: &Image) -> Self {
        Self { shape: image.shape(), texel: image.format().bytes(), pitch: None }
    }

    /// Where a surface starts, and its row pitch.
    fn surface(&self, mip: u32, layer: u32) -> (usize, usize) {
        let [width, height, _] = self.shape.extent(mip).map(|side| side as usize);
        let above = self.shape.with_mips(mip).texels() as usize;
        ((above + layer as usize * height * width) * self.texel, self.pitch.unwrap_or(width * self.texel))
    }
}

impl<'a> Surfaces<&'a [u8]> {
    pub fn of(image: &'a Image) -> Self {
        Self { bytes: image.data(), layout: SurfaceLayout::of(image) }
    }
}

impl<'a> Surfaces<&'a mut [u8]> {
    pub fn of_mut(image: &'a mut Image) -> Self {
        Self { layout: SurfaceLayout::of(image), bytes: image.data_mut() }
    }

    fn surface_mut(&mut self, mip: u32, layer: u32) -> (&mut [u8], usize) {
        let (start, pitch) = self.layout.surface(mip, layer);
        (&mut self.bytes[start..], pitch)
    }

    /// The rows where a rectangle of a part's result lands.
    fn landed_rows(&mut self, part: &Part, layer: u32, rect: Rect) -> impl Iterator<Item = &mut [u8]> {
        let [x, y, z] = part.landed(part.result.in_layer(layer).with_rect(rect)).origin;
        let texel = self.layout.texel;
        let [width, height] = rect.size().map(|side| side as usize);
        let (surface, pitch) = self.surface_mut(part.result.mip, z);
        let rows = surface[y as usize * pitch..].chunks_mut(pitch).take(height);
        rows.map(move |row| &mut row[x as usize * texel..][..width * texel])
    }
}

impl<B: AsRef<[u8]>> Surfaces<B> {
    pub fn surface(&self, mip: u32, layer: u32) -> (&[u8], usize) {
        let (start, pitch) = self.layout.surface(mip, layer);
        (&self.bytes.as_ref()[start..], pitch)
    }

    fn shared(&self) -> Surfaces<&[u8]> {
        Surfaces { bytes: self.bytes.as_ref(), layout: self.layout }
    }
}

impl<B> From<Rows<B>> for Surfaces<B> {
    fn from(Rows { bytes, format, width, height, pitch }: Rows<B>) -> Self {
        Self {
            bytes,
            layout: SurfaceLayout { shape: Shape::d2(width, height), texel: format.bytes(), pitch: Some(pitch) },
        }
    }
}

/// Without a source, the target is edited in place.
pub(super) fn run(
    level: Level,
    plan: &Plan<'_>,
    source: Option<Surfaces<&[u8]>>,
    mut target: Surfaces<&mut [u8]>,
) -> Result<()> {
    plan.check_runs_on_cpu()?;
    let source = source.as_ref();
    let shape = target.layout.shape;
    let parts = plan.parts(&source.map_or(shape, |source| source.layout.shape), &shape)?;
    if plan.scope == Scope::Texel && plan.stays_put() {
        let runner = Runner::new(level, plan, shape.texels());
        if plan.edit.region == Region::ALL && target.layout.pitch.is_none() && runner.ignores_positions() {
            runner.unbroken(source.map(|source| source.bytes), target.bytes);
        } else {
            parts.iter().for_each(|part| in_own_place(&runner, part, &[part.result.rect()], source, &mut target));
        }
        return Ok(());
    }
    let Some(first) = parts.first() else { return Ok(()) };
    let plan = measured(level, plan, first, source.unwrap_or(&target.shared()))?;
    for part in &parts {
        let plan = plan.on(part.frame)?;
        let region = part.result.rect();
        if plan.stays_put() {
            let rects = if source.is_none() { plan.visits(region) } else { vec![region] };
            in_own_place(&Runner::new(level, &plan, region.area()), part, &rects, source, &mut target);
        } else {
            Stages::with(level, &plan, |stages| {
                part.result.layers().try_for_each(|layer| in_bands(stages, part, layer, source, &mut target))
            })?;
        }
    }
    Ok(())
}

fn in_own_place(
    runner: &Runner<'_>,
    part: &Part,
    rects: &[Rect],
    source: Option<&Surfaces<&[u8]>>,
    target: &mut Surfaces<&mut [u8]>,
) {
    let mip = part.result.mip;
    for (layer, &rect) in part.result.layers().flat_map(|layer| rects.iter().map(move |rect| (layer, rect))) {
        runner.rectangle(rect, source.map(|source| source.surface(mip, layer)), target.surface_mut(mip, layer));
    }
}

fn in_bands(
    stages: &Stages<'_>,
    part: &Part,
    layer: u32,
    source: Option<&Surfaces<&[u8]>>,
    target: &mut Surfaces<&mut [u8]>,
) -> Result<()> {
    let mip = part.result.mip;
    let tile = stages.tile();
    let texel = target.layout.texel;
    // A band has a few tiles for each thread.
    let tile_rows = (4 * threads::count() as u32).div_ceil(part.result.size[0].div_ceil(tile[0]));
    let bands = stages.plan.bands(part.result.rect(), tile[1] * tile_rows, source.is_none());
    if let Some(source) = source {
        let source = stages.open(source.surface(mip, layer))?;
        for band in &bands {
            let tiles = in_tiles(band.rect, target.landed_rows(part, layer, band.rect).collect(), tile, texel);
            let failure = OnceLock::new();
            threads::each(tiles, |(rect, rows)| {
                if let Err(error) = stages.write(&source, rect, rows) {
                    failure.get_or_init(|| error);
                }
            });
            failure.into_inner().map_or(Ok(()), Err)?;
        }
        return Ok(());
    }
    let mut held: Vec<Vec<(Rect, Vec<u8>)>> = Vec::new();
    for band in &bands {
        let from = stages.open(target.surface(mip, layer))?;
        let tiles: Vec<Rect> = band.rect.tiles(tile).collect();
        held.push(
            threads::map(&tiles, |&rect| Ok((rect, stages.texels(&from, rect)?))).into_iter().collect::<Result<_>>()?,
        );
        for (rect, bytes) in band.releases.iter().flat_map(|&index| std::mem::take(&mut held[index])) {
            let rows = bytes.chunks_exact(rect.size()[0] as usize * texel);
            target.landed_rows(part, layer, rect).zip(rows).for_each(|(to, from)| to.copy_from_slice(from));
        }
    }
    Ok(())
}

/// Shares a band's rows out among its tiles.
fn in_tiles(band: Rect, mut rows: Vec<&mut [u8]>, tile: [u32; 2], texel: usize) -> Vec<(Rect, Vec<&mut [u8]>)> {
    let share = |rect: Rect| {
        let top = (rect.start[1] - band.start[1]) as usize;
        let [width, height] = rect.size().map(|side| side as usize);
        (rect, rows[top..top + height].iter_mut().filter_map(|row| row.split_off_mut(..width * texel)).collect())
    };
    band.tiles(tile).map(share).collect()
}

/// The plan with each `auto-levels` settled.
pub(super) fn measured<'a>(level: Level, plan: &Plan<'a>, first: &Part, source: &Surfaces<&[u8]>) -> Result<Plan<'a>> {
    plan.measured_by(first, |earlier, part, counted| extremes(level, &earlier.on(part.frame)?, part, source, counted))
}

/// The plan's target is floats.
fn extremes(
    level: Level,
    plan: &Plan<'_>,
    part: &Part,
    source: &Surfaces<&[u8]>,
    counted: [bool; 4],
) -> Result<Extremes> {
    Stages::with(level, plan, |stages| {
        let rects: Vec<Rect> = part.result.rect().tiles(stages.tile()).collect();
        let mut extremes = Extremes::default();
        for layer in part.result.layers() {
            let from = stages.open(source.surface(part.result.mip, layer))?;
            for found in
                threads::map(&rects, |&rect| stages.texels(&from, rect).map(|floats| Extremes::of(&floats, counted)))
            {
                extremes = extremes.and(found?);
            }
        }
        Ok(extremes)
    })
}
