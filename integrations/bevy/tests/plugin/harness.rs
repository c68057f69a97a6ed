//! An app that a test steps frame by frame.

use std::time::{Duration, Instant};

use bevy::{
    app::PluginGroupBuilder,
    asset::RenderAssetUsages,
    camera::RenderTarget,
    image::ToExtents,
    log::LogPlugin,
    pbr::PbrPlugin,
    prelude::*,
    render::{
        RenderApp, RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_asset::RenderAssets,
        render_resource::{PipelineCache, PollType, TextureDimension, TextureFormat},
        renderer::{RenderAdapter, RenderDevice, RenderQueue},
        texture::GpuImage,
        view::{DebandDither, Tonemapping},
    },
    window::ExitCondition,
    winit::WinitPlugin,
};
use bevy_texelkit::{
    ImageEdits, TexelkitPlugin,
    texelkit::{self, Edit, Op, gpu30::Editor},
};

use crate::log;

pub const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");
pub const SIDE: u32 = 8;
const PATIENCE: Duration = Duration::from_secs(120);

/// Without PBR, whose shaders take most of a test's time.
pub fn plugins() -> PluginGroupBuilder {
    log::record();
    DefaultPlugins
        .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .set(AssetPlugin { file_path: FOLDER.into(), ..default() })
        .disable::<LogPlugin>()
        .disable::<PbrPlugin>()
        .disable::<WinitPlugin>()
        .disable::<PipelinedRenderingPlugin>()
        .add(TexelkitPlugin)
}

/// Its four channels all hold `code`.
pub fn filled(code: u8) -> Image {
    let size = UVec2::splat(SIDE).to_extents();
    Image::new_fill(size, TextureDimension::D2, &[code; 4], TextureFormat::Rgba8Unorm, RenderAssetUsages::default())
}

/// Opaque, and with another colour in each texel.
pub fn motley(format: TextureFormat) -> Image {
    let data = (0..SIDE * SIDE).flat_map(|at| [at * 4, 255 - at * 3, at * 37, 255]).map(|code| code as u8).collect();
    Image::new(UVec2::splat(SIDE).to_extents(), TextureDimension::D2, data, format, RenderAssetUsages::default())
}

pub fn add(codes: u8) -> Edit {
    Edit::new([Op::Add([f64::from(codes) / 255.0; 4])])
}

pub fn double() -> Edit {
    Edit::new([Op::Multiply([2.0; 4])])
}

/// What makes a camera write its colours to `target` as they are.
pub fn plain_view(target: &Handle<Image>) -> impl Bundle {
    (RenderTarget::from(target.clone()), Tonemapping::None, DebandDither::Disabled)
}

#[derive(Deref, DerefMut)]
pub struct Harness(App);

impl Harness {
    pub fn new() -> Self {
        Self::with(plugins())
    }

    pub fn with<Marker>(plugins: impl bevy::app::Plugins<Marker>) -> Self {
        let mut app = App::new();
        app.add_plugins(plugins);
        app.finish();
        app.cleanup();
        Self(app)
    }

    pub fn add(&mut self, image: Image) -> Handle<Image> {
        self.world_mut().add_asset(image)
    }

    pub fn add_target(&mut self, format: TextureFormat) -> Handle<Image> {
        self.add(Image::new_target_texture(SIDE, SIDE, format, None))
    }

    pub fn images(&mut self) -> Mut<'_, Assets<Image>> {
        self.world_mut().resource_mut()
    }

    pub fn edits(&mut self) -> Mut<'_, ImageEdits> {
        self.world_mut().resource_mut()
    }

    pub fn render_world(&self) -> &World {
        self.sub_app(RenderApp).world()
    }

    pub fn frames(&mut self, count: u32) {
        for _ in 0..count {
            self.update();
            assert_eq!(self.should_exit(), None, "Bevy met a rendering error");
            if let Some(device) = self.world().get_resource::<RenderDevice>() {
                device.poll(PollType::wait_indefinitely()).unwrap();
            }
        }
    }

    #[track_caller]
    pub fn run_until(&mut self, mut is_done: impl FnMut(&Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(start.elapsed() < PATIENCE, "it never happened");
            self.frames(1);
        }
    }

    /// Bevy loads shaders in the background, and takes a few frames to find out which pipelines it needs.
    pub fn run_until_drawn(&mut self) {
        let mut frames_with_none_waiting = 0;
        self.run_until(|app| {
            let waiting = app.render_world().resource::<PipelineCache>().waiting_pipelines().next();
            frames_with_none_waiting = waiting.map_or(frames_with_none_waiting + 1, |_| 0);
            frames_with_none_waiting > 3
        });
    }

    pub fn on_gpu(&self, image: &Handle<Image>) -> Option<&GpuImage> {
        self.render_world().resource::<RenderAssets<GpuImage>>().get(image)
    }

    pub fn editor(&self) -> Editor {
        let world = self.render_world();
        let device = world.resource::<RenderDevice>().wgpu_device();
        Editor::new(world.resource::<RenderAdapter>(), device, world.resource::<RenderQueue>()).unwrap()
    }

    pub fn read(&self, image: &Handle<Image>) -> texelkit::Image {
        let world = self.render_world();
        let (device, queue) = (world.resource::<RenderDevice>().wgpu_device(), world.resource::<RenderQueue>());
        let editor = self.editor();
        let texture = editor.wrap(&self.on_gpu(image).expect("the image is on the GPU").texture).unwrap();
        let mut encoder = device.create_command_encoder(&default());
        let readback = editor.read(&mut encoder, &texture).unwrap();
        queue.submit([encoder.finish()]);
        readback.wait().unwrap()
    }

    #[track_caller]
    pub fn assert_filled(&self, image: &Handle<Image>, code: u8) {
        assert_eq!(self.read(image).data(), [code; (SIDE * SIDE * 4) as usize]);
    }
}
