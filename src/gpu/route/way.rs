//! What a route offers: a way to read a texture, to write one, or both.

use super::super::{
    runtime::{command_list::CommandList, engine::Engine, scratch::Scratch, tiles::Staged},
    texture::stored::Stored,
    wgpu,
};
use crate::{
    Error, Result,
    image::Block,
    wgsl::access::{Access, values_keep_bits},
};

/// How well a way serves a texture.
pub enum Fit {
    Exact,
    /// It keeps every value, but not [every bit](values_keep_bits).
    Lossy,
    /// The texture lacks this usage.
    Needs(wgpu::TextureUsages),
    /// No usage would help, for this reason if it is one that a caller should hear.
    Never(Option<Error>),
}

impl Fit {
    /// For a way that moves bits, and needs this usage.
    pub fn given(texture: &Stored, usage: wgpu::TextureUsages) -> Self {
        match texture.has(usage) {
            true => Self::Exact,
            false if texture.capabilities.usages.contains(usage) => Self::Needs(usage),
            false => Self::Never(None),
        }
    }

    /// The same for one that moves the driver's values.
    pub fn typed(texture: &Stored, usage: wgpu::TextureUsages) -> Self {
        match Self::given(texture, usage) {
            Self::Exact if !values_keep_bits(texture.format) && !texture.is_read_only() => Self::Lossy,
            other => other,
        }
    }
}

/// How a kernel meets one of its textures.
pub enum End<T> {
    /// It binds the texture.
    Bound(Access),
    /// It binds the scratch buffer, and this moves tiles between that and the texture.
    Staged(T),
}

impl<T> End<T> {
    pub fn access(&self) -> Access {
        if let Self::Bound(access) = self { *access } else { Access::Buffer }
    }
}

pub type Reader<'a> = End<Box<dyn Fetch + 'a>>;
pub type Writer<'a> = End<Box<dyn Deliver + 'a>>;

pub trait Reading {
    fn fit(&self, texture: &Stored) -> Fit;
    fn reader<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>>;
}

pub trait Writing {
    /// Whether it writes by a render pass.
    fn renders(&self) -> bool {
        false
    }
    fn fit(&self, texture: &Stored) -> Fit;
    fn writer<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>>;
}

/// Gets a texture's bits into a buffer.
pub trait Fetch {
    /// The layout in which `block` will arrive, at the start of the buffer. It may hold more than the block.
    fn staging(&self, block: Block) -> Staged;
    fn to_scratch(&self, commands: &mut CommandList, staged: Staged, scratch: &Scratch) -> Result<()>;
    /// Into a buffer that can only be copied to.
    fn to_buffer(&self, commands: &mut CommandList, staged: Staged, buffer: &wgpu::Buffer) -> Result<()>;
}

/// Gets bits from the scratch buffer into a texture.
pub trait Deliver {
    /// `tile` is the part of `staged` to write.
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()>;
}
