//! How a kernel meets its texels: it binds them, or they are staged in the scratch buffer.

use super::{
    builder::{Builder, Launch},
    list::{Binding, Buffer, Command},
    task::Task,
    texture::TextureRef,
    tiles::Staged,
};
use crate::{
    Dimension, Result,
    image::Block,
    kernel::{
        access::Access,
        job::{Job, Side},
    },
};

pub const SCRATCH: Binding = Binding::Buffer(Buffer::Scratch);

/// One end of a kernel.
pub enum End<T> {
    /// It binds the texture.
    Bound(TextureRef, Access),
    /// It binds the scratch buffer, and this moves tiles between that and their home.
    Staged(T),
}

pub type Reader = End<Fetch>;
pub type Writer = End<WriteBack>;

impl<T> End<T> {
    pub fn access(&self) -> Access {
        if let Self::Bound(_, access) = self { *access } else { Access::Buffer }
    }
}

impl Reader {
    /// The bytes that a block takes at the start of the scratch buffer.
    pub fn scratch_bytes(&self, block: Block) -> u64 {
        if let Self::Staged(fetch) = self { fetch.staging(block).end() } else { 0 }
    }
}

/// Gets texels' bits into a buffer.
pub enum Fetch {
    Copy(TextureRef),
    /// By the list's kernel with this index.
    Kernel(TextureRef, Access, usize),
    /// From the source image, whose texels have this many bytes.
    Upload(usize),
}

/// Gets bits out of the scratch buffer.
pub enum WriteBack {
    Copy(TextureRef),
    /// By the list's kernel with this index.
    Kernel(TextureRef, Access, usize),
    /// A render pass draws the codes' values, and the driver rounds them back to those codes.
    Draw(TextureRef),
    /// Into the target image.
    Readback,
    /// Into this tile of the work buffer.
    Work(Staged),
    /// Nowhere: the kernel with this index counts them into the tally, from this word on.
    Count(usize, u32),
}

impl Fetch {
    /// The layout in which `block` will arrive, at the start of the buffer. It may hold more than the block.
    pub fn staging(&self, mut block: Block) -> Staged {
        let texture = match self {
            Self::Upload(bytes) => return Staged::new(block, *bytes, 0),
            Self::Kernel(texture, ..) => return Staged::new(block, texture.format.bytes(), 0),
            Self::Copy(texture) => texture,
        };
        if texture.workarounds.copies_volumes_from_first_slice && texture.shape.dimension == Dimension::D3 {
            block.size[2] += std::mem::take(&mut block.origin[2]);
        }
        // Depth is copied only in whole layers.
        if texture.is_depth {
            let [width, height, _] = texture.shape.extent(block.mip);
            block.origin = [0, 0, block.origin[2]];
            block.size = [width, height, block.size[2]];
        }
        Staged::new(block, texture.format.bytes(), 0)
    }
}

impl Builder<'_> {
    /// What gets texels into a buffer, however `reader` reaches them.
    pub(super) fn fetch_by(&mut self, reader: Reader) -> Result<Fetch> {
        Ok(match reader {
            End::Staged(fetch) => fetch,
            End::Bound(texture, access) => {
                let kernel = self.add_kernel(Task::copy(texture.format), access, Access::Buffer, false)?;
                Fetch::Kernel(texture, access, kernel)
            }
        })
    }

    /// What gets a buffer into a texture, however `writer` reaches it.
    pub(super) fn write_back_by(&mut self, writer: Writer) -> Result<WriteBack> {
        Ok(match writer {
            End::Staged(write_back) => write_back,
            End::Bound(texture, access) => {
                let kernel = self.add_kernel(Task::copy(texture.format), Access::Buffer, access, false)?;
                WriteBack::Kernel(texture, access, kernel)
            }
        })
    }

    /// Readies a block for the next dispatch to read, and gives its binding and its side of the job.
    pub(super) fn bind_source(&mut self, reader: &Reader, block: Block) -> Result<(Binding, Side)> {
        match reader {
            End::Bound(texture, access) => Ok((self.bind(texture, block.mip, *access), Side::default())),
            End::Staged(fetch) => {
                let staged = fetch.staging(block);
                self.fetch(fetch, staged, Buffer::Scratch).map(|()| (SCRATCH, staged.side([0; 3])))
            }
        }
    }

    /// `staged` is what [`Fetch::staging`] gave.
    pub fn fetch(&mut self, fetch: &Fetch, staged: Staged, buffer: Buffer) -> Result<()> {
        match fetch {
            Fetch::Copy(texture) => {
                self.memory_barrier();
                self.push(Command::CopyToBuffer { texture: texture.id, buffer, staged });
            }
            Fetch::Upload(_) => self.copy_buffer((Buffer::Upload(staged), 0), (buffer, 0), staged.len()),
            &Fetch::Kernel(ref texture, access, kernel) => {
                let extent = texture.shape.extent(staged.block.mip);
                let job = Job::new(staged.block, Side::whole(extent), staged.side(extent));
                let source = self.bind(texture, staged.block.mip, access);
                self.use_scratch(staged.len())?;
                self.dispatch(Launch::new(kernel, job, source, SCRATCH))?;
                if !matches!(buffer, Buffer::Scratch) {
                    self.copy_buffer((Buffer::Scratch, 0), (buffer, 0), staged.len());
                }
            }
        }
        Ok(())
    }

    /// `tile` is the part of `staged` to write.
    pub fn write_back(&mut self, write_back: &WriteBack, tile: Block, staged: Staged) -> Result<()> {
        let from = (Buffer::Scratch, staged.start);
        match *write_back {
            WriteBack::Copy(ref texture) => {
                self.push(Command::CopyToTexture { buffer: Buffer::Scratch, staged, texture: texture.id, block: tile });
            }
            WriteBack::Kernel(ref texture, access, kernel) => {
                let extent = texture.shape.extent(tile.mip);
                let target = self.bind(texture, tile.mip, access);
                self.dispatch(Launch::new(
                    kernel,
                    Job::new(tile, staged.side(extent), Side::whole(extent)),
                    SCRATCH,
                    target,
                ))?;
            }
            WriteBack::Draw(ref texture) => {
                for layer in tile.layers() {
                    self.push(Command::Draw { staged, texture: texture.id, tile, layer });
                    // The next tile must not overwrite the scratch buffer before it has been drawn.
                    self.memory_barrier();
                }
            }
            WriteBack::Readback => {
                self.copy_buffer(from, (Buffer::Readback { staged, tile, image: 0 }, 0), staged.len())
            }
            WriteBack::Work(whole) => {
                self.copy_buffer(from, (Buffer::Work, whole.row_offset(tile.origin) as u64), staged.len());
            }
            WriteBack::Count(kernel, word) => self.count_tile(kernel, word, tile, (SCRATCH, staged.side([0; 3])))?,
        }
        Ok(())
    }

    /// Lets an image's tile be submitted by itself.
    pub(super) fn end_tile(&mut self, reader: &Reader) {
        if matches!(reader, End::Staged(Fetch::Upload(_))) {
            self.push(Command::Submit);
        }
    }
}
