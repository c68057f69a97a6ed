//! Moving texels between textures, the scratch buffer and memory, around the gaps in wgpu's GL back end.

use wgpu::{BufferUsages, TextureUsages};

use super::{
    Editor, Route, Texture, catching,
    jobs::{Job, Side},
    lock,
    program::Program,
    tiles::{Staged, tiles},
};
use crate::{
    Dimension, Edit, Error, Format, Image, Kind, Region, Result, image::Block, op::Plan, wgsl::access::Access,
};

#[derive(Clone, Debug)]
pub(super) struct Scratch {
    pub buffer: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

/// Gets a texture's texels into a buffer.
pub(super) struct Fetch<'a> {
    editor: &'a Editor,
    texture: &'a Texture,
    /// Packs sampled values again, where the back end cannot copy the bits out.
    repack: Option<Program>,
}

impl<'a> Fetch<'a> {
    pub fn new(editor: &'a Editor, texture: &'a Texture) -> Result<Self> {
        editor.check_not_gl_cube(texture)?;
        // GL reads through a framebuffer, which cannot hold a shared exponent and clamps SNORM at zero.
        let stored: Option<Format> = Format::from_wgpu(texture.as_wgpu().format());
        let unreadable = |format: &Format| editor.is_gl() && matches!(format.kind(), Kind::SharedExp | Kind::Snorm);
        let Some(format) = stored.filter(unreadable) else {
            texture.require(TextureUsages::COPY_SRC, "read")?;
            return Ok(Self { editor, texture, repack: None });
        };
        texture.require(TextureUsages::TEXTURE_BINDING, &format!("read as {format} on GL"))?;
        editor.check_sampled_shape(&texture.shape())?;
        let edit: Edit = Edit::default();
        let plan: Plan<'_> = Plan::new(Format::R32G32B32A32_FLOAT, format, &edit)?;
        let repack: Program =
            editor.program(editor.task(&plan)?, Access::Sampled(texture.binding_view()), Access::Buffer, false)?;
        Ok(Self { editor, texture, repack: Some(repack) })
    }

    /// The layout in which `block` will arrive, at the start of the buffer.
    pub fn stage(&self, mut block: Block) -> Staged {
        // wgpu's GL back end copies a volume's slices correctly only from the first.
        if self.editor.is_gl() && self.texture.shape().dimension == Dimension::D3 {
            block.size[2] += std::mem::take(&mut block.origin[2]);
        }
        Staged::new(block, self.texture.format.bytes(), 0)
    }

    /// Tiles of the blocks that each fit the scratch buffer.
    pub fn tiles(&self, blocks: &[Block]) -> Vec<Block> {
        let of_block = |block: &Block| {
            let last =
                |size: [u32; 3]| Block { size, origin: [0, 0, block.origin[2] + block.size[2] - size[2]], ..*block };
            tiles(*block, [u32::MAX; 3], |size| self.stage(last(size)).len() <= self.editor.scratch_limit)
        };
        blocks.iter().flat_map(of_block).collect()
    }

    /// A scratch buffer that holds any of these tiles.
    pub fn scratch_for(&self, tiles: &[Block]) -> Result<Scratch> {
        self.editor.scratch(tiles.iter().map(|&tile| self.stage(tile).len()).max().unwrap_or(4))
    }

    /// Whether the texels can only go to the scratch buffer, because a kernel writes them.
    pub fn needs_scratch(&self) -> bool {
        self.repack.is_some()
    }

    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, staged: &Staged, scratch: &Scratch) -> Result<()> {
        let Some(program) = &self.repack else {
            self.copy(encoder, staged, &scratch.buffer);
            return Ok(());
        };
        let tile: Block = staged.block;
        let extent: [u32; 3] = self.texture.shape().extent(tile.mip);
        let (source, target): (Side, Side) = (Side { extent, staged: None }, Side { extent, staged: Some(*staged) });
        let sampled: wgpu::BindGroup =
            self.editor.mip_group(self.texture, tile.mip, Access::Sampled(self.texture.binding_view()));
        self.editor.dispatch(encoder, program, &Job { tile, source, target, numbers: &[] }, [&sampled, &scratch.group])
    }

    /// The plain copy, into any buffer.
    pub fn copy(&self, encoder: &mut wgpu::CommandEncoder, staged: &Staged, buffer: &wgpu::Buffer) {
        let block: Block = staged.block;
        self.editor.gl_barrier.record(encoder);
        encoder.copy_texture_to_buffer(
            block.corner_in(self.texture.as_wgpu()),
            staged.in_buffer(buffer, block.origin[2]),
            block.extent(),
        );
    }

    /// Copies the tiles' bits into another texture of the same texel size.
    pub fn copy_to(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Texture,
        tiles: &[Block],
        scratch: &Scratch,
    ) -> Result<()> {
        for &tile in tiles {
            let staged: Staged = self.stage(tile);
            self.record(encoder, &staged, scratch)?;
            let from: wgpu::TexelCopyBufferInfo<'_> = staged.in_buffer(&scratch.buffer, tile.origin[2]);
            encoder.copy_buffer_to_texture(from, tile.corner_in(target.as_wgpu()), tile.extent());
        }
        Ok(())
    }
}

impl Editor {
    /// Queues an upload of a whole image of the texture's format and shape. It runs before the next submission.
    pub fn write(&self, texture: &Texture, image: &Image) -> Result<()> {
        self.check_access(texture, false, false)?;
        texture.require(TextureUsages::COPY_DST, "written")?;
        if image.format() != texture.format {
            return Err(Error::Format(format!(
                "the image is {} but the texture is {}",
                image.format(),
                texture.format
            )));
        }
        if image.shape() != texture.shape() {
            return Err(Error::Shape(format!("the image is {} but the texture is {}", image.shape(), texture.shape())));
        }
        for block in Region::ALL.blocks(&image.shape())? {
            let fits = |size: [u32; 3]| Staged::cost(size, image.format().bytes()) <= self.scratch_limit;
            for tile in tiles(block, [u32::MAX; 3], fits) {
                self.upload_tile(texture.as_wgpu(), tile, image, tile)?;
            }
        }
        Ok(())
    }

    /// Queues an upload of the image's `tile` into the block `to`.
    pub(super) fn upload_tile(&self, texture: &wgpu::Texture, to: Block, image: &Image, tile: Block) -> Result<()> {
        let [width, height, _] = image.shape().extent(tile.mip);
        let bytes = &image.data()[image.offset(tile.mip, tile.origin)..];
        let bytes_per_row = Some(width * image.format().bytes() as u32);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(height) };
        catching(&self.device, || {
            self.queue.write_texture(to.corner_in(texture), bytes, layout, to.extent());
            Ok(())
        })
    }

    /// The scratch buffer, grown if need be to hold `bytes`.
    pub(super) fn scratch(&self, bytes: u64) -> Result<Scratch> {
        let mut kept: std::sync::MutexGuard<'_, Option<Scratch>> = lock(&self.scratch);
        if let Some(scratch) = kept.as_ref().filter(|scratch| scratch.buffer.size() >= bytes) {
            return Ok(scratch.clone());
        }
        let create = || {
            let size: u64 = bytes.next_power_of_two().min(self.scratch_limit).max(bytes);
            let usage: BufferUsages = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
            let buffer: wgpu::Buffer = self.buffer("texelkit scratch", size, usage);
            let layout: wgpu::BindGroupLayout = self.access_layout(Access::Buffer);
            Scratch { group: self.bind("texelkit scratch", &layout, [buffer.as_entire_binding()]), buffer }
        };
        Ok(kept.insert(catching(&self.device, || Ok(create()))?).clone())
    }

    /// The bind group for one mip. A texture is only ever bound with one kind of access.
    pub(super) fn mip_group(&self, texture: &Texture, mip: u32, access: Access) -> wgpu::BindGroup {
        let view: wgpu::BindingResource<'_> = wgpu::BindingResource::TextureView(texture.mip_view(mip));
        let create = || self.bind(&texture.inner.label, &self.access_layout(access), [view]);
        texture.inner.mips[mip as usize].group.get_or_init(create).clone()
    }

    /// Whether kernels can reach the texture on its route.
    pub(super) fn check_access(&self, texture: &Texture, read: bool, write: bool) -> Result<()> {
        if texture.inner.device != self.device {
            return Err(Error::Usage(format!("{:?} belongs to another device", texture.inner.label)));
        }
        if read {
            self.check_not_gl_cube(texture)?;
        }
        let mut needed: TextureUsages = TextureUsages::empty();
        needed.set(TextureUsages::COPY_SRC, read);
        needed.set(TextureUsages::COPY_DST, write);
        match texture.route() {
            Route::Alias => Ok(()),
            Route::Portable => {
                texture.require(needed, "edited or converted, unless it is R32Uint with STORAGE_BINDING")
            }
        }
    }

    fn check_not_gl_cube(&self, texture: &Texture) -> Result<()> {
        if self.is_gl() && texture.shape().dimension == Dimension::Cube {
            return Err(Error::Unsupported(
                "wgpu's GL back end cannot read a cube texture back; \
                 edit a six-layer array and convert that into the cube"
                    .into(),
            ));
        }
        Ok(())
    }
}
