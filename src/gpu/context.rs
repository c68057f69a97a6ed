//! The caller's device, with shorthand for making things on it.

use super::{command_list::CommandList, failure, gl_barrier::GlBarrier, wgpu};
use crate::{Error, Result};

#[derive(Debug)]
pub struct Context {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub downlevel: wgpu::DownlevelFlags,
    /// `TEXELKIT_AS_HARDWARE` makes it false, so that tests can run what hardware gets.
    pub is_software: bool,
    /// Whether wgpu loses the device over too many command buffers, as on Metal.
    pub limits_command_buffers: bool,
    /// Whether wgpu leaves out barriers between storage uses, as on DX12.
    pub omits_uav_barriers: bool,
    backend: wgpu::Backend,
    is_gl_es: bool,
    gl_barrier: GlBarrier,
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
        // Tests name a back end in the environment to see what its workarounds record.
        let posed = std::env::var("TEXELKIT_AS_BACKEND").unwrap_or_default();
        let acts_as = |backend: wgpu::Backend| info.backend == backend || posed == backend.to_str();
        Ok(Self {
            adapter: adapter.clone(),
            device: device.clone(),
            queue: queue.clone(),
            downlevel,
            is_software: info.device_type == wgpu::DeviceType::Cpu
                && std::env::var_os("TEXELKIT_AS_HARDWARE").is_none(),
            limits_command_buffers: acts_as(wgpu::Backend::Metal),
            omits_uav_barriers: acts_as(wgpu::Backend::Dx12),
            backend: info.backend,
            is_gl_es: info.backend == wgpu::Backend::Gl && info.driver_info.contains(" ES"),
            gl_barrier: failure::catching(device, || Ok(GlBarrier::new(device, info.backend)))?,
        })
    }

    pub fn is_gl(&self) -> bool {
        self.backend == wgpu::Backend::Gl
    }

    pub fn is_dx12(&self) -> bool {
        self.backend == wgpu::Backend::Dx12
    }

    pub fn is_gl_es(&self) -> bool {
        self.is_gl_es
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

    /// Makes what shaders have written so far visible to copies, where wgpu does not.
    pub fn barrier<'a>(&'a self, commands: &mut CommandList<'a>) {
        self.gl_barrier.add_to(commands);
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
