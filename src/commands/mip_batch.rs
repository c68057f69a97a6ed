//! The mips of an image in memory. A tile's floats go down a few mips on the GPU, and only the results come back.

use super::{
    builder::{Builder, Launch},
    list::{Binding, Buffer, Command},
    route::Endpoint,
    staging::{End, Fetch, WriteBack},
    task::Task,
    tiles::Staged,
};
use crate::{
    Format, Result,
    image::Block,
    kernel::{access::Access, job::Job},
    mips::MipBatch,
};

/// Its floats and those below take about 12 MiB.
const TILE: [u32; 2] = [1024, 512];

/// Where each block's floats lie in the work buffer, and from the second on its packed texels.
fn lay_out(blocks: &[Block], packed_bytes: usize) -> Vec<[Staged; 2]> {
    let mut end = 0;
    let mut next = |block: Block, bytes: usize| {
        let staged = Staged::new(block, bytes, end);
        end = staged.end();
        staged
    };
    blocks.iter().map(|&block| [next(block, 16), next(block, if block.mip == 0 { 0 } else { packed_bytes })]).collect()
}

impl Builder<'_> {
    /// The packed mips go to the first target image, and the last mip's floats to the second.
    pub fn mip_batch(&mut self, batch: &MipBatch<'_>) -> Result<()> {
        const WORK: Binding = Binding::Buffer(Buffer::Work);
        let shape = batch.shape;
        self.measure_levels(&batch.measurements, &Endpoint::Image(batch.source.shape()))?;
        let halving = |mip: u32| Task::downsample(Format::R32G32B32A32_FLOAT, batch.alpha, shape.halves_evenly(mip));
        let add = |task: Task| self.add_kernel(task, Access::Buffer, Access::Buffer, false);
        let halvings: Vec<usize> = (0..shape.mips - 1).map(halving).map(add).collect::<Result<_>>()?;
        let pack = self.add_kernel(self.program_task(batch.pack)?, Access::Buffer, Access::Buffer, false)?;
        let reader = End::Staged(Fetch::Upload(batch.source.format().bytes()));
        let kernels = self.stage_kernels(&batch.pass.stages, &reader)?;
        let read_back = |builder: &mut Self, staged: Staged, mip: u32, image: usize| {
            let readback = Buffer::Readback { staged, tile: Block { mip, ..staged.block }, image };
            builder.copy_buffer((Buffer::Work, staged.start), (readback, 0), staged.len());
        };

        let mut pass = batch.pass.clone();
        for blocks in batch.tiles(TILE) {
            let mips = lay_out(&blocks, batch.pack.conversion.target.bytes);
            let [top, _] = mips[0];
            let [last, last_packed] = mips[mips.len() - 1];
            self.check_binds(last_packed.end())?;
            self.list.work_bytes = self.list.work_bytes.max(last_packed.end());
            pass.region.result = top.block;
            pass.region.destination = top.block.origin;
            self.run_bands(&pass, &kernels, &reader, &WriteBack::Work(top), 0)?;
            for (&[[above, _], [here, packed]], &halving) in mips.array_windows().zip(&halvings) {
                for (kernel, from, to) in [(halving, above, here), (pack, here, packed)] {
                    let [from, to] = [from, to].map(|staged| staged.side(shape.extent(staged.block.mip)));
                    self.dispatch(Launch::new(kernel, Job::new(here.block, from, to), WORK, WORK))?;
                }
                read_back(self, packed, batch.first + here.block.mip, 0);
            }
            read_back(self, last, 0, 1);
            self.push(Command::Submit);
        }
        Ok(())
    }
}
