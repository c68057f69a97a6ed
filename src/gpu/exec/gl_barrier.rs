//! The memory barriers that wgpu's GL back end leaves out.
//!
//! After a dispatch it issues only the pixel-buffer bit, but a texture is copied through a framebuffer, and a buffer by
//! a buffer update: each has its own bit. llvmpipe also needs some barrier after a draw. GL's barriers are
//! global, and wgpu issues one for any resource that leaves the storage state, so two dummies make that journey.

use super::super::{
    device::version::texture_descriptor,
    wgpu::{self, BufferUses, TextureUsages, TextureUses},
};

const LABEL: &str = "texelkit barrier";

#[derive(Clone, Debug)]
pub struct GlBarrier {
    buffer: wgpu::Buffer,
    texture: wgpu::Texture,
}

impl GlBarrier {
    pub fn new(device: &wgpu::Device) -> Self {
        let usage = wgpu::BufferUsages::STORAGE;
        let buffer = wgpu::BufferDescriptor { label: Some(LABEL), size: 4, usage, mapped_at_creation: false };
        let size = wgpu::Extent3d::default();
        let view = wgpu::TextureViewDimension::D2;
        let texture = texture_descriptor(LABEL, size, 1, view, wgpu::TextureFormat::R32Uint, TextureUsages::COPY_DST);
        Self { buffer: device.create_buffer(&buffer), texture: device.create_texture(&texture) }
    }

    /// Makes what shaders have written so far visible to copies.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        let Self { buffer, texture } = self;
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
