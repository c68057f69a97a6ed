//! The pipelines that draw texels from the scratch buffer, one for each format that has needed one.

use std::{collections::HashMap, sync::Mutex};

use super::super::{
    device::context::{Context, buffer_binding},
    texture::formats::to_wgpu,
    wgpu::{self, BufferBindingType},
};
use crate::{
    Format, Result,
    kernel::{Tuning, drawing},
    lock::lock,
};

#[derive(Clone, Debug)]
pub struct Drawing {
    pub pipeline: wgpu::RenderPipeline,
    /// For a job and the scratch buffer.
    pub layout: wgpu::BindGroupLayout,
}

#[derive(Debug, Default)]
pub struct Drawings(Mutex<HashMap<Format, Drawing>>);

impl Drawings {
    pub fn get(&self, context: &Context, format: Format, tuning: Tuning) -> Result<Drawing> {
        if let Some(drawing) = lock(&self.0).get(&format) {
            return Ok(drawing.clone());
        }
        let drawing = context.catching(|| Ok(compile(context, format, &drawing(format, tuning)?)))?;
        Ok(lock(&self.0).entry(format).or_insert(drawing).clone())
    }
}

fn compile(context: &Context, format: Format, text: &str) -> Drawing {
    const LABEL: &str = "texelkit drawing";
    let device = &context.device;
    let label = Some(LABEL);
    let bindings = [BufferBindingType::Uniform, BufferBindingType::Storage { read_only: true }].map(buffer_binding);
    let layout = context.layout(LABEL, wgpu::ShaderStages::FRAGMENT, bindings);
    let groups = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(&layout)], immediate_size: 0 };
    let module = &context.module(LABEL, text);
    let targets = &[to_wgpu(format).map(Into::into)];
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&groups)),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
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
    Drawing { pipeline, layout }
}
