//! Formats, to and from this version of wgpu's.

use super::super::wgpu::{self, AstcChannel, Features, TextureFormat, TextureSampleType, TextureUsages};
use crate::{Format, format::wgpu_format, op::Domain};

/// The wgpu format with the same bits and meaning, if there is one.
pub fn to_wgpu(format: Format) -> Option<TextureFormat> {
    wgpu_format!(format, TextureFormat)
}

/// The format with the same bits and meaning as a wgpu colour format, if there is one.
pub fn from_wgpu(format: TextureFormat) -> Option<Format> {
    Format::ALL.iter().copied().find(|&ours| to_wgpu(ours) == Some(format))
}

/// What depth and blocks are read as. The 24 bits of depth have no layout that can be relied on, so their value is read.
pub fn read_as(format: TextureFormat) -> Option<Format> {
    use TextureFormat::*;
    Some(match format {
        Depth16Unorm | EacR11Unorm => Format::R16_UNORM,
        _ if format.has_depth_aspect() => Format::R32_FLOAT,
        _ if !format.is_compressed() => return None,
        Bc4RUnorm => Format::R8_UNORM,
        Bc4RSnorm => Format::R8_SNORM,
        Bc5RgUnorm => Format::R8G8_UNORM,
        Bc5RgSnorm => Format::R8G8_SNORM,
        EacR11Snorm => Format::R16_SNORM,
        EacRg11Unorm => Format::R16G16_UNORM,
        EacRg11Snorm => Format::R16G16_SNORM,
        Bc6hRgbUfloat | Bc6hRgbFloat | Astc { channel: AstcChannel::Hdr, .. } => Format::R16G16B16A16_FLOAT,
        _ if format.remove_srgb_suffix() != format => Format::R8G8B8A8_UNORM_SRGB,
        _ => Format::R8G8B8A8_UNORM,
    })
}

/// The name of a feature that the device lacks, and that the format takes, by itself or for one of these usages.
pub fn missing_feature(device: &wgpu::Device, format: Format, usage: TextureUsages) -> Option<&'static str> {
    let needed = match to_wgpu(format)? {
        TextureFormat::Rg11b10Ufloat if usage.contains(TextureUsages::RENDER_ATTACHMENT) => {
            Features::RG11B10UFLOAT_RENDERABLE
        }
        TextureFormat::Bgra8Unorm if usage.contains(TextureUsages::STORAGE_BINDING) => Features::BGRA8UNORM_STORAGE,
        typed => typed.required_features(),
    };
    needed.difference(device.features()).iter_names().next().map(|(name, _)| name)
}

pub fn sample_type(format: Format, filterable: bool) -> TextureSampleType {
    match Domain::of(format.kind()) {
        Domain::Float => TextureSampleType::Float { filterable },
        Domain::Uint => TextureSampleType::Uint,
        Domain::Sint => TextureSampleType::Sint,
    }
}
