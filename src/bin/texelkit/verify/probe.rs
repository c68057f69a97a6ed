//! Runs a WGSL function over many inputs, with nothing of the engine in between.

use anyhow::Result;
use texelkit::{Error, gpu::Gpu, wgpu};

/// A compiled `fn probe(v: vec4u) -> vec4u`.
pub struct Probe<'a> {
    gpu: &'a Gpu,
    pipeline: wgpu::ComputePipeline,
}

/// A whole shader around `source`, which declares `probe`. It maps its one buffer in place.
pub fn shader(source: &str) -> String {
    format!(
        "{source}
        @group(0) @binding(0) var<storage, read_write> probed: array<vec4u>;
        @compute @workgroup_size(64)
        fn main(@builtin(global_invocation_id) id: vec3u) {{
            if id.x < arrayLength(&probed) {{ probed[id.x] = probe(probed[id.x]); }}
        }}"
    )
}

impl<'a> Probe<'a> {
    pub fn new(gpu: &'a Gpu, source: &str) -> Result<Self> {
        let errors = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
        let source = wgpu::ShaderSource::Wgsl(shader(source).into());
        let pipeline = gpu.device().create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some("probe"),
            layout: None,
            module: &gpu.device().create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("probe"), source }),
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        });
        pollster::block_on(errors.pop()).map_or(Ok(Self { gpu, pipeline }), |error| Err(anyhow::anyhow!("{error}")))
    }

    pub fn run(&self, inputs: &[[u32; 4]]) -> Result<Vec<[u32; 4]>> {
        const MOST_AT_ONCE: usize = 1 << 20;
        let mut outputs: Vec<[u32; 4]> = Vec::with_capacity(inputs.len());
        inputs.chunks(MOST_AT_ONCE).try_for_each(|inputs| self.run_once(inputs, &mut outputs))?;
        Ok(outputs)
    }

    fn run_once(&self, inputs: &[[u32; 4]], outputs: &mut Vec<[u32; 4]>) -> Result<()> {
        use wgpu::BufferUsages as Usage;
        let device = self.gpu.device();
        let label: Option<&str> = Some("probe");
        let contents: &[u8] = bytemuck::cast_slice(inputs);
        let size = contents.len() as u64;
        let buffer = |usage: Usage| {
            let usage = usage | Usage::COPY_DST;
            device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
        };
        let values = buffer(Usage::STORAGE | Usage::COPY_SRC);
        let results = buffer(Usage::MAP_READ);
        self.gpu.queue().write_buffer(&values, 0, contents);
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: values.as_entire_binding() }];
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &entries,
        });

        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(inputs.len().div_ceil(64) as u32, 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&values, 0, &results, 0, None);
        let (sender, mapped) = std::sync::mpsc::channel();
        encoder.map_buffer_on_submit(&results, wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.wait()?;
        mapped.recv()?.map_err(|_| Error::Device("the device was lost".into()))?;
        outputs.extend(results.get_mapped_range(..)?.chunks_exact(16).map(bytemuck::pod_read_unaligned::<[u32; 4]>));
        Ok(())
    }
}
