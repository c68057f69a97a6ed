//! The mips of an image in memory. A tile's floats go down a few mips on the GPU, and only the results come back.

use super::{
    super::{
        editor::Editor,
        kernel::{jobs::side, task::Task},
        readback::Piece,
        route::way::Deliver,
        runtime::{command_list::CommandList, scratch::Scratch, tiles::Staged},
    },
    stages::{Source, Stages},
    streaming,
    transfer::{self, Downloads, Uploads},
};
use crate::{
    Format, Image, Result,
    image::Block,
    mips::{Maker, MipBatch},
    op::{Part, Plan},
    wgsl::{access::Access, job::Job},
};

/// Its floats and those below take about 12 MiB.
const TILE: [u32; 2] = [1024, 512];

pub struct OnGpu<'a>(pub &'a Editor);

/// Takes the bands of a tile's floats out of the scratch buffer.
struct Floats<'a> {
    work: &'a Scratch,
    tile: Staged,
}

impl Deliver for Floats<'_> {
    fn deliver(&self, commands: &mut CommandList, band: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let at = self.tile.row_offset(band.origin) as u64;
        commands.copy_buffer((&scratch.buffer, staged.start), (&self.work.buffer, at), staged.len());
        Ok(())
    }
}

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

impl Maker for OnGpu<'_> {
    fn convert(&self, plan: &Plan<'_>, source: &Image, target: &mut Image) -> Result<()> {
        streaming::run(self.0, plan, Some(source), target)
    }

    fn measured<'a>(&self, plan: &Plan<'a>, part: &Part, source: &Image) -> Result<Plan<'a>> {
        transfer::measured(self.0.tasks(), plan, part, source)
    }

    fn make(&self, batch: &MipBatch<'_>, chain: &mut Image, floats: &mut Image) -> Result<()> {
        let tasks = self.0.tasks();
        let engine = self.0.engine();
        let shape = batch.shape;
        let in_buffer = |task: Task| engine.compile(task, Access::Buffer, Access::Buffer, false);
        let halving =
            |mip: u32| in_buffer(Task::downsample(Format::R32G32B32A32_FLOAT, batch.alpha, shape.halves_evenly(mip)));
        let halvings = (0..shape.mips - 1).map(halving).collect::<Result<Vec<_>>>()?;
        let pack = in_buffer(tasks.whole(batch.pack)?)?;
        let tiles: Vec<Vec<[Staged; 2]>> =
            batch.tiles(TILE).iter().map(|blocks| lay_out(blocks, batch.pack.target.bytes)).collect();
        let work = engine
            .own_buffer("texelkit mips", tiles.iter().flatten().map(|[_, packed]| packed.end()).max().unwrap_or(0))?;
        let uploads = Uploads { context: &engine.context, image: batch.source };
        let downloads = Downloads::new(&engine.context);
        let source = Source::Staged(&uploads);

        for mips in tiles {
            let [top, _] = mips[0];
            let [last, _] = mips[mips.len() - 1];
            let part = Part { result: top.block, landing: top.block.origin, ..batch.part };
            let stages = Stages::new(tasks, &batch.plan, part, &source, false)?;
            let mut pieces = downloads.after(|commands| {
                commands.append(stages.commands(&Floats { work: &work, tile: top })?);
                for (&[[above, _], [here, packed]], halving) in mips.array_windows().zip(&halvings) {
                    for (program, from, to) in [(halving, above, here), (&pack, here, packed)] {
                        let [from, to] = [from, to].map(|staged| side(shape.extent(staged.block.mip), Some(staged)));
                        engine.dispatch(
                            commands,
                            program,
                            Job::new(here.block, from, to),
                            [(); 2].map(|()| work.group.clone()),
                        )?;
                    }
                    downloads.deliver(
                        commands,
                        Block { mip: batch.first + here.block.mip, ..here.block },
                        packed,
                        &work,
                    )?;
                }
                downloads.deliver(commands, Block { mip: 0, ..last.block }, last, &work)
            })?;
            pieces.pop().iter().try_for_each(|piece: &Piece| piece.unload(floats))?;
            pieces.iter().try_for_each(|piece| piece.unload(chain))?;
        }
        Ok(())
    }
}
