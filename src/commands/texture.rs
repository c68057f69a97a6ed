//! What is known of a texture, in plain values.

use std::{ops::Deref, sync::Arc};

use super::workarounds::Workarounds;
use crate::{
    Dimension, Error, Format, Result, Shape,
    kernel::{
        access::{Mode, View},
        video::SourcePlanes,
    },
};

bitflags::bitflags! {
    /// With WebGPU's values.
    #[derive(Clone, Copy, Debug)]
    pub struct Usages: u32 {
        const COPY_SRC = 1;
        const COPY_DST = 2;
        const TEXTURE_BINDING = 4;
        const STORAGE_BINDING = 8;
        const RENDER_ATTACHMENT = 16;
    }
}

/// What a device lets us do with textures of one format and shape.
#[derive(Clone, Copy, Debug)]
pub struct Capabilities {
    /// The usages that such a texture can be given.
    pub usages: Usages,
    /// Whether a kernel can bind it as storage in each [`Mode`].
    pub storage_modes: [bool; 3],
    /// Whether a fragment shader can read the scratch buffer.
    pub draws_from_buffers: bool,
    /// Whether its texels, and not blocks or a driver's own depth, can be copied into a buffer.
    pub copies_texels: bool,
}

impl Capabilities {
    pub fn binds(&self, mode: Mode) -> bool {
        self.usages.contains(Usages::STORAGE_BINDING) && self.storage_modes[mode as usize]
    }
}

#[derive(Debug)]
pub struct TextureInfo {
    pub label: String,
    pub shape: Shape,
    /// What the texels are to wgpu, or what their depth or their blocks are read as.
    pub format: Format,
    pub usages: Usages,
    pub capabilities: Capabilities,
    pub workarounds: Workarounds,
    /// Whether kernels bind it as read-write R32Uint storage, as they do an alias.
    pub has_raw_storage: bool,
    /// Whether copies are wanted even where a cheaper route is open.
    pub prefers_copies: bool,
    pub is_depth: bool,
    /// The name of a depth or compressed format. Its values are all that there is to read, so no bits are lost with them.
    pub read_only_format: Option<String>,
    /// How kernels bind one mip.
    pub view: View,
    /// Whether a shader can bind it only as a cube, where kernels bind layers.
    pub is_only_a_cube: bool,
    /// Set where the texels are a video frame's.
    pub planes: Option<SourcePlanes>,
}

impl TextureInfo {
    pub fn has(&self, usage: Usages) -> bool {
        self.usages.contains(usage)
    }

    pub fn require(&self, usage: Usages, purpose: &str) -> Result<()> {
        if self.has(usage) { Ok(()) } else { Err(lacks(usage, purpose)) }
    }

    pub fn check_writable(&self) -> Result<()> {
        match &self.read_only_format {
            Some(name) => Err(Error::Format(format!("{name} can be read and converted, but not written"))),
            None => Ok(()),
        }
    }
}

/// The error for a texture that has none of these usages.
pub fn lacks(any_of: Usages, purpose: &str) -> Error {
    let names: Vec<&str> = any_of.iter_names().map(|(name, _)| name).collect();
    Error::Usage(format!("the texture needs the usage {} to be {purpose}", names.join(" or ")))
}

/// The unsigned integer format that can store the bits of a format of up to 8 bytes.
pub fn integer_format(format: Format) -> Option<Format> {
    [Format::R8_UINT, Format::R16_UINT, Format::R32_UINT, Format::R32G32_UINT]
        .into_iter()
        .find(|bits| bits.bytes() == format.bytes())
}

pub fn check_sampled_shape(workarounds: &Workarounds, shape: &Shape) -> Result<()> {
    if workarounds.cannot_sample_1d && shape.dimension == Dimension::D1 {
        return Err(Error::Unsupported(
            "wgpu's GL back end cannot sample a 1D texture; use a 2D one of height 1".into(),
        ));
    }
    Ok(())
}

/// How a command names a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureId {
    /// One of those that the call was given, by its index.
    Given(usize),
    /// The list's own [tile texture](super::CommandList::tile_texture).
    Tile,
}

/// One of the textures that a call was given.
#[derive(Clone, Debug)]
pub struct TextureRef {
    pub id: TextureId,
    /// Equal for two that wrap the same wgpu texture.
    pub memory: usize,
    pub info: Arc<TextureInfo>,
}

impl Deref for TextureRef {
    type Target = TextureInfo;

    fn deref(&self) -> &TextureInfo {
        &self.info
    }
}
