//! Undoes what sampling leaves behind on wgpu's GL back end.
//!
//! GL has no views, so wgpu narrows a texture's own mip range to that of the view last sampled. A mip outside that
//! range, bound as storage, then reads as zeros and drops its stores. Binding a view of all mips widens it again, and
//! wgpu binds only for a dispatch, which can be empty.

use std::{collections::HashMap, sync::Mutex};

use super::{
    super::{
        device::context::Context,
        texture::inner::{TextureInner, ViewKind},
        wgpu,
    },
    pipeline_cache::PipelineCache,
};
use crate::{Result, kernel::access::Access, lock::lock};

pub const LABEL: &str = "texelkit all mips";
const IDLE: &str = "@compute @workgroup_size(1) fn main() {}";

#[derive(Debug, Default)]
pub struct GlMips(Mutex<HashMap<Access, wgpu::ComputePipeline>>);

impl GlMips {
    /// The pipeline and the group of a dispatch after which each of the texture's mips can be bound as storage.
    pub fn widen(
        &self,
        context: &Context,
        pipelines: &PipelineCache,
        texture: &TextureInner,
    ) -> Result<(wgpu::ComputePipeline, wgpu::BindGroup)> {
        let access = Access::Sampled(texture.info.view, texture.info.format);
        let layout = pipelines.layout(context, access);
        let group =
            context.bind(LABEL, &layout, [wgpu::BindingResource::TextureView(&texture.mip_view(0, ViewKind::Chain)?)]);
        let known = lock(&self.0).get(&access).cloned();
        let pipeline = known.map_or_else(
            || context.catching(|| Ok(context.compute_pipeline(LABEL, &context.module(LABEL, IDLE), &[Some(&layout)]))),
            Ok,
        )?;
        lock(&self.0).insert(access, pipeline.clone());
        Ok((pipeline, group))
    }
}
