//! A block of texels as the CPU path holds it, with each channel in an array of its own.
//!
//! The macros are plain loops, which the compiler vectorises for the instruction set of the function that they end up in.

/// The texels in a block: enough to spread the cost of choosing each loop, and few enough for the first-level cache.
pub(crate) const BLOCK: usize = 128;

/// The bits of floats, or integers.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Plane(pub [u32; BLOCK]);

pub(crate) type Planes = [Plane; 4];

impl Plane {
    pub const ZERO: Self = Self([0; BLOCK]);
}

/// A zero that the compiler cannot see, to exclusive-or with a result that may be the very value that it replaces. Otherwise
/// it stores under a mask, which takes AMD's processors several times as long as a whole loop's arithmetic.
#[inline(always)]
pub(crate) fn unseen_zero() -> u32 {
    std::hint::black_box(0)
}

/// Replaces each value `x` of the first `count` channels.
macro_rules! per_channel {
    ($planes:ident, $count:expr, |$channel:pat, $x:ident: f32| $value:expr) => {
        per_channel!($planes, $count, |$channel, bits: u32| {
            let $x = f32::from_bits(bits);
            f32::to_bits($value)
        })
    };
    ($planes:ident, $count:expr, |$channel:pat, $x:ident: u32| $value:expr) => {{
        let zero = $crate::op::planes::unseen_zero();
        for ($channel, plane) in $planes[..$count].iter_mut().enumerate() {
            for stored in &mut plane.0 {
                let $x = *stored;
                *stored = zero ^ $value;
            }
        }
    }};
}

/// Replaces each texel's four floats.
macro_rules! per_texel {
    ($planes:ident, |$rgba:pat_param| $value:expr) => {{
        let zero = $crate::op::planes::unseen_zero();
        let [red, green, blue, alpha] = $planes;
        for at in 0..$crate::op::planes::BLOCK {
            let $rgba: [f32; 4] = bytemuck::cast([red.0[at], green.0[at], blue.0[at], alpha.0[at]]);
            let [r, g, b, a] = bytemuck::cast::<[f32; 4], [u32; 4]>($value);
            [red.0[at], green.0[at], blue.0[at], alpha.0[at]] = [r ^ zero, g ^ zero, b ^ zero, a ^ zero];
        }
    }};
}

pub(crate) use {per_channel, per_texel};

/// Clamps by comparison, so that NaN passes through.
#[inline(always)]
pub(crate) fn limit(x: f32, low: f32, high: f32) -> f32 {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}
