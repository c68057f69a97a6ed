//! A schedule on every surface of an image, or on a caller's rows.

use std::sync::OnceLock;

use fearless_simd::Level;

use super::{rows::Rows, runner::Runner, stages::StageRunner};
use crate::{
    Image, Result, Shape,
    image::Rect,
    plan::{MeasurePass, MipRegion, Pass, Plan, StagedPass, TexelPass},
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

    /// The rows where a rectangle of a region's result goes.
    fn rows_of(&mut self, region: &MipRegion, layer: u32, rect: Rect) -> impl Iterator<Item = &mut [u8]> {
        let [x, y, z] = region.in_target(region.result.in_layer(layer).with_rect(rect)).origin;
        let texel = self.layout.texel;
        let [width, height] = rect.size().map(|side| side as usize);
        let (surface, pitch) = self.surface_mut(region.result.mip, z);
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
    let schedule = plan.schedule(&source.map_or(shape, |source| source.layout.shape), &shape, source.is_none())?;
    let measured = measure(level, &schedule.measurements, source.unwrap_or(&target.shared()))?;
    for pass in schedule.passes {
        match pass {
            Pass::PerTexel(pass) => per_texel(level, pass, &measured, source, &mut target),
            Pass::Staged(pass) => {
                let runner = StageRunner::new(level, &pass.stages, &measured);
                pass.region
                    .result
                    .layers()
                    .try_for_each(|layer| in_bands(&runner, &pass, layer, source, &mut target))?;
            }
        }
    }
    Ok(())
}

fn per_texel(
    level: Level,
    pass: TexelPass,
    measured: &[Extremes],
    source: Option<&Surfaces<&[u8]>>,
    target: &mut Surfaces<&mut [u8]>,
) {
    let blocks = pass.blocks();
    let texels: u64 = blocks.iter().map(|block| block.texels()).sum();
    let runner = Runner::new(level, pass.program.with_measurements(measured), texels);
    if texels == target.layout.shape.texels() && target.layout.pitch.is_none() && runner.ignores_positions() {
        return runner.unbroken(source.map(|source| source.bytes), target.bytes);
    }
    for block in blocks {
        for layer in block.layers() {
            let from = source.map(|source| source.surface(block.mip, layer));
            runner.rectangle(block.rect(), from, target.surface_mut(block.mip, layer));
        }
    }
}

fn in_bands(
    runner: &StageRunner<'_>,
    pass: &StagedPass,
    layer: u32,
    source: Option<&Surfaces<&[u8]>>,
    target: &mut Surfaces<&mut [u8]>,
) -> Result<()> {
    let region = &pass.region;
    let mip = region.result.mip;
    let tile = runner.tile();
    let texel = target.layout.texel;
    // A band has a few tiles for each thread.
    let tile_rows = (4 * threads::count() as u32).div_ceil(region.result.size[0].div_ceil(tile[0]));
    let bands = pass.bands(tile[1] * tile_rows);
    if let Some(source) = source {
        let source = runner.open(source.surface(mip, layer))?;
        for band in &bands {
            let tiles = in_tiles(band.rect, target.rows_of(region, layer, band.rect).collect(), tile, texel);
            let failure = OnceLock::new();
            threads::each(tiles, |(rect, rows)| {
                if let Err(error) = runner.write(&source, rect, rows) {
                    failure.get_or_init(|| error);
                }
            });
            failure.into_inner().map_or(Ok(()), Err)?;
        }
        return Ok(());
    }
    let mut held: Vec<Vec<(Rect, Vec<u8>)>> = Vec::new();
    for band in &bands {
        let from = runner.open(target.surface(mip, layer))?;
        let tiles: Vec<Rect> = band.rect.tiles(tile).collect();
        held.push(
            threads::map(&tiles, |&rect| Ok((rect, runner.texels(&from, rect)?))).into_iter().collect::<Result<_>>()?,
        );
        for (rect, bytes) in band.releases.iter().flat_map(|&index| std::mem::take(&mut held[index])) {
            let rows = bytes.chunks_exact(rect.size()[0] as usize * texel);
            target.rows_of(region, layer, rect).zip(rows).for_each(|(to, from)| to.copy_from_slice(from));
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

pub(super) fn measure(level: Level, measurements: &[MeasurePass], source: &Surfaces<&[u8]>) -> Result<Vec<Extremes>> {
    let mut measured: Vec<Extremes> = Vec::new();
    for MeasurePass { pass: StagedPass { stages, region, .. }, counted } in measurements {
        let runner = StageRunner::new(level, stages, &measured);
        let tiles: Vec<Rect> = region.result.rect().tiles(runner.tile()).collect();
        let mut extremes = Extremes::default();
        for layer in region.result.layers() {
            let from = runner.open(source.surface(region.result.mip, layer))?;
            let of_tile = |&tile: &Rect| runner.texels(&from, tile).map(|floats| Extremes::of(&floats, *counted));
            for found in threads::map(&tiles, of_tile) {
                extremes = extremes.and(found?);
            }
        }
        measured.push(extremes);
    }
    Ok(measured)
}
