//! What the GPU's contenders are built from.

use anyhow::Result;
use texelkit::{
    gpu::{Gpu, Texture},
    wgpu,
};

use crate::measure::Contender;

pub struct Bench(pub Gpu);

/// A render pass over a whole texture, as one would write it without texelkit.
pub struct Draw {
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    target: wgpu::TextureView,
}

impl Bench {
    pub fn timed<'a>(&'a self, record: impl Fn(&mut wgpu::CommandEncoder) + 'a) -> Contender<'a> {
        Box::new(move || {
            let mut encoder = self.0.device().create_command_encoder(&Default::default());
            record(&mut encoder);
            self.0.queue().submit([encoder.finish()]);
            self.0.device().poll(wgpu::PollType::wait_indefinitely()).expect("the work ends");
        })
    }

    pub fn module(&self, source: String) -> wgpu::ShaderModule {
        self.0.device().create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        })
    }

    pub fn bind(&self, layout: &wgpu::BindGroupLayout, view: &wgpu::TextureView) -> wgpu::BindGroup {
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) }];
        self.0.device().create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    /// `source` has `fn shade(at: vec2f) -> vec4f`, which reads `image`, and may filter it with `smoothly`.
    pub fn draw(&self, source: &str, from: &Texture, to: &Texture) -> Result<Draw> {
        self.draw_with(source, from, None, to)
    }

    /// The same with a second texture, which `source` declares at binding 2.
    pub fn draw_with(&self, source: &str, from: &Texture, second: Option<&Texture>, to: &Texture) -> Result<Draw> {
        let (device, module) = (self.0.device(), &self.module(format!("{}{source}", include_str!("pass.wgsl"))));
        let targets: &[Option<wgpu::ColorTargetState>] = &[to.format().to_wgpu().map(Into::into)];
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets,
            }),
            multiview_mask: None,
            cache: None,
        });
        let linear = wgpu::FilterMode::Linear;
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        let (view, second) = (from.view()?, second.map(Texture::view).transpose()?);
        let resources = [wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(&sampler)];
        let used = (0..).zip(resources).take(1 + usize::from(source.contains("smoothly")));
        let used = used.chain(second.iter().map(|view| (2, wgpu::BindingResource::TextureView(view))));
        let entries: Vec<_> = used.map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        Ok(Draw { pipeline, group, target: to.view()? })
    }
}

impl Draw {
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        // Every texel is overwritten, so nothing is cleared.
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let target =
            wgpu::RenderPassColorAttachment { view: &self.target, depth_slice: None, resolve_target: None, ops };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, 0..1);
    }
}
