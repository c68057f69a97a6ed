//! Devices, editors and textures for the tests.

#![allow(dead_code, reason = "two test programs share it")]

use std::sync::LazyLock;

use texelkit::{Dimension, Format, Image, Shape};

use crate::api::{Editor, Gpu, Route, Texture, wgpu};

/// No adapter is a failure, and so is another than `tests/on` asked for, or a missing validation layer.
pub fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| {
        let gpu =
            Gpu::open().expect("the tests need a GPU, or the software driver that tests/install-drivers installs");
        let info = gpu.adapter().get_info();
        let name = format!("{:?} {}", info.backend, info.name);
        assert!(name.starts_with(&std::env::var("TEXELKIT_EXPECT_ADAPTER").unwrap_or_default()), "{name}");
        if std::env::var_os("WGPU_VALIDATION").is_some() && is_vulkan(&gpu) {
            assert!(std::fs::read_to_string("/proc/self/maps").unwrap().contains("libVkLayer_khronos_validation"));
        }
        assert_eq!(gpu.device().features() & wgpu::Features::all_native_mask(), wgpu::Features::empty());
        gpu
    });
    &GPU
}

/// For a test that needs a device of its own. On GL, two devices of one adapter share a context and disturb each other.
pub fn other_gpu() -> Gpu {
    gpu();
    Gpu::open().unwrap()
}

/// Another device. `None` if the adapter lacks the features.
pub fn with_features(required_features: wgpu::Features) -> Option<Gpu> {
    let adapter = other_gpu().adapter().clone();
    let descriptor = wgpu::DeviceDescriptor { required_features, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).ok()?;
    Some(Editor::new(&adapter, &device, &queue).unwrap().into())
}

pub fn is_vulkan(gpu: &Gpu) -> bool {
    gpu.adapter().get_info().backend == wgpu::Backend::Vulkan
}

pub fn is_gl(gpu: &Gpu) -> bool {
    gpu.adapter().get_info().backend == wgpu::Backend::Gl
}

pub fn is_dx12(gpu: &Gpu) -> bool {
    gpu.adapter().get_info().backend == wgpu::Backend::Dx12
}

/// Wine's Direct3D, vkd3d, lacks a few things that Windows has.
pub fn is_wine() -> bool {
    is_dx12(gpu()) && std::env::var_os("WINEPREFIX").is_some()
}

/// Whether a new 32-bit texture is on `Route::Alias`. Direct3D has no typeless family for two of the formats.
pub fn has_alias(gpu: &Gpu, format: Format) -> bool {
    let has_family = !matches!(format, Format::R11G11B10_FLOAT | Format::R9G9B9E5_SHAREDEXP);
    format == Format::R32_UINT || is_vulkan(gpu) || is_dx12(gpu) && has_family
}

pub fn encoder() -> wgpu::CommandEncoder {
    gpu().device().create_command_encoder(&Default::default())
}

pub fn compute_pipeline(device: &wgpu::Device, text: &str) -> wgpu::ComputePipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(text.into()),
    });
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    })
}

pub fn new_editor() -> Editor {
    Editor::new(gpu().adapter(), gpu().device(), gpu().queue()).unwrap()
}

/// One editor for each route. The small scratch buffer makes small textures take many tiles.
pub fn editors() -> [&'static Editor; 2] {
    static PORTABLE: LazyLock<Editor> =
        LazyLock::new(|| new_editor().with_route(Route::Portable).with_scratch_limit(0));
    [gpu().editor(), &PORTABLE]
}

pub fn upload(editor: &Editor, image: &Image) -> Texture {
    let texture =
        editor.create_texture("test", image.format(), image.shape(), wgpu::TextureUsages::TEXTURE_BINDING).unwrap();
    editor.write(&texture, image).unwrap();
    texture
}

/// Submits what `record` records, and returns the texture as it is then.
pub fn after(
    editor: &Editor,
    texture: &Texture,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>,
) -> Image {
    after_on(gpu(), editor, texture, record)
}

pub fn after_on(
    gpu: &Gpu,
    editor: &Editor,
    texture: &Texture,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>,
) -> Image {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    record(&mut encoder).unwrap();
    let readback = editor.read(&mut encoder, texture).unwrap();
    gpu.queue().submit([encoder.finish()]);
    readback.wait().unwrap()
}

pub fn gpu_edited(image: &Image, edit: &texelkit::Edit) -> Image {
    crate::common::cases::run(gpu(), image, edit).unwrap()
}

pub fn plain_texture(
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
    samples: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    let descriptor = describe(format, Shape::d2(width, height), usage);
    gpu().device().create_texture(&wgpu::TextureDescriptor { sample_count: samples, ..descriptor })
}

pub fn describe(
    format: wgpu::TextureFormat,
    shape: Shape,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    crate::descriptor! {
        label: None,
        size: wgpu::Extent3d { width: shape.width, height: shape.height, depth_or_array_layers: shape.layers },
        mip_level_count: shape.mips,
        sample_count: 1,
        dimension: match shape.dimension {
            Dimension::D1 => wgpu::TextureDimension::D1,
            Dimension::D3 => wgpu::TextureDimension::D3,
            _ => wgpu::TextureDimension::D2,
        },
        format: format,
        usage: usage,
        view_formats: &[],
    }
}

/// A device with every feature that opens a route or times a pass, as an engine's has.
pub fn featured() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| {
        use wgpu::Features as F;
        let formats = F::TEXTURE_FORMAT_16BIT_NORM
            | F::RG11B10UFLOAT_RENDERABLE
            | F::BGRA8UNORM_STORAGE
            | F::DEPTH32FLOAT_STENCIL8;
        let wanted = formats | F::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES | F::TIMESTAMP_QUERY;
        with_features(wanted & gpu().adapter().features()).unwrap()
    });
    &GPU
}
