//! Video, a row at a time. But for `avx2` these are plain loops, which the compiler vectorises for the dispatched instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod decode;
mod encode;

pub(super) use decode::decode;
pub(super) use encode::encode;

use crate::video::Mixer;

/// The pixels that a thread takes at a time.
const BAND: usize = 1 << 17;

/// A [`Mixer`] in 32 bits. From 8 bits to 8, `IS_PRECISE` is false, since the weights have no lower parts.
#[derive(Clone, Copy)]
struct Weights<const IS_PRECISE: bool> {
    high: [[i32; 3]; 3],
    low: [[i32; 3]; 3],
    /// What the offsets and the rounding add to each part's sum. A sum may wrap on its way.
    constants: [[i32; 3]; 2],
    shift: u32,
}

#[inline(always)]
fn dot(start: i32, [a, b, c]: [i32; 3], [x, y, z]: [i32; 3]) -> i32 {
    start.wrapping_add(a.wrapping_mul(x)).wrapping_add(b.wrapping_mul(y)).wrapping_add(c.wrapping_mul(z))
}

impl<const IS_PRECISE: bool> Weights<IS_PRECISE> {
    fn new(mixer: &Mixer) -> Self {
        let (high, low, shift) = mixer.parts();
        let away = mixer.from.map(|from| -from);
        let upper = [0, 1, 2].map(|row| dot((2 * mixer.to[row] + 1) << (shift - 1), high[row], away));
        Self { high, low, constants: [upper, low.map(|row| dot(0, row, away))], shift }
    }

    #[inline(always)]
    fn mix(&self, row: usize, sixteenths: [i32; 3]) -> u32 {
        let mut sum = dot(self.constants[0][row], self.high[row], sixteenths);
        if IS_PRECISE {
            sum += dot(self.constants[1][row], self.low[row], sixteenths) >> Mixer::LOW_BITS;
        }
        sum.clamp(0, (1 << 29) - 1) as u32 >> if IS_PRECISE { self.shift } else { 21 }
    }
}
