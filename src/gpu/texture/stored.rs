//! A wgpu texture, what its device lets us do with it, and the views and groups that are kept for it.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, OnceLock},
};

use super::{
    super::{
        compat::{version, workarounds::Workarounds},
        runtime::{context::Context, failure::catching},
        wgpu::{self, TextureUsages, TextureViewDimension},
    },
    capabilities::Capabilities,
    formats,
};
use crate::{
    Dimension, Error, Format, Result, Shape,
    lock::lock,
    wgsl::{
        access::{Access, View},
        video::Planes,
    },
};

/// How a texture came to be ours.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// What callers may use a view in the texture's own format for. `None` if that only carries another's bits.
    pub typed_usage: Option<TextureUsages>,
    /// Whether kernels bind it as read-write R32Uint storage.
    pub is_raw: bool,
    /// Whether copies are wanted even where a cheaper way is open.
    pub prefers_copies: bool,
}

#[derive(Debug)]
pub struct Stored {
    pub device: wgpu::Device,
    pub label: String,
    pub texture: wgpu::Texture,
    pub shape: Shape,
    /// What the texels are to wgpu, or what their depth or their blocks are read as.
    pub format: Format,
    pub origin: Origin,
    pub capabilities: Capabilities,
    pub workarounds: Workarounds,
    /// An R32Uint texture that stands in for the raw view where there is no alias, made when a caller first asks for it.
    pub twin: OnceLock<Arc<Stored>>,
    /// Set where the texels are a video frame's. The texture is then its first plane.
    pub planes: Option<(Planes, Vec<wgpu::TextureView>)>,
    views: Mutex<HashMap<(u32, ViewKind), wgpu::TextureView>>,
    groups: Mutex<HashMap<(u32, Access), wgpu::BindGroup>>,
}

/// What a view of one mip is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ViewKind {
    /// As R32Uint, with every usage.
    Raw,
    /// As R32Uint storage.
    RawStorage,
    Storage,
    Sampled,
    /// To sample it and the mips below.
    Chain,
    /// To render to this layer, or to a volume.
    Target(Option<u32>),
}

impl Stored {
    pub fn new(context: &Context, label: &str, texture: wgpu::Texture, shape: Shape, origin: Origin) -> Result<Self> {
        let own = texture.format();
        let format = formats::from_wgpu(own).or(formats::read_as(own)).ok_or_else(|| {
            let remedy = if own.is_multi_planar_format() { "; `wrap_video` takes it" } else { "" };
            Error::Format(format!("{own:?} is not one of texelkit's colour or depth formats{remedy}"))
        })?;
        Ok(Self::holding(format, context, label, texture, shape, origin))
    }

    /// For texels that are read as this format, whatever the texture's.
    pub fn holding(
        format: Format,
        context: &Context,
        label: &str,
        texture: wgpu::Texture,
        shape: Shape,
        origin: Origin,
    ) -> Self {
        Self {
            device: context.device.clone(),
            label: label.to_owned(),
            capabilities: Capabilities::of(context, texture.format(), &shape),
            workarounds: context.workarounds,
            texture,
            shape,
            format,
            origin,
            twin: OnceLock::new(),
            planes: None,
            views: Mutex::default(),
            groups: Mutex::default(),
        }
    }

    pub fn has(&self, usage: TextureUsages) -> bool {
        self.texture.usage().contains(usage)
    }

    /// Whether its own memory can be sampled as R32Uint, and not only bound as storage.
    pub fn has_sampled_raw_view(&self) -> bool {
        self.origin.is_raw && (!self.workarounds.casts_only_for_storage || self.texture.format().components() == 1)
    }

    pub fn is_depth(&self) -> bool {
        self.texture.format().has_depth_aspect()
    }

    /// Whether its values are all that there is to read, so that no bits are lost with them.
    pub fn is_read_only(&self) -> bool {
        self.is_depth() || self.texture.format().is_compressed()
    }

    pub fn check_writable(&self) -> Result<()> {
        if self.is_read_only() {
            return Err(Error::Format(format!(
                "{:?} can be read and converted, but not written",
                self.texture.format()
            )));
        }
        Ok(())
    }

    /// Whether a shader can bind it only as a cube, where kernels bind layers.
    pub fn is_only_a_cube(&self) -> bool {
        matches!(self.fixed_view_dimension(), Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray))
    }

    fn fixed_view_dimension(&self) -> Option<TextureViewDimension> {
        version::fixed_view_dimension(&self.texture, self.workarounds.guesses_cubes)
    }

    pub fn require(&self, usage: TextureUsages, purpose: &str) -> Result<()> {
        if self.has(usage) { Ok(()) } else { Err(lacks(usage, purpose)) }
    }

    pub fn check_device(&self, context: &Context) -> Result<()> {
        if self.device != context.device {
            return Err(Error::Usage(format!("{:?} belongs to another device", self.label)));
        }
        Ok(())
    }

    pub fn whole_view(&self, taken_as: Format) -> Result<wgpu::TextureView> {
        if self.shape.dimension == Dimension::Cube && self.fixed_view_dimension() == Some(TextureViewDimension::D2Array)
        {
            return Err(Error::Unsupported(format!(
                "a device in compatibility mode has no cube arrays, and binds {:?} only as a 2D array",
                self.label
            )));
        }
        let dimension = Some(view_dimension(&self.shape));
        let array_layer_count = (self.shape.dimension != Dimension::D3).then_some(self.shape.layers);
        let mut whole = wgpu::TextureViewDescriptor { dimension, array_layer_count, ..Default::default() };
        // Depth with stencil can be sampled only without it, and rendered to only with it.
        if self.texture.format().is_combined_depth_stencil_format() && self.has(TextureUsages::TEXTURE_BINDING) {
            whole.usage = Some(TextureUsages::TEXTURE_BINDING);
            whole.aspect = wgpu::TextureAspect::DepthOnly;
        }
        self.typed_view(taken_as, whole)
    }

    /// A new typed view, which must be in the format that the caller takes the texels for.
    pub fn typed_view(&self, taken_as: Format, part: wgpu::TextureViewDescriptor<'_>) -> Result<wgpu::TextureView> {
        let Stored { origin, label, texture, device, .. } = self;
        let is_its_format =
            Some(texture.format()) == formats::to_wgpu(taken_as) || self.is_read_only() && taken_as == self.format;
        let Some(usage) = origin.typed_usage.filter(|_| is_its_format) else {
            let feature = formats::missing_feature(device, taken_as, TextureUsages::empty());
            let cause = feature.map_or_else(
                || "wgpu or this device lacks that format, or the texture was made in another;".into(),
                |feature| format!("the device was opened without the feature {feature}; ask for that,"),
            );
            return Err(Error::Format(format!(
                "{label:?} has no {taken_as} view: {cause} convert it into a texture that can be sampled, or unpack its raw \
                 view in your shader"
            )));
        };
        if usage.difference(TextureUsages::COPY_SRC | TextureUsages::COPY_DST).is_empty() {
            return Err(Error::Usage(format!("{label:?} needs TEXTURE_BINDING or RENDER_ATTACHMENT to be viewed")));
        }
        let descriptor = wgpu::TextureViewDescriptor { label: Some(label), usage: part.usage.or(Some(usage)), ..part };
        catching(device, || Ok(texture.create_view(&descriptor)))
    }

    /// How kernels bind one mip.
    pub fn binding_view(&self) -> View {
        match self.shape.dimension {
            Dimension::D1 => View::D1,
            Dimension::D3 => View::D3,
            _ if self.fixed_view_dimension() == Some(TextureViewDimension::D2Array) => View::Array,
            _ if self.shape.layers == 1 => View::D2,
            _ => View::Array,
        }
    }

    /// A typed view has only the usage that it is for, since its format may lack the texture's others.
    pub fn mip_view(&self, mip: u32, kind: ViewKind) -> Result<wgpu::TextureView> {
        self.cached(&self.views, (mip, kind), || {
            let whole = wgpu::TextureViewDescriptor {
                label: Some(&self.label),
                dimension: Some(view_dimension_of(self.binding_view())),
                ..one_mip(mip)
            };
            let (usage, descriptor) = match kind {
                ViewKind::Raw => (
                    self.texture.usage(),
                    wgpu::TextureViewDescriptor { format: Some(wgpu::TextureFormat::R32Uint), ..whole },
                ),
                ViewKind::RawStorage => (
                    TextureUsages::STORAGE_BINDING,
                    wgpu::TextureViewDescriptor { format: Some(wgpu::TextureFormat::R32Uint), ..whole },
                ),
                ViewKind::Storage => (TextureUsages::STORAGE_BINDING, whole),
                ViewKind::Sampled => {
                    (TextureUsages::TEXTURE_BINDING, wgpu::TextureViewDescriptor { aspect: self.aspect(), ..whole })
                }
                ViewKind::Chain => {
                    (TextureUsages::TEXTURE_BINDING, wgpu::TextureViewDescriptor { mip_level_count: None, ..whole })
                }
                ViewKind::Target(None) => (TextureUsages::RENDER_ATTACHMENT, whole),
                ViewKind::Target(Some(layer)) => (TextureUsages::RENDER_ATTACHMENT, one_surface(mip, layer)),
            };
            Ok(self.texture.create_view(&wgpu::TextureViewDescriptor { usage: Some(usage), ..descriptor }))
        })
    }

    /// The part of the texels that is read.
    pub fn aspect(&self) -> wgpu::TextureAspect {
        if self.is_depth() { wgpu::TextureAspect::DepthOnly } else { wgpu::TextureAspect::All }
    }

    pub fn view_kind(&self, access: Access) -> ViewKind {
        match access {
            Access::Storage(..) if self.origin.is_raw => ViewKind::RawStorage,
            Access::Storage(..) => ViewKind::Storage,
            _ => ViewKind::Sampled,
        }
    }

    pub fn group(
        &self,
        context: &Context,
        mip: u32,
        access: Access,
        layout: impl FnOnce() -> wgpu::BindGroupLayout,
    ) -> Result<wgpu::BindGroup> {
        let kind = self.view_kind(access);
        self.cached(&self.groups, (mip, access), || {
            let views = match &self.planes {
                Some((_, views)) => views.clone(),
                None => vec![self.mip_view(mip, kind)?],
            };
            Ok(context.bind(&self.label, &layout(), views.iter().map(wgpu::BindingResource::TextureView)))
        })
    }

    /// Makes a thing once, and does not keep it if wgpu refuses it.
    fn cached<K: Eq + Hash, V: Clone>(
        &self,
        map: &Mutex<HashMap<K, V>>,
        key: K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        let mut map = lock(map);
        if let Some(value) = map.get(&key) {
            return Ok(value.clone());
        }
        Ok(map.entry(key).or_insert(catching(&self.device, make)?).clone())
    }
}

/// The error for a texture that has none of these usages.
pub fn lacks(any_of: TextureUsages, purpose: &str) -> Error {
    let names: Vec<&str> = any_of.iter_names().map(|(name, _)| name).collect();
    Error::Usage(format!("the texture needs the usage {} to be {purpose}", names.join(" or ")))
}

fn one_mip<'a>(mip: u32) -> wgpu::TextureViewDescriptor<'a> {
    wgpu::TextureViewDescriptor { base_mip_level: mip, mip_level_count: Some(1), ..Default::default() }
}

pub fn one_surface<'a>(mip: u32, layer: u32) -> wgpu::TextureViewDescriptor<'a> {
    let dimension = Some(TextureViewDimension::D2);
    wgpu::TextureViewDescriptor { dimension, base_array_layer: layer, array_layer_count: Some(1), ..one_mip(mip) }
}

/// How a whole texture of this shape is viewed.
pub fn view_dimension(shape: &Shape) -> TextureViewDimension {
    match (shape.dimension, shape.layers) {
        (Dimension::D1, _) => TextureViewDimension::D1,
        (Dimension::D2, 1) => TextureViewDimension::D2,
        (Dimension::D2, _) => TextureViewDimension::D2Array,
        (Dimension::Cube, 6) => TextureViewDimension::Cube,
        (Dimension::Cube, _) => TextureViewDimension::CubeArray,
        (Dimension::D3, _) => TextureViewDimension::D3,
    }
}

pub fn view_dimension_of(view: View) -> TextureViewDimension {
    match view {
        View::D1 => TextureViewDimension::D1,
        View::D2 => TextureViewDimension::D2,
        View::Array => TextureViewDimension::D2Array,
        View::D3 => TextureViewDimension::D3,
    }
}
