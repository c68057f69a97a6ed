//! The alias on Direct3D 12: a resource in a typeless format, with typed views and an R32_UINT unordered access view.
//!
//! Direct3D allows any view within a typeless family. Across families it allows one cast, to an R32_UINT UAV, from
//! R8G8B8A8, B8G8R8A8, B8G8R8X8, R10G10B10A2 and R16G16. It does not allow that format for a shader resource or render
//! target view of them, though vkd3d does, so such an alias's R32Uint views have the storage usage alone.

#![allow(unsafe_code)]

use windows::Win32::Graphics::{Direct3D12 as d3d12, Dxgi::Common as dxgi};

use super::{
    super::{
        device::{context::Context, failure::failed},
        since_31,
        wgpu::{self, TextureFormat, TextureUsages, hal},
    },
    formats::from_wgpu,
};
use crate::{Error, Result};

/// R11G11B10_FLOAT and R9G9B9E5_SHAREDEXP have none.
fn family(format: TextureFormat) -> Option<dxgi::DXGI_FORMAT> {
    use TextureFormat::*;
    Some(match format {
        Rgba8Unorm | Rgba8UnormSrgb | Rgba8Snorm | Rgba8Uint | Rgba8Sint => dxgi::DXGI_FORMAT_R8G8B8A8_TYPELESS,
        Bgra8Unorm | Bgra8UnormSrgb => dxgi::DXGI_FORMAT_B8G8R8A8_TYPELESS,
        Rgb10a2Unorm | Rgb10a2Uint => dxgi::DXGI_FORMAT_R10G10B10A2_TYPELESS,
        Rg16Unorm | Rg16Snorm | Rg16Uint | Rg16Sint | Rg16Float => dxgi::DXGI_FORMAT_R16G16_TYPELESS,
        R32Uint | R32Sint | R32Float => dxgi::DXGI_FORMAT_R32_TYPELESS,
        _ => return None,
    })
}

/// `None` on another back end, or for a format without a family. The descriptor must be within the device's limits.
pub(super) fn create(
    context: &Context,
    descriptor: &wgpu::TextureDescriptor<'_>,
) -> Result<Option<hal::dx12::Texture>> {
    // SAFETY: the device is only asked for a new resource; nothing of wgpu's is destroyed.
    let Some(device) = (unsafe { context.device.as_hal::<hal::api::Dx12>() }) else { return Ok(None) };
    let Some(typeless) = family(descriptor.format) else { return Ok(None) };
    let wgpu::TextureDescriptor { size, mip_level_count, dimension, format, usage, .. } = *descriptor;
    let mut flags = d3d12::D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS;
    if usage.contains(TextureUsages::RENDER_ATTACHMENT) {
        flags |= d3d12::D3D12_RESOURCE_FLAG_ALLOW_RENDER_TARGET;
    }
    let description = d3d12::D3D12_RESOURCE_DESC {
        Dimension: match dimension {
            wgpu::TextureDimension::D1 => d3d12::D3D12_RESOURCE_DIMENSION_TEXTURE1D,
            wgpu::TextureDimension::D2 => d3d12::D3D12_RESOURCE_DIMENSION_TEXTURE2D,
            wgpu::TextureDimension::D3 => d3d12::D3D12_RESOURCE_DIMENSION_TEXTURE3D,
        },
        Alignment: 0,
        Width: size.width.into(),
        Height: size.height,
        DepthOrArraySize: size.depth_or_array_layers as u16,
        MipLevels: mip_level_count as u16,
        Format: typeless,
        SampleDesc: dxgi::DXGI_SAMPLE_DESC { Count: 1, Quality: 0 },
        Layout: d3d12::D3D12_TEXTURE_LAYOUT_UNKNOWN,
        Flags: flags,
    };
    let heap = d3d12::D3D12_HEAP_PROPERTIES { Type: d3d12::D3D12_HEAP_TYPE_DEFAULT, ..Default::default() };
    let mut resource: Option<d3d12::ID3D12Resource> = None;
    // SAFETY: every pointer is to a live local. COMMON is the state that wgpu takes an uninitialised texture to be in.
    let created = unsafe {
        let state = d3d12::D3D12_RESOURCE_STATE_COMMON;
        let device = device.raw_device();
        device.CreateCommittedResource(&heap, d3d12::D3D12_HEAP_FLAG_NONE, &description, state, None, &mut resource)
    };
    created.map_err(failed)?;
    let resource = resource.ok_or_else(|| Error::Device("Direct3D made no texture".into()))?;
    if let Some(label) = descriptor.label {
        // SAFETY: the name is copied. It only serves debuggers, so a failure does not matter.
        let _ = unsafe { resource.SetName(&windows::core::HSTRING::from(label)) };
    }
    // SAFETY: the resource has this shape, and a format of this one's family. wgpu-hal takes over our reference to it.
    Ok(Some(unsafe {
        since_31!(
            hal::dx12::Device::texture_from_raw(resource, format, dimension, size, mip_level_count, 1, None),
            hal::dx12::Device::texture_from_raw(resource, format, dimension, size, mip_level_count, 1),
        )
    }))
}

/// Whether the device is Direct3D's and does not know the format, as vkd3d does not know R9G9B9E5. wgpu panics if it is asked
/// about such a format.
pub fn is_unknown(context: &Context, format: TextureFormat) -> bool {
    // SAFETY: the device is only asked a question.
    let Some(device) = (unsafe { context.device.as_hal::<hal::api::Dx12>() }) else { return false };
    let Some(format) = from_wgpu(format) else { return false };
    let mut support = d3d12::D3D12_FEATURE_DATA_FORMAT_SUPPORT {
        Format: dxgi::DXGI_FORMAT(format.dxgi() as i32),
        ..Default::default()
    };
    let size = size_of_val(&support) as u32;
    // SAFETY: the pointer and the size are those of the structure that this feature fills in.
    let answer = unsafe {
        device.raw_device().CheckFeatureSupport(d3d12::D3D12_FEATURE_FORMAT_SUPPORT, (&raw mut support).cast(), size)
    };
    answer.is_err()
}
