//! The memory barriers that wgpu's GL back end leaves out.
//!
//! After a dispatch it issues only the pixel-buffer bit, but a texture is copied through a framebuffer, and a buffer by
//! a buffer update: each has its own bit. llvmpipe also needs some barrier between a draw and a copy. GL's barriers are
//! global, and wgpu issues one for any resource that leaves the storage state, so two dummies make that journey.

use super::wgpu::{self, BufferUses, TextureUsages, TextureUses};

#[derive(Debug)]
pub(super) struct GlBarrier(Option<(wgpu::Buffer, wgpu::Texture)>);

impl GlBarrier {
    /// On other back ends it records nothing.
    pub fn new(device: &wgpu::Device, backend: wgpu::Backend) -> Self {
        let label = Some("texelkit barrier");
        Self((backend == wgpu::Backend::Gl).then(|| {
            let usage = wgpu::BufferUsages::STORAGE;
            let buffer =
                device.create_buffer(&wgpu::BufferDescriptor { label, size: 4, usage, mapped_at_creation: false });
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label,
                size: wgpu::Extent3d::default(),
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::R32Uint,
                usage: TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            (buffer, texture)
        }))
    }

    /// Makes what shaders have written so far visible to copies.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        let Some((buffer, texture)) = &self.0 else { return };
        for (buffer_state, texture_state) in [
            (BufferUses::STORAGE_READ_WRITE, TextureUses::STORAGE_READ_WRITE),
            (BufferUses::MAP_READ, TextureUses::COLOR_TARGET),
        ] {
            encoder.transition_resources(
                [wgpu::BufferTransition { buffer, state: buffer_state }].into_iter(),
                [wgpu::TextureTransition { texture, selector: None, state: texture_state }].into_iter(),
            );
        }
    }
}
