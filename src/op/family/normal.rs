//! Normal maps.

use super::channel::{Affine, NO_OFFSET};
use crate::op::{
    Lowering, Op, Primitive, StepContext,
    parameters::parameters,
    planes::{Planes, per_texel},
    spelling::{Spelling, bare},
};

pub const BIAS: Spelling = Spelling::new("bias", "−1..1 to 0..1", &["bias"], |text| bare(text, Op::Bias));

pub fn bias() -> Lowering {
    Lowering::new(&[], [Affine::of_rgb(0.5, 0.5)])
}

pub const UNBIAS: Spelling = Spelling::new("unbias", "0..1 to −1..1", &["unbias"], |text| bare(text, Op::Unbias));

pub fn unbias() -> Lowering {
    Lowering::new(&[], [Affine::of_rgb(2.0, -1.0)])
}

pub const INVERT_Y: Spelling =
    Spelling::new("invert-y", "mirrors a normal's y", &["invert-y"], |text| bare(text, Op::InvertY));

pub fn invert_y(context: StepContext) -> Lowering {
    let offsets = [NO_OFFSET, if context.biased { 1.0 } else { NO_OFFSET }, NO_OFFSET, NO_OFFSET];
    Lowering::new(&[], [Affine::of_rgba([1.0, -1.0, 1.0, 1.0], offsets)]).writing([false, true, false, false])
}

pub const NORMALIZE: Spelling =
    Spelling::new("normalize", "scales a normal to length 1", &["normalize"], |text| bare(text, Op::Normalize));

pub fn normalize(context: StepContext) -> Lowering {
    Lowering::new(&[], [Normalize { encoding: NormalEncoding::at(context) }.into()])
}

pub const RECONSTRUCT_Z: Spelling =
    Spelling::new("reconstruct-z", "a unit normal's z from its x and y", &["reconstruct-z"], |text| {
        bare(text, Op::ReconstructZ)
    });

pub fn reconstruct_z(context: StepContext) -> Lowering {
    Lowering::new(&[], [ReconstructZ { encoding: NormalEncoding::at(context) }.into()])
        .writing([false, false, true, false])
}

parameters! {
    /// Each is a scale and an offset.
    struct NormalEncoding { to_signed: [f32; 2], to_stored: [f32; 2] }

    struct Normalize { encoding: NormalEncoding }

    struct ReconstructZ { encoding: NormalEncoding }
}

impl NormalEncoding {
    fn at(context: StepContext) -> Self {
        match context.biased {
            true => Self { to_signed: [2.0, -1.0], to_stored: [0.5, 0.5] },
            false => Self { to_signed: [1.0, NO_OFFSET as f32], to_stored: [1.0, NO_OFFSET as f32] },
        }
    }

    #[inline(always)]
    fn signed(&self, stored: f32) -> f32 {
        stored * self.to_signed[0] + self.to_signed[1]
    }

    #[inline(always)]
    fn stored(&self, signed: f32) -> f32 {
        signed * self.to_stored[0] + self.to_stored[1]
    }
}

impl Primitive for Normalize {
    const FUNCTION: &'static str = "tki_normalize";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        let encoding = self.encoding;
        per_texel!(planes, |[r, g, b, a]| {
            let [x, y, z] = [encoding.signed(r), encoding.signed(g), encoding.signed(b)];
            let squared = x * x + y * y + z * z;
            let length = squared.sqrt();
            let unit = [encoding.stored(x / length), encoding.stored(y / length), encoding.stored(z / length), a];
            if squared >= f32::MIN_POSITIVE { unit } else { [r, g, b, a] }
        });
    }
}

impl Primitive for ReconstructZ {
    const FUNCTION: &'static str = "tki_reconstruct_z";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        let encoding = self.encoding;
        per_texel!(planes, |[r, g, _, a]| {
            let [x, y] = [encoding.signed(r), encoding.signed(g)];
            [r, g, encoding.stored((1.0 - (x * x + y * y)).max(0.0).sqrt()), a]
        });
    }
}
