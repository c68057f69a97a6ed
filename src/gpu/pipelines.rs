//! Compiled kernels, and the layouts and tables that they share.

use std::{collections::HashMap, num::NonZeroUsize, sync::Mutex};

use lru::LruCache;
use wgpu::{BindGroupLayout, BindingType, BufferBindingType, BufferUsages};

use super::{Editor, catching, jobs::JOB_BYTES, lock};
use crate::{
    Kind, Result, srgb_tables,
    wgsl::{
        access::Access,
        kernel::{Kernel, SRGB_TABLE_WORDS, Tuning},
    },
};

/// Far more than a frame uses. Without a bound, each reload of an effect would leave a pipeline behind.
const MOST_KERNELS: NonZeroUsize = NonZeroUsize::new(128).unwrap();

#[derive(Debug)]
pub(super) struct Pipelines {
    pub job_layout: BindGroupLayout,
    /// `tki_curves` in `shaders/engine/quantise.wgsl`.
    pub curves: wgpu::Buffer,
    /// `tki_srgb_table` there.
    pub srgb_table: wgpu::Buffer,
    pub tuning: Tuning,
    access_layouts: Mutex<HashMap<Access, BindGroupLayout>>,
    compiled: Mutex<LruCache<Kernel, wgpu::ComputePipeline>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let job = |ty: BufferBindingType| BindingType::Buffer {
            ty,
            has_dynamic_offset: true,
            min_binding_size: JOB_BYTES.try_into().ok(),
        };
        let read_only: BufferBindingType = BufferBindingType::Storage { read_only: true };
        let tuning: Tuning = Tuning::for_adapter(&device.adapter_info().name);
        let table: BufferBindingType = if tuning.uniform_tables { BufferBindingType::Uniform } else { read_only };
        let bindings: [BindingType; 4] =
            [job(BufferBindingType::Uniform), job(table), buffer(read_only), buffer(table)];
        let create = |label: &str, words: usize| zeroed_buffer(device, queue, label, words as u64 * 4);
        let srgb_table: wgpu::Buffer = create("texelkit sRGB table", SRGB_TABLE_WORDS);
        queue.write_buffer(
            &srgb_table,
            0,
            bytemuck::cast_slice(&[&srgb_tables::curve(8).values[..], srgb_tables::buckets()].concat()),
        );
        Self {
            job_layout: layout(device, "texelkit job", bindings),
            curves: create("texelkit sRGB curves", 4 << 16),
            srgb_table,
            tuning,
            access_layouts: Mutex::default(),
            compiled: Mutex::new(LruCache::new(MOST_KERNELS)),
        }
    }

    fn write_curve(&self, queue: &wgpu::Queue, bits: u32) {
        let curve: &srgb_tables::Curve = srgb_tables::curve(bits);
        queue.write_buffer(&self.curves, (2 << bits) * 4, bytemuck::cast_slice(&curve.values));
        queue.write_buffer(&self.curves, (3 << bits) * 4, bytemuck::cast_slice(&curve.thresholds));
    }
}

/// A buffer for kernels to read, whose parts may be written while other threads submit.
///
/// wgpu would zero the unwritten parts in the first submission that binds it, which can run after another thread's
/// queued write to one of them. So it is all written now.
pub(super) fn zeroed_buffer(device: &wgpu::Device, queue: &wgpu::Queue, label: &str, size: u64) -> wgpu::Buffer {
    let usage = BufferUsages::STORAGE | BufferUsages::UNIFORM | BufferUsages::COPY_DST;
    let buffer =
        device.create_buffer(&wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false });
    queue.write_buffer(&buffer, 0, &vec![0; size as usize]);
    buffer
}

fn buffer(ty: BufferBindingType) -> BindingType {
    BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }
}

pub(super) fn layout(
    device: &wgpu::Device,
    label: &str,
    bindings: impl IntoIterator<Item = BindingType>,
) -> BindGroupLayout {
    let visibility: wgpu::ShaderStages = wgpu::ShaderStages::COMPUTE;
    let entry = |(binding, ty): (u32, BindingType)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<wgpu::BindGroupLayoutEntry> = (0..).zip(bindings).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries: &entries })
}

impl Editor {
    pub(super) fn access_layout(&self, access: Access) -> BindGroupLayout {
        let binding: BindingType = match access {
            Access::Buffer => buffer(BufferBindingType::Storage { read_only: false }),
            Access::Storage(view) => BindingType::StorageTexture {
                access: wgpu::StorageTextureAccess::ReadWrite,
                format: wgpu::TextureFormat::R32Uint,
                view_dimension: view.into(),
            },
            Access::Sampled(view) => BindingType::Texture {
                sample_type: wgpu::TextureSampleType::Float { filterable: false },
                view_dimension: view.into(),
                multisampled: false,
            },
        };
        let create = || layout(&self.device, "texelkit texels", [binding]);
        lock(&self.pipelines.access_layouts).entry(access).or_insert_with(create).clone()
    }

    /// The kernel's pipeline, compiled on first use. `effects` is the layout of group 3.
    pub(super) fn pipeline(&self, kernel: &Kernel, effects: Option<&BindGroupLayout>) -> Result<wgpu::ComputePipeline> {
        if let Some(pipeline) = lock(&self.pipelines.compiled).get(kernel) {
            return Ok(pipeline.clone());
        }
        let pipeline: wgpu::ComputePipeline = catching(&self.device, || Ok(self.compile(kernel, effects)))?;
        lock(&self.pipelines.compiled).put(kernel.clone(), pipeline.clone());
        Ok(pipeline)
    }

    fn compile(&self, kernel: &Kernel, effects: Option<&BindGroupLayout>) -> wgpu::ComputePipeline {
        for (_, field) in kernel.source.present().chain(kernel.target.present()) {
            if field.kind == Kind::Srgb {
                self.pipelines.write_curve(&self.queue, field.bits);
            }
        }
        let label: Option<&str> = Some("texelkit kernel");
        let target: BindGroupLayout = self.access_layout(kernel.to);
        let source: Option<BindGroupLayout> = kernel.from.map(|from| self.access_layout(from));
        let groups: [Option<&BindGroupLayout>; 4] =
            [Some(&self.pipelines.job_layout), Some(&target), source.as_ref(), effects];
        let used: usize = groups.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let layout: wgpu::PipelineLayout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &groups[..used],
            immediate_size: 0,
        });
        let source: wgpu::ShaderSource<'_> = wgpu::ShaderSource::Wgsl(kernel.text().into());
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&layout),
            module: &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        })
    }
}
