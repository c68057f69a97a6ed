//! The memory barriers that wgpu's GL back end leaves out.
//!
//! After a dispatch it issues only the pixel-buffer bit, but a texture is copied through a framebuffer, and a buffer by
//! a buffer update: each has its own bit. llvmpipe also needs some barrier after a draw. GL's barriers are
//! global, and wgpu issues one for any resource that leaves the storage state, so two dummies make that journey.

use super::{
    command_list::CommandList,
    version::texture_descriptor,
    wgpu::{self, BufferUses, TextureUsages, TextureUses},
};

const LABEL: &str = "texelkit barrier";

#[derive(Debug)]
pub(super) struct GlBarrier(Option<(wgpu::Buffer, wgpu::Texture)>);

impl GlBarrier {
    /// On other back ends it records nothing.
    pub fn new(device: &wgpu::Device, backend: wgpu::Backend) -> Self {
        let label = Some(LABEL);
        Self((backend == wgpu::Backend::Gl).then(|| {
            let usage = wgpu::BufferUsages::STORAGE;
            let buffer =
                device.create_buffer(&wgpu::BufferDescriptor { label, size: 4, usage, mapped_at_creation: false });
            let size = wgpu::Extent3d::default();
            let view = wgpu::TextureViewDimension::D2;
            let format = wgpu::TextureFormat::R32Uint;
            let texture =
                device.create_texture(&texture_descriptor(LABEL, size, 1, view, format, TextureUsages::COPY_DST));
            (buffer, texture)
        }))
    }

    /// Makes what shaders have written so far visible to copies.
    pub fn add_to<'a>(&'a self, commands: &mut CommandList<'a>) {
        let Some((buffer, texture)) = &self.0 else { return };
        commands.push(move |encoder| {
            for (buffer_state, texture_state) in [
                (BufferUses::STORAGE_READ_WRITE, TextureUses::STORAGE_READ_WRITE),
                (BufferUses::MAP_READ, TextureUses::COLOR_TARGET),
            ] {
                encoder.transition_resources(
                    [wgpu::BufferTransition { buffer, state: buffer_state }].into_iter(),
                    [wgpu::TextureTransition { texture, selector: None, state: texture_state }].into_iter(),
                );
            }
        });
    }
}
