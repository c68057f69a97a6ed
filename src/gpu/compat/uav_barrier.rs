//! The barriers between storage uses of a texture that wgpu's DX12 back end leaves out.
//!
//! Read-only, write-only and read-write storage are one state to Direct3D, so only a UAV barrier orders them, and wgpu issues
//! one only after a read-write use. So wgpu is told that the texture has had such a use, which by itself records nothing.

use super::super::{runtime::command::Command, wgpu};

/// One mip that a dispatch binds as storage.
#[derive(Clone, PartialEq)]
pub struct StorageUse {
    pub texture: wgpu::Texture,
    pub mip: u32,
    pub is_read_write: bool,
}

impl StorageUse {
    fn is_same_mip(&self, other: &Self) -> bool {
        self.texture == other.texture && self.mip == other.mip
    }

    pub fn record_barrier(&self, encoder: &mut wgpu::CommandEncoder) {
        let Self { ref texture, mip, .. } = *self;
        let is_volume = texture.dimension() == wgpu::TextureDimension::D3;
        let layers = if is_volume { 1 } else { texture.depth_or_array_layers() };
        let transition = wgpu::TextureTransition {
            texture,
            selector: Some(wgpu::wgt::TextureSelector { mips: mip..mip + 1, layers: 0..layers }),
            state: wgpu::TextureUses::STORAGE_READ_WRITE,
        };
        encoder.transition_resources(std::iter::empty(), std::iter::once(transition));
    }
}

/// The commands with what each [`Command::Binds`] calls for in its place. The caller's passes before and after them may bind the
/// textures in any way.
pub fn with_barriers(commands: Vec<Command>) -> Vec<Command> {
    let mut result: Vec<Command> = Vec::with_capacity(commands.len());
    let mut last_uses: Vec<StorageUse> = Vec::new();
    for command in commands {
        let Command::Binds(next) = command else {
            result.push(command);
            continue;
        };
        let last = last_uses.extract_if(.., |last| last.is_same_mip(&next)).next();
        if !last.is_some_and(|last| last.is_read_write) {
            result.push(Command::UavBarrier(next.clone()));
        }
        last_uses.push(next);
    }
    result.extend(last_uses.into_iter().filter(|last| !last.is_read_write).map(Command::UavBarrier));
    result
}
