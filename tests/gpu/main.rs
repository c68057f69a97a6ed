//! The GPU against the reference, on whichever adapter the environment selects. `tests/run` selects each driver in turn.

mod calls;
#[path = "../common/mod.rs"]
mod common;
mod effects;
mod faces;
#[cfg(target_os = "linux")]
mod faults;
mod images;
mod library;
mod manners;
#[path = "../../src/bin/texelkit/verify/probe.rs"]
mod probe;
mod shapes;
mod threads;

use std::sync::LazyLock;

use texelkit::{
    Image,
    gpu::{Editor, Gpu, Route, Texture},
    wgpu,
};

/// No adapter is a failure, and so is another than `tests/run` asked for, or a missing validation layer.
fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| {
        let gpu = Gpu::open().expect("tests/run installs software drivers");
        let info = gpu.adapter().get_info();
        let name = format!("{:?} {}", info.backend, info.name);
        assert!(name.starts_with(&std::env::var("TEXELKIT_EXPECT_ADAPTER").unwrap_or_default()), "{name}");
        if std::env::var_os("WGPU_VALIDATION").is_some() && is_vulkan(&gpu) {
            assert!(std::fs::read_to_string("/proc/self/maps").unwrap().contains("libVkLayer_khronos_validation"));
        }
        assert_eq!((gpu.device().features() & wgpu::Features::all_native_mask()), wgpu::Features::empty());
        gpu
    });
    &GPU
}

/// For a test that needs a device of its own. On GL, two devices of one adapter share a context and disturb each other.
fn other_gpu() -> Gpu {
    gpu();
    Gpu::open().unwrap()
}

fn is_vulkan(gpu: &Gpu) -> bool {
    gpu.adapter().get_info().backend == wgpu::Backend::Vulkan
}

fn new_editor() -> Editor {
    Editor::new(gpu().adapter(), gpu().device(), gpu().queue()).unwrap()
}

/// One editor for each route. The small scratch buffer makes small textures take many tiles.
fn editors() -> [&'static Editor; 2] {
    static PORTABLE: LazyLock<Editor> =
        LazyLock::new(|| new_editor().with_route(Route::Portable).with_scratch_limit(0));
    [gpu().editor(), &PORTABLE]
}

fn upload(editor: &Editor, image: &Image) -> Texture {
    let texture =
        editor.create_texture("test", image.format(), image.shape(), wgpu::TextureUsages::TEXTURE_BINDING).unwrap();
    editor.write(&texture, image).unwrap();
    texture
}

/// Submits what `record` records, and returns the texture as it is then.
fn after(
    editor: &Editor,
    texture: &Texture,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>,
) -> Image {
    after_on(gpu().device(), editor, texture, record)
}

fn after_on(
    device: &wgpu::Device,
    editor: &Editor,
    texture: &Texture,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>,
) -> Image {
    let mut encoder = device.create_command_encoder(&Default::default());
    record(&mut encoder).unwrap();
    let readback = editor.read(&mut encoder, texture).unwrap();
    device.queue().submit([encoder.finish()]);
    readback.wait().unwrap()
}

fn gpu_edited(image: &Image, edit: &texelkit::Edit) -> Image {
    let mut image = image.clone();
    gpu().edit(&mut image, edit).unwrap();
    image
}

fn plain_texture(
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
    samples: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    gpu().device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}
