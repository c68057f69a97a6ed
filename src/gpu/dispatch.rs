//! Runs a task from one texture to another, or to itself, tile by tile on whichever route each is on.

use std::ops::Range;

use super::{
    Editor, Route, Texture,
    jobs::{Job, Side},
    program::{Program, Task},
    tiles::{Staged, tiles},
    transfer::{Fetch, Scratch},
};
use crate::{
    Result,
    image::{Block, rescale},
    wgsl::access::Access,
};

/// A task with its textures checked and its pipeline compiled.
pub(super) struct Pass<'a> {
    editor: &'a Editor,
    program: Program,
    source: &'a Texture,
    target: &'a Texture,
    /// How the source gets into the scratch buffer, on the portable route.
    fetch: Option<Fetch<'a>>,
    /// Whether the source is the mip above the target.
    downsample: bool,
    in_place: bool,
}

impl<'a> Pass<'a> {
    pub fn new(
        editor: &'a Editor,
        task: Task,
        source: &'a Texture,
        target: &'a Texture,
        downsample: bool,
    ) -> Result<Self> {
        editor.check_access(source, true, false)?;
        editor.check_access(target, false, true)?;
        let access = |texture: &Texture| match texture.route() {
            Route::Alias => Access::Storage(texture.binding_view()),
            Route::Portable => Access::Buffer,
        };
        let in_place: bool = source.as_wgpu() == target.as_wgpu() && !downsample;
        let fetch: Option<Fetch<'a>> =
            (source.route() == Route::Portable).then(|| Fetch::new(editor, source)).transpose()?;
        let program: Program = editor.program(task, access(source), access(target), in_place)?;
        Ok(Self { editor, program, source, target, fetch, downsample, in_place })
    }

    /// Records the work for these blocks of the target. It can fail only before it has recorded anything.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, blocks: &[Block]) -> Result<()> {
        let tiles: Vec<Block> = blocks.iter().flat_map(|&block| self.tiles(block)).collect();
        let bytes: u64 = tiles.iter().map(|&tile| self.stage(tile).2).max().unwrap_or(0);
        let scratch: Option<Scratch> = (bytes > 0).then(|| self.editor.scratch(bytes)).transpose()?;
        for tile in tiles {
            let (from, to, _): (Option<Staged>, Option<Staged>, u64) = self.stage(tile);
            let source_mip: u32 = tile.mip - u32::from(self.downsample);

            let group = |texture: &Texture, mip: u32| match (texture.route(), &scratch) {
                (Route::Portable, Some(scratch)) => scratch.group.clone(),
                _ => self.editor.mip_group(texture, mip, Access::Storage(texture.binding_view())),
            };
            let groups: [wgpu::BindGroup; 2] = [group(self.source, source_mip), group(self.target, tile.mip)];
            if let (Some(fetch), Some(from), Some(scratch)) = (&self.fetch, from, &scratch) {
                fetch.record(encoder, &from, scratch)?;
            }
            let job: Job<'_> = Job {
                tile,
                source: Side { extent: self.source.shape().extent(source_mip), staged: from },
                target: Side { extent: self.target.shape().extent(tile.mip), staged: to },
                numbers: &self.program.numbers,
            };
            self.editor.dispatch(encoder, &self.program, &job, groups.each_ref())?;
            if let (Some(to), Some(scratch)) = (to, &scratch) {
                let corner: wgpu::TexelCopyTextureInfo<'_> = tile.corner_in(self.target.as_wgpu());
                encoder.copy_buffer_to_texture(to.in_buffer(&scratch.buffer, tile.origin[2]), corner, tile.extent());
            }
        }
        Ok(())
    }

    fn tiles(&self, block: Block) -> Vec<Block> {
        let last = |size: [u32; 3]| Block {
            size,
            origin: [0, 1, 2].map(|i| block.origin[i] + block.size[i] - size[i]),
            ..block
        };
        // No tile needs more than the last one, which reaches furthest.
        tiles(block, [u32::MAX; 3], |size| self.stage(last(size)).2 <= self.editor.scratch_limit)
    }

    /// Where a tile's source and target lie in the scratch buffer, if they do, and the bytes that they take.
    fn stage(&self, tile: Block) -> (Option<Staged>, Option<Staged>, u64) {
        let read: Block = if self.downsample { self.area_above(tile) } else { tile };
        let from: Option<Staged> = self.fetch.as_ref().map(|fetch| fetch.stage(read));
        let start: u64 = from.map_or(0, |from| from.end());
        let to: Option<Staged> = match self.target.route() {
            Route::Alias => None,
            Route::Portable if self.in_place => from,
            Route::Portable => Some(Staged::new(tile, self.target.format.bytes(), start)),
        };
        (from, to, to.map_or(start, |to| to.end()))
    }

    fn area_above(&self, tile: Block) -> Block {
        let (here, above): ([u32; 3], [u32; 3]) =
            (self.target.shape().extent(tile.mip), self.target.shape().extent(tile.mip - 1));
        let spans: [Range<u32>; 3] = [0, 1, 2]
            .map(|axis| rescale(&(tile.origin[axis]..tile.origin[axis] + tile.size[axis]), here[axis], above[axis]));
        Block {
            mip: tile.mip - 1,
            origin: spans.each_ref().map(|span| span.start),
            size: spans.map(|span| span.end - span.start),
        }
    }
}
