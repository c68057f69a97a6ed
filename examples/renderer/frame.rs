//! The part that uses texelkit: painting into the sRGB texture, and grading the 10-bit frame, both in place.

use std::f32::consts::PI;

use glam::{Vec2, Vec3};
use texelkit::{
    Edit, Format, Image, MipAlpha, Op, Region, Result, Shape,
    effect::Effect,
    gpu::{Editor, Texture},
    wgpu::{self, TextureUsages},
};

use crate::globe::{Globe, Pose};

const ALBEDO: Shape = Shape::d2(1024, 512);
const BRUSH_RADIUS: f32 = 0.07;

pub struct Renderer {
    pub editor: Editor,
    queue: wgpu::Queue,
    globe: Globe,
    albedo: Texture,
    brush: Effect,
    grade: Edit,
    /// Whether the albedo's mips are older than its top.
    painted: bool,
    pub frame: Texture,
    pub frame_view: wgpu::TextureView,
}

impl Renderer {
    pub fn new(
        adapter: &wgpu::Adapter,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        width: u32,
        height: u32,
    ) -> Result<Self> {
        let editor = Editor::new(adapter, device, queue)?;
        let albedo = editor.create_texture(
            "albedo",
            Format::R8G8B8A8_UNORM_SRGB,
            ALBEDO.with_all_mips(),
            TextureUsages::TEXTURE_BINDING,
        )?;
        editor.write(&albedo, &checks(&albedo)?)?;
        let vignette = Effect::new("vignette.wgsl", include_str!("../effects/vignette.wgsl"))?;
        let frame = frame(&editor, width, height)?;
        Ok(Self {
            queue: queue.clone(),
            globe: Globe::new(device, &albedo.view()?, wgpu::TextureFormat::Rgb10a2Unorm),
            brush: Effect::new("brush.wgsl", include_str!("brush.wgsl"))?,
            grade: Edit::new([Op::Exposure(0.4), Op::Saturation(1.15), vignette.op()?]).with_dither(true),
            painted: true,
            frame_view: frame.view()?,
            editor,
            albedo,
            frame,
        })
    }

    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        self.frame = frame(&self.editor, width, height)?;
        self.frame_view = self.frame.view()?;
        Ok(())
    }

    pub fn pose(&self, seconds: f32) -> Pose {
        Pose::new(seconds, Vec2::new(self.frame.shape().width as f32, self.frame.shape().height as f32))
    }

    /// One dab of the brush. Many can share an encoder, each with its own numbers.
    pub fn dab(&mut self, encoder: &mut wgpu::CommandEncoder, centre: Vec3, paint: Vec3) -> Result<()> {
        self.brush.set("centre", centre.to_array())?;
        self.brush.set("paint", paint.to_array())?;
        self.brush.set("radius", BRUSH_RADIUS)?;
        let row = |angle: f32| (angle / PI).clamp(0.0, 1.0) * ALBEDO.height as f32;
        let latitude = centre.y.clamp(-1.0, 1.0).acos();
        let (top, bottom) = (row(latitude - BRUSH_RADIUS) as u32, row(latitude + BRUSH_RADIUS).ceil() as u32);
        let band = Region::ALL.mip(0).rect(0, top, ALBEDO.width, bottom - top);
        self.painted = true;
        self.editor.edit(encoder, &self.albedo, &Edit::new([self.brush.op()?]).in_region(band))
    }

    pub fn render(&mut self, encoder: &mut wgpu::CommandEncoder, pose: &Pose) -> Result<()> {
        if std::mem::take(&mut self.painted) {
            self.editor.generate_mips(encoder, &self.albedo, MipAlpha::Coverage)?;
        }
        self.globe.draw(&self.queue, encoder, &self.frame_view, pose);
        self.editor.edit(encoder, &self.frame, &self.grade)
    }
}

/// A colour that runs through the hues as `phase` grows.
pub fn rainbow(phase: f32) -> Vec3 {
    Vec3::new(0.0, 2.1, 4.2).map(|offset| (0.5 + 0.5 * (phase - offset).cos()).powi(2) * 0.9 + 0.02)
}

fn frame(editor: &Editor, width: u32, height: u32) -> Result<Texture> {
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    editor.create_texture("frame", Format::R10G10B10A2_UNORM, Shape::d2(width, height), usage)
}

fn checks(like: &Texture) -> Result<Image> {
    let mut image = Image::zeroed(like.format(), like.shape())?;
    for (texel, index) in image.data_mut().as_chunks_mut().0.iter_mut().zip(0..ALBEDO.width * ALBEDO.height) {
        let (column, row) = (index % ALBEDO.width * 24 / ALBEDO.width, index / ALBEDO.width * 12 / ALBEDO.height);
        *texel = if (column + row) % 2 == 0 { [232, 226, 212, 255] } else { [150, 164, 178, 255] };
    }
    Ok(image)
}
