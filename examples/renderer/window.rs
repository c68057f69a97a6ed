//! The window, the mouse and the keys.

use std::{sync::Arc, time::Instant};

use anyhow::{Context, Result};
use glam::{Vec2, Vec3};
use texelkit::wgpu;
use winit::{
    application::ApplicationHandler,
    dpi::{LogicalSize, PhysicalSize},
    event::{MouseButton, WindowEvent},
    event_loop::{ActiveEventLoop, EventLoop},
    keyboard::Key,
    window::{Window, WindowId},
};

use crate::frame::{Renderer, rainbow};

pub fn run() -> Result<()> {
    let mut app: App = App { shown: None, result: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.result
}

struct App {
    shown: Option<Shown>,
    result: Result<()>,
}

struct Shown {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    blitter: wgpu::util::TextureBlitter,
    renderer: Renderer,
    start: Instant,
    /// In clip space.
    cursor: Vec2,
    pressed: bool,
    /// Where the stroke has got to.
    painted: Option<Vec3>,
}

impl Shown {
    fn open(events: &ActiveEventLoop) -> Result<Self> {
        let size = LogicalSize::new(800, 500);
        let window: Arc<Window> = events
            .create_window(
                Window::default_attributes().with_title("Drag: paint. Z: undo. Y: redo.").with_inner_size(size),
            )?
            .into();
        let plain = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(events.owned_display_handle()));
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..plain }.with_env());
        let surface = instance.create_surface(window.clone())?;
        let options: wgpu::RequestAdapterOptions<'_, '_> =
            wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;

        let PhysicalSize { width, height } = window.inner_size();
        let mut config = surface.get_default_config(&adapter, width, height).context("no surface format")?;
        config.format = surface
            .get_capabilities(&adapter)
            .formats
            .into_iter()
            .find(wgpu::TextureFormat::has_srgb_suffix)
            .context("no sRGB surface")?;
        surface.configure(&device, &config);
        let renderer = Renderer::new(&adapter, &device, &queue, width, height)?;
        println!("{} on the {:?} route", adapter.get_info().name, renderer.frame.route());
        let blitter = wgpu::util::TextureBlitter::new(&device, config.format);
        Ok(Self {
            window,
            surface,
            config,
            device,
            queue,
            blitter,
            renderer,
            start: Instant::now(),
            cursor: Vec2::ZERO,
            pressed: false,
            painted: None,
        })
    }

    fn handle(&mut self, event: WindowEvent) -> Result<()> {
        match event {
            WindowEvent::Resized(PhysicalSize { width: width @ 1.., height: height @ 1.. }) => {
                self.config.width = width;
                self.config.height = height;
                self.renderer.resize(width, height)?;
                self.surface.configure(&self.device, &self.config);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let share = Vec2::new(
                    position.x as f32 / self.config.width as f32,
                    position.y as f32 / self.config.height as f32,
                );
                self.cursor = (share * 2.0 - 1.0) * Vec2::new(1.0, -1.0);
            }
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => self.pressed = state.is_pressed(),
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                let mut encoder = self.device.create_command_encoder(&Default::default());
                match event.logical_key.as_ref() {
                    Key::Character("z" | "Z") => self.renderer.undo(&mut encoder)?,
                    Key::Character("y" | "Y") => self.renderer.redo(&mut encoder)?,
                    _ => {}
                }
                self.queue.submit([encoder.finish()]);
            }
            WindowEvent::RedrawRequested => self.redraw()?,
            _ => {}
        }
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        self.window.request_redraw();
        let (wgpu::CurrentSurfaceTexture::Success(target) | wgpu::CurrentSurfaceTexture::Suboptimal(target)) =
            self.surface.get_current_texture()
        else {
            self.surface.configure(&self.device, &self.config);
            return Ok(());
        };
        let seconds = self.start.elapsed().as_secs_f32();
        let pose = self.renderer.pose(seconds);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let under_cursor = pose.pick(self.cursor).filter(|_| self.pressed);
        if let Some(to) = under_cursor {
            let line = [self.painted.unwrap_or(to), to].map(|point| (point, rainbow(seconds * 2.0)));
            self.renderer.paint(&mut encoder, &line, self.painted.is_some())?;
        }
        self.painted = under_cursor;
        self.renderer.render(&mut encoder, &pose)?;
        self.blitter.copy(
            &self.device,
            &mut encoder,
            &self.renderer.frame_view,
            &target.texture.create_view(&Default::default()),
        );
        self.queue.submit([encoder.finish()]);
        self.queue.present(target);
        Ok(())
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.result = Shown::open(events).map(|shown| self.shown = Some(shown));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::CloseRequested {
            events.exit();
        } else if let (Some(shown), Ok(())) = (&mut self.shown, &self.result) {
            self.result = shown.handle(event);
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.result.is_err() {
            events.exit();
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.shown = None;
    }
}
