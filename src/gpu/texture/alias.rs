//! One Vulkan image with an R32Uint face and a typed one. All the `unsafe` for that is here.
//!
//! Safe wgpu allows only the sRGB twin in `view_formats`, because some back ends allow no more. Vulkan allows any
//! format of the same compatibility class, so we make the image through wgpu-hal and hand it to wgpu as one texture,
//! whose barriers then cover both faces. What Vulkan asks, and why it holds:
//!
//! - A view in another format needs `MUTABLE_FORMAT` (VUID-VkImageViewCreateInfo-image-01762) and a compatible format
//!   (-01761). wgpu-hal sets the flag and the format list whenever `view_formats` is not empty, and all uncompressed
//!   4-byte colour formats are in the 32-bit class.
//! - The image's format must support the image's usage. Every Vulkan device supports sampling, storage, rendering and
//!   transfers for R32_UINT, and we ask the adapter besides.
//! - A view's format must support the view's usage (VUID-VkImageViewCreateInfo-usage-02274, -02275, -08931). We ask the
//!   adapter. The typed format may lack storage, so our views narrow their usage, which takes Vulkan 1.1, and wgpu
//!   refuses a caller's view that asks for storage or rendering that its format lacks. One gap is wgpu's own, and its
//!   sRGB views of a storage texture have it too: a view with copy usages alone inherits the image's.
//! - To render to a slice of a volume, wgpu-hal makes a view of its own, which inherits the image's usage. So a volume
//!   that can be rendered to is not aliased.
//! - Extent, mips and layers must be within the device's limits: `check_shape` has seen to that.

#![allow(unsafe_code)]

use super::super::{
    context::Context,
    failure,
    tiles::{Staged, corner, extent, tiles_within},
    wgpu::{
        self, TextureFormat, TextureUsages, TextureUses,
        hal::{self, Device as _, api::Vulkan},
    },
};
use crate::{Error, Region, Result, Shape};

const VULKAN_1_1: u32 = 1 << 22 | 1 << 12;

/// The size of the buffer that zeros are copied from.
const ZEROS: u64 = 4 << 20;

/// A zeroed R32Uint texture that can also be viewed as `typed.format`, or `None` if this device cannot make one.
pub(super) fn create(
    context: &Context,
    typed: &wgpu::TextureDescriptor<'_>,
    shape: &Shape,
) -> Result<Option<wgpu::Texture>> {
    let usage = typed.usage | TextureUsages::STORAGE_BINDING;
    let allowed = |format: TextureFormat| context.adapter.get_texture_format_features(format).allowed_usages;
    if typed.format.block_copy_size(None) != Some(4)
        || typed.dimension == wgpu::TextureDimension::D3 && usage.contains(TextureUsages::RENDER_ATTACHMENT)
        || !allowed(TextureFormat::R32Uint).contains(usage)
        || !allowed(typed.format).contains(typed.usage)
    {
        return Ok(None);
    }

    let mut uses = TextureUses::COPY_SRC | TextureUses::COPY_DST | TextureUses::STORAGE_READ_WRITE;
    uses |= TextureUses::STORAGE_READ_ONLY | TextureUses::STORAGE_WRITE_ONLY;
    uses.set(TextureUses::RESOURCE, usage.contains(TextureUsages::TEXTURE_BINDING));
    uses.set(TextureUses::COLOR_TARGET, usage.contains(TextureUsages::RENDER_ATTACHMENT));
    let image: hal::vulkan::Texture = {
        // SAFETY: the device is only asked for its version and for a new image; nothing of wgpu's is destroyed.
        let Some(device) = (unsafe { context.device.as_hal::<Vulkan>() }) else { return Ok(None) };
        // SAFETY: the adapter is only read.
        let Some(adapter) = (unsafe { context.adapter.as_hal::<Vulkan>() }) else { return Ok(None) };
        let version = adapter.physical_device_capabilities().properties().api_version;
        if adapter.raw_physical_device() != device.raw_physical_device()
            || version.min(device.shared_instance().instance_api_version()) < VULKAN_1_1
        {
            return Ok(None);
        }
        let descriptor: hal::TextureDescriptor<'_> = hal::TextureDescriptor {
            label: typed.label,
            size: typed.size,
            mip_level_count: typed.mip_level_count,
            sample_count: 1,
            dimension: typed.dimension,
            format: TextureFormat::R32Uint,
            usage: uses,
            memory_flags: hal::MemoryFlags::empty(),
            texture_binding_view_dimension: None,
            view_formats: vec![typed.format],
        };
        // SAFETY: the descriptor is valid for Vulkan, as the module's comment argues.
        unsafe { device.create_texture(&descriptor) }.map_err(|error| Error::Device(error.to_string()))?
    };
    let view_formats: &[TextureFormat] = &[typed.format];
    let descriptor = wgpu::TextureDescriptor { format: TextureFormat::R32Uint, usage, view_formats, ..*typed };
    // SAFETY: the image comes from this device and matches the descriptor. wgpu cannot clear a texture that it did not
    // make, so we say that it is cleared and make that true before anybody else has it.
    let texture = context.catching(|| unsafe {
        Ok(context.device.create_texture_from_hal::<Vulkan>(image, &descriptor, TextureUses::UNINITIALIZED, true))
    })?;
    zero(context, &texture, shape)?;
    Ok(Some(texture))
}

/// Queued writes would each be staged until the caller next submits, and so take the texture's whole size.
fn zero(context: &Context, texture: &wgpu::Texture, shape: &Shape) -> Result<()> {
    let tiles = tiles_within(&Region::ALL.blocks(shape)?, ZEROS, |tile| Staged::cost(tile.size, 4));
    let commands = context.catching(|| {
        let size = tiles.iter().map(|tile| Staged::cost(tile.size, 4)).max().unwrap_or(0);
        let zeros = context.buffer("texelkit zeros", size, wgpu::BufferUsages::COPY_SRC);
        let mut encoder = context.encoder("texelkit zeros");
        for tile in tiles {
            let from = Staged::new(tile, 4, 0).in_buffer(&zeros, tile.origin[2]);
            encoder.copy_buffer_to_texture(from, corner(tile, texture), extent(tile));
        }
        Ok(encoder.finish())
    })?;
    failure::submit(&context.device, &context.queue, commands)
}
