//! What a route offers: a way to read a texture, to write one, or both.

use super::super::{engine::Engine, scratch::Scratch, script::Script, stored::Stored, tiles::Staged, wgpu};
use crate::{Error, Result, image::Block, wgsl::access::Access};

/// How well a way serves a texture.
pub enum Fit {
    Exact,
    /// The texture lacks this usage.
    Needs(wgpu::TextureUsages),
    /// No usage would help, for this reason if it is one that a caller should hear.
    Never(Option<Error>),
}

impl Fit {
    pub fn given(texture: &Stored, usage: wgpu::TextureUsages) -> Self {
        if texture.has(usage) { Self::Exact } else { Self::Needs(usage) }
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

pub type Reader<'a> = End<Box<dyn Fetch<'a> + 'a>>;
pub type Writer<'a> = End<Box<dyn Deliver<'a> + 'a>>;

pub trait Reading {
    fn fit(&self, texture: &Stored) -> Fit;
    fn reader<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>>;
}

pub trait Writing {
    fn fit(&self, texture: &Stored) -> Fit;
    fn writer<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>>;
}

/// Gets a texture's bits into a buffer.
pub trait Fetch<'a> {
    /// The layout in which `block` will arrive, at the start of the buffer. It may hold more than the block.
    fn stage(&self, block: Block) -> Staged;
    fn to_scratch(&self, script: &mut Script<'a>, staged: Staged, scratch: &Scratch) -> Result<()>;
    /// Into a buffer that can only be copied to.
    fn to_buffer(&self, script: &mut Script<'a>, staged: Staged, buffer: &wgpu::Buffer) -> Result<()>;
}

/// Gets bits from the scratch buffer into a texture.
pub trait Deliver<'a> {
    /// `tile` is the part of `staged` to write.
    fn deliver(&self, script: &mut Script<'a>, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()>;
}
