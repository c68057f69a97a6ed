//! The primitives of `shaders/engine/colour.wgsl`, on one texel or value.

use crate::{
    Lut,
    op::{Lanes, lut::Table},
    statistics::Extremes,
};

/// `turn` counts sixths of the circle.
#[inline(always)]
pub(super) fn hue(rgba @ [r, g, b, a]: [f32; 4], turn: f32) -> [f32; 4] {
    let high = r.max(g).max(b);
    let low = r.min(g).min(b);
    let chroma = high - low;
    let (start, lean) = if high == r {
        (0.0, g - b)
    } else if high == g {
        (2.0, b - r)
    } else {
        (4.0, r - g)
    };
    let sixths = start + lean / chroma + turn;
    let mut turned = [0.0, 2.0, 4.0, a];
    for channel in &mut turned[..3] {
        let apart = sixths - *channel;
        let share = ((apart - 6.0 * (apart * (1.0 / 6.0)).floor() - 3.0).abs() - 1.0).clamp(0.0, 1.0);
        *channel = high * share + low * (1.0 - share);
    }
    if (r + g + b).is_finite() && chroma >= f32::MIN_POSITIVE && turn != 0.0 { turned } else { rgba }
}

#[inline(always)]
pub(super) fn curve(pieces: &[[[f32; 4]; 2]], x: f32) -> f32 {
    let [[start, inverse_width, ..], [c0, c1, c2, c3]] =
        pieces[pieces.partition_point(|piece| piece[0][0] <= x).saturating_sub(1)];
    let t = if x > start && inverse_width > 0.0 { (x - start) * inverse_width } else { 0.0 };
    if x.is_nan() { x } else { c0 + t * (c1 + t * (c2 + t * c3)) }
}

/// Half the smallest value and half the width of the range, which cannot overflow. `None` if there is nothing to stretch.
pub(super) fn half_range([low, high, ..]: Lanes) -> Option<[f32; 2]> {
    let [low, high] = Extremes([low, high]).values().map(|end| end * 0.5);
    (high - low >= f32::MIN_POSITIVE).then_some([low, high - low])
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
pub(super) fn look_up(lut: &Lut, [r, g, b, a]: [f32; 4]) -> [f32; 4] {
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
