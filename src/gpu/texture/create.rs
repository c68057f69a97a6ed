//! Making and wrapping textures.

use std::sync::Arc;

use super::super::{
    context::Context,
    route::Route,
    stored::{Stored, Typed, check_storage_shape, view_dimension},
    wgpu::{self, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension},
};
use crate::{Dimension, Error, Format, Result, Shape};

const COPIES: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::COPY_DST);

/// A texture that reads as zeros, on `route` if it can have that.
pub fn new(
    context: &Context,
    label: &str,
    format: Format,
    shape: Shape,
    usage: TextureUsages,
    route: Route,
) -> Result<Stored> {
    check_shape(context, &shape, usage)?;
    let features = context.device.features();
    let typed = format.to_wgpu().filter(|typed| features.contains(typed.required_features()));
    let stored = typed.map_or_else(|| carrier(format), Ok)?;
    let offered = context.adapter.get_texture_format_features(stored).allowed_usages;
    let allowed = stored.guaranteed_format_features(features).allowed_usages
        & offered
        & (TextureUsages::TEXTURE_BINDING | typed.map_or(COPIES, |_| TextureUsages::RENDER_ATTACHMENT));
    if let Some((name, _)) = usage.difference(allowed | COPIES).iter_names().next() {
        return Err(Error::Usage(format!("a typed view of {format} cannot have the usage {name} on this device")));
    }

    let mut descriptor = wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: shape.width, height: shape.height, depth_or_array_layers: shape.layers },
        mip_level_count: shape.mips,
        sample_count: 1,
        dimension: view_dimension(&shape).compatible_texture_dimension(),
        format: stored,
        usage: usage | COPIES | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: Some(view_dimension(&shape)),
    };
    let typed = typed.map(|format| Typed { format, usage: descriptor.usage });
    if route == Route::Alias && stored == TextureFormat::R32Uint {
        descriptor.usage |= offered & TextureUsages::STORAGE_BINDING;
    } else if route == Route::Alias && context.has_read_write_storage() {
        #[cfg(all(
            feature = "vulkan",
            any(windows, target_os = "linux", target_os = "android", target_os = "freebsd")
        ))]
        if let Some(aliased) = super::alias::create(context, &descriptor, &shape)? {
            return Stored::new(context, label, aliased, shape, typed);
        }
    }
    let texture = context.catching(|| Ok(context.device.create_texture(&descriptor)))?;
    Stored::new(context, label, texture, shape, typed)
}

pub fn wrap(context: &Context, texture: &wgpu::Texture) -> Result<Stored> {
    if texture.sample_count() != 1 {
        return Err(Error::Multisampled(texture.sample_count()));
    }
    let dimension = match (texture.dimension(), texture.texture_binding_view_dimension()) {
        (TextureDimension::D1, _) => Dimension::D1,
        (TextureDimension::D3, _) => Dimension::D3,
        (_, Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray)) => Dimension::Cube,
        _ => Dimension::D2,
    };
    let wgpu::Extent3d { width, height, depth_or_array_layers: layers } = texture.size();
    let shape = Shape { dimension, width, height, layers, mips: texture.mip_level_count() };
    shape.check()?;
    let typed = Typed { format: texture.format(), usage: texture.usage() };
    Stored::new(context, "texelkit wrapped", texture.clone(), shape, Some(typed))
}

/// The texture itself if it can be bound as R32Uint storage, else a second one that can.
pub fn raw_face<'a>(context: &Context, texture: &'a Arc<Stored>) -> Result<&'a Arc<Stored>> {
    if texture.is_raw {
        return Ok(texture);
    }
    if let Some(twin) = texture.twin.get() {
        return Ok(twin);
    }
    check_storage_shape(texture.on_gl, &texture.shape)?;
    let label = format!("{} (raw)", texture.label);
    let twin = new(context, &label, Format::R32_UINT, texture.shape, TextureUsages::empty(), Route::Alias)?;
    Ok(texture.twin.get_or_init(|| twin.into()))
}

fn check_shape(context: &Context, shape: &Shape, usage: TextureUsages) -> Result<()> {
    shape.check()?;
    let limits = context.device.limits();
    let (side, layers): (u32, u32) = match shape.dimension {
        Dimension::D1 => (limits.max_texture_dimension_1d, 1),
        Dimension::D2 | Dimension::Cube => (limits.max_texture_dimension_2d, limits.max_texture_array_layers),
        Dimension::D3 => (limits.max_texture_dimension_3d, limits.max_texture_dimension_3d),
    };
    let fault = match shape.dimension {
        Dimension::D1 if shape.layers > 1 || shape.mips > 1 => "WebGPU's 1D textures have one layer and one mip".into(),
        Dimension::D1 if usage.contains(TextureUsages::RENDER_ATTACHMENT) => "1D textures cannot be rendered to".into(),
        _ if shape.width.max(shape.height) > side => format!("its sides are at most {side} texels"),
        _ if shape.layers > layers => format!("it allows at most {layers} layers or slices"),
        _ => return Ok(()),
    };
    Err(Error::Unsupported(format!("this device cannot make a {shape} texture: {fault}")))
}

/// The unsigned integer format that stores the bits of a format that the device lacks.
fn carrier(format: Format) -> Result<TextureFormat> {
    match format.bytes() {
        1 => Ok(TextureFormat::R8Uint),
        2 => Ok(TextureFormat::R16Uint),
        4 => Ok(TextureFormat::R32Uint),
        8 => Ok(TextureFormat::Rg32Uint),
        _ => Err(Error::Format(format!("WebGPU has no texture the size of {format}; use the four-channel format"))),
    }
}
