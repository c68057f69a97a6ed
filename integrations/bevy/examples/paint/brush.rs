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
    texelkit::{Edit, MipAlpha, Op, Region, effect::Effect},
};

use crate::vase;

pub const GLAZE: Color = Color::srgb_u8(240, 236, 226);
pub const COBALT: Color = Color::srgb_u8(24, 52, 148);
pub const CORAL: Color = Color::srgb_u8(214, 68, 48);
pub const OCHRE: Color = Color::srgb_u8(232, 168, 48);
pub const JADE: Color = Color::srgb_u8(28, 128, 112);

pub const TEXELS: UVec2 = uvec2(2048, 1024);
/// The surface counts as flat over this distance.
const LONGEST_DAB: f32 = 0.15;

#[derive(Resource)]
pub struct Canvas {
    pub image: Handle<Image>,
    dab: Effect,
}

impl Canvas {
    /// The texture has no data on the CPU: edits make all of it.
    pub fn new(images: &mut Assets<Image>, edits: &mut ImageEdits) -> Result<Self> {
        let format = TextureFormat::Rgba8UnormSrgb;
        let mut image =
            Image::new_uninit(TEXELS.to_extents(), TextureDimension::D2, format, RenderAssetUsages::RENDER_WORLD);
        image.texture_descriptor.mip_level_count = TEXELS.max_element().ilog2() + 1;
        image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
            address_mode_u: ImageAddressMode::Repeat,
            ..ImageSamplerDescriptor::linear()
        });
        let canvas = Self { image: images.add(image), dab: Effect::new("dab.wgsl", include_str!("dab.wgsl"))? };
        canvas.clear(edits);
        Ok(canvas)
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

    /// A line between two places on the vase, the short way around, with a radius at each.
    pub fn line(&mut self, ink: Color, [start, end]: [Vec2; 2], radii: [f32; 2]) -> Result {
        let span = end - start - Vec2::X * (end.x - start.x).round();
        let count = ((span * vase::scale(start)).length() / LONGEST_DAB).ceil().max(1.0);
        let radius = |dab: f32| radii[0] + (radii[1] - radii[0]) * dab / count;
        (0..count as u32).map(|dab| dab as f32).try_for_each(|dab| {
            self.dab(ink, start + span * dab / count, span / count, vec2(radius(dab), radius(dab + 1.0)))
        })
    }

    /// Carries the strokes so far into the smaller mips.
    pub fn lift(&mut self) {
        self.edits.generate_mips(&self.canvas.image, MipAlpha::Independent);
    }

    fn dab(&mut self, ink: Color, start: Vec2, span: Vec2, radii: Vec2) -> Result {
        let Canvas { image, dab } = &mut *self.canvas;
        let scale = vase::scale(start + span / 2.0);
        dab.set("ink", ink.to_linear().to_f32_array_no_alpha())?;
        for (name, value) in [("start", start), ("span", span), ("scale", scale), ("radii", radii)] {
            dab.set(name, value.to_array())?;
        }
        let (bounds, reach) = (Rect::from_corners(start, start + span), radii.max_element() / scale);
        for region in regions(bounds.min - reach, bounds.max + reach) {
            self.edits.edit(image, Edit::new([dab.op()?]).in_region(region));
        }
        Ok(())
    }
}

/// The texels between two texture coordinates: two rectangles, where they straddle the seam.
fn regions(min: Vec2, max: Vec2) -> impl Iterator<Item = Region> {
    (min.x.floor() as i32..=max.x.floor() as i32).map(move |turn| {
        let [min, max] =
            [min, max].map(|corner| (corner - Vec2::X * turn as f32).clamp(Vec2::ZERO, Vec2::ONE) * TEXELS.as_vec2());
        let (min, max) = (min.floor().as_uvec2(), max.ceil().as_uvec2());
        Region::ALL.mip(0).rect(min.x, min.y, max.x - min.x, max.y - min.y)
    })
}
