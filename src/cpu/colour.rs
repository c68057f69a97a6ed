//! Curves and look-up tables. They go a value at a time, so one copy serves every instruction set.

use crate::{
    Lut,
    op::{
        lut::Table,
        planes::{Planes, per_channel, per_texel},
        spline::Piece,
    },
};

#[inline(never)]
pub(super) fn curves(pieces: &[Piece], planes: &mut Planes) {
    per_channel!(planes, 3, |_, x: f32| {
        let Piece { start, inverse_width, coefficients: [c0, c1, c2, c3], .. } =
            pieces[pieces.partition_point(|piece| piece.start <= x).saturating_sub(1)];
        let t = if x > start && inverse_width > 0.0 { (x - start) * inverse_width } else { 0.0 };
        if x.is_nan() { x } else { c0 + t * (c1 + t * (c2 + t * c3)) }
    });
}

#[inline(never)]
pub(super) fn lut(lut: &Lut, planes: &mut Planes) {
    per_texel!(planes, |rgba| look_up(lut, rgba));
}

/// The entry before each channel's value, and how far beyond it that lies.
#[inline(always)]
fn places(Table { size, domain: [low, high], .. }: &Table, rgb: [f32; 3]) -> ([u32; 3], [f32; 3]) {
    let mut entries = [0; 3];
    let mut beyond = [0.0; 3];
    let last = (size - 1) as f32;
    for channel in 0..3 {
        let place = (rgb[channel] - low[channel]) * (last / (high[channel] - low[channel]));
        let place = if place > 0.0 { place.min(last) } else { 0.0 };
        entries[channel] = (place as u32).min(size - 2);
        beyond[channel] = place - entries[channel] as f32;
    }
    (entries, beyond)
}

#[inline(always)]
fn look_up(lut: &Lut, [r, g, b, a]: [f32; 4]) -> [f32; 4] {
    let mut rgb = [r, g, b];
    if let Some(table) = &lut.curves {
        let (entries, beyond) = places(table, rgb);
        for (channel, value) in rgb.iter_mut().enumerate() {
            let [before, after] = [lut.entry(entries[channel])[channel], lut.entry(entries[channel] + 1)[channel]];
            *value = before * (1.0 - beyond[channel]) + after * beyond[channel];
        }
    }
    if let Some(table @ &Table { size, first, .. }) = lut.cube.as_ref() {
        let ([red, green, blue], [x, y, z]) = places(table, rgb);
        let corner = first + red + size * (green + size * blue);
        let all = 1 + size + size * size;
        let most = x.max(y).max(z);
        let least = x.min(y).min(z);
        let middle = x.min(y).max(x.max(y).min(z));
        let furthest = if x == most {
            1
        } else if y == most {
            size
        } else {
            size * size
        };
        let nearest = if z == least {
            size * size
        } else if y == least {
            size
        } else {
            1
        };
        rgb = [0.0; 3];
        for (step, weight) in
            [(0, 1.0 - most), (furthest, most - middle), (all - nearest, middle - least), (all, least)]
        {
            let entry = lut.entry(corner + step);
            rgb = [rgb[0] + entry[0] * weight, rgb[1] + entry[1] * weight, rgb[2] + entry[2] * weight];
        }
    }
    [rgb[0], rgb[1], rgb[2], a]
}
