//! One image with an R32Uint view and a typed one. All the `unsafe` for that is here, in `typed_image.rs`, and for
//! Direct3D in `typeless.rs`.
//!
//! Safe wgpu allows only the sRGB twin in `view_formats`, because some back ends allow no more. Vulkan allows any
//! format of the same compatibility class, so we make the image through wgpu-hal and hand it to wgpu as one texture,
//! whose barriers then cover both views. Vulkan is told R32_UINT, which has every usage. wgpu is told the typed format,
//! by which it judges resolves and copies; it judges storage by the view's.
//!
//! What Vulkan asks, and why it holds:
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

use super::{
    super::{
        device::context::Context,
        wgpu::{self, TextureFormat, TextureUsages},
        with_dx12, with_vulkan,
    },
    zero::zero,
};
use crate::{Result, Shape};

/// A zeroed texture like `typed` that can also be viewed as R32Uint storage, or `None` if this device cannot make one.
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

    let descriptor = wgpu::TextureDescriptor { usage, view_formats: &[TextureFormat::R32Uint], ..*typed };
    let texture = match from_vulkan(context, &descriptor)? {
        None => from_dx12(context, &descriptor)?,
        made => made,
    };
    texture.iter().try_for_each(|texture| zero(context, texture, shape))?;
    Ok(texture)
}

/// The texture is not yet zeroed.
#[allow(unused_variables, reason = "a build may lack the Vulkan back end")]
fn from_vulkan(context: &Context, descriptor: &wgpu::TextureDescriptor<'_>) -> Result<Option<wgpu::Texture>> {
    with_vulkan!(
        {
            use wgpu::{
                TextureUses as Uses,
                hal::{self, Device as _, api::Vulkan},
            };

            const VULKAN_1_1: u32 = 1 << 22 | 1 << 12;

            let mut usage = Uses::COPY_SRC | Uses::COPY_DST;
            usage |= Uses::STORAGE_READ_WRITE | Uses::STORAGE_READ_ONLY | Uses::STORAGE_WRITE_ONLY;
            usage.set(Uses::RESOURCE, descriptor.usage.contains(TextureUsages::TEXTURE_BINDING));
            usage.set(Uses::COLOR_TARGET, descriptor.usage.contains(TextureUsages::RENDER_ATTACHMENT));
            let image = {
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
                let wgpu::TextureDescriptor { label, size, mip_level_count, sample_count, dimension, .. } = *descriptor;
                let format = TextureFormat::R32Uint;
                let view_formats = vec![descriptor.format];
                let memory_flags = hal::MemoryFlags::empty();
                let image = super::super::since_31!(
                    hal::TextureDescriptor {
                        label,
                        size,
                        mip_level_count,
                        sample_count,
                        dimension,
                        format,
                        usage,
                        memory_flags,
                        view_formats,
                        texture_binding_view_dimension: None
                    },
                    hal::TextureDescriptor {
                        label,
                        size,
                        mip_level_count,
                        sample_count,
                        dimension,
                        format,
                        usage,
                        memory_flags,
                        view_formats
                    },
                );
                if usage.contains(Uses::COLOR_TARGET) && context.workarounds.resolves_by_image_format {
                    // SAFETY: the descriptor is valid, as the module's comment argues, and only 2D images get here.
                    unsafe { super::typed_image::create(&device, &image) }?
                } else {
                    // SAFETY: the descriptor is valid for Vulkan, as the module's comment argues.
                    unsafe { device.create_texture(&image) }.map_err(super::super::device::failure::failed)?
                }
            };
            // SAFETY: the image has just been made on this device, from the descriptor.
            unsafe { adopt::<Vulkan>(context, image, descriptor) }.map(Some)
        },
        Ok(None),
    )
}

/// The texture is not yet zeroed.
#[allow(unused_variables, reason = "a build may lack the DX12 back end")]
fn from_dx12(context: &Context, descriptor: &wgpu::TextureDescriptor<'_>) -> Result<Option<wgpu::Texture>> {
    with_dx12!(
        {
            let Some(resource) = super::typeless::create(context, descriptor)? else { return Ok(None) };
            // SAFETY: the resource has just been made on this device, from the descriptor.
            unsafe { adopt::<wgpu::hal::api::Dx12>(context, resource, descriptor) }.map(Some)
        },
        Ok(None),
    )
}

/// Hands an image to wgpu, which cannot clear one that it did not make and so takes it as cleared. `create` makes that true
/// before anybody else has it.
///
/// # Safety
///
/// The image must be an unused one of the context's device, and match the descriptor but for a format that can be cast to its.
#[cfg(not(target_family = "wasm"))]
#[allow(dead_code, reason = "a build may lack both back ends")]
unsafe fn adopt<A: wgpu::hal::Api>(
    context: &Context,
    image: A::Texture,
    descriptor: &wgpu::TextureDescriptor<'_>,
) -> Result<wgpu::Texture> {
    let device = &context.device;
    // SAFETY: the caller vouches for the image.
    context.catching(|| unsafe {
        Ok(super::super::since_31!(
            device.create_texture_from_hal::<A>(image, descriptor, wgpu::TextureUses::UNINITIALIZED, true),
            super::super::since_30!(
                device.create_texture_from_hal::<A>(image, descriptor, wgpu::TextureUses::UNINITIALIZED),
                device.create_texture_from_hal::<A>(image, descriptor),
            ),
        ))
    })
}
