//! Instructions on a block of texels. A [`Call`](crate::op::Call) brings its own body.

use fearless_simd::Level;

use super::{
    colour, paint,
    plane::{BLOCK, Plane, Planes},
};
use crate::op::{Domain, Instruction, planes::per_channel};

/// `start` is the first texel's position, and `stamp` what [`paint::stamp`] has made of the instruction.
#[inline(always)]
pub(super) fn apply(
    level: Level,
    instruction: &Instruction,
    domain: Domain,
    stamp: &[f32],
    start: [u32; 2],
    lanes: &mut Planes,
) {
    match instruction {
        Instruction::Call(call) => call.run(level, lanes),
        Instruction::Swizzle(pattern) => {
            let sources = [lanes[0], lanes[1], lanes[2], lanes[3], Plane::ZERO, Plane([domain.one(); BLOCK])];
            *lanes = pattern.map(|source| sources[source as usize]);
        }
        Instruction::Curves(pieces) => colour::curves(pieces, lanes),
        Instruction::Lut(lut) => colour::lut(lut, lanes),
        Instruction::Blend(step) => paint::blend(level, step, start, lanes),
        Instruction::Stroke(step) => paint::stroke(level, step, stamp, start, lanes),
        // `Program::with_measurements` has made a call of it.
        Instruction::Stretch(_) => {}
        // `check_runs_on_cpu` has refused it.
        #[cfg(feature = "effects")]
        Instruction::Effect(_) => {}
    }
}

/// Rust's casts round to nearest even, saturate, and take NaN to 0, as the rules do.
#[inline(always)]
pub(super) fn change_domain(from: Domain, to: Domain, lanes: &mut Planes) {
    match (from, to) {
        (Domain::Uint, Domain::Float) => per_channel!(lanes, 4, |_, x: u32| (x as f32).to_bits()),
        (Domain::Sint, Domain::Float) => per_channel!(lanes, 4, |_, x: u32| (x as i32 as f32).to_bits()),
        (Domain::Float, Domain::Uint) => per_channel!(lanes, 4, |_, x: u32| f32::from_bits(x).round_ties_even() as u32),
        (Domain::Float, Domain::Sint) => {
            per_channel!(lanes, 4, |_, x: u32| f32::from_bits(x).round_ties_even() as i32 as u32)
        }
        (Domain::Sint, Domain::Uint) => per_channel!(lanes, 4, |_, x: u32| (x as i32).max(0) as u32),
        (Domain::Uint, Domain::Sint) => per_channel!(lanes, 4, |_, x: u32| x.min(i32::MAX as u32)),
        _ => {}
    }
}
