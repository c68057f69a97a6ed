//! A kernel in place of a copy, for a texture that can be bound where its bits are wanted in a buffer, or come from one.

use super::{
    super::{
        kernel::{jobs::side, task::Task},
        runtime::{
            command_list::CommandList,
            engine::{Engine, Program},
            scratch::Scratch,
            tiles::Staged,
        },
        texture::stored::Stored,
        wgpu,
    },
    way::{Deliver, End, Fetch, Reader, Writer},
};
use crate::{
    Result,
    image::Block,
    wgsl::{access::Access, job::Job},
};

struct Repack<'a> {
    engine: &'a Engine,
    texture: &'a Stored,
    access: Access,
    program: Program,
}

/// What gets the texture into a buffer, however `reader` reaches it.
pub fn fetcher<'a>(engine: &'a Engine, texture: &'a Stored, reader: Reader<'a>) -> Result<Box<dyn Fetch + 'a>> {
    match reader {
        End::Staged(fetch) => Ok(fetch),
        End::Bound(access) => {
            let program = engine.compile(Task::copy(texture.format), access, Access::Buffer, false)?;
            Ok(Box::new(Repack { engine, texture, access, program }))
        }
    }
}

/// What gets a buffer into the texture, however `writer` reaches it.
pub fn deliverer<'a>(engine: &'a Engine, texture: &'a Stored, writer: Writer<'a>) -> Result<Box<dyn Deliver + 'a>> {
    match writer {
        End::Staged(deliver) => Ok(deliver),
        End::Bound(access) => {
            let program = engine.compile(Task::copy(texture.format), Access::Buffer, access, false)?;
            Ok(Box::new(Repack { engine, texture, access, program }))
        }
    }
}

impl Deliver for Repack<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let extent = self.texture.shape.extent(tile.mip);
        let groups = [scratch.group.clone(), self.engine.bind(commands, self.texture, tile.mip, self.access)?];
        self.engine.dispatch(
            commands,
            &self.program,
            Job::new(tile, side(extent, Some(staged)), side(extent, None)),
            groups,
        )
    }
}

impl Fetch for Repack<'_> {
    fn staging(&self, block: Block) -> Staged {
        Staged::new(block, self.texture.format.bytes(), 0)
    }

    fn to_scratch(&self, commands: &mut CommandList, staged: Staged, scratch: &Scratch) -> Result<()> {
        let tile = staged.block;
        let extent = self.texture.shape.extent(staged.block.mip);
        let job = Job::new(tile, side(extent, None), side(extent, Some(staged)));
        let groups = [self.engine.bind(commands, self.texture, tile.mip, self.access)?, scratch.group.clone()];
        self.engine.dispatch(commands, &self.program, job, groups)
    }

    fn to_buffer(&self, commands: &mut CommandList, staged: Staged, buffer: &wgpu::Buffer) -> Result<()> {
        let scratch = self.engine.scratch(staged.len())?;
        self.to_scratch(commands, staged, &scratch)?;
        commands.copy_buffer((&scratch.buffer, 0), (buffer, 0), staged.len());
        Ok(())
    }
}
