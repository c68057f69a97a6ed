//! Limits the ringing of Mitchell and Lanczos. `tki_without_ringing` in `shaders/engine/filter.wgsl` has the same steps.

use fearless_simd::{Level, dispatch};

use super::{buffer::Texel, patch::Grid};
use crate::op::taps::{BRIGHT, LEAST_ALPHA, MOST_RINGING, SIGNED_PEAK};

/// Turns the filter's sums into its results, given the triangle filter's sums, the largest magnitudes and the nearest texels.
pub(super) fn limit(level: Level, sums: &mut Grid, [soft, peaks, own]: [&Grid; 3], is_weighted: bool) {
    let [width, height] = sums.size;
    dispatch!(level, _simd => for y in 0..height {
        let others = soft.row(y).iter().zip(peaks.row(y)).zip(own.row(y));
        for (texel, ((&soft, &peak), &own)) in sums.row_mut(y)[..width].iter_mut().zip(others) {
            *texel = if is_weighted { of_weighted(*texel, soft, peak, own) } else { of_bright(*texel, soft, peak) };
        }
    });
}

#[inline(always)]
fn of_weighted(sums: Texel, soft: Texel, peak: Texel, own: Texel) -> Texel {
    let solidity = 4.0 * sums[3] / peak[3].max(LEAST_ALPHA) - 2.0;
    let soft = unweighted(soft, own);
    let mut sharp = unweighted(sums, own);
    for channel in 0..3 {
        sharp[channel] = fade(soft[channel], sharp[channel], solidity);
    }
    of_bright(sharp, soft, unweighted(peak, own))
}

#[inline(always)]
fn of_bright(mut sharp: Texel, soft: Texel, peak: Texel) -> Texel {
    for ((value, soft), peak) in sharp.iter_mut().zip(soft).zip(peak) {
        let room = (soft.abs() * MOST_RINGING - (*value - soft).abs()).max(0.0);
        let limited = value.max(soft - room).min(soft + room);
        let brightness = if peak < SIGNED_PEAK { peak / BRIGHT - 1.0 } else { 0.0 };
        *value = if value.is_finite() { fade(*value, limited, brightness) } else { soft };
    }
    sharp
}

#[inline(always)]
fn unweighted([r, g, b, a]: Texel, own: Texel) -> Texel {
    if a > LEAST_ALPHA { [r / a, g / a, b / a, a] } else { [own[0], own[1], own[2], a] }
}

/// Exact at each end and beyond it, whatever the other is.
#[inline(always)]
fn fade(from: f32, to: f32, share: f32) -> f32 {
    match share {
        ..=0.0 => from,
        1.0.. => to,
        _ => from * (1.0 - share) + to * share,
    }
}
