//! The caller's device, with shorthand for making things on it.

use super::{super::wgpu, failure};
use crate::{
    Error, Result,
    commands::{Driver, Workarounds},
};

#[derive(Debug)]
pub struct Context {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub downlevel: wgpu::DownlevelFlags,
    pub workarounds: Workarounds,
}

impl Context {
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let info = adapter.get_info();
        let downlevel = adapter.get_downlevel_capabilities().flags;
        if !downlevel.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS) {
            return Err(Error::Unsupported(format!("{} has no compute shaders", info.name)));
        }
        if device.limits().max_compute_workgroups_per_dimension == 0 {
            return Err(Error::Unsupported("the device was opened with limits that allow no compute shaders".into()));
        }
        let workarounds = Workarounds::of(&Driver {
            backend: info.backend.to_str(),
            name: &info.name,
            version: &info.driver_info,
            is_software: info.device_type == wgpu::DeviceType::Cpu,
        });
        Ok(Self { adapter: adapter.clone(), device: device.clone(), queue: queue.clone(), downlevel, workarounds })
    }

    /// WebGPU promises it, but some Metal devices lack it.
    pub fn has_read_write_storage(&self) -> bool {
        let features = self.adapter.get_texture_format_features(wgpu::TextureFormat::R32Uint);
        features.flags.contains(wgpu::TextureFormatFeatureFlags::STORAGE_READ_WRITE)
    }

    /// See [`failure::catching`].
    pub fn catching<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        failure::catching(&self.device, work)
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    pub fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A buffer for kernels to read, whose parts may be written while other threads submit.
    ///
    /// wgpu would zero the unwritten parts in the first submission that binds it, which can run after another thread's
    /// queued write to one of them. So it is all written now.
    pub fn zeroed_buffer(&self, label: &str, size: u64) -> wgpu::Buffer {
        use wgpu::BufferUsages as Usage;
        let buffer = self.buffer(label, size, Usage::STORAGE | Usage::UNIFORM | Usage::COPY_DST);
        self.queue.write_buffer(&buffer, 0, &vec![0; size as usize]);
        buffer
    }

    /// A layout of these bindings, numbered from 0.
    pub fn layout(
        &self,
        label: &str,
        visibility: wgpu::ShaderStages,
        bindings: impl IntoIterator<Item = wgpu::BindingType>,
    ) -> wgpu::BindGroupLayout {
        let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries: &entries })
    }

    pub fn module(&self, label: &str, text: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(text.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }

    /// The pipeline of the shader's `main`, with these groups.
    pub fn compute_pipeline(
        &self,
        label: &str,
        module: &wgpu::ShaderModule,
        groups: &[Option<&wgpu::BindGroupLayout>],
    ) -> wgpu::ComputePipeline {
        let device = &self.device;
        let label = Some(label);
        let used = groups.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &groups[..used], immediate_size: 0 };
        device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&layout)),
            module,
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        })
    }

    /// A bind group of these resources, numbered from 0.
    pub fn bind<'a>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout, entries: &entries })
    }
}

pub fn buffer_binding(ty: wgpu::BufferBindingType) -> wgpu::BindingType {
    wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }
}
