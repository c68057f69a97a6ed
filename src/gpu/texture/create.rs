//! Making and wrapping textures.

use std::sync::Arc;

use super::{
    super::{
        device::{context::Context, version},
        wgpu::{self, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension},
        with_dx12,
    },
    alias,
    capabilities::{self, check_storage_shape},
    formats::{missing_feature, to_wgpu},
    inner::{Origin, TextureInner, view_dimension},
    route::Route,
    zero::zero,
};
use crate::{
    Dimension, Error, Format, Kind, Result, Shape,
    commands::{
        route,
        texture::{Capabilities, integer_format},
    },
    kernel::access::Mode,
};

const COPIES: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::COPY_DST);

/// What may be done to give a new texture a cheap route.
#[derive(Clone, Copy)]
pub struct RouteOptions {
    pub alias: bool,
    /// Whether it may get a storage usage that the caller did not ask for.
    pub storage: bool,
    pub prefers_copies: bool,
}

impl From<Route> for RouteOptions {
    fn from(route: Route) -> Self {
        let in_own_memory = matches!(route, Route::Alias | Route::Storage);
        Self { alias: route == Route::Alias, storage: in_own_memory, prefers_copies: !in_own_memory }
    }
}

/// A texture that reads as zeros.
pub fn new(
    context: &Context,
    label: &str,
    format: Format,
    shape: Shape,
    usage: TextureUsages,
    options: RouteOptions,
) -> Result<TextureInner> {
    check_shape(context, &shape, usage)?;
    let typed = to_wgpu(format).filter(|typed| has_format(context, *typed));
    let stored = typed.map_or_else(|| carrier(format), Ok)?;
    let capabilities = capabilities::of(context, stored, &shape);
    let possible = TextureUsages::from_bits_truncate(capabilities.usages.bits());
    let shown = TextureUsages::RENDER_ATTACHMENT | TextureUsages::STORAGE_BINDING;
    let allowed = possible & (TextureUsages::TEXTURE_BINDING | typed.map_or(COPIES, |_| shown));
    if let Some((name, _)) = usage.difference(allowed | COPIES).iter_names().next() {
        let feature = missing_feature(&context.device, format, usage);
        let cause =
            feature.map_or(String::new(), |feature| format!(", which was opened without the feature {feature}"));
        return Err(Error::Usage(format!(
            "a typed view of {format} cannot have the usage {name} on this device{cause}"
        )));
    }

    let usage = usage | COPIES | TextureUsages::TEXTURE_BINDING;
    let view = view_dimension(&shape);
    let mut descriptor = version::texture_descriptor(label, size(context, &shape), shape.mips, view, stored, usage);
    let RouteOptions { prefers_copies, .. } = options;
    let mut origin = Origin { typed_usage: typed.map(|_| usage), has_raw_storage: false, prefers_copies };
    if options.alias
        && stored != TextureFormat::R32Uint
        && context.has_read_write_storage()
        && let Some(aliased) = alias::create(context, &descriptor, &shape)?
    {
        return TextureInner::new(context, label, aliased, shape, Origin { has_raw_storage: true, ..origin });
    }
    // Typed storage would lose SNORM's lowest code.
    let gains = capabilities.binds(Mode::ReadWrite) && (typed.is_none() || format.kind() != Kind::Snorm);
    if options.storage && (gains || stored == TextureFormat::R32Uint) {
        descriptor.usage |= possible & TextureUsages::STORAGE_BINDING;
    }
    origin.has_raw_storage = !prefers_copies && has_raw_storage(stored, descriptor.usage, &capabilities);
    let texture = context.catching(|| Ok(context.device.create_texture(&descriptor)))?;
    if !version::ZEROES_OTHER_SLICES
        && shape.dimension == Dimension::D3
        && usage.contains(TextureUsages::RENDER_ATTACHMENT)
    {
        zero(context, &texture, &shape)?;
    }
    TextureInner::new(context, label, texture, shape, origin)
}

fn has_format(context: &Context, format: TextureFormat) -> bool {
    let is_unknown = with_dx12!(super::typeless::is_unknown(context, format), false);
    !is_unknown && context.device.features().contains(format.required_features())
}

/// An array that GL would take for cubes, which it cannot read, gets a spare layer.
fn size(context: &Context, shape: &Shape) -> wgpu::Extent3d {
    let size = wgpu::Extent3d { width: shape.width, height: shape.height, depth_or_array_layers: shape.layers };
    let guessed =
        context.workarounds.guesses_cubes && !version::NAMES_VIEW_DIMENSION && version::looks_like_cubes(size);
    wgpu::Extent3d {
        depth_or_array_layers: shape.layers + u32::from(guessed && shape.dimension == Dimension::D2),
        ..size
    }
}

fn has_raw_storage(format: TextureFormat, usage: TextureUsages, capabilities: &Capabilities) -> bool {
    format == TextureFormat::R32Uint
        && usage.contains(TextureUsages::STORAGE_BINDING)
        && capabilities.binds(Mode::ReadWrite)
}

/// Unless `as_cube` says so, only a device that binds it in one way knows that a texture is a cube.
pub fn wrap(context: &Context, texture: &wgpu::Texture, as_cube: bool, prefers_copies: bool) -> Result<TextureInner> {
    if texture.sample_count() != 1 {
        return Err(Error::Multisampled(texture.sample_count()));
    }
    // The name differs between versions of wgpu.
    if texture.usage().iter_names().any(|(name, _)| name.starts_with("TRANSIENT")) {
        return Err(Error::Usage("a transient attachment holds no texels outside its render pass".into()));
    }
    if texture.format().is_compressed() && context.workarounds.decodes_blocks_only_in_draws {
        return Err(Error::Unsupported(
            "SwiftShader decodes a compressed texture only for a draw, and not for a compute shader".into(),
        ));
    }
    let fixed = version::fixed_view_dimension(texture, context.workarounds.guesses_cubes);
    let dimension = match (texture.dimension(), fixed) {
        (TextureDimension::D1, _) => Dimension::D1,
        (TextureDimension::D3, _) => Dimension::D3,
        (_, Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray)) => Dimension::Cube,
        _ => Dimension::D2,
    };
    let wgpu::Extent3d { width, height, depth_or_array_layers: layers } = texture.size();
    let mut shape = Shape { dimension, width, height, layers, mips: texture.mip_level_count() };
    if as_cube && dimension != Dimension::Cube {
        if dimension != Dimension::D2 {
            return Err(Error::Shape(format!("{shape} has no layers to be a cube's faces")));
        }
        shape.dimension = Dimension::Cube;
        if fixed.is_some() && shape.check().is_ok() {
            return Err(Error::Unsupported(
                "this device views a texture as a cube only if that is its `texture_binding_view_dimension`".into(),
            ));
        }
    }
    shape.check()?;
    let has_raw_storage =
        has_raw_storage(texture.format(), texture.usage(), &capabilities::of(context, texture.format(), &shape));
    let origin = Origin { typed_usage: Some(texture.usage()), has_raw_storage, prefers_copies };
    TextureInner::new(context, "texelkit wrapped", texture.clone(), shape, origin)
}

/// The texture itself if it can be sampled and bound as storage as R32Uint, else a second one that can.
pub fn raw_texture<'a>(context: &Context, texture: &'a Arc<TextureInner>) -> Result<&'a Arc<TextureInner>> {
    if texture.has_sampled_raw_view() {
        return Ok(texture);
    }
    if let Some(twin) = texture.twin.get() {
        return Ok(twin);
    }
    check_storage_shape(&context.workarounds, &texture.info.shape)?;
    route::check_editable(&texture.info)?;
    let label = format!("{} (raw)", texture.info.label);
    let twin = new(context, &label, Format::R32_UINT, texture.info.shape, TextureUsages::empty(), Route::Alias.into())?;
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
    integer_format(format).and_then(to_wgpu).ok_or_else(|| {
        Error::Format(format!("WebGPU has no texture the size of {format}; use the four-channel format"))
    })
}
