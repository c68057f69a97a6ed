//! What a device lets us do with textures of one format and shape.

use super::{
    super::{
        device::context::Context,
        wgpu::{self, DownlevelFlags, TextureFormat, TextureFormatFeatureFlags as Flags, TextureUsages},
    },
    formats::from_wgpu,
};
use crate::{
    Dimension, Error, Kind, Result, Shape,
    commands::{
        Workarounds,
        texture::{Capabilities, Usages},
    },
};

pub fn usages(usages: TextureUsages) -> Usages {
    Usages::from_bits_truncate(usages.bits())
}

pub fn of(context: &Context, format: TextureFormat, shape: &Shape) -> Capabilities {
    let features = context.device.features();
    let downlevel = context.downlevel;
    let offered = context.adapter.get_texture_format_features(format);
    let wgpu::TextureFormatFeatures { allowed_usages: mut allowed, mut flags } = offered;
    // wgpu holds a device to WebGPU's table unless it has asked for more or cannot meet it. Some Metal devices
    // claim to meet it, and lack read-write storage.
    if !features.contains(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
        && downlevel.contains(DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT)
    {
        let guaranteed = format.guaranteed_format_features(features);
        allowed &= guaranteed.allowed_usages;
        flags &= guaranteed.flags;
    }
    if context.workarounds.overstates_read_write_storage
        && !matches!(format, TextureFormat::R32Uint | TextureFormat::R32Sint | TextureFormat::R32Float)
    {
        flags -= Flags::STORAGE_READ_WRITE;
    }
    // SPIR-V has no name for BGRA, so it can only be written, and that takes a feature.
    let is_bgra = format == TextureFormat::Bgra8Unorm;
    if is_bgra {
        flags -= Flags::STORAGE_READ_WRITE | Flags::STORAGE_READ_ONLY;
    }
    let nameless = !is_storage_in_wgsl(format) || is_bgra && !features.contains(wgpu::Features::BGRA8UNORM_STORAGE);
    if nameless || check_storage_shape(&context.workarounds, shape).is_err() {
        flags -= Flags::STORAGE_READ_WRITE | Flags::STORAGE_READ_ONLY | Flags::STORAGE_WRITE_ONLY;
    }
    let copies_depth = downlevel.contains(DownlevelFlags::DEPTH_TEXTURE_AND_BUFFER_COPIES)
        && format.block_copy_size(Some(wgpu::TextureAspect::DepthOnly)).is_some();
    let fits_a_framebuffer = !format.has_depth_aspect()
        && !from_wgpu(format).is_some_and(|format| matches!(format.kind(), Kind::SharedExp | Kind::Snorm));
    Capabilities {
        usages: usages(allowed),
        storage_modes: [Flags::STORAGE_READ_ONLY, Flags::STORAGE_WRITE_ONLY, Flags::STORAGE_READ_WRITE]
            .map(|mode| flags.contains(mode)),
        draws_from_buffers: downlevel.contains(DownlevelFlags::FRAGMENT_STORAGE),
        copies_texels: !format.is_compressed()
            && (copies_depth || !format.has_depth_aspect())
            && (fits_a_framebuffer || !context.workarounds.copies_through_framebuffer),
    }
}

/// Drivers offer storage in more formats than WGSL can declare.
fn is_storage_in_wgsl(format: TextureFormat) -> bool {
    format.remove_srgb_suffix() == format && format != TextureFormat::Rgb9e5Ufloat && !format.is_depth_stencil_format()
}

pub fn check_storage_shape(workarounds: &Workarounds, shape: &Shape) -> Result<()> {
    if workarounds.stores_only_2d && shape.dimension != Dimension::D2 {
        return Err(Error::Unsupported(format!(
            "wgpu's GL back end binds only 2D textures and arrays as storage, not {shape}"
        )));
    }
    Ok(())
}

#[cfg(all(test, feature = "effects"))]
mod tests {
    #[test]
    fn wgsl_declares_just_the_formats_that_we_bind_as_storage() {
        for &format in crate::Format::ALL {
            let Some((typed, name)) = super::super::formats::to_wgpu(format).zip(format.webgpu()) else { continue };
            let text = format!("@group(0) @binding(0) var image: texture_storage_2d<{name}, write>;");
            assert_eq!(super::is_storage_in_wgsl(typed), naga::front::wgsl::parse_str(&text).is_ok(), "{name}");
        }
    }
}
