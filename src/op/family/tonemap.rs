//! From high dynamic range to a display's.

use crate::op::{
    Lowering, Op, Primitive, Tonemap,
    parameters::parameters,
    planes::{Planes, limit, per_channel},
    spelling::Spelling,
};

pub const TONEMAP: Spelling = Spelling::new(
    "tonemap=reinhard|aces",
    "x / (1 + x), or Narkowicz's fit to ACES",
    &["tonemap=reinhard", "tonemap=aces"],
    |text| match text {
        "reinhard" => Some(Op::Tonemap(Tonemap::Reinhard)),
        "aces" => Some(Op::Tonemap(Tonemap::Aces)),
        _ => None,
    },
);

pub fn tonemap(curve: Tonemap) -> Lowering {
    let instruction = match curve {
        Tonemap::Reinhard => Reinhard {}.into(),
        Tonemap::Aces => Aces {}.into(),
    };
    Lowering::new(&[], [instruction])
}

parameters! {
    struct Reinhard {}
    struct Aces {}
}

impl Primitive for Reinhard {
    const FUNCTION: &'static str = "tki_reinhard";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: f32| {
            let x = limit(x, 0.0, 1e9);
            x / (1.0 + x)
        });
    }
}

impl Primitive for Aces {
    const FUNCTION: &'static str = "tki_aces";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: f32| {
            let x = limit(x, 0.0, 1e9);
            limit(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 0.0, 1.0)
        });
    }
}
