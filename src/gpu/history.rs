//! Undo and redo.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::{
    editor::{Editor, edit_commands},
    exec::{recording::Recording, resources::Resources},
    texture::Texture,
    wgpu,
};
use crate::{
    Edit, Error, Region, Result,
    commands::{
        Buffer, CommandList, check_command_buffers,
        tiles::{Staged, tiles_within},
    },
    image::{Block, Rect},
};

/// A tile's row is this many bytes, which copies take without padding.
const TILE_BYTES: u32 = 512;
const TILE_ROWS: u32 = 32;

/// The edits of one texture, to undo and redo bit for bit.
///
/// A step keeps the tiles that its edits could touch, in buffers on the GPU. Undoing exchanges them with the texture's, so
/// redoing costs no more memory. The oldest steps are forgotten to stay within the budget.
///
/// Submit the encoders in the order of these calls, and all of them. A call that fails has recorded and forgotten nothing.
/// A float or SNORM texture needs both copy usages for its bits to come back; without them its values do.
///
/// ```
/// use texelkit::{Dab, Edit, Format, Op, Shape, Stroke, gpu::History, wgpu};
/// # let gpu = texelkit::gpu::Gpu::open()?;
/// # let (editor, mut encoder) = (gpu.editor(), gpu.device().create_command_encoder(&Default::default()));
/// let usage = wgpu::TextureUsages::TEXTURE_BINDING;
/// let canvas = editor.create_texture("canvas", Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1024, 1024), usage)?;
/// let mut history = History::new(&canvas, 64 << 20);
///
/// let dab = Dab::new([50.0, 50.0], 10.0, [1.0, 0.0, 0.0, 1.0]);
/// history.edit(editor, &mut encoder, &Edit::new([Op::Stroke(Stroke::new([dab]))]))?;
/// assert_eq!(history.bytes(), 16 << 10);
/// history.undo(editor, &mut encoder)?;
/// # let readback = editor.read(&mut encoder, &canvas)?;
/// # gpu.queue().submit([encoder.finish()]);
/// # assert!(readback.wait()?.texels().all(|texel| texel == 0));
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Debug)]
pub struct History {
    texture: Texture,
    budget: u64,
    /// From the oldest.
    steps: VecDeque<UndoStep>,
    /// How many of them are done. The rest can be redone.
    done: usize,
    /// Whether the last step may still be amended.
    is_open: bool,
    destroys: bool,
}

/// A mip, a layer, and a row and column of tiles.
type Tile = [u32; 4];

#[derive(Debug, Default)]
struct UndoStep {
    tiles: BTreeSet<Tile>,
    pieces: Vec<(Staged, wgpu::Buffer)>,
    /// Around its tiles in the first mip that has any.
    bounds: Option<Block>,
    /// What undoing it takes, on a back end that limits them.
    command_buffers: usize,
    destroys: bool,
}

impl Drop for UndoStep {
    fn drop(&mut self) {
        self.pieces.iter().filter(|_| self.destroys).for_each(|(_, buffer)| buffer.destroy());
    }
}

impl UndoStep {
    fn bytes(&self) -> u64 {
        self.pieces.iter().map(|(staged, _)| staged.len()).sum()
    }
}

impl History {
    /// An empty history that may keep this many bytes.
    pub fn new(texture: &Texture, budget: u64) -> Self {
        Self { texture: texture.clone(), budget, steps: VecDeque::new(), done: 0, is_open: false, destroys: false }
    }

    /// Destroys the buffers of forgotten steps, which a browser would keep until it collects them. Each encoder must then be
    /// submitted before the next call.
    #[cfg(target_family = "wasm")]
    #[must_use]
    pub fn with_prompt_release(self) -> Self {
        Self { destroys: true, ..self }
    }

    /// The bytes that it keeps.
    pub fn bytes(&self) -> u64 {
        self.steps.iter().map(UndoStep::bytes).sum()
    }

    /// How many steps can be undone.
    pub fn undoable(&self) -> usize {
        self.done
    }

    /// How many can be redone.
    pub fn redoable(&self) -> usize {
        self.steps.len() - self.done
    }

    /// Records an edit in place as a new step, and forgets what could be redone. It fails if the step alone is over budget,
    /// or on Metal if undoing it would take too many command buffers.
    ///
    /// An edit that touches no texel is no step, and forgets nothing.
    pub fn edit(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder, edit: &Edit) -> Result<()> {
        // Even if it fails, what amends it is no part of the step before.
        self.is_open = false;
        self.record(editor, encoder, edit, false)
    }

    /// The same as a part of the last step, for a drag that lasts several frames. After an undo or a redo it is a new step.
    pub fn amend(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder, edit: &Edit) -> Result<()> {
        self.record(editor, encoder, edit, self.is_open)
    }

    /// Records the keeping of a region as a new step, before you change it by other means.
    pub fn keep(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder, region: &Region) -> Result<()> {
        self.is_open = false;
        let blocks = region.blocks(&self.texture.shape())?;
        self.save(editor, encoder, &blocks, false, (Resources::new(editor.engine()), CommandList::default()))
    }

    /// Records the undoing of the last step, if there is one, and gives a region around it in the first mip that it changed.
    pub fn undo(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder) -> Result<Option<Region>> {
        let Some(last) = self.done.checked_sub(1) else { return Ok(None) };
        self.exchange(editor, encoder, last, last).map(Some)
    }

    /// The same for the last step that was undone.
    pub fn redo(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder) -> Result<Option<Region>> {
        (self.redoable() > 0).then(|| self.exchange(editor, encoder, self.done, self.done + 1)).transpose()
    }

    fn record(&mut self, editor: &Editor, encoder: &mut wgpu::CommandEncoder, edit: &Edit, amends: bool) -> Result<()> {
        let mut resources = Resources::new(editor.engine());
        let (commands, changes) = edit_commands(&mut resources, &self.texture, &self.texture, edit)?;
        self.save(editor, encoder, &changes, amends, (resources, commands))
    }

    /// Records the keeping of the blocks, and then the edit that changes them.
    fn save(
        &mut self,
        editor: &Editor,
        encoder: &mut wgpu::CommandEncoder,
        blocks: &[Block],
        amends: bool,
        (mut resources, edit): (Resources<'_>, CommandList),
    ) -> Result<()> {
        let engine = editor.engine();
        let editing = Recording::new(&resources, &edit)?;
        let texture = resources.texture(self.texture.inner())?;
        let mut builder = engine.builder();
        let fetch = builder.fetcher(&texture)?;
        // What could not be put back is not worth keeping.
        builder.write_back_to(&texture, texture.format.layout())?;
        let earlier = self.steps.back().filter(|_| amends);
        let is_new = |tile: &Tile| earlier.is_none_or(|step| !step.tiles.contains(tile));
        let tiles: BTreeSet<Tile> = blocks.iter().flat_map(|&block| self.tiles_of(block)).filter(is_new).collect();
        // An exchange has two of a piece in the scratch buffer.
        let blocks =
            tiles_within(&self.blocks_of(&tiles), engine.info.scratch_limit / 2, &|block| fetch.staging(block).len());
        let more: u64 = blocks.iter().map(|block| Staged::cost(block.size, texture.format.bytes())).sum();
        let needed = more + earlier.map_or(0, UndoStep::bytes);
        if needed > self.budget {
            return Err(Error::Usage(format!(
                "undoing this step takes {needed} bytes, over the history's budget of {}",
                self.budget
            )));
        }

        let mut pieces: Vec<(Staged, wgpu::Buffer)> = Vec::new();
        for block in blocks {
            let fetched = fetch.staging(block);
            let saved = Staged { block, ..fetched };
            let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
            let buffer =
                engine.context.catching(|| Ok(engine.context.buffer("texelkit history", saved.len(), usage)))?;
            let name = resources.buffer(&buffer);
            if fetched.block == block {
                builder.fetch(&fetch, fetched, name)?;
            } else {
                // The fetch brings a volume's earlier slices too.
                builder.use_scratch(fetched.len())?;
                builder.fetch(&fetch, fetched, Buffer::Scratch)?;
                builder.copy_buffer((Buffer::Scratch, fetched.row_offset(block.origin) as u64), (name, 0), saved.len());
            }
            pieces.push((saved, buffer));
        }
        let saving = builder.finish();
        let workarounds = &engine.info.workarounds;
        check_command_buffers(workarounds, saving.command_buffers() + edit.command_buffers(), "this call")?;
        let mut command_buffers = earlier.map_or(0, |step| step.command_buffers);
        if workarounds.limits_command_buffers && !pieces.is_empty() {
            // Copies alone take one, which all the parts of a step share.
            let own = self.exchanging(editor, &mut resources, &pieces)?.command_buffers();
            command_buffers += if own == 1 { 0 } else { own };
            check_command_buffers(workarounds, command_buffers + 1, "undoing this step")?;
        }
        Recording::new(&resources, &saving)?.record(encoder);
        editing.record(encoder);
        // An edit that touches nothing is no step, and what amends it begins one. One within the last step's tiles adds none.
        if pieces.is_empty() {
            return Ok(());
        }
        self.steps.truncate(self.done);
        let mut step = self.steps.pop_back_if(|_| amends).unwrap_or_default();
        step.bounds = pieces.iter().map(|(staged, _)| staged.block).chain(step.bounds).reduce(around_in_first_mip);
        step.destroys = self.destroys;
        step.command_buffers = command_buffers;
        step.tiles.extend(tiles);
        step.pieces.extend(pieces);
        self.is_open = true;
        self.steps.push_back(step);
        let mut bytes = self.bytes();
        while let Some(oldest) = self.steps.pop_front_if(|_| bytes > self.budget) {
            bytes -= oldest.bytes();
        }
        self.done = self.steps.len();
        Ok(())
    }

    /// Exchanges a step's tiles with the texture's, after which `done` steps are done.
    fn exchange(
        &mut self,
        editor: &Editor,
        encoder: &mut wgpu::CommandEncoder,
        step: usize,
        done: usize,
    ) -> Result<Region> {
        let step = &self.steps[step];
        let mut resources = Resources::new(editor.engine());
        let commands = self.exchanging(editor, &mut resources, &step.pieces)?;
        Recording::new(&resources, &commands)?.record(encoder);
        let bounds = step.bounds.unwrap_or(Block { mip: 0, origin: [0; 3], size: [0; 3] });
        let Block { mip, origin: [x, y, _], size: [width, height, _] } = bounds;
        self.done = done;
        self.is_open = false;
        Ok(Region::ALL.mip(mip).layers(bounds.layers()).rect(x, y, width, height))
    }

    fn exchanging(
        &self,
        editor: &Editor,
        resources: &mut Resources<'_>,
        pieces: &[(Staged, wgpu::Buffer)],
    ) -> Result<CommandList> {
        let texture = resources.texture(self.texture.inner())?;
        let mut builder = editor.engine().builder();
        let fetch = builder.fetcher(&texture)?;
        let write_back = builder.write_back_to(&texture, texture.format.layout())?;
        for (saved, buffer) in pieces {
            let buffer = (resources.buffer(buffer), 0);
            let fetched = fetch.staging(saved.block);
            builder.use_scratch(fetched.len() + saved.len())?;
            builder.fetch(&fetch, fetched, Buffer::Scratch)?;
            builder.copy_buffer(buffer, (Buffer::Scratch, fetched.len()), saved.len());
            builder.copy_buffer((Buffer::Scratch, fetched.row_offset(saved.block.origin) as u64), buffer, saved.len());
            builder.write_back(&write_back, saved.block, Staged { start: fetched.len(), ..*saved })?;
        }
        Ok(builder.finish())
    }

    fn tile_size(&self) -> [u32; 2] {
        [TILE_BYTES / self.texture.format().bytes() as u32, TILE_ROWS]
    }

    fn tiles_of(&self, block: Block) -> impl Iterator<Item = Tile> + use<> {
        let rect = block.rect();
        let size = self.tile_size();
        let [columns, rows] = [0, 1].map(|axis| rect.start[axis] / size[axis]..rect.end[axis].div_ceil(size[axis]));
        let in_layer = move |layer: u32| {
            let columns = columns.clone();
            rows.clone().flat_map(move |row| columns.clone().map(move |column| [block.mip, layer, row, column]))
        };
        block.layers().flat_map(in_layer)
    }

    /// Tiles side by side are joined, and then such runs that lie on one another.
    fn blocks_of(&self, tiles: &BTreeSet<Tile>) -> Vec<Block> {
        let tiles: Vec<Tile> = tiles.iter().copied().collect();
        let size = self.tile_size();
        let mut blocks: Vec<Block> = Vec::new();
        for run in tiles.chunk_by(|left, right| left[..3] == right[..3] && left[3] + 1 == right[3]) {
            let [mip, layer, row, column] = run[0];
            let [width, height, _] = self.texture.shape().extent(mip);
            let whole = Rect::new([column * size[0], row * size[1]], [run.len() as u32 * size[0], size[1]]);
            let rect = whole.intersection(Rect::whole([width, height])).unwrap_or(whole);
            let block = Block { mip, origin: [0, 0, layer], size: [1; 3] }.with_rect(rect);
            let is_above = |last: &&mut Block| {
                (last.mip, last.origin[2], last.rect().along(0), last.rect().end[1])
                    == (mip, layer, rect.along(0), rect.start[1])
            };
            match blocks.last_mut().filter(is_above) {
                Some(last) => last.size[1] += block.size[1],
                None => blocks.push(block),
            }
        }
        with_layers_joined(blocks)
    }
}

/// Joins blocks of one layer each that have the same rectangle in neighbouring layers, so that they share their copies.
fn with_layers_joined(blocks: Vec<Block>) -> Vec<Block> {
    let mut joined: Vec<Block> = Vec::new();
    // By the block that would continue each.
    let mut open: HashMap<(u32, [u32; 3], [u32; 3]), usize> = HashMap::new();
    for block @ Block { mip, origin: [x, y, layer], size } in blocks {
        let index = open.remove(&(mip, [x, y, layer], size)).unwrap_or(joined.len());
        match joined.get_mut(index) {
            Some(earlier) => earlier.size[2] += 1,
            None => joined.push(block),
        }
        open.insert((mip, [x, y, layer + 1], size), index);
    }
    joined
}

fn around_in_first_mip(one: Block, other: Block) -> Block {
    if one.mip != other.mip {
        return std::cmp::min_by_key(one, other, |block| block.mip);
    }
    let front = one.origin[2].min(other.origin[2]);
    let back = one.layers().end.max(other.layers().end);
    Block { mip: one.mip, origin: [0, 0, front], size: [1, 1, back - front] }.with_rect(one.rect().union(other.rect()))
}
