//! The part that uses texelkit: painting into the sRGB texture with undo, and grading the 10-bit frame, both in place.

use glam::{Vec2, Vec3};
use texelkit::{
    Edit, Format, Image, MipAlpha, Op, Region, Result, Shape, Stroke,
    effect::Effect,
    gpu::{Editor, History, Texture},
    wgpu::{self, TextureUsages},
};

use crate::{
    brush,
    globe::{Globe, Pose},
};

const ALBEDO: Shape = Shape::d2(1024, 512);
const UNDO_BYTES: u64 = 32 << 20;

pub struct Renderer {
    pub editor: Editor,
    queue: wgpu::Queue,
    globe: Globe,
    albedo: Texture,
    history: History,
    grade: Edit,
    /// The parts of the albedo's top that its mips do not show yet.
    changed: Vec<Region>,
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
            history: History::new(&albedo, UNDO_BYTES),
            grade: Edit::new([Op::Exposure(0.4), Op::Saturation(1.15), vignette.op()?]).with_dither(true),
            changed: vec![Region::ALL],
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

    /// Paints a line through these points of the globe, as one stroke. With `goes_on`, it is undone with the one before.
    pub fn paint(&mut self, encoder: &mut wgpu::CommandEncoder, line: &[(Vec3, Vec3)], goes_on: bool) -> Result<()> {
        let stroke = Stroke::new(brush::dabs(line, Vec2::new(ALBEDO.width as f32, ALBEDO.height as f32)));
        let edit = Edit::new([Op::Stroke(stroke)]).in_region(Region::ALL.mip(0));
        self.changed.push(edit.footprint(&self.albedo.shape())?);
        if goes_on {
            self.history.amend(&self.editor, encoder, &edit)
        } else {
            self.history.edit(&self.editor, encoder, &edit)
        }
    }

    pub fn undo(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.history.undo(&self.editor, encoder).map(|region| self.changed.extend(region))
    }

    pub fn redo(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.history.redo(&self.editor, encoder).map(|region| self.changed.extend(region))
    }

    pub fn render(&mut self, encoder: &mut wgpu::CommandEncoder, pose: &Pose) -> Result<()> {
        for region in self.changed.drain(..) {
            self.editor.generate_mips_in(encoder, &self.albedo, MipAlpha::Weighted, &region)?;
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
        let column = index % ALBEDO.width * 24 / ALBEDO.width;
        let row = index / ALBEDO.width * 12 / ALBEDO.height;
        *texel = if (column + row).is_multiple_of(2) { [232, 226, 212, 255] } else { [150, 164, 178, 255] };
    }
    Ok(image)
}
