//! The textures and samplers that operations read: the start of group 3 of their kernel.

use std::{
    any::Any,
    sync::{Arc, Mutex, Weak},
};

use super::super::{
    device::context::Context,
    texture::{Texture, create, inner::TextureInner, route::Route, upload},
    wgpu::{self, BindingType, TextureUsages},
};
use crate::{
    Edit, Format, Image, Result, TextureValue, commands::foreign_picture, lock::lock, op::texture_value::GpuTexture,
    plan::Plan, reference,
};
#[cfg(feature = "effects")]
use crate::{
    Error,
    commands::texture::{Usages, check_sampled_shape},
    op::{Domain, texture_value::TextureSource},
};

const UPLOAD_PIECE: u64 = 16 << 20;

#[derive(Debug, Default)]
pub struct Pictures {
    uploads: Mutex<Vec<Upload>>,
    #[cfg(feature = "effects")]
    sampler: std::sync::OnceLock<wgpu::Sampler>,
}

#[derive(Debug)]
struct Upload {
    image: Weak<Image>,
    /// The format that it was unpacked to, or `None` for the bits of its first surface.
    unpacked: Option<Format>,
    view: wgpu::TextureView,
}

pub enum Bindable {
    View(wgpu::TextureView),
    #[cfg(feature = "effects")]
    Sampler(wgpu::Sampler),
    Table(wgpu::Buffer),
}

pub type Entry = (BindingType, Bindable);

impl Bindable {
    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::View(view) => wgpu::BindingResource::TextureView(view),
            #[cfg(feature = "effects")]
            Self::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
            Self::Table(buffer) => buffer.as_entire_binding(),
        }
    }
}

/// A texture inside an operation. On the web it stays with its thread, as wgpu's types must, so that an edit can still be sent.
#[derive(Debug)]
struct Handle(
    #[cfg(not(target_family = "wasm"))] Arc<TextureInner>,
    #[cfg(target_family = "wasm")] fragile::Sticky<Arc<TextureInner>>,
);

impl GpuTexture for Handle {
    fn is_same(&self, other: &dyn GpuTexture) -> bool {
        std::ptr::addr_eq(self, other)
            || inner(self).zip(inner(other)).is_some_and(|(ours, theirs)| ours.texture == theirs.texture)
    }
}

/// `None` for a texture of another wgpu, or on the web of another thread.
fn inner(texture: &dyn GpuTexture) -> Option<Arc<TextureInner>> {
    let Handle(inner) = (texture as &dyn Any).downcast_ref()?;
    #[cfg(target_family = "wasm")]
    return inner.try_with(Arc::clone).ok();
    #[cfg(not(target_family = "wasm"))]
    Some(inner.clone())
}

impl From<&Texture> for TextureValue {
    fn from(texture: &Texture) -> Self {
        let inner = texture.inner().clone();
        #[cfg(target_family = "wasm")]
        let inner = fragile::Sticky::new(inner);
        Self::on_gpu(texture.format(), texture.shape(), Arc::new(Handle(inner)))
    }
}

#[cfg(feature = "effects")]
impl From<&Texture> for crate::effect::Value {
    fn from(texture: &Texture) -> Self {
        Self::Texture(texture.into())
    }
}

pub fn own(texture: &dyn GpuTexture) -> Result<Arc<TextureInner>> {
    inner(texture).ok_or_else(foreign_picture)
}

/// Texel by texel, so that a program that edits only on the GPU does not link the reference's filters.
fn unpacked(image: &Image, format: Format) -> Result<Image> {
    let edit = Edit::default().with_rounding(crate::Rounding::Nearest);
    let plan = Plan::new(image.format(), format, &edit)?;
    let mut unpacked = Image::zeroed(format, image.shape())?;
    for (texel, bytes) in image.texels().zip(unpacked.data_mut().chunks_exact_mut(format.bytes())) {
        crate::format::store_texel(reference::transform(&plan, texel, 0, 0), bytes);
    }
    Ok(unpacked)
}

impl Pictures {
    /// An image's first surface, converted to `format`, in a texture of the integer format `bits`.
    pub fn of_image(
        &self,
        context: &Context,
        image: &Arc<Image>,
        format: Format,
        bits: Format,
    ) -> Result<wgpu::TextureView> {
        self.uploaded(context, image, None, || {
            let surface = image.surface(0, 0)?;
            let mut texels = if format == image.format() { surface } else { unpacked(&surface, format)? };
            texels.reinterpret(bits).map(|()| texels)
        })
    }

    /// An effect's textures, and then its samplers, as its code lists them.
    #[cfg(feature = "effects")]
    pub fn of_effect(
        &self,
        context: &Context,
        code: &crate::op::bound_effect::Code,
        textures: &[TextureValue],
    ) -> Result<Vec<Entry>> {
        let filtered = code.bindings.len() > textures.len();
        let texture = |value: &TextureValue| {
            let sample_type = super::super::texture::formats::sample_type(value.format(), filtered);
            let view_dimension = super::super::texture::inner::view_dimension(&value.shape());
            let ty = BindingType::Texture { sample_type, view_dimension, multisampled: false };
            Ok((ty, Bindable::View(self.effect_view(context, value, filtered)?)))
        };
        let sampler = |_| {
            let sampler = self.sampler.get_or_init(|| {
                context.device.create_sampler(&wgpu::SamplerDescriptor {
                    label: Some("texelkit effects"),
                    mag_filter: wgpu::FilterMode::Linear,
                    min_filter: wgpu::FilterMode::Linear,
                    mipmap_filter: wgpu::MipmapFilterMode::Linear,
                    ..Default::default()
                })
            });
            Ok((BindingType::Sampler(wgpu::SamplerBindingType::Filtering), Bindable::Sampler(sampler.clone())))
        };
        let samplers = (textures.len()..code.bindings.len()).map(|index| context.catching(|| sampler(index)));
        textures.iter().map(texture).chain(samplers).collect()
    }

    #[cfg(feature = "effects")]
    fn effect_view(&self, context: &Context, value: &TextureValue, filtered: bool) -> Result<wgpu::TextureView> {
        check_sampled_shape(&context.workarounds, &value.shape())?;
        match &value.0 {
            TextureSource::Image(image) => {
                // Unpacked by our rules, not the driver's. Only half floats can be filtered on every device.
                let format = match Domain::of(image.format().kind()) {
                    Domain::Float if filtered => Format::R16G16B16A16_FLOAT,
                    domain => domain.format(),
                };
                self.uploaded(context, image, Some(format), || unpacked(image, format))
            }
            TextureSource::Gpu { format, texture, .. } => {
                let inner = own(&**texture)?;
                inner.check_device(context)?;
                inner.info.require(Usages::TEXTURE_BINDING, "an effect's parameter")?;
                if filtered && inner.info.is_depth {
                    return Err(Error::Format(
                        "an effect with a sampler cannot read depth; convert it into a texture that can be filtered"
                            .into(),
                    ));
                }
                inner.whole_view(*format)
            }
        }
    }

    fn uploaded(
        &self,
        context: &Context,
        image: &Arc<Image>,
        unpacked: Option<Format>,
        texels: impl FnOnce() -> Result<Image>,
    ) -> Result<wgpu::TextureView> {
        let mut uploads = lock(&self.uploads);
        uploads.retain(|upload| upload.image.strong_count() > 0);
        let is_this = |upload: &&Upload| upload.unpacked == unpacked && upload.image.as_ptr() == Arc::as_ptr(image);
        if let Some(upload) = uploads.iter().find(is_this) {
            return Ok(upload.view.clone());
        }
        let texels = texels()?;
        let usage = TextureUsages::TEXTURE_BINDING;
        let texture =
            create::new(context, "texelkit parameter", texels.format(), texels.shape(), usage, Route::Portable.into())?;
        upload::image(context, &texture, &texels, UPLOAD_PIECE)?;
        let view = texture.whole_view(texels.format())?;
        uploads.push(Upload { image: Arc::downgrade(image), unpacked, view: view.clone() });
        Ok(view)
    }
}
