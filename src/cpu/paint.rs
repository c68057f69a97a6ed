//! Blends and strokes on a block of texels in one row. `shaders/engine/paint.wgsl` has the same steps.
//!
//! These are plain loops over a few lanes, which the compiler vectorises for the dispatched instruction set.

use fearless_simd::{Level, dispatch};

use super::{
    decode::unpack_block,
    plane::{BLOCK, Plane, Planes, unseen_zero},
};
use crate::{
    Alpha, BlendMode, Image, TextureValue,
    op::{
        BlendSampling, BlendStep, Compositing, GLOW, Instruction, StrokeStep,
        dab_grid::{DabGrid, PlacedDab, SMALLEST_SHIFT},
    },
};

const LANES: usize = 1 << SMALLEST_SHIFT;

type Values = [f32; LANES];

/// Sets each lane of a result.
macro_rules! lanes {
    (|$at:ident| $value:expr) => {{
        let mut result: Values = [0.0; LANES];
        for ($at, lane) in result.iter_mut().enumerate() {
            *lane = $value;
        }
        result
    }};
}

/// NaN counts as 0.
#[inline(always)]
fn share(x: f32) -> f32 {
    if x > 0.0 { x.min(1.0) } else { 0.0 }
}

/// `floors` are 1 for a channel that does not count.
#[inline(always)]
fn coverage(planes: &Planes, at: usize, [red, alpha]: [f32; 2]) -> f32 {
    let floored = |plane: &Plane, floor: f32| share(f32::from_bits(plane.0[at])).max(floor);
    floored(&planes[0], red) * floored(&planes[3], alpha)
}

/// A stamp's coverage with a border of zeros, or nothing for any other instruction.
pub(super) fn stamp(level: Level, instruction: &Instruction) -> Vec<f32> {
    let Instruction::Stroke(StrokeStep { stamp: Some(stamp), floors, .. }) = instruction else { return Vec::new() };
    let [width, height] = stamp.size();
    let mut values = Vec::new();
    for y in -1..=i64::from(height) {
        for left in (-1..=i64::from(width)).step_by(BLOCK) {
            let columns: [i64; BLOCK] = std::array::from_fn(|at| left + at as i64);
            let (planes, inside) = picked(level, stamp, &columns, y);
            let used = columns.iter().take_while(|&&x| x <= width.into()).count();
            values.extend((0..used).map(|at| coverage(&planes, at, *floors) * inside[at]));
        }
    }
    values
}

/// The values of these columns in a row of a picture, and 1 for each that is inside it.
fn picked(level: Level, picture: &TextureValue, columns: &[i64; BLOCK], y: i64) -> (Planes, [f32; BLOCK]) {
    let shape = picture.shape();
    let size = picture.format().bytes();
    let mut bytes = [0; BLOCK * 16];
    let mut inside = [0.0; BLOCK];
    let row = |image: &Image| image.row_range(0, [0, y as u32, 0], shape.width);
    if let Some(row) =
        picture.image().filter(|_| (0..shape.height.into()).contains(&y)).map(|image| &image.data()[row(image)])
    {
        if columns[0] >= 0
            && columns[BLOCK - 1] < shape.width.into()
            && columns.array_windows().all(|[a, b]| a + 1 == *b)
        {
            bytes[..BLOCK * size].copy_from_slice(&row[columns[0] as usize * size..][..BLOCK * size]);
            inside.fill(1.0);
        } else {
            for (at, &x) in columns.iter().enumerate().filter(|(_, x)| (0..shape.width.into()).contains(*x)) {
                bytes[at * size..][..size].copy_from_slice(&row[x as usize * size..][..size]);
                inside[at] = 1.0;
            }
        }
    }
    (unpack_block(level, &picture.format().layout(), &bytes), inside)
}

/// `start` is the first texel's position.
#[inline(never)]
pub(super) fn blend(level: Level, step: &BlendStep, start: [u32; 2], lanes: &mut Planes) {
    dispatch!(level, _simd => blend_block(level, step, start, lanes));
}

#[inline(never)]
pub(super) fn stroke(level: Level, step: &StrokeStep, stamp: &[f32], start: [u32; 2], lanes: &mut Planes) {
    dispatch!(level, _simd => stroke_block(step.compositing, &step.grid, (stamp, step.stamp_size()), start, lanes));
}

#[inline(always)]
fn chunk(planes: &mut Planes, index: usize) -> [&mut Values; 4] {
    planes.each_mut().map(|plane| &mut bytemuck::cast_slice_mut::<u32, Values>(&mut plane.0)[index])
}

#[inline(always)]
fn blend_block(level: Level, step: &BlendStep, start: [u32; 2], lanes: &mut Planes) {
    let blend = &step.blend;
    let BlendSampling { base, stride, samples, floors, opacity, .. } = step.sampling;
    let in_picture = |axis: usize, position: u32, sample: u32| {
        let in_base = u64::from(position) * u64::from(stride) + u64::from((2 * sample + 1) * (stride / samples) / 2);
        in_base.min((base[axis] - 1).into()) as i64 - i64::from(blend.position[axis])
    };
    let mut sums: [[f32; BLOCK]; 4] = [[0.0; BLOCK]; 4];
    for sample in 0..samples * samples {
        let columns: [i64; BLOCK] =
            std::array::from_fn(|at| in_picture(0, start[0].saturating_add(at as u32), sample % samples));
        let y = in_picture(1, start[1], sample / samples);
        let (picture, mut weights) = picked(level, &blend.picture, &columns, y);
        if let Some(mask) = &blend.mask {
            let (mask, _) = picked(level, mask, &columns, y);
            for (at, weight) in weights.iter_mut().enumerate() {
                *weight *= coverage(&mask, at, floors);
            }
        }
        for (at, mask) in weights.into_iter().enumerate() {
            let [r, g, b, a] =
                [picture[0].0[at], picture[1].0[at], picture[2].0[at], picture[3].0[at]].map(f32::from_bits);
            let glows = blend.premultiplied & ((r > 0.0) | (g > 0.0) | (b > 0.0));
            let covered = mask * share(a).max(if glows { GLOW } else { 0.0 });
            let weight = if blend.premultiplied { mask } else { covered };
            for channel in 0..3 {
                sums[channel][at] += if weight > 0.0 { f32::from_bits(picture[channel].0[at]) * weight } else { 0.0 };
            }
            sums[3][at] += covered;
        }
    }
    for index in 0..BLOCK / LANES {
        let [r, g, b, a] = sums.each_ref().map(|sums| &sums.as_chunks::<LANES>().0[index]);
        let above = [lanes!(|at| r[at] / a[at]), lanes!(|at| g[at] / a[at]), lanes!(|at| b[at] / a[at])];
        composite(step.compositing, &above, &lanes!(|at| a[at] * opacity), chunk(lanes, index));
    }
}

#[inline(always)]
fn stroke_block(
    how: Compositing,
    grid: &DabGrid,
    (stamp, size): (&[f32], [u32; 2]),
    [left, y]: [u32; 2],
    lanes: &mut Planes,
) {
    for index in 0..BLOCK / LANES {
        let first = left.saturating_add((index * LANES) as u32);
        let xs = lanes!(|at| first as f32 + at as f32 + 0.5);
        // The lanes may lie in two cells, and each takes the dabs of its own.
        for cell in first >> grid.shift..=first.saturating_add(LANES as u32 - 1) >> grid.shift {
            let in_cell = lanes!(|at| f32::from(first.wrapping_add(at as u32) >> grid.shift == cell));
            for &listed in &grid.lists[grid.listed([cell, y >> grid.shift])] {
                let PlacedDab { centre, outer, slope, color: [r, g, b, alpha] } = grid.dabs[listed as usize];
                let down = y as f32 + 0.5 - centre[1];
                if down.abs() >= outer {
                    continue;
                }
                let covered = if stamp.is_empty() {
                    lanes!(|at| {
                        let across = xs[at] - centre[0];
                        let t = share((outer - (across * across + down * down).sqrt()) * slope);
                        t * t * (3.0 - 2.0 * t)
                    })
                } else {
                    lanes!(|at| stamped(stamp, size, [(xs[at] - centre[0]) * slope, down * slope]))
                };
                let above = [[r; LANES], [g; LANES], [b; LANES]];
                composite(how, &above, &lanes!(|at| covered[at] * alpha * in_cell[at]), chunk(lanes, index));
            }
        }
    }
}

/// `offset` counts the stamp's texels from its middle.
#[inline(always)]
fn stamped(bordered: &[f32], [width, height]: [u32; 2], offset: [f32; 2]) -> f32 {
    let [x, y] = [offset[0] + (width + 1) as f32 / 2.0, offset[1] + (height + 1) as f32 / 2.0];
    if !(x > 0.0 && y > 0.0 && x < (width + 1) as f32 && y < (height + 1) as f32) {
        return 0.0;
    }
    let pitch = width as usize + 2;
    let right = x.fract();
    let down = y.fract();
    let corner = &bordered[y as usize * pitch + x as usize..];
    let [top, bottom] = [0, pitch].map(|row| corner[row] + (corner[row + 1] - corner[row]) * right);
    top + (bottom - top) * down
}

#[inline(always)]
fn composite(
    Compositing { mode, alpha: kind }: Compositing,
    above: &[Values; 3],
    alpha: &Values,
    [r, g, b, a]: [&mut Values; 4],
) {
    let zero = unseen_zero();
    let where_touched = |at: usize, new: f32, old: f32| {
        f32::from_bits(zero ^ if alpha[at] >= f32::MIN_POSITIVE { new } else { old }.to_bits())
    };
    if mode == BlendMode::Erase {
        for below in [a, r, g, b].into_iter().take(if kind == Alpha::Premultiplied { 4 } else { 1 }) {
            *below = lanes!(|at| where_touched(at, below[at] * (1.0 - alpha[at]), below[at]));
        }
        return;
    }
    let beneath = if kind == Alpha::Data { [1.0; LANES] } else { lanes!(|at| share(a[at])) };
    let together = lanes!(|at| beneath[at] + alpha[at] * (1.0 - beneath[at]));
    let shares = if kind == Alpha::Premultiplied { *alpha } else { lanes!(|at| alpha[at] / together[at]) };
    for (below, above) in [r, g, b].into_iter().zip(above) {
        let mut mixed = *above;
        if mode != BlendMode::Normal {
            let straight = if kind == Alpha::Premultiplied { lanes!(|at| below[at] / beneath[at]) } else { *below };
            let blended = mix(mode, &straight, above);
            mixed = lanes!(|at| if beneath[at] > 0.0 {
                (1.0 - beneath[at]) * above[at] + beneath[at] * blended[at]
            } else {
                above[at]
            });
        }
        *below = lanes!(|at| {
            let over = if shares[at] >= 1.0 { mixed[at] } else { below[at] + (mixed[at] - below[at]) * shares[at] };
            where_touched(at, over, below[at])
        });
    }
    if kind != Alpha::Data {
        *a = lanes!(|at| where_touched(at, together[at], a[at]));
    }
}

#[inline(always)]
fn mix(mode: BlendMode, below: &Values, above: &Values) -> Values {
    macro_rules! each {
        (|$below:ident, $above:ident| $value:expr) => {
            lanes!(|at| {
                let $below = below[at];
                let $above = above[at];
                $value
            })
        };
    }
    match mode {
        BlendMode::Normal | BlendMode::Erase => *above,
        BlendMode::Multiply => each!(|b, s| b * s),
        BlendMode::Screen => each!(|b, s| b + s - b * s),
        BlendMode::Overlay => each!(|b, s| hard_light(s, b)),
        BlendMode::Darken => each!(|b, s| b.min(s)),
        BlendMode::Lighten => each!(|b, s| b.max(s)),
        BlendMode::ColorDodge => each!(|b, s| ratio(b, 1.0 - s)),
        BlendMode::ColorBurn => each!(|b, s| 1.0 - ratio(1.0 - b, s)),
        BlendMode::HardLight => each!(|b, s| hard_light(b, s)),
        BlendMode::SoftLight => each!(|b, s| {
            let raised = if b <= 0.25 { ((16.0 * b - 12.0) * b + 4.0) * b } else { b.sqrt() };
            b + (2.0 * s - 1.0) * if s <= 0.5 { b * (1.0 - b) } else { raised - b }
        }),
        BlendMode::Difference => each!(|b, s| (b - s).abs()),
        BlendMode::Exclusion => each!(|b, s| b + s - 2.0 * b * s),
        BlendMode::Add => each!(|b, s| b + s),
    }
}

#[inline(always)]
fn hard_light(below: f32, above: f32) -> f32 {
    if above <= 0.5 { 2.0 * below * above } else { 1.0 - 2.0 * (1.0 - below) * (1.0 - above) }
}

/// Within 0..1.
#[inline(always)]
fn ratio(part: f32, whole: f32) -> f32 {
    if part <= 0.0 {
        0.0
    } else if part >= whole {
        1.0
    } else {
        part / whole
    }
}
