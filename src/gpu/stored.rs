//! A wgpu texture, what its device lets us do with it, and the views and groups that are kept for it.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, OnceLock},
};

use super::{
    context::Context,
    failure::catching,
    wgpu::{self, TextureUsages, TextureViewDimension},
};
use crate::{
    Dimension, Error, Format, Result, Shape,
    lock::lock,
    wgsl::access::{Access, View},
};

/// The face that callers sample and render to.
#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub format: wgpu::TextureFormat,
    pub usage: TextureUsages,
}

#[derive(Debug)]
pub struct Stored {
    pub device: wgpu::Device,
    pub label: String,
    pub texture: wgpu::Texture,
    pub shape: Shape,
    /// What the texels are to wgpu.
    pub format: Format,
    /// `None` where wgpu lacks the caller's format on this device.
    pub typed: Option<Typed>,
    pub on_gl: bool,
    /// Whether a kernel can read and write it as an R32Uint storage texture.
    pub is_raw: bool,
    /// The raw face of a texture that has none, made when a caller first asks for it.
    pub twin: OnceLock<Arc<Stored>>,
    views: Mutex<HashMap<u32, wgpu::TextureView>>,
    groups: Mutex<HashMap<(u32, Access), wgpu::BindGroup>>,
}

impl Stored {
    pub fn new(
        context: &Context,
        label: &str,
        texture: wgpu::Texture,
        shape: Shape,
        typed: Option<Typed>,
    ) -> Result<Self> {
        let format = Format::from_wgpu(texture.format()).ok_or_else(|| {
            Error::Format(format!("{:?} is not one of texelkit's uncompressed colour formats", texture.format()))
        })?;
        let is_raw = format == Format::R32_UINT
            && texture.usage().contains(TextureUsages::STORAGE_BINDING)
            && context.has_read_write_storage()
            && check_storage_shape(context.is_gl(), &shape).is_ok();
        Ok(Self {
            device: context.device.clone(),
            label: label.to_owned(),
            texture,
            shape,
            format,
            typed,
            on_gl: context.is_gl(),
            is_raw,
            twin: OnceLock::new(),
            views: Mutex::default(),
            groups: Mutex::default(),
        })
    }

    pub fn has(&self, usage: TextureUsages) -> bool {
        self.texture.usage().contains(usage)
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
        let dimension = Some(view_dimension(&self.shape));
        self.typed_view(taken_as, wgpu::TextureViewDescriptor { dimension, ..Default::default() })
    }

    /// A new view of the typed face, which must be in the format that the caller takes the texels for.
    pub fn typed_view(&self, taken_as: Format, part: wgpu::TextureViewDescriptor<'_>) -> Result<wgpu::TextureView> {
        let Stored { typed, label, texture, device, .. } = self;
        let Some(Typed { format, usage }) = typed.filter(|typed| Some(typed.format) == taken_as.to_wgpu()) else {
            return Err(Error::Format(format!(
                "{label:?} has no {taken_as} view: wgpu or this device lacks that format, or the texture was made in another; \
                 convert it into a texture that can be sampled, or unpack its raw view in your shader"
            )));
        };
        if usage.difference(TextureUsages::COPY_SRC | TextureUsages::COPY_DST).is_empty() {
            return Err(Error::Usage(format!("{label:?} needs TEXTURE_BINDING or RENDER_ATTACHMENT to be viewed")));
        }
        let descriptor =
            wgpu::TextureViewDescriptor { label: Some(label), format: Some(format), usage: Some(usage), ..part };
        catching(device, || Ok(texture.create_view(&descriptor)))
    }

    /// How kernels bind one mip.
    pub fn binding_view(&self) -> View {
        match self.shape.dimension {
            Dimension::D1 => View::D1,
            Dimension::D3 => View::D3,
            _ if self.texture.texture_binding_view_dimension() == Some(TextureViewDimension::D2Array) => View::Array,
            _ if self.shape.layers == 1 => View::D2,
            _ => View::Array,
        }
    }

    /// A view of one mip in the wgpu texture's own format.
    pub fn mip_view(&self, mip: u32) -> Result<wgpu::TextureView> {
        self.kept(&self.views, mip, || {
            let dimension = Some(view_dimension_of(self.binding_view()));
            let descriptor = wgpu::TextureViewDescriptor { label: Some(&self.label), dimension, ..one_mip(mip) };
            Ok(self.texture.create_view(&descriptor))
        })
    }

    pub fn group(
        &self,
        context: &Context,
        mip: u32,
        access: Access,
        layout: impl FnOnce() -> wgpu::BindGroupLayout,
    ) -> Result<wgpu::BindGroup> {
        self.kept(&self.groups, (mip, access), || {
            Ok(context.bind(&self.label, &layout(), [wgpu::BindingResource::TextureView(&self.mip_view(mip)?)]))
        })
    }

    /// Makes a thing once, and does not keep it if wgpu refuses it.
    fn kept<K: Eq + Hash, V: Clone>(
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

pub fn check_storage_shape(on_gl: bool, shape: &Shape) -> Result<()> {
    if on_gl && shape.dimension != Dimension::D2 {
        return Err(Error::Unsupported(format!(
            "wgpu's GL back end binds only 2D textures and arrays as storage, not {shape}"
        )));
    }
    Ok(())
}

/// wgpu's GL back end makes a 1D texture as a 2D one, which a shader then reads as zeros.
pub fn check_sampled_shape(on_gl: bool, shape: &Shape) -> Result<()> {
    if on_gl && shape.dimension == Dimension::D1 {
        return Err(Error::Unsupported(
            "wgpu's GL back end cannot sample a 1D texture; use a 2D one of height 1".into(),
        ));
    }
    Ok(())
}

pub fn one_mip<'a>(mip: u32) -> wgpu::TextureViewDescriptor<'a> {
    wgpu::TextureViewDescriptor { base_mip_level: mip, mip_level_count: Some(1), ..Default::default() }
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
