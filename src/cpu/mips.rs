//! Mips, a tile at a time. The sums are the reference's, in its order and in doubles, so the bits are too.

use std::collections::{BTreeMap, btree_map::Entry};

use fearless_simd::{Level, dispatch};

use super::{
    buffer::Texel,
    pipeline::Run,
    runner::Runner,
    stages::{Source, StageRunner},
    surfaces::{self, Surfaces},
};
use crate::{
    Image, MipAlpha, Result,
    image::{Block, axis_taps},
    mips::{MipBatch, MipMaker},
    plan::Plan,
    threads,
};

/// Its floats stay in the second-level cache.
const TILE: [u32; 2] = [256, 128];

pub(super) struct OnCpu(pub Level);

impl MipMaker for OnCpu {
    fn convert(&self, plan: &Plan<'_>, source: &Image, target: &mut Image) -> Result<()> {
        surfaces::run(self.0, plan, Some(Surfaces::of(source)), Surfaces::of_mut(target))
    }

    fn make(&self, batch: &MipBatch<'_>, chain: &mut Image, floats: &mut Image) -> Result<()> {
        let level = self.0;
        let source = Surfaces::of(batch.source);
        let pack = Runner::new(level, batch.pack.clone(), batch.shape.texels());
        let packed = |block: Block, texels: &[u8]| {
            let width = block.size[0] as usize;
            let size = batch.pack.conversion.target.bytes;
            let mut bytes = vec![0; texels.len() / 16 * size];
            for (([x, y, _], source), target) in
                block.rows().zip(texels.chunks(width * 16)).zip(bytes.chunks_mut(width * size))
            {
                pack.run(Run { source: Some(source), target, start: [x, y] });
            }
            (Block { mip: batch.first + block.mip, ..block }, bytes)
        };
        let measured = surfaces::measure(level, &batch.measurements, &source)?;
        let stages = StageRunner::new(level, &batch.pass.stages, &measured);
        // Each mip's packed texels, and the last one's floats.
        let tile = |blocks: &Vec<Block>, layers: &BTreeMap<u32, Source<'_>>| -> Result<_> {
            let slices = blocks[0].layers().map(|layer| stages.texels(&layers[&layer], blocks[0].rect()));
            let slices = slices.collect::<Result<Vec<_>>>()?.into_iter();
            let mut texels = slices.reduce(|earlier, layer| [earlier, layer].concat()).unwrap_or_default();
            let halve = |&[above, here]: &[Block; 2]| {
                texels = halved(level, batch, &texels, above, here);
                packed(here, &texels)
            };
            Ok((
                blocks.array_windows().map(halve).collect::<Vec<_>>(),
                Block { mip: 0, ..blocks[blocks.len() - 1] },
                texels,
            ))
        };
        let most = [0, 1].map(|axis| TILE[axis].max(stages.tile()[axis]));
        // A layer stays open until its last tile, since opening it may be much of the work.
        let mut layers = BTreeMap::new();
        for tiles in batch.tiles(most).chunks(4 * threads::batch()) {
            layers = layers.split_off(&tiles[0][0].layers().start);
            for layer in tiles.iter().flat_map(|blocks| blocks[0].layers()) {
                if let Entry::Vacant(entry) = layers.entry(layer) {
                    entry.insert(stages.open(source.surface(0, layer))?);
                }
            }
            for made in threads::map(tiles, |blocks| tile(blocks, &layers)) {
                let (mips, last, texels) = made?;
                mips.into_iter().for_each(|(block, bytes)| chain.put_block(block, &bytes));
                floats.put_block(last, &texels);
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Default)]
struct Sums {
    plain: [f64; 4],
    covered: [f64; 4],
}

impl Sums {
    #[inline(always)]
    fn add(&mut self, texel: &[u8; 16], share: f64) {
        let color = bytemuck::pod_read_unaligned::<Texel>(texel).map(f64::from);
        // Without alpha, even a NaN counts for nothing.
        let visible = if color[3] == 0.0 { [0.0; 4] } else { color };
        for channel in 0..4 {
            self.plain[channel] += color[channel] * share;
            self.covered[channel] += visible[channel] * share * color[3];
        }
    }

    #[inline(always)]
    fn mean(self, weighted: bool) -> [u8; 16] {
        let sums = if weighted && self.plain[3] > 0.0 { self.covered } else { self.plain };
        let alpha = self.plain[3];
        let [r, g, b, _] = if weighted && alpha > 0.0 && alpha != 1.0 { sums.map(|sum| sum / alpha) } else { sums };
        bytemuck::cast([r as f32, g as f32, b as f32, alpha as f32])
    }
}

fn halved(level: Level, batch: &MipBatch<'_>, texels: &[u8], above: Block, here: Block) -> Vec<u8> {
    let from = batch.shape.extent(above.mip);
    let to = batch.shape.extent(here.mip);
    let weighted = batch.alpha == MipAlpha::Weighted;
    let texels = texels.as_chunks::<16>().0;
    let [width, height, _] = above.size.map(|side| side as usize);
    let mut means = vec![[0; 16]; here.size.iter().map(|&side| side as usize).product()];
    let rows = means.chunks_exact_mut(here.size[0] as usize);
    if batch.shape.halves_evenly(above.mip) && from[2] == to[2] {
        dispatch!(level, _simd => for (means, pair) in rows.zip(texels.chunks_exact(2 * width)) {
            let top = pair[..width].as_chunks::<2>().0;
            let bottom = pair[width..].as_chunks::<2>().0;
            for ((mean, [a, b]), [c, d]) in means.iter_mut().zip(top).zip(bottom) {
                let mut sums = Sums::default();
                [a, b, c, d].into_iter().for_each(|texel| sums.add(texel, 0.25));
                *mean = sums.mean(weighted);
            }
        });
    } else {
        let [columns, lines, slices] = [0, 1, 2]
            .map(|axis| axis_taps(from[axis], to[axis], here.origin[axis]..here.origin[axis] + here.size[axis]));
        let [left, top, front] = above.origin.map(|at| at as usize);
        let places = slices.iter().flat_map(|slices| lines.iter().map(move |lines| (slices, lines)));
        dispatch!(level, _simd => for (means, (slices, lines)) in rows.zip(places) {
            for (mean, columns) in means.iter_mut().zip(&columns) {
                let mut sums = Sums::default();
                for &(z, z_share) in slices {
                    for &(y, y_share) in lines {
                        for &(x, x_share) in columns {
                            sums.add(&texels[((z - front) * height + y - top) * width + x - left], x_share * y_share * z_share);
                        }
                    }
                }
                *mean = sums.mean(weighted);
            }
        });
    }
    means.into_flattened()
}
