//! Strokes on the vase, as edits of its texture.

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParam,
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor, ToExtents},
    prelude::*,
    render::render_resource::{TextureDimension, TextureFormat},
};
use bevy_texelkit::{
    ImageEdits,
    texelkit::{Dab, Edit, MipAlpha, Op, Region, Shape, Stroke},
};

use crate::vase;

pub const GLAZE: Color = Color::srgb_u8(240, 236, 226);
pub const COBALT: Color = Color::srgb_u8(24, 52, 148);
pub const CORAL: Color = Color::srgb_u8(214, 68, 48);
pub const OCHRE: Color = Color::srgb_u8(232, 168, 48);
pub const JADE: Color = Color::srgb_u8(28, 128, 112);

pub const TEXELS: UVec2 = uvec2(2048, 1024);
const UNDO_BYTES: u64 = 64 << 20;
/// On the surface.
const SPACING: f32 = 0.005;

#[derive(Resource)]
pub struct Canvas {
    pub image: Handle<Image>,
    /// Those since the last stroke.
    dabs: Vec<Dab>,
}

impl Canvas {
    /// The texture has no data on the CPU: edits make all of it.
    pub fn new(images: &mut Assets<Image>, edits: &mut ImageEdits) -> Self {
        let format = TextureFormat::Rgba8UnormSrgb;
        let mut image =
            Image::new_uninit(TEXELS.to_extents(), TextureDimension::D2, format, RenderAssetUsages::RENDER_WORLD);
        image.texture_descriptor.mip_level_count = TEXELS.max_element().ilog2() + 1;
        image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
            address_mode_u: ImageAddressMode::Repeat,
            ..ImageSamplerDescriptor::linear()
        });
        let canvas = Self { image: images.add(image), dabs: Vec::new() };
        canvas.clear(edits);
        edits.keep_history(&canvas.image, UNDO_BYTES);
        canvas
    }

    fn clear(&self, edits: &mut ImageEdits) {
        edits.edit(&self.image, Edit::new([Op::Fill(GLAZE.to_linear().to_f32_array().map(f64::from))]));
    }
}

#[derive(SystemParam)]
pub struct Brush<'w> {
    canvas: ResMut<'w, Canvas>,
    edits: ResMut<'w, ImageEdits>,
}

impl Brush<'_> {
    pub fn clear(&mut self) {
        self.canvas.clear(&mut self.edits);
    }

    pub fn undo(&mut self) {
        self.edits.undo(&self.canvas.image);
        self.edits.generate_mips(&self.canvas.image, MipAlpha::Independent);
    }

    pub fn redo(&mut self) {
        self.edits.redo(&self.canvas.image);
        self.edits.generate_mips(&self.canvas.image, MipAlpha::Independent);
    }

    /// Adds a line between two places on the vase, the short way around, with a radius at each.
    pub fn line(&mut self, ink: Color, [start, end]: [Vec2; 2], radii: [f32; 2]) {
        let span = end - start - Vec2::X * (end.x - start.x).round();
        let count = ((span * vase::scale(start)).length() / SPACING).ceil().max(1.0);
        for along in (0..=count as u32).map(|step| step as f32 / count) {
            self.canvas.dabs.extend(touch(ink, start + span * along, radii[0] + (radii[1] - radii[0]) * along));
        }
    }

    /// Paints the lines so far as one stroke. With `goes_on`, it is undone with the one before.
    pub fn paint(&mut self, goes_on: bool) -> Result {
        let Canvas { image, dabs } = &mut *self.canvas;
        let edit = Edit::new([Op::Stroke(Stroke::new(dabs.drain(..)))]).in_region(Region::ALL.mip(0));
        let touched = edit.footprint(&Shape::d2(TEXELS.x, TEXELS.y))?;
        if goes_on {
            self.edits.amend(image, edit)
        } else {
            self.edits.edit(image, edit)
        }
        self.edits.generate_mips_in(image, MipAlpha::Independent, touched);
        Ok(())
    }
}

/// A disc on the vase is an ellipse in its texture, which a few circles fill. Those on the seam are on both sides.
fn touch(ink: Color, place: Vec2, radius: f32) -> impl Iterator<Item = Dab> {
    let (size, color) = (TEXELS.as_vec2(), ink.to_linear().to_f32_array());
    let axes = (radius / vase::scale(place) * size).min(size / 4.0);
    let (long, short) = (axes.max_element(), axes.min_element());
    let (flatness, along) = (1.0 - (short / long).powi(2), if axes.x > axes.y { Vec2::X } else { Vec2::Y });
    let circles = [-1.0, -0.7, -0.35, 0.0, 0.35, 0.7, 1.0]
        .map(|t: f32| (place * size + along * t * long * flatness, short * (1.0 - t * t * flatness).sqrt()));
    let copies = move |(centre, radius): (Vec2, f32)| {
        let shown = [-size.x, 0.0, size.x].into_iter().map(move |turn| centre.x + turn);
        shown
            .filter(move |x| (-radius..size.x + radius).contains(x))
            .map(move |x| Dab::new([x, centre.y], radius, color))
    };
    circles.into_iter().flat_map(copies)
}
