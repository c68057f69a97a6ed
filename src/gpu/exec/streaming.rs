//! Sends an image's tiles up, through the kernel and back, with the next on its way while the last is unloaded.

use std::sync::mpsc;

use super::{
    super::{
        editor::Editor,
        kernel::jobs::side,
        readback::{Piece, mappable_buffer},
        route::Route,
        runtime::{
            command_list::CommandList,
            engine::{Engine, Program},
            failure::{self, lost},
            tiles::{Staged, corner, extent, tiles},
        },
        texture::{create, stored::Stored, upload},
        wgpu,
    },
    transfer,
};
use crate::{
    Format, Image, Result, Shape,
    image::Block,
    op::{Plan, Scope},
    wgsl::{
        access::{Access, Mode, View},
        job::Job,
    },
};

const RAW: Access = Access::Storage(View::D2, Format::R32_UINT, Mode::ReadWrite);

struct Stream<'a> {
    engine: &'a Engine,
    program: Program,
    /// The sizes of a source and a target texel.
    bytes: [usize; 2],
    /// 32-bit texels are edited in an R32Uint storage texture, and others in the scratch buffer.
    access: Access,
    texture: Option<Stored>,
    /// The buffer of an unloaded tile.
    spare: Option<wgpu::Buffer>,
}

/// A tile that has been recorded.
struct InFlight {
    piece: Piece,
    mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
}

/// Without a source, the target is edited in place.
pub fn run(editor: &Editor, plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
    let parts = plan.parts(&source.unwrap_or(target).shape(), &target.shape())?;
    if plan.scope == Scope::Texel {
        return in_own_place(editor, plan, parts.iter().map(|part| part.result).collect(), source, target);
    }
    let Some(first) = parts.first() else { return Ok(()) };
    let plan = transfer::measured(editor.tasks(), plan, first, source.unwrap_or(target))?;
    let before = (source.is_none() && !plan.stays_put()).then(|| target.clone());
    for part in &parts {
        let plan = plan.on(part.frame)?;
        let block = part.result;
        match source.or(before.as_ref()) {
            Some(source) if !plan.stays_put() => {
                transfer::stages(editor.tasks(), &plan, part, source, |piece| piece.unload(target))?
            }
            Some(_) => in_own_place(editor, &plan, vec![block], source, target)?,
            None => {
                let blocks = plan.visits(block.rect()).into_iter().map(|rect| block.with_rect(rect)).collect();
                in_own_place(editor, &plan, blocks, None, target)?;
            }
        }
    }
    Ok(())
}

fn in_own_place(
    editor: &Editor,
    plan: &Plan<'_>,
    blocks: Vec<Block>,
    source: Option<&Image>,
    target: &mut Image,
) -> Result<()> {
    let engine = editor.engine();
    let bytes = [plan.source.bytes, plan.target.bytes];
    let context = &engine.context;
    let longest = context.device.limits().max_texture_dimension_2d;
    let (access, limit) = if bytes == [4, 4] && editor.aliases() {
        (RAW, [longest, longest, 1])
    } else {
        (Access::Buffer, [u32::MAX; 3])
    };
    let program = engine.compile(editor.tasks().whole(plan)?, access, access, bytes[0] == bytes[1])?;
    let mut stream = Stream { engine, program, bytes, access, texture: None, spare: None };
    let of_block = |block: Block| {
        tiles(block, limit, |size| stream.staging(Block { size, ..block })[1].end() <= engine.scratch_limit())
    };

    let mut previous: Option<InFlight> = None;
    for tile in blocks.into_iter().flat_map(of_block).collect::<Vec<_>>() {
        let (next, commands) = context.catching(|| stream.record(source.unwrap_or(target), tile))?;
        // This ends the tile before, and runs the caller's callbacks while no scope of ours is open.
        failure::wait(&context.device)?;
        failure::submit(&context.device, &context.queue, commands)?;
        stream.spare = previous.replace(next).map(|done| done.unload(target)).transpose()?;
    }
    failure::wait(&context.device)?;
    previous.map_or(Ok(()), |last| last.unload(target).map(drop))
}

impl Stream<'_> {
    /// Where the tile's source and target lie. Texels of one size are edited where they are.
    fn staging(&self, tile: Block) -> [Staged; 2] {
        let [from_bytes, to_bytes] = self.bytes;
        let from = Staged::new(tile, from_bytes, 0);
        [from, if from_bytes == to_bytes { from } else { Staged::new(tile, to_bytes, from.end()) }]
    }

    fn record(&mut self, image: &Image, tile: Block) -> Result<(InFlight, wgpu::CommandBuffer)> {
        let engine = self.engine;
        let [from, to] = self.staging(tile);
        let [source, target] = [from, to].map(|staged| side(image.shape().extent(tile.mip), Some(staged)));
        let job = Job::new(tile, source, target);
        let spare = self.spare.take().filter(|buffer| buffer.size() >= to.len());
        let buffer = spare.unwrap_or_else(|| mappable_buffer(&engine.context, to.len()));

        let mut encoder = engine.context.encoder("texelkit tile");
        let mut commands = CommandList::default();
        if self.access == RAW {
            let texture = self.texture_for(tile)?;
            let whole = Block { mip: 0, origin: [0; 3], size: tile.size };
            upload::tile(&engine.context, &texture.texture, whole, image, tile);
            let group = engine.group(&texture, 0, RAW)?;
            engine.dispatch(&mut commands, &self.program, job, [group.clone(), group])?;
            commands.record(&engine.context, &mut encoder)?;
            encoder.copy_texture_to_buffer(
                corner(whole, &texture.texture),
                to.in_buffer(&buffer, tile.origin[2]),
                extent(tile),
            );
            self.texture = Some(texture);
        } else {
            let scratch = engine.scratch(to.end())?;
            encoder.copy_buffer_to_buffer(
                &transfer::rows(&engine.context, image, from)?,
                0,
                &scratch.buffer,
                0,
                from.len(),
            );
            engine.dispatch(&mut commands, &self.program, job, [scratch.group.clone(), scratch.group])?;
            commands.record(&engine.context, &mut encoder)?;
            encoder.copy_buffer_to_buffer(&scratch.buffer, to.start, &buffer, 0, to.len());
        }
        let (sender, mapped) = mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        Ok((InFlight { piece: Piece { buffer, staged: to, tile }, mapped }, encoder.finish()))
    }

    /// The kept texture if the tile fits in it, else a new one.
    fn texture_for(&mut self, Block { size: [width, height, _], .. }: Block) -> Result<Stored> {
        let kept = self.texture.take().filter(|texture| texture.shape.width >= width && texture.shape.height >= height);
        let shape = Shape::d2(width, height);
        let usage = wgpu::TextureUsages::empty();
        kept.map_or_else(
            || create::new(&self.engine.context, "texelkit tile", Format::R32_UINT, shape, usage, Route::Alias.into()),
            Ok,
        )
    }
}

impl InFlight {
    /// Puts a finished tile into the image, and returns its buffer for reuse.
    fn unload(self, image: &mut Image) -> Result<wgpu::Buffer> {
        if !matches!(self.mapped.recv(), Ok(Ok(()))) {
            return Err(lost());
        }
        self.piece.unload(image)?;
        Ok(self.piece.buffer)
    }
}
