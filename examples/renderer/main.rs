//! A turning globe that the mouse paints on: `cargo run --release -p renderer`.
//!
//! With `-- --headless OUT.png` it paints two scripted strokes, undoes the second, and saves one frame.
//! `frame.rs` has all the texelkit.

#![cfg_attr(not(feature = "window"), allow(dead_code))]

mod brush;
mod frame;
mod globe;
#[cfg(feature = "window")]
mod window;

use std::{ffi::OsString, path::Path};

use anyhow::{Result, bail};
use frame::{Renderer, rainbow};
use glam::{Vec2, Vec3};
use texelkit::{
    Edit, Format,
    gpu::Gpu,
    io::{self, Container, WriteOptions},
    wgpu,
};

fn main() -> Result<()> {
    match std::env::args_os().skip(1).collect::<Vec<OsString>>().as_slice() {
        #[cfg(feature = "window")]
        [] => window::run(),
        [flag, output] if flag == "--headless" => headless(output.as_ref()),
        _ => bail!("usage: renderer [--headless OUT.png]"),
    }
}

fn headless(output: &Path) -> Result<()> {
    let gpu = Gpu::open()?;
    let mut renderer = Renderer::new(gpu.adapter(), gpu.device(), gpu.queue(), 800, 500)?;
    let pose = renderer.pose(1.0);
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    let on_spiral = |step: f32| {
        Some((pose.pick(Vec2::from_angle(step * 15.0) * Vec2::new(0.43, 0.69) * step)?, rainbow(step * 8.0)))
    };
    let spiral: Vec<(Vec3, Vec3)> = (0..260).filter_map(|step| on_spiral((step as f32 / 260.0).sqrt())).collect();
    renderer.paint(&mut encoder, &spiral, false)?;
    renderer.paint(&mut encoder, &[spiral[0], (spiral[spiral.len() - 1].0, Vec3::ZERO)], false)?;
    renderer.undo(&mut encoder)?;
    renderer.render(&mut encoder, &pose)?;

    let picture = renderer.editor.create_texture(
        "picture",
        Format::R8G8B8A8_UNORM_SRGB,
        renderer.frame.shape(),
        wgpu::TextureUsages::empty(),
    )?;
    renderer.editor.convert(&mut encoder, &renderer.frame, &picture, &Edit::default())?;
    let readback = renderer.editor.read(&mut encoder, &picture)?;
    gpu.queue().submit([encoder.finish()]);
    let mut options = WriteOptions::default();
    options.replace = true;
    io::write(output, Container::from_path(output)?, &readback.wait()?, &options)?;
    println!("{}: {} on the {:?} route", output.display(), gpu.adapter().get_info().name, renderer.frame.route());
    Ok(())
}
