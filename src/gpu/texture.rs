//! A texture with two faces.

use std::sync::{Arc, OnceLock};

use wgpu::{TextureUsages, TextureViewDimension};

use crate::{Dimension, Error, Format, Region, Result, Shape, wgsl::access::View};

/// How edits reach a texture's texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Through an R32Uint storage view of the texture's own memory. Nothing is copied.
    Alias,
    /// Through copies to and from a scratch buffer. This works on every back end.
    Portable,
}

/// A texture that an [`Editor`](super::Editor) has made or wrapped. Clones share it.
///
/// Its typed face is for sampling, filtering and rendering; its raw face is the same texels as R32Uint.
#[derive(Clone, Debug)]
pub struct Texture {
    pub(super) format: Format,
    pub(super) inner: Arc<Inner>,
}

#[derive(Debug)]
pub(super) struct Inner {
    pub device: wgpu::Device,
    pub label: String,
    pub texture: wgpu::Texture,
    pub shape: Shape,
    pub route: Route,
    /// The format of the typed face, if wgpu has one on this device.
    pub typed: Option<wgpu::TextureFormat>,
    /// What the typed face may be used for.
    pub typed_usage: TextureUsages,
    pub mips: Vec<Mip>,
    /// The raw face on the portable route, made when a caller first asks for it.
    pub twin: OnceLock<Texture>,
}

/// What is made once for a mip.
#[derive(Debug, Default)]
pub(super) struct Mip {
    pub raw_view: OnceLock<wgpu::TextureView>,
    pub group: OnceLock<wgpu::BindGroup>,
}

impl Texture {
    pub(super) fn new(format: Format, inner: Inner) -> Self {
        let mips: Vec<Mip> = (0..inner.shape.mips).map(|_| Mip::default()).collect();
        Self { format, inner: Arc::new(Inner { mips, ..inner }) }
    }

    /// The format that edits read and write the texels as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The extent, layers and mips.
    pub fn shape(&self) -> Shape {
        self.inner.shape
    }

    /// How edits reach the texels.
    pub fn route(&self) -> Route {
        self.inner.route
    }

    /// The wgpu texture, for `write_texture` and for copies to and from buffers.
    ///
    /// Its own format depends on the route, so get views from [`view`](Self::view), not from it.
    pub fn as_wgpu(&self) -> &wgpu::Texture {
        &self.inner.texture
    }

    /// The same texture, read and written by edits as another format of the same size.
    pub fn reinterpret(&self, format: Format) -> Result<Self> {
        self.format.check_same_size(format)?;
        Ok(Self { format, inner: self.inner.clone() })
    }

    /// A new typed view of the whole texture, to sample or, if it is one flat mip, to render to.
    ///
    /// On [`Route::Alias`], store what you render to it: wgpu cannot clear the texture after `StoreOp::Discard`, and
    /// panics or loses the device when it is next read. wgpu may also refuse it as a multisample resolve target.
    pub fn view(&self) -> Result<wgpu::TextureView> {
        self.typed_view(wgpu::TextureViewDescriptor {
            dimension: Some(view_dimension(&self.shape())),
            ..Default::default()
        })
    }

    /// A new typed view of one mip of one layer or face, to render to.
    pub fn surface_view(&self, mip: u32, layer: u32) -> Result<wgpu::TextureView> {
        if matches!(self.shape().dimension, Dimension::D1 | Dimension::D3) {
            return Err(Error::Shape(format!("{} has no 2D layers to view", self.shape())));
        }
        Region::ALL.mip(mip).layers(layer..layer.saturating_add(1)).blocks(&self.shape())?;
        self.typed_view(wgpu::TextureViewDescriptor {
            dimension: Some(TextureViewDimension::D2),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..one_mip(mip)
        })
    }

    fn typed_view(&self, part: wgpu::TextureViewDescriptor<'_>) -> Result<wgpu::TextureView> {
        let Inner { typed, typed_usage, label, texture, device, .. } = &*self.inner;
        if typed.is_none() || *typed != self.format.to_wgpu() {
            return Err(Error::Format(format!(
                "{label:?} has no {} view: wgpu or this device lacks that format, or the texture was made in another; \
                 convert it into a texture that can be sampled, or unpack its raw view in your shader",
                self.format
            )));
        }
        if typed_usage.difference(TextureUsages::COPY_SRC | TextureUsages::COPY_DST).is_empty() {
            return Err(Error::Usage(format!("{label:?} needs TEXTURE_BINDING or RENDER_ATTACHMENT to be viewed")));
        }
        let descriptor: wgpu::TextureViewDescriptor<'_> =
            wgpu::TextureViewDescriptor { label: Some(label), format: *typed, usage: Some(*typed_usage), ..part };
        super::catching(device, || Ok(texture.create_view(&descriptor)))
    }

    /// How kernels bind one mip.
    pub(super) fn binding_view(&self) -> View {
        let shape: Shape = self.shape();
        match shape.dimension {
            Dimension::D1 => View::D1,
            Dimension::D3 => View::D3,
            _ if self.inner.texture.texture_binding_view_dimension() == Some(TextureViewDimension::D2Array) => {
                View::Array
            }
            _ if shape.layers == 1 => View::D2,
            _ => View::Array,
        }
    }

    /// A view of one mip in the wgpu texture's own format.
    pub(super) fn mip_view(&self, mip: u32) -> &wgpu::TextureView {
        self.inner.mips[mip as usize].raw_view.get_or_init(|| {
            let (label, dimension): (&str, TextureViewDimension) = (&self.inner.label, self.binding_view().into());
            let descriptor: wgpu::TextureViewDescriptor<'_> =
                wgpu::TextureViewDescriptor { label: Some(label), dimension: Some(dimension), ..one_mip(mip) };
            self.inner.texture.create_view(&descriptor)
        })
    }

    pub(super) fn require(&self, usage: TextureUsages, purpose: &str) -> Result<()> {
        match usage.iter_names().find(|(_, flag)| !self.inner.texture.usage().contains(*flag)) {
            Some((name, _)) => Err(Error::Usage(format!("the texture needs the usage {name} to be {purpose}"))),
            None => Ok(()),
        }
    }
}

fn one_mip<'a>(mip: u32) -> wgpu::TextureViewDescriptor<'a> {
    wgpu::TextureViewDescriptor { base_mip_level: mip, mip_level_count: Some(1), ..Default::default() }
}

pub(super) fn view_dimension(shape: &Shape) -> TextureViewDimension {
    match (shape.dimension, shape.layers) {
        (Dimension::D1, _) => TextureViewDimension::D1,
        (Dimension::D2, 1) => TextureViewDimension::D2,
        (Dimension::D2, _) => TextureViewDimension::D2Array,
        (Dimension::Cube, 6) => TextureViewDimension::Cube,
        (Dimension::Cube, _) => TextureViewDimension::CubeArray,
        (Dimension::D3, _) => TextureViewDimension::D3,
    }
}

impl From<View> for TextureViewDimension {
    fn from(view: View) -> Self {
        match view {
            View::D1 => Self::D1,
            View::D2 => Self::D2,
            View::Array => Self::D2Array,
            View::D3 => Self::D3,
        }
    }
}
