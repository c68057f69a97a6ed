//! Undoes what sampling leaves behind on wgpu's GL back end.
//!
//! GL has no views, so wgpu narrows a texture's own mip range to that of the view last sampled. A mip outside that
//! range, bound as storage, then reads as zeros and drops its stores. Binding a view of all mips widens it again, and
//! wgpu binds only for a dispatch, which can be empty.

use std::{collections::HashMap, sync::Mutex};

use super::{
    context::Context,
    script::{Script, compute_pass},
    stored::{Face, Stored},
    wgpu,
};
use crate::{Result, lock::lock, wgsl::access::Access};

const LABEL: &str = "texelkit all mips";

#[derive(Debug, Default)]
pub struct GlMips(Mutex<HashMap<Access, wgpu::ComputePipeline>>);

impl GlMips {
    /// Adds a pass after which each of the texture's mips can be bound as storage, if it needs one.
    pub fn open(
        &self,
        context: &Context,
        script: &mut Script<'_>,
        texture: &Stored,
        layout: impl FnOnce(Access) -> wgpu::BindGroupLayout,
    ) -> Result<()> {
        if !context.is_gl() || texture.shape.mips == 1 || !texture.has(wgpu::TextureUsages::TEXTURE_BINDING) {
            return Ok(());
        }
        let access = Access::Sampled(texture.binding_view(), texture.format);
        let layout = layout(access);
        let group =
            context.bind(LABEL, &layout, [wgpu::BindingResource::TextureView(&texture.mip_view(0, Face::Chain)?)]);
        let known = lock(&self.0).get(&access).cloned();
        let pipeline = known.map_or_else(|| context.catching(|| Ok(idle(&context.device, &layout))), Ok)?;
        lock(&self.0).insert(access, pipeline.clone());
        script.push_pass(move |encoder, timestamps| {
            let mut pass = compute_pass(encoder, timestamps);
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.dispatch_workgroups(0, 0, 0);
        });
        Ok(())
    }
}

fn idle(device: &wgpu::Device, group: &wgpu::BindGroupLayout) -> wgpu::ComputePipeline {
    let (label, source) = (Some(LABEL), wgpu::ShaderSource::Wgsl("@compute @workgroup_size(1) fn idle() {}".into()));
    let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(group)], immediate_size: 0 };
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&layout)),
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    })
}
