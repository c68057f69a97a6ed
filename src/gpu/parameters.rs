//! The textures and samplers that effects declare: group 3 of their kernel.

use std::{
    any::Any,
    sync::{Arc, Mutex, OnceLock, Weak},
};

use super::{
    abilities::check_sampled_shape,
    context::Context,
    formats::sample_type,
    route::Route,
    stored::{Stored, view_dimension},
    texture::{Texture, create, upload},
    wgpu::{self, BindingResource, BindingType, TextureUsages},
};
use crate::{
    Edit, Error, Format, Image, Op, Result, Rounding,
    effect::Value,
    lock::lock,
    op::{
        BoundEffect, Domain, Plan,
        bound_effect::{Binding, GpuTexture, TextureSource, TextureValue},
    },
    reference,
};

const UPLOAD_PIECE: u64 = 16 << 20;

#[derive(Debug, Default)]
pub struct Parameters {
    uploads: Mutex<Vec<Upload>>,
    sampler: OnceLock<wgpu::Sampler>,
}

#[derive(Debug)]
struct Upload {
    image: Weak<Image>,
    filtered: bool,
    view: wgpu::TextureView,
}

/// A texture inside an operation.
#[derive(Debug)]
struct Handle(Arc<Stored>);

#[cfg(all(target_family = "wasm", not(target_feature = "atomics")))]
#[expect(unsafe_code)]
// SAFETY: this target has one thread.
unsafe impl Send for Handle {}
#[cfg(all(target_family = "wasm", not(target_feature = "atomics")))]
#[expect(unsafe_code)]
// SAFETY: this target has one thread.
unsafe impl Sync for Handle {}

impl GpuTexture for Handle {
    fn is_same(&self, other: &dyn GpuTexture) -> bool {
        stored(other).is_some_and(|other| self.0.texture == other.texture)
    }
}

/// `None` for a texture of another wgpu.
fn stored(texture: &dyn GpuTexture) -> Option<&Stored> {
    (texture as &dyn Any).downcast_ref::<Handle>().map(|handle| &*handle.0)
}

impl From<&Texture> for TextureValue {
    fn from(texture: &Texture) -> Self {
        Self::on_gpu(texture.format(), texture.shape(), Arc::new(Handle(texture.stored().clone())))
    }
}

impl From<&Texture> for Value {
    fn from(texture: &Texture) -> Self {
        Self::Texture(texture.into())
    }
}

fn effects<'a>(plan: &Plan<'a>) -> impl Iterator<Item = &'a BoundEffect> {
    plan.steps.iter().filter_map(|step| if let Op::Effect(effect) = step.op { Some(effect) } else { None })
}

/// A dispatch cannot sample a texture that it also binds as storage, and tiles would see each other's results.
pub fn check_not_bound(plan: &Plan<'_>, edited: [&Stored; 2]) -> Result<()> {
    let is_edited = |value: &TextureValue| match &value.0 {
        TextureSource::Gpu { texture, .. } => {
            stored(&**texture).is_some_and(|bound| edited.iter().any(|edited| edited.texture == bound.texture))
        }
        TextureSource::Image(_) => false,
    };
    match effects(plan).find(|effect| effect.textures.iter().any(is_edited)) {
        Some(effect) => {
            Err(Error::Usage(format!("{}: the edited texture cannot also be a parameter", effect.code.file)))
        }
        None => Ok(()),
    }
}

impl Parameters {
    pub fn bind(&self, context: &Context, plan: &Plan<'_>) -> Result<Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>> {
        let mut bindings = Vec::new();
        for effect in effects(plan) {
            let filtered = effect.code.bindings.contains(&Binding::Sampler);
            // The code lists its textures first and its samplers after them.
            for value in &effect.textures {
                let sample_type = sample_type(value.format(), filtered);
                let view_dimension = view_dimension(&value.shape());
                let ty = BindingType::Texture { sample_type, view_dimension, multisampled: false };
                bindings.push((ty, Some(self.view(context, value, filtered)?)));
            }
            let samplers = effect.code.bindings.len() - effect.textures.len();
            bindings.extend(vec![(BindingType::Sampler(wgpu::SamplerBindingType::Filtering), None); samplers]);
        }
        if bindings.is_empty() {
            return Ok(None);
        }
        context.catching(|| {
            let sampler = self.sampler.get_or_init(|| {
                context.device.create_sampler(&wgpu::SamplerDescriptor {
                    label: Some("texelkit effects"),
                    mag_filter: wgpu::FilterMode::Linear,
                    min_filter: wgpu::FilterMode::Linear,
                    mipmap_filter: wgpu::MipmapFilterMode::Linear,
                    ..Default::default()
                })
            });
            let layout =
                context.layout("texelkit effects", wgpu::ShaderStages::COMPUTE, bindings.iter().map(|(ty, _)| *ty));
            let resources = bindings
                .iter()
                .map(|(_, view)| view.as_ref().map_or(BindingResource::Sampler(sampler), BindingResource::TextureView));
            let group = context.bind("texelkit effects", &layout, resources);
            Ok(Some((layout, group)))
        })
    }

    fn view(&self, context: &Context, value: &TextureValue, filtered: bool) -> Result<wgpu::TextureView> {
        check_sampled_shape(context.is_gl(), &value.shape())?;
        match &value.0 {
            TextureSource::Image(image) => self.uploaded(context, image, filtered),
            TextureSource::Gpu { format, texture, .. } => {
                let stored = stored(&**texture)
                    .ok_or_else(|| Error::Usage("an effect's texture belongs to another device".into()))?;
                stored.check_device(context)?;
                stored.require(TextureUsages::TEXTURE_BINDING, "an effect's parameter")?;
                stored.whole_view(*format)
            }
        }
    }

    fn uploaded(&self, context: &Context, image: &Arc<Image>, filtered: bool) -> Result<wgpu::TextureView> {
        let mut uploads = lock(&self.uploads);
        uploads.retain(|upload| upload.image.strong_count() > 0);
        let is_this = |upload: &&Upload| upload.filtered == filtered && upload.image.as_ptr() == Arc::as_ptr(image);
        if let Some(upload) = uploads.iter().find(is_this) {
            return Ok(upload.view.clone());
        }
        // Unpacked by our rules, not the driver's. Only half floats can be filtered on every device.
        let format = match Domain::of(image.format().kind()) {
            Domain::Float if filtered => Format::R16G16B16A16_FLOAT,
            Domain::Float => Format::R32G32B32A32_FLOAT,
            Domain::Uint => Format::R32G32B32A32_UINT,
            Domain::Sint => Format::R32G32B32A32_SINT,
        };
        let usage = TextureUsages::TEXTURE_BINDING;
        let texture = create::new(context, "texelkit parameter", format, image.shape(), usage, Route::Portable.into())?;
        let unpacked = reference::convert(image, format, &Edit::default().with_rounding(Rounding::Nearest))?;
        upload::image(context, &texture, &unpacked, UPLOAD_PIECE)?;
        let view = texture.whole_view(format)?;
        uploads.push(Upload { image: Arc::downgrade(image), filtered, view: view.clone() });
        Ok(view)
    }
}
