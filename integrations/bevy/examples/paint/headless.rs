//! The scene with its scripted strokes, drawn into an image.

use std::{
    sync::mpsc,
    time::{Duration, Instant},
};

use bevy::{
    camera::RenderTarget,
    prelude::*,
    render::{
        RenderApp, RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PipelineCache, PollType, TextureFormat},
        renderer::RenderDevice,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    window::ExitCondition,
    winit::WinitPlugin,
};
use bevy_texelkit::TexelkitPlugin;

use crate::{pattern, scene};

const PATIENCE: Duration = Duration::from_secs(300);

pub struct Studio {
    pub app: App,
    target: Handle<Image>,
}

impl Studio {
    pub fn new() -> Self {
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, TexelkitPlugin));

        let image = Image::new_target_texture(scene::SIZE.x, scene::SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
        let target = app.world_mut().add_asset(image);
        let render_target = RenderTarget::from(target.clone());
        let aim = move |mut camera: Single<&mut RenderTarget, With<Camera>>| **camera = render_target.clone();
        app.add_systems(Startup, (scene::spawn, aim, pattern::paint).chain());
        app.finish();
        app.cleanup();
        Self { app, target }
    }

    /// A frame with everything in it. Bevy leaves out what it has no pipeline for, and loads shaders in the background.
    pub fn frame(&mut self) -> Result<Image> {
        // The first frames find out which pipelines are needed.
        let mut frames_with_none_waiting = 0;
        self.run_until(|app| {
            let pipelines = app.sub_app(RenderApp).world().resource::<PipelineCache>();
            frames_with_none_waiting = pipelines.waiting_pipelines().next().map_or(frames_with_none_waiting + 1, |_| 0);
            (frames_with_none_waiting == 3).then_some(())
        })?;
        let (sender, frames) = mpsc::channel();
        let deliver = move |captured: On<ScreenshotCaptured>| drop(sender.send(captured.image.clone()));
        self.app.world_mut().spawn(Screenshot::image(self.target.clone())).observe(deliver);
        self.run_until(|_| frames.try_recv().ok())
    }

    fn run_until<T>(&mut self, mut outcome: impl FnMut(&App) -> Option<T>) -> Result<T> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE && self.app.should_exit().is_none() {
            self.app.update();
            self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely())?;
            if let Some(outcome) = outcome(&self.app) {
                return Ok(outcome);
            }
        }
        Err("the frame could not be drawn".into())
    }
}
