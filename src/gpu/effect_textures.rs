//! The textures and samplers that effects declare: group 3 of their kernel.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, Weak};

use wgpu::{BindingResource, BindingType, TextureSampleType};

use super::{Editor, Route, Texture, catching, lock, pipelines::layout, texture::view_dimension};
use crate::{
    Edit, Error, Format, Image, Op, Result, Rounding, Shape,
    op::{
        BoundEffect, Domain, Plan,
        bound_effect::{Binding, TextureSource, TextureValue},
    },
    reference,
};

#[derive(Debug, Default)]
pub(super) struct Cache {
    uploads: Mutex<Vec<Upload>>,
    sampler: OnceLock<wgpu::Sampler>,
}

#[derive(Debug)]
struct Upload {
    image: Weak<Image>,
    filtered: bool,
    view: wgpu::TextureView,
}

fn effects<'a>(plan: &Plan<'a>) -> impl Iterator<Item = &'a BoundEffect> {
    plan.steps.iter().filter_map(|step| if let Op::Effect(effect) = step.op { Some(effect) } else { None })
}

/// A dispatch cannot sample a texture that it also binds as storage, and tiles would see each other's results.
pub(super) fn check_not_bound(plan: &Plan<'_>, edited: [&Texture; 2]) -> Result<()> {
    let is_edited = |value: &TextureValue| match &value.0 {
        TextureSource::Gpu(texture) => edited.iter().any(|edited| edited.as_wgpu() == texture.as_wgpu()),
        TextureSource::Image(_) => false,
    };
    match effects(plan).find(|effect| effect.textures.iter().any(is_edited)) {
        Some(effect) => {
            Err(Error::Usage(format!("{}: the edited texture cannot also be a parameter", effect.code.file)))
        }
        None => Ok(()),
    }
}

impl Editor {
    pub(super) fn bind_effect_textures(
        &self,
        plan: &Plan<'_>,
    ) -> Result<Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>> {
        let mut bindings: Vec<(BindingType, Option<wgpu::TextureView>)> = Vec::new();
        for effect in effects(plan) {
            let filtered: bool = effect.code.bindings.contains(&Binding::Sampler);
            // The code lists its textures first and its samplers after them.
            for value in &effect.textures {
                let sample_type: TextureSampleType = match Domain::of(value.format().kind()) {
                    Domain::Float => TextureSampleType::Float { filterable: filtered },
                    Domain::Uint => TextureSampleType::Uint,
                    Domain::Sint => TextureSampleType::Sint,
                };
                let view_dimension: wgpu::TextureViewDimension = view_dimension(&value.shape());
                let ty: BindingType = BindingType::Texture { sample_type, view_dimension, multisampled: false };
                bindings.push((ty, Some(self.parameter_view(value, filtered)?)));
            }
            let samplers: usize = effect.code.bindings.len() - effect.textures.len();
            bindings.extend(vec![(BindingType::Sampler(wgpu::SamplerBindingType::Filtering), None); samplers]);
        }
        if bindings.is_empty() {
            return Ok(None);
        }
        let sampler: &wgpu::Sampler = self.effect_textures.sampler.get_or_init(|| {
            self.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("texelkit effects"),
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                mipmap_filter: wgpu::MipmapFilterMode::Linear,
                ..Default::default()
            })
        });
        catching(&self.device, || {
            let layout: wgpu::BindGroupLayout =
                layout(&self.device, "texelkit effects", bindings.iter().map(|(ty, _)| *ty));
            let resources = bindings
                .iter()
                .map(|(_, view)| view.as_ref().map_or(BindingResource::Sampler(sampler), BindingResource::TextureView));
            let group: wgpu::BindGroup = self.bind("texelkit effects", &layout, resources);
            Ok(Some((layout, group)))
        })
    }

    fn parameter_view(&self, value: &TextureValue, filtered: bool) -> Result<wgpu::TextureView> {
        self.check_sampled_shape(&value.shape())?;
        let image: &Arc<Image> = match &value.0 {
            TextureSource::Image(image) => image,
            TextureSource::Gpu(texture) => {
                self.check_access(texture, false, false)?;
                texture.require(wgpu::TextureUsages::TEXTURE_BINDING, "an effect's parameter")?;
                return texture.view();
            }
        };
        let mut uploads: MutexGuard<'_, Vec<Upload>> = lock(&self.effect_textures.uploads);
        uploads.retain(|upload| upload.image.strong_count() > 0);
        let is_this = |upload: &&Upload| upload.filtered == filtered && upload.image.as_ptr() == Arc::as_ptr(image);
        if let Some(upload) = uploads.iter().find(is_this) {
            return Ok(upload.view.clone());
        }
        // Unpacked by our rules, not the driver's. Only half floats can be filtered on every device.
        let format: Format = match Domain::of(image.format().kind()) {
            Domain::Float if filtered => Format::R16G16B16A16_FLOAT,
            Domain::Float => Format::R32G32B32A32_FLOAT,
            Domain::Uint => Format::R32G32B32A32_UINT,
            Domain::Sint => Format::R32G32B32A32_SINT,
        };
        let shape: Shape = image.shape();
        let usage: wgpu::TextureUsages = wgpu::TextureUsages::TEXTURE_BINDING;
        let texture: Texture = self.create_on_route("texelkit parameter", format, shape, usage, Route::Portable)?;
        self.write(&texture, &reference::convert(image, format, &Edit::default().with_rounding(Rounding::Nearest))?)?;
        let view: wgpu::TextureView = texture.view()?;
        uploads.push(Upload { image: Arc::downgrade(image), filtered, view: view.clone() });
        Ok(view)
    }
}
