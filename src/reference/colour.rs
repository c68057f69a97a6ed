//! What `hue`, `curves` and `lut` mean.

use super::srgb;
use crate::{
    Lut,
    op::{gather::STEADY, lut::Table, spline::slopes},
};

/// A result that is all but what was there before is that.
pub(super) fn steady(after: [f64; 4], before: [f32; 4]) -> [f32; 4] {
    [0, 1, 2, 3].map(|channel| {
        let after = after[channel] as f32;
        let before = before[channel];
        if before.is_finite() && (after - before).abs() <= before.abs() * STEADY { before } else { after }
    })
}

/// The hue of HSV. A colour with a NaN or an infinity has none, and stays.
pub(super) fn hue(rgba: [f32; 4], degrees: f64) -> [f32; 4] {
    let [r, g, b, a] = rgba.map(f64::from);
    let high = r.max(g).max(b);
    let low = r.min(g).min(b);
    let chroma = high - low;
    if !(r + g + b).is_finite() || chroma < f32::MIN_POSITIVE.into() || degrees.rem_euclid(360.0) == 0.0 {
        return rgba;
    }
    let sixths = match high {
        _ if high == r => (g - b) / chroma,
        _ if high == g => 2.0 + (b - r) / chroma,
        _ => 4.0 + (r - g) / chroma,
    };
    let channel = |own_hue: f64| {
        let away = ((sixths + degrees / 60.0 - own_hue).rem_euclid(6.0) - 3.0).abs();
        let share = (away - 1.0).clamp(0.0, 1.0);
        high * share + low * (1.0 - share)
    };
    [channel(0.0), channel(2.0), channel(4.0), a].map(|x| x as f32)
}

pub(super) fn curve(points: &[[f64; 2]], x: f32) -> f32 {
    let points: Vec<[f64; 2]> = points.iter().map(|point| point.map(|value| (value as f32).into())).collect();
    let x = f64::from(x);
    let slopes = slopes(&points);
    let next = points.partition_point(|point| point[0] <= x);
    (match (next.checked_sub(1), points.get(next)) {
        _ if x.is_nan() => x,
        (None, _) => points[0][1],
        (Some(last), None) => points[last][1],
        (Some(before), Some(&[x1, y1])) => {
            let [x0, y0] = points[before];
            let t = (x - x0) / (x1 - x0);
            let width = x1 - x0;
            let tangents = slopes[before] * (1.0 - t) - slopes[next] * t;
            y0 + (y1 - y0) * t * t * (3.0 - 2.0 * t) + tangents * width * t * (1.0 - t)
        }
    }) as f32
}

pub(super) fn look_up(lut: &Lut, [r, g, b, a]: [f32; 4], is_light: bool) -> [f32; 4] {
    let mut rgb = [r, g, b].map(f64::from).map(|x| if is_light { srgb::from_linear(x) } else { x });
    let entry = |table: Table, index: u32, channel: usize| f64::from(lut.entry(table.first + index)[channel]);
    if let Some(table) = lut.curves {
        let places = places(table, rgb);
        rgb = [0, 1, 2].map(|channel| {
            let (index, beyond) = places[channel];
            entry(table, index, channel) * (1.0 - beyond) + entry(table, index + 1, channel) * beyond
        });
    }
    if let Some(table) = lut.cube {
        let places = places(table, rgb);
        let strides = [1, table.size, table.size * table.size];
        // From the cell's first corner to its last, along the axes in the order of how far the colour is along each.
        let mut axes = [0, 1, 2];
        axes.sort_by(|&one, &other| places[other].1.total_cmp(&places[one].1));
        let mut corner: u32 = (0..3).map(|axis| places[axis].0 * strides[axis]).sum();
        rgb = [0, 1, 2].map(|channel| entry(table, corner, channel));
        for axis in axes {
            let rise = |channel: usize| entry(table, corner + strides[axis], channel) - entry(table, corner, channel);
            rgb = [0, 1, 2].map(|channel| rgb[channel] + rise(channel) * places[axis].1);
            corner += strides[axis];
        }
    }
    let [r, g, b] = rgb.map(|x| if is_light { srgb::to_linear(x) } else { x } as f32);
    [r, g, b, a]
}

/// The entry before each channel's value, and how far beyond it that lies. NaN counts as the domain's start.
fn places(Table { size, domain: [low, high], .. }: Table, rgb: [f64; 3]) -> [(u32, f64); 3] {
    [0, 1, 2].map(|channel| {
        let share = (rgb[channel] - f64::from(low[channel])) / f64::from(high[channel] - low[channel]);
        let place = if share > 0.0 { share.min(1.0) * f64::from(size - 1) } else { 0.0 };
        let index = (place as u32).min(size - 2);
        (index, place - f64::from(index))
    })
}
