//! A wgpu texture, what is known of it, and the views and groups that are cached for it.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, OnceLock},
};

use super::{
    super::{
        device::{context::Context, failure::catching, version},
        wgpu::{self, TextureUsages, TextureViewDimension},
    },
    capabilities, formats,
};
use crate::{
    Dimension, Error, Format, Result, Shape,
    commands::texture::{TextureInfo, Usages},
    kernel::{
        access::{Access, View},
        video::SourcePlanes,
    },
    lock::lock,
};

/// How a texture came to be ours.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// What callers may use a view in the texture's own format for. `None` if that only carries another's bits.
    pub typed_usage: Option<TextureUsages>,
    /// Whether kernels bind it as read-write R32Uint storage.
    pub has_raw_storage: bool,
    /// Whether copies are wanted even where a cheaper way is open.
    pub prefers_copies: bool,
}

#[derive(Debug)]
pub struct TextureInner {
    pub device: wgpu::Device,
    pub texture: wgpu::Texture,
    pub info: Arc<TextureInfo>,
    /// See [`Origin::typed_usage`].
    typed_usage: Option<TextureUsages>,
    /// The only way in which a shader can bind it, on a device that allows only one.
    fixed_view_dimension: Option<TextureViewDimension>,
    /// An R32Uint texture that stands in for the raw view where there is no alias, made when a caller first asks for it.
    pub twin: OnceLock<Arc<TextureInner>>,
    /// A video frame's planes. The texture is then the first of them.
    planes: Vec<wgpu::TextureView>,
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

impl TextureInner {
    pub fn new(context: &Context, label: &str, texture: wgpu::Texture, shape: Shape, origin: Origin) -> Result<Self> {
        let own = texture.format();
        let format = formats::from_wgpu(own).or(formats::read_as(own)).ok_or_else(|| {
            let remedy = if own.is_multi_planar_format() { "; `wrap_video` takes it" } else { "" };
            Error::Format(format!("{own:?} is not one of texelkit's colour or depth formats{remedy}"))
        })?;
        Ok(Self::holding(format, context, label, texture, shape, origin, None))
    }

    /// For texels that are read as this format, whatever the texture's, and perhaps from the planes of a video frame.
    pub fn holding(
        format: Format,
        context: &Context,
        label: &str,
        texture: wgpu::Texture,
        shape: Shape,
        origin: Origin,
        planes: Option<(SourcePlanes, Vec<wgpu::TextureView>)>,
    ) -> Self {
        let own = texture.format();
        let fixed = version::fixed_view_dimension(&texture, context.workarounds.guesses_cubes);
        let (planes, plane_views) = planes.unzip();
        let info = TextureInfo {
            label: label.to_owned(),
            shape,
            format,
            usages: capabilities::usages(texture.usage()),
            capabilities: capabilities::of(context, own, &shape),
            workarounds: context.workarounds,
            has_raw_storage: origin.has_raw_storage,
            prefers_copies: origin.prefers_copies,
            is_depth: own.has_depth_aspect(),
            read_only_format: (own.has_depth_aspect() || own.is_compressed()).then(|| format!("{own:?}")),
            view: match shape.dimension {
                Dimension::D1 => View::D1,
                Dimension::D3 => View::D3,
                _ if shape.layers == 1 && fixed != Some(TextureViewDimension::D2Array) => View::D2,
                _ => View::Array,
            },
            is_only_a_cube: matches!(fixed, Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray)),
            planes,
        };
        Self {
            device: context.device.clone(),
            texture,
            info: info.into(),
            typed_usage: origin.typed_usage,
            fixed_view_dimension: fixed,
            twin: OnceLock::new(),
            planes: plane_views.unwrap_or_default(),
            views: Mutex::default(),
            groups: Mutex::default(),
        }
    }

    /// Whether its own memory can be sampled as R32Uint, and not only bound as storage.
    pub fn has_sampled_raw_view(&self) -> bool {
        self.info.has_raw_storage
            && (!self.info.workarounds.casts_only_for_storage || self.texture.format().components() == 1)
    }

    pub fn check_device(&self, context: &Context) -> Result<()> {
        if self.device != context.device {
            return Err(Error::Usage(format!("{:?} belongs to another device", self.info.label)));
        }
        Ok(())
    }

    pub fn whole_view(&self, taken_as: Format) -> Result<wgpu::TextureView> {
        if self.info.shape.dimension == Dimension::Cube
            && self.fixed_view_dimension == Some(TextureViewDimension::D2Array)
        {
            return Err(Error::Unsupported(format!(
                "a device in compatibility mode has no cube arrays, and binds {:?} only as a 2D array",
                self.info.label
            )));
        }
        let dimension = Some(view_dimension(&self.info.shape));
        let array_layer_count = (self.info.shape.dimension != Dimension::D3).then_some(self.info.shape.layers);
        let mut whole = wgpu::TextureViewDescriptor { dimension, array_layer_count, ..Default::default() };
        // Depth with stencil can be sampled only without it, and rendered to only with it.
        if self.texture.format().is_combined_depth_stencil_format() && self.info.has(Usages::TEXTURE_BINDING) {
            whole.usage = Some(TextureUsages::TEXTURE_BINDING);
            whole.aspect = wgpu::TextureAspect::DepthOnly;
        }
        self.typed_view(taken_as, whole)
    }

    /// A new typed view, which must be in the format that the caller takes the texels for.
    pub fn typed_view(&self, taken_as: Format, part: wgpu::TextureViewDescriptor<'_>) -> Result<wgpu::TextureView> {
        let TextureInner { info, texture, device, .. } = self;
        let label = &info.label;
        let is_its_format = Some(texture.format()) == formats::to_wgpu(taken_as)
            || info.read_only_format.is_some() && taken_as == self.info.format;
        let Some(usage) = self.typed_usage.filter(|_| is_its_format) else {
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

    /// A typed view has only the usage that it is for, since its format may lack the texture's others.
    pub fn mip_view(&self, mip: u32, kind: ViewKind) -> Result<wgpu::TextureView> {
        self.cached(&self.views, (mip, kind), || {
            let whole = wgpu::TextureViewDescriptor {
                label: Some(&self.info.label),
                dimension: Some(view_dimension_of(self.info.view)),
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
        if self.info.is_depth { wgpu::TextureAspect::DepthOnly } else { wgpu::TextureAspect::All }
    }

    pub fn view_kind(&self, access: Access) -> ViewKind {
        match access {
            Access::Storage(..) if self.info.has_raw_storage => ViewKind::RawStorage,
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
            let views = if self.planes.is_empty() { vec![self.mip_view(mip, kind)?] } else { self.planes.clone() };
            Ok(context.bind(&self.info.label, &layout(), views.iter().map(wgpu::BindingResource::TextureView)))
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
