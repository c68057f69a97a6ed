//! Compiled kernels, and the layouts that bind their texels.

use std::{collections::HashMap, num::NonZeroUsize, sync::Mutex};

use lru::LruCache;

use super::{
    super::{
        device::context::{Context, buffer_binding},
        texture::{
            formats::{sample_type, to_wgpu},
            inner::view_dimension_of,
        },
        wgpu::{self, BindGroupLayout, BindingType},
    },
    compile_result::CompileResult,
};
use crate::{
    Format, Result,
    kernel::{
        Kernel,
        access::{Access, Mode, View},
    },
    lock::lock,
};

/// Far more than a frame uses. Without a bound, each reload of an effect would leave a pipeline behind.
const MOST_KERNELS: NonZeroUsize = NonZeroUsize::new(128).unwrap();

#[derive(Debug)]
pub struct PipelineCache {
    layouts: Mutex<HashMap<Access, BindGroupLayout>>,
    compiled: Mutex<LruCache<Kernel, (wgpu::ComputePipeline, CompileResult)>>,
}

impl PipelineCache {
    pub fn new() -> Self {
        Self { layouts: Mutex::default(), compiled: Mutex::new(LruCache::new(MOST_KERNELS)) }
    }

    /// The layout of the group through which a kernel reaches texels.
    pub fn layout(&self, context: &Context, access: Access) -> BindGroupLayout {
        let access = if access == Access::Tally { Access::Buffer } else { access };
        let create = || context.layout("texelkit texels", wgpu::ShaderStages::COMPUTE, binding_types(access));
        lock(&self.layouts).entry(access).or_insert_with(create).clone()
    }

    /// The kernel's pipeline. `job` and `effects` lay out groups 0 and 3, and `first_use` runs before compiling.
    ///
    /// No lock is held while it compiles, so other threads go on recording.
    pub fn pipeline(
        &self,
        context: &Context,
        kernel: &Kernel,
        (job, effects): (&BindGroupLayout, Option<&BindGroupLayout>),
        first_use: impl FnOnce(),
    ) -> Result<wgpu::ComputePipeline> {
        if let Some((pipeline, result)) = lock(&self.compiled).get(kernel) {
            return result.so_far(kernel).map(|()| pipeline.clone());
        }
        let label = kernel.label();
        let Kernel { from, to, .. } = kernel;
        log::debug!(target: "texelkit", "compiling \"{label}\", from {:?} to {to:?}", from.as_ref().unwrap_or(to));
        let (pipeline, result) = context.catching(|| {
            first_use();
            let target = self.layout(context, kernel.to);
            let source = kernel.from.map(|from| self.layout(context, from));
            let groups = [Some(job), Some(&target), source.as_ref(), effects];
            Ok(CompileResult::on(context, label, &kernel.text()?, |module| {
                context.compute_pipeline(label, module, &groups)
            }))
        })?;
        lock(&self.compiled).put(kernel.clone(), (pipeline.clone(), result));
        Ok(pipeline)
    }

    /// Waits until it is known of each kernel so far whether the device has accepted it.
    pub async fn settled(&self) {
        let results: Vec<CompileResult> = lock(&self.compiled).iter().map(|(_, (_, result))| result.clone()).collect();
        for result in results {
            result.known().await;
        }
    }
}

/// One, or one for each plane.
pub fn binding_types(access: Access) -> Vec<BindingType> {
    vec![match access {
        Access::Planes(planes) => {
            let sampled = |format: Format| binding_types(Access::Sampled(View::D2, format));
            return planes.formats.into_iter().flatten().flat_map(sampled).collect();
        }
        Access::Buffer | Access::Tally => buffer_binding(wgpu::BufferBindingType::Storage { read_only: false }),
        Access::Storage(view, format, mode) => BindingType::StorageTexture {
            access: match mode {
                Mode::Read => wgpu::StorageTextureAccess::ReadOnly,
                Mode::Write => wgpu::StorageTextureAccess::WriteOnly,
                Mode::ReadWrite => wgpu::StorageTextureAccess::ReadWrite,
            },
            format: to_wgpu(format).unwrap_or(wgpu::TextureFormat::R32Uint),
            view_dimension: view_dimension_of(view),
        },
        Access::Sampled(view, format) => BindingType::Texture {
            sample_type: sample_type(format, false),
            view_dimension: view_dimension_of(view),
            multisampled: false,
        },
    }]
}
