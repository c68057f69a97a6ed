//! Between straight and premultiplied colour.

use crate::op::{
    Lowering, Op, Primitive,
    parameters::parameters,
    planes::{Planes, per_texel},
    spelling::{Spelling, bare},
};

pub const PREMULTIPLY: Spelling =
    Spelling::new("premultiply", "x · alpha", &["premultiply"], |text| bare(text, Op::Premultiply));

pub fn premultiply() -> Lowering {
    Lowering::new(&[], [Premultiply {}.into()])
}

parameters! {
    struct Premultiply {}
}

impl Primitive for Premultiply {
    const FUNCTION: &'static str = "tki_premultiply";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |[r, g, b, a]| [r * a, g * a, b * a, a]);
    }
}

pub const UNPREMULTIPLY: Spelling =
    Spelling::new("unpremultiply", "x / alpha. Where alpha is 0, x stays", &["unpremultiply"], |text| {
        bare(text, Op::Unpremultiply)
    });

pub fn unpremultiply() -> Lowering {
    Lowering::new(&[], [Unpremultiply {}.into()])
}

parameters! {
    struct Unpremultiply {}
}

impl Primitive for Unpremultiply {
    const FUNCTION: &'static str = "tki_unpremultiply";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |[r, g, b, a]| {
            let divisor: f32 = if a.abs() < f32::MIN_POSITIVE { 1.0 } else { a };
            [r / divisor, g / divisor, b / divisor, a]
        });
    }
}
