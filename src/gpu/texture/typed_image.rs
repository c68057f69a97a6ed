//! An alias whose Vulkan image has the typed format, for SwiftShader, which resolves by the image's format and not by
//! the view's.
//!
//! The typed format may lack storage, so the image needs `EXTENDED_USAGE`, which wgpu-hal does not set. An image that
//! we make ourselves takes an allocation of its own, of which hardware may have only 4096, so no other driver gets one.

#![allow(unsafe_code)]

use ash::vk::{self, ImageCreateFlags as Flags, ImageUsageFlags as Usage};

use super::{
    super::{
        device::failure::failed,
        wgpu::{self, TextureUses, hal},
    },
    formats::from_wgpu,
};
use crate::{Error, Result};

/// A 2D image like `image`, but in the format of its one typed view.
///
/// # Safety
///
/// `image` must be valid for `device`, which must have Vulkan 1.1, and must have every usage but sampling.
pub(super) unsafe fn create(
    device: &hal::vulkan::Device,
    image: &hal::TextureDescriptor<'_>,
) -> Result<hal::vulkan::Texture> {
    let typed = image.view_formats.first().copied().and_then(from_wgpu).and_then(crate::Format::vulkan);
    let (_, format) = typed.ok_or_else(|| Error::Format("Vulkan lacks the format of this alias".into()))?;
    let wgpu::Extent3d { width, height, depth_or_array_layers: layers } = image.size;
    let when = |wanted: bool, flag: u32| if wanted { flag } else { 0 };
    let cube = Flags::from_raw(when(image.is_cube_compatible(), Flags::CUBE_COMPATIBLE.as_raw()));
    let sampled = Usage::from_raw(when(image.usage.contains(TextureUses::RESOURCE), Usage::SAMPLED.as_raw()));
    let info = vk::ImageCreateInfo::default()
        .flags(Flags::MUTABLE_FORMAT | Flags::EXTENDED_USAGE | cube)
        .image_type(vk::ImageType::TYPE_2D)
        .format(vk::Format::from_raw(format as i32))
        .extent(vk::Extent3D { width, height, depth: 1 })
        .mip_levels(image.mip_level_count)
        .array_layers(layers)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(Usage::TRANSFER_SRC | Usage::TRANSFER_DST | Usage::STORAGE | Usage::COLOR_ATTACHMENT | sampled);
    let raw = device.raw_device();
    // SAFETY: the caller vouches for the image's shape, and each usage is one that R32_UINT has. The memory is of a
    // type and size that the image asks for. Both go to wgpu-hal, or are freed here before anything has used them.
    unsafe {
        let made = raw.create_image(&info, None).map_err(failed)?;
        let needs = raw.get_image_memory_requirements(made);
        let wanted = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(needs.memory_type_bits.trailing_zeros());
        let bound = raw.allocate_memory(&wanted, None).and_then(|memory| {
            raw.bind_image_memory(made, memory, 0).map(|()| memory).inspect_err(|_| raw.free_memory(memory, None))
        });
        let memory = bound.inspect_err(|_| raw.destroy_image(made, None)).map_err(failed)?;
        Ok(device.texture_from_raw(made, image, None, hal::vulkan::TextureMemory::Dedicated(memory)))
    }
}
