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
//! - Extent, mips and layers must be within the device's limits: `check_shape` has seen to that.

#![allow(unsafe_code)]

use wgpu::{
    TextureFormat, TextureUsages, TextureUses,
    hal::{self, Device as _, api::Vulkan},
};

use super::{Editor, tiles::tiles};
use crate::{Error, Region, Result, Shape};

const VULKAN_1_1: u32 = 1 << 22 | 1 << 12;

/// The most zeros that are uploaded at once.
const ZEROS: u64 = 4 << 20;

/// A zeroed R32Uint texture that can also be viewed as `typed.format`, or `None` if this device cannot make one.
pub(super) fn create(
    editor: &Editor,
    typed: &wgpu::TextureDescriptor<'_>,
    shape: &Shape,
) -> Result<Option<wgpu::Texture>> {
    let usage: TextureUsages = typed.usage | TextureUsages::STORAGE_BINDING;
    let allowed = |format: TextureFormat| editor.adapter.get_texture_format_features(format).allowed_usages;
    if typed.format.block_copy_size(None) != Some(4)
        || !allowed(TextureFormat::R32Uint).contains(usage)
        || !allowed(typed.format).contains(typed.usage)
    {
        return Ok(None);
    }

    let mut uses: TextureUses = TextureUses::COPY_SRC | TextureUses::COPY_DST | TextureUses::STORAGE_READ_WRITE;
    uses |= TextureUses::STORAGE_READ_ONLY | TextureUses::STORAGE_WRITE_ONLY;
    uses.set(TextureUses::RESOURCE, usage.contains(TextureUsages::TEXTURE_BINDING));
    uses.set(TextureUses::COLOR_TARGET, usage.contains(TextureUsages::RENDER_ATTACHMENT));
    let image: hal::vulkan::Texture = {
        // SAFETY: the device is only asked for its version and for a new image; nothing of wgpu's is destroyed.
        let Some(device) = (unsafe { editor.device.as_hal::<Vulkan>() }) else { return Ok(None) };
        // SAFETY: the adapter is only read.
        let Some(adapter) = (unsafe { editor.adapter.as_hal::<Vulkan>() }) else { return Ok(None) };
        let version: u32 = adapter.physical_device_capabilities().properties().api_version;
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
    let descriptor: wgpu::TextureDescriptor<'_> =
        wgpu::TextureDescriptor { format: TextureFormat::R32Uint, usage, view_formats, ..*typed };
    // SAFETY: the image comes from this device and matches the descriptor. wgpu cannot clear a texture that it did not
    // make, so we say that it is cleared and make that true: queued writes run before any later submission, and
    // nobody else has the texture yet.
    let texture: wgpu::Texture = unsafe {
        editor.device.create_texture_from_hal::<Vulkan>(image, &descriptor, TextureUses::UNINITIALIZED, true)
    };
    let zeros: Vec<u8> = vec![0; ZEROS.min(shape.texels() * 4) as usize];
    for block in Region::ALL.blocks(shape)? {
        for tile in tiles(block, [u32::MAX; 3], |size| size.map(u64::from).iter().product::<u64>() * 4 <= ZEROS) {
            editor.upload(&texture, tile, &zeros, tile.size[0] * 4, tile.size[1]);
        }
    }
    Ok(Some(texture))
}
