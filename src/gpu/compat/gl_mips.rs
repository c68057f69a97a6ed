//! Undoes what sampling leaves behind on wgpu's GL back end.
//!
//! GL has no views, so wgpu narrows a texture's own mip range to that of the view last sampled. A mip outside that
//! range, bound as storage, then reads as zeros and drops its stores. Binding a view of all mips widens it again, and
//! wgpu binds only for a dispatch, which can be empty.

use std::{collections::HashMap, sync::Mutex};

use super::super::{
    runtime::{
        command::{Command, Dispatch},
        command_list::CommandList,
        context::Context,
    },
    texture::stored::{Stored, ViewKind},
    wgpu,
};
use crate::{Result, lock::lock, wgsl::access::Access};

const LABEL: &str = "texelkit all mips";
const IDLE: &str = "@compute @workgroup_size(1) fn main() {}";

#[derive(Debug, Default)]
pub struct GlMips(Mutex<HashMap<Access, wgpu::ComputePipeline>>);

impl GlMips {
    /// Adds a dispatch after which each of the texture's mips can be bound as storage, if it needs one.
    pub fn open(
        &self,
        context: &Context,
        commands: &mut CommandList,
        texture: &Stored,
        layout: impl FnOnce(Access) -> wgpu::BindGroupLayout,
    ) -> Result<()> {
        if !context.workarounds.sampling_narrows_mips
            || texture.shape.mips == 1
            || !texture.has(wgpu::TextureUsages::TEXTURE_BINDING)
        {
            return Ok(());
        }
        let access = Access::Sampled(texture.binding_view(), texture.format);
        let layout = layout(access);
        let group =
            context.bind(LABEL, &layout, [wgpu::BindingResource::TextureView(&texture.mip_view(0, ViewKind::Chain)?)]);
        let known = lock(&self.0).get(&access).cloned();
        let pipeline = known.map_or_else(
            || context.catching(|| Ok(context.compute_pipeline(LABEL, &context.module(LABEL, IDLE), &[Some(&layout)]))),
            Ok,
        )?;
        lock(&self.0).insert(access, pipeline.clone());
        let groups = vec![(0, group, Vec::new())];
        commands.push(Command::Dispatch(Dispatch {
            label: LABEL,
            pipeline,
            groups,
            workgroups: [0; 3],
            leases: Vec::new(),
        }));
        Ok(())
    }
}
