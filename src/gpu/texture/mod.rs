//! A texture with a typed view and a raw one.

mod alias;
pub mod capabilities;
pub mod create;
pub mod formats;
pub mod inner;
pub mod route;
pub mod upload;
mod zero;
super::with_vulkan!(mod typed_image);
super::with_dx12!(mod typeless);
// rustfmt does not look inside macros.
#[cfg(false)]
mod typed_image;
#[cfg(false)]
mod typeless;

use std::sync::Arc;

use self::{
    inner::{TextureInner, ViewKind, one_surface},
    route::Route,
};
use super::wgpu;
use crate::{Dimension, Error, Format, Region, Result, Shape, commands};

/// A texture that an [`Editor`](super::Editor) has made or wrapped. Clones share it.
///
/// Its typed view is for sampling, filtering and rendering; its raw view is the same texels as R32Uint.
#[derive(Clone, Debug)]
pub struct Texture {
    format: Format,
    inner: Arc<TextureInner>,
}

impl Texture {
    pub(super) fn new(format: Format, inner: impl Into<Arc<TextureInner>>) -> Self {
        Self { format, inner: inner.into() }
    }

    pub(super) fn inner(&self) -> &Arc<TextureInner> {
        &self.inner
    }

    /// The format that edits read and write the texels as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The extent, layers and mips.
    pub fn shape(&self) -> Shape {
        self.inner.info.shape
    }

    /// How edits reach the texels. Whether its usages allow any, [`prepare`](super::Editor::prepare) tells.
    pub fn route(&self) -> Route {
        Route::of(commands::route::in_place(&self.inner.info, self.format))
    }

    /// The wgpu texture, for writes and copies.
    ///
    /// An alias has a storage usage that its format may lack, so get views from [`view`](Self::view), not from it.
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
    /// On [`Route::Alias`], store what you render to it: wgpu cannot clear the texture, so `clear_texture` fails,
    /// and after `StoreOp::Discard` wgpu panics or loses the device when the texture is next read.
    /// [`create_plain_texture`](super::Editor::create_plain_texture) makes one without that limit.
    ///
    /// A compressed or depth texture is viewed in its own format. Where depth with stencil can be sampled, the view is of the
    /// depth alone, and [`surface_view`](Self::surface_view) is the one to render to.
    pub fn view(&self) -> Result<wgpu::TextureView> {
        self.inner.whole_view(self.format)
    }

    /// One mip of a texture on [`Route::Alias`] as R32Uint storage, for your own shaders. Cubes and arrays are viewed as 2D arrays.
    ///
    /// It is always the texture's own memory, so it needs no [`with_raw`](super::Editor::with_raw). On any other route it is
    /// an error; [`raw_view`](super::Editor::raw_view) serves them all.
    ///
    /// ```
    /// use texelkit::{Format, Shape, gpu::Route, wgpu::TextureUsages};
    /// # let gpu = texelkit::gpu::Gpu::open()?;
    /// # let editor = gpu.editor();
    /// let texture = editor.create_texture("albedo", Format::R8G8B8A8_UNORM_SRGB, Shape::d2(64, 64), TextureUsages::empty())?;
    /// if texture.route() == Route::Alias {
    ///     let view = texture.raw_storage_view(0)?; // bind it as texture_storage_2d<r32uint, read_write>
    /// }
    /// # Ok::<(), texelkit::Error>(())
    /// ```
    pub fn raw_storage_view(&self, mip: u32) -> Result<wgpu::TextureView> {
        Region::ALL.mip(mip).blocks(&self.shape())?;
        if !self.inner.info.has_raw_storage {
            return Err(Error::Usage(format!(
                "{:?} is on Route::{:?} and has no alias; use `raw_view` inside `with_raw`",
                self.inner.info.label,
                self.route()
            )));
        }
        self.inner.mip_view(mip, ViewKind::RawStorage)
    }

    /// A new typed view of one mip of one layer or face, to render to.
    pub fn surface_view(&self, mip: u32, layer: u32) -> Result<wgpu::TextureView> {
        if matches!(self.shape().dimension, Dimension::D1 | Dimension::D3) {
            return Err(Error::Shape(format!("{} has no 2D layers to view", self.shape())));
        }
        Region::ALL.mip(mip).layers(layer..layer.saturating_add(1)).blocks(&self.shape())?;
        self.inner.typed_view(self.format, one_surface(mip, layer))
    }
}
