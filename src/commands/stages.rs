//! The commands for a pass that gathers: a dispatch for each stage of each tile, into bands that wait in the scratch buffer.

use super::{
    builder::{Builder, Launch},
    stage_sizes::{Sizer, Sizes, TileSpace},
    staging::{End, Reader, SCRATCH, WriteBack},
    tiles::{LONGEST_SIDE, Staged},
};
use crate::{
    Result,
    image::{Block, Rect},
    kernel::{
        access::Access,
        job::{Job, Side},
        stage::{Intermediate, StageInputs, StageShape},
    },
    op::gather::Gather,
    plan::{StagedPass, Stages},
};

/// The kernels of a pass's stages.
pub(super) struct StageKernels {
    /// The first stage with a kernel. One that only unpacks a bound source is left to the next.
    first: usize,
    kernels: Vec<(StageShape, usize)>,
}

/// What all the tiles of a pass share.
struct Tiling<'a> {
    pass: &'a StagedPass,
    kernels: &'a StageKernels,
    reader: &'a Reader,
    /// The layers that share each dispatch and copy. All that is laid out for one layer takes as many times the room.
    depth: u32,
}

impl Builder<'_> {
    /// The result goes to the target's mip `mip`.
    pub(super) fn staged_pass(
        &mut self,
        pass: &StagedPass,
        reader: &Reader,
        write_back: &WriteBack,
        mip: u32,
    ) -> Result<()> {
        let kernels = self.stage_kernels(&pass.stages, reader)?;
        self.run_bands(pass, &kernels, reader, write_back, mip)
    }

    pub(super) fn stage_kernels(&mut self, stages: &Stages, reader: &Reader) -> Result<StageKernels> {
        let reads_little = |gather: &Gather| {
            matches!(gather, Gather::BlurColumns(_) | Gather::ResizeColumns(_) | Gather::Window(_) | Gather::Move(_))
        };
        let inlined = matches!(reader, End::Bound(..))
            && stages.list[0].instructions.is_empty()
            && stages.list.get(1).is_some_and(|stage| reads_little(&stage.gather));
        let first = usize::from(inlined);
        let add = |index: usize| {
            let shape = StageShape::new(stages, index, inlined);
            let from = if shape.reads_source() { reader.access() } else { Access::Buffer };
            let task = self.stage_task(stages, index, shape)?;
            Ok((shape, self.add_kernel(task, from, Access::Buffer, false)?))
        };
        Ok(StageKernels { first, kernels: (first..stages.list.len()).map(add).collect::<Result<_>>()? })
    }

    /// Makes each band, and writes back those that nothing reads any more.
    pub(super) fn run_bands(
        &mut self,
        pass: &StagedPass,
        kernels: &StageKernels,
        reader: &Reader,
        write_back: &WriteBack,
        mip: u32,
    ) -> Result<()> {
        let result = pass.region.result;
        let texel_bytes = pass.stages.conversion.target.bytes;
        // A band holds whole rows, and their pitch must fit in 32 bits before it is sized.
        self.check_binds(u64::from(result.size[0]) * texel_bytes as u64)?;
        let limit = self.device.scratch_limit;
        let Sizes { tile, bands, work_bytes, band_bytes, bytes } =
            Sizer::new(pass, kernels.first, reader, result).sizes(limit, self.device.largest_binding);
        let fitting = if bands.len() == 1 { limit / bytes } else { 1 };
        let depth = fitting.clamp(1, result.size[2].min(LONGEST_SIDE).into()) as u32;
        self.use_scratch(bytes * u64::from(depth))?;
        let tiling = Tiling { pass, kernels, reader, depth };
        for first_layer in result.layers().step_by(depth as usize) {
            let mut layers = result.in_layer(first_layer);
            layers.size[2] = depth.min(result.layers().end - first_layer);
            let held = |nth: usize| {
                let start = (work_bytes + bands[nth].slot as u64 * band_bytes) * u64::from(depth);
                Staged::new(layers.with_rect(bands[nth].rect), texel_bytes, start)
            };
            for (nth, band) in bands.iter().enumerate() {
                band.rect.tiles(tile).try_for_each(|tile| self.run_tile(&tiling, tile, held(nth)))?;
                for staged in band.releases.iter().map(|&released| held(released)) {
                    let block = Block { mip, ..pass.region.in_target(staged.block) };
                    self.write_back(write_back, block, Staged { block, ..staged })?;
                }
                self.end_tile(reader);
            }
        }
        Ok(())
    }

    fn run_tile(
        &mut self,
        &Tiling { pass, kernels, reader, depth }: &Tiling<'_>,
        tile: Rect,
        band: Staged,
    ) -> Result<()> {
        let stages = &pass.stages;
        let TileSpace { areas, starts, .. } = Sizer::new(pass, kernels.first, reader, band.block).space(tile);
        // What the stage at this index reads.
        let input = |index: usize| Intermediate {
            area: &areas[index],
            start: starts[(index + 2) % 3] * u64::from(depth),
            first_layer: band.block.origin[2],
        };
        for (index, &(shape, kernel)) in (kernels.first..).zip(&kernels.kernels) {
            let stage = &stages.list[index];
            let inputs =
                StageInputs::new(&input(index), &input(index.saturating_sub(stage.gather.is_second_half().into())));
            let extent = [stage.to[0], stage.to[1], pass.region.layers];
            // Only the first stage and the last read a staged source, and each one rectangle of it.
            let map = match stage.gather {
                Gather::Move(map) if index == 0 => Some(map),
                _ => stages.origin().filter(|_| shape.reads_origin),
            };
            for rect in areas[index + 1].rects() {
                let block = band.block.with_rect(rect);
                let to =
                    if index == stages.last_index() { band.side(extent) } else { input(index + 1).side(block, extent) };
                let (source, from) = match shape.reads_source() {
                    true => self.bind_source(reader, map.map_or(block, |map| block.with_rect(map.rect(rect))))?,
                    false => (SCRATCH, Side::default()),
                };
                self.dispatch(Launch {
                    kernel,
                    job: Job::new(block, from, to),
                    inputs: Some(inputs),
                    source,
                    target: SCRATCH,
                })?;
            }
        }
        Ok(())
    }
}
