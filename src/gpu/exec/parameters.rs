//! The textures and samplers that operations read: the start of group 3 of their kernel.

use std::{
    any::Any,
    sync::{Arc, Mutex, Weak},
};

use super::super::{
    kernel::pipeline_cache::binding_types,
    route::{self, Route},
    runtime::{context::Context, engine::Engine},
    texture::{Texture, create, formats::from_wgpu, stored::Stored, upload},
    wgpu::{self, BindingType, TextureUsages},
};
use crate::{
    Edit, Error, Format, Image, Op, Result, TextureValue,
    lock::lock,
    op::{
        Plan,
        texture_value::{GpuTexture, TextureSource},
    },
    reference,
    wgsl::{
        access::{Access, View},
        chain::Picture,
    },
};

const UPLOAD_PIECE: u64 = 16 << 20;

#[derive(Debug, Default)]
pub struct Parameters {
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

pub enum Resource {
    View(wgpu::TextureView),
    #[cfg(feature = "effects")]
    Sampler(wgpu::Sampler),
    Table(wgpu::Buffer),
}

pub type Entry = (BindingType, Resource);

impl Resource {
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
    #[cfg(not(target_family = "wasm"))] Arc<Stored>,
    #[cfg(target_family = "wasm")] fragile::Sticky<Arc<Stored>>,
);

impl GpuTexture for Handle {
    fn is_same(&self, other: &dyn GpuTexture) -> bool {
        std::ptr::addr_eq(self, other)
            || stored(self).zip(stored(other)).is_some_and(|(ours, theirs)| ours.texture == theirs.texture)
    }
}

/// `None` for a texture of another wgpu, or on the web of another thread.
fn stored(texture: &dyn GpuTexture) -> Option<Arc<Stored>> {
    let Handle(stored) = (texture as &dyn Any).downcast_ref()?;
    #[cfg(target_family = "wasm")]
    return stored.try_with(Arc::clone).ok();
    #[cfg(not(target_family = "wasm"))]
    Some(stored.clone())
}

impl From<&Texture> for TextureValue {
    fn from(texture: &Texture) -> Self {
        let stored = texture.stored().clone();
        #[cfg(target_family = "wasm")]
        let stored = fragile::Sticky::new(stored);
        Self::on_gpu(texture.format(), texture.shape(), Arc::new(Handle(stored)))
    }
}

#[cfg(feature = "effects")]
impl From<&Texture> for crate::effect::Value {
    fn from(texture: &Texture) -> Self {
        Self::Texture(texture.into())
    }
}

fn own(texture: &dyn GpuTexture) -> Result<Arc<Stored>> {
    stored(texture).ok_or_else(|| Error::Usage("an operation's texture belongs to another device".into()))
}

/// A dispatch cannot sample a texture that it also binds as storage, and tiles would see each other's results.
pub fn check_not_bound(plan: &Plan<'_>, edited: [&Stored; 2]) -> Result<()> {
    let is_edited = |value: &&TextureValue| match &value.0 {
        TextureSource::Gpu { texture, .. } => {
            stored(&**texture).is_some_and(|bound| edited.iter().any(|edited| edited.texture == bound.texture))
        }
        TextureSource::Image(_) => false,
    };
    let name = |op: &Op| match op {
        #[cfg(feature = "effects")]
        Op::Effect(effect) => effect.code.file.clone(),
        _ => op.name().to_owned(),
    };
    match plan.steps.iter().find(|step| step.op.textures().iter().any(is_edited)) {
        Some(step) => Err(Error::Usage(format!("{}: the edited texture cannot also be a parameter", name(step.op)))),
        None => Ok(()),
    }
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

impl Parameters {
    /// For a primitive that unpacks the texels itself.
    pub fn picture(&self, engine: &Engine, value: &TextureValue) -> Result<(Picture, Entry)> {
        let (access, format, view) = match &value.0 {
            TextureSource::Image(image) => {
                // WebGPU has no texels of three words.
                let format = if image.format().bytes() == 12 { Format::R32G32B32A32_FLOAT } else { image.format() };
                let carrier = create::carrier(format).ok().and_then(from_wgpu).unwrap_or(Format::R32G32B32A32_UINT);
                let bits = || {
                    let surface = image.surface(0, 0)?;
                    let mut bits = if format == image.format() { surface } else { unpacked(&surface, format)? };
                    bits.reinterpret(carrier).map(|()| bits)
                };
                (Access::Sampled(View::D2, carrier), format, self.uploaded(&engine.context, image, None, bits)?)
            }
            TextureSource::Gpu { format, texture, .. } => {
                let stored = own(&**texture)?;
                let access = route::binding(engine, &stored, *format, "blended or used as a stamp")?;
                (access, *format, stored.mip_view(0, stored.view_kind(access))?)
            }
        };
        Ok((Picture { access, layout: format.layout() }, (binding_types(access)[0], Resource::View(view))))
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
            let view_dimension = super::super::texture::stored::view_dimension(&value.shape());
            let ty = BindingType::Texture { sample_type, view_dimension, multisampled: false };
            Ok((ty, Resource::View(self.effect_view(context, value, filtered)?)))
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
            Ok((BindingType::Sampler(wgpu::SamplerBindingType::Filtering), Resource::Sampler(sampler.clone())))
        };
        let samplers = (textures.len()..code.bindings.len()).map(|index| context.catching(|| sampler(index)));
        textures.iter().map(texture).chain(samplers).collect()
    }

    #[cfg(feature = "effects")]
    fn effect_view(&self, context: &Context, value: &TextureValue, filtered: bool) -> Result<wgpu::TextureView> {
        use crate::op::Domain;
        super::super::texture::capabilities::check_sampled_shape(&context.workarounds, &value.shape())?;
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
                let stored = own(&**texture)?;
                stored.check_device(context)?;
                stored.require(TextureUsages::TEXTURE_BINDING, "an effect's parameter")?;
                if filtered && stored.is_depth() {
                    return Err(Error::Format(
                        "an effect with a sampler cannot read depth; convert it into a texture that can be filtered"
                            .into(),
                    ));
                }
                stored.whole_view(*format)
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
