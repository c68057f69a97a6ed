//! What the filters mean. Sums are in doubles.

use super::colour::steady;
use crate::{
    Alpha, Edge, Filter,
    op::taps::{BRIGHT, LEAST_ALPHA, MOST_RINGING, SIGNED_MAGNITUDE, SIGNED_PEAK, Scaling},
};

/// A surface's values before a step.
pub(super) struct Floats {
    pub extent: [u32; 2],
    pub values: Vec<[f32; 4]>,
    pub edge: Edge,
    pub alpha: Alpha,
}

/// The texels that make up one, each with its weight.
type Taps = Vec<(u32, f64)>;

/// Takes one more texel, with its weight, into a result.
type Fold = fn([f64; 4], [f64; 4], f64) -> [f64; 4];

impl Floats {
    fn at(&self, position: [i64; 2]) -> [f32; 4] {
        let [x, y] = [0, 1].map(|axis| self.edge.fold(position[axis], self.extent[axis]) as usize);
        self.values[y * self.extent[0] as usize + x]
    }

    /// The value this far right of a position and below it.
    pub fn near(&self, [x, y]: [u32; 2], [right, down]: [i64; 2]) -> [f32; 4] {
        self.at([i64::from(x) + right, i64::from(y) + down])
    }

    fn each(&self, extent: [u32; 2], texel: impl Fn([i64; 2]) -> [f32; 4]) -> Vec<[f32; 4]> {
        (0..extent[1]).flat_map(|y| (0..extent[0]).map(move |x| [x.into(), y.into()])).map(texel).collect()
    }

    /// Straight colour is multiplied by alpha. Where that is not above 0, even a NaN counts for nothing.
    fn weighted(&self, rgba: [f32; 4]) -> [f64; 4] {
        let rgba @ [r, g, b, a] = rgba.map(f64::from);
        match self.alpha {
            Alpha::Straight if a > 0.0 => [r * a, g * a, b * a, a],
            Alpha::Straight => [0.0; 4],
            _ => rgba,
        }
    }

    /// The way back. With next to no alpha there is no colour to find, and the texel keeps its own.
    fn unweighted(&self, sums @ [r, g, b, a]: [f64; 4], own: [f32; 4]) -> [f64; 4] {
        match self.alpha {
            Alpha::Straight if a > LEAST_ALPHA.into() => [r / a, g / a, b / a, a],
            Alpha::Straight => [own[0].into(), own[1].into(), own[2].into(), a],
            _ => sums,
        }
    }

    /// Coverage does not overshoot.
    fn finished(&self, [r, g, b, a]: [f64; 4], own: [f32; 4]) -> [f32; 4] {
        steady([r, g, b, if self.alpha == Alpha::Data { a } else { a.clamp(0.0, own[3].max(1.0).into()) }], own)
    }

    /// Folds the weighted texels for a new surface, from the taps of each of its columns and rows.
    fn separable(&self, columns: &[Taps], rows: &[Taps], fold: Fold) -> Vec<[f64; 4]> {
        let sum = |taps: &Taps, value: &dyn Fn(u32) -> [f64; 4]| {
            taps.iter().fold([0.0; 4], |sums, &(at, weight)| fold(sums, value(at), weight))
        };
        let row = |taps: &Taps| {
            let down: Vec<[f64; 4]> =
                (0..self.extent[0]).map(|x| sum(taps, &|y| self.weighted(self.at([x.into(), y.into()])))).collect();
            columns.iter().map(|taps| sum(taps, &|x| down[x as usize])).collect::<Vec<_>>()
        };
        rows.iter().flat_map(row).collect()
    }

    /// With an amount, it sharpens.
    pub fn blur(&self, sigma: f64, amount: Option<f64>) -> Vec<[f32; 4]> {
        let radius = (3.0 * sigma).ceil() as i64;
        let bell = |step: i64| if step == 0 { 1.0 } else { (-0.5 * (step as f64 / sigma).powi(2)).exp() };
        let total: f64 = (-radius..=radius).map(bell).sum();
        let [columns, rows]: [Vec<Taps>; 2] = self.extent.map(|length| {
            let tap = |at: u32, step: i64| (self.edge.fold(i64::from(at) + step, length), bell(step) / total);
            (0..length).map(|at| (-radius..=radius).map(|step| tap(at, step)).collect()).collect()
        });
        let texel = |(sums, &own): ([f64; 4], &[f32; 4])| {
            let blurred = steady(self.unweighted(sums, own), own);
            let Some(amount) = amount else { return blurred };
            let [own_values, blurred] = [own, blurred].map(|rgba| rgba.map(f64::from));
            self.finished(add(own_values, add(own_values, blurred, -1.0), amount), own)
        };
        self.separable(&columns, &rows, add).into_iter().zip(&self.values).map(texel).collect()
    }

    pub fn resize(&self, extent: [u32; 2], filter: Filter) -> Vec<[f32; 4]> {
        let axes = [0, 1].map(|axis| Scaling { from: self.extent[axis], to: extent[axis], filter, edge: self.edge });
        let [columns, rows]: [Vec<Taps>; 2] = axes.map(|axis| (0..axis.to).map(|at| axis.taps(at)).collect());
        let sums = self.separable(&columns, &rows, add);
        let limits = axes[0].rings().then(|| {
            let soft = self.separable(&triangle_taps(axes[0], &columns), &triangle_taps(axes[1], &rows), add);
            [soft, self.separable(&columns, &rows, largest)]
        });
        self.each(extent, |position @ [x, y]| {
            let nearest = self.at([0, 1].map(|axis| axes[axis].nearest(position[axis] as u32).into()));
            let index = (y * i64::from(extent[0]) + x) as usize;
            let result = match &limits {
                Some([soft, peaks]) => self.without_ringing([sums[index], soft[index], peaks[index]], nearest),
                None => self.unweighted(sums[index], nearest),
            };
            self.finished(result, nearest)
        })
    }

    /// From the sums of a filter that rings, the triangle filter's, and the largest magnitudes among the taps.
    ///
    /// Where little of the neighbours' alpha is left, dividing by it would magnify the ringing, so the colour is the triangle
    /// filter's. Beside a bright light the ringing would swamp the picture, so the result stays near that filter's.
    fn without_ringing(&self, sums: [[f64; 4]; 3], own: [f32; 4]) -> [f64; 4] {
        let [sharp, soft, peak] = sums.map(|sums| self.unweighted(sums, own));
        let alpha_left = sharp[3] / peak[3].max(LEAST_ALPHA.into());
        [0, 1, 2, 3].map(|channel| {
            let soft = soft[channel];
            let value = match self.alpha {
                Alpha::Straight if channel < 3 => fade(soft, sharp[channel], alpha_left, [0.5, 0.75]),
                _ => sharp[channel],
            };
            let room = (soft.abs() * f64::from(MOST_RINGING) - (value - soft).abs()).max(0.0);
            let limited = value.max(soft - room).min(soft + room);
            let bright = [BRIGHT, 2.0 * BRIGHT].map(f64::from);
            let light = if peak[channel] < SIGNED_PEAK.into() { peak[channel] } else { 0.0 };
            if (value as f32).is_finite() { fade(value, limited, light, bright) } else { soft }
        })
    }

    /// What a straight neighbour does not cover counts as the mean of what can be seen, so that weights of any sum work.
    /// Coverage becomes the weights' mean, and stays if they have none.
    pub fn convolve(&self, rows: &[Vec<f64>]) -> Vec<[f32; 4]> {
        let offset = |index: usize, count: usize| index as i64 - count as i64 / 2;
        let in_row = |(y, row): (usize, &Vec<f64>)| -> Vec<([i64; 2], f64)> {
            row.iter().enumerate().map(|(x, &weight)| ([offset(x, row.len()), offset(y, rows.len())], weight)).collect()
        };
        let taps: Vec<([i64; 2], f64)> =
            rows.iter().enumerate().flat_map(in_row).filter(|tap| tap.1 as f32 != 0.0).collect();
        let sum: f64 = taps.iter().map(|tap| tap.1).sum();
        let total: f64 = taps.iter().map(|tap| tap.1.abs()).sum();
        self.each(self.extent, |[x, y]| {
            let over = |weight: fn(f64) -> f64| {
                taps.iter().fold([0.0; 4], |sums, &([dx, dy], w)| {
                    add(sums, self.weighted(self.at([x + dx, y + dy])), weight(w))
                })
            };
            let own = self.at([x, y]);
            let sums = over(|weight| weight);
            let seen = self.unweighted(over(f64::abs), own);
            let uncovered = sum - sums[3];
            let [r, g, b, _] =
                if self.alpha == Alpha::Straight && uncovered != 0.0 { add(sums, seen, uncovered) } else { sums };
            let alpha = match self.alpha {
                Alpha::Data => sums[3],
                _ if sum * 1024.0 > total => sums[3] / sum,
                _ => own[3].into(),
            };
            self.finished([r, g, b, alpha], own)
        })
    }
}

fn add(sums: [f64; 4], values: [f64; 4], weight: f64) -> [f64; 4] {
    [0, 1, 2, 3].map(|channel| sums[channel] + values[channel] * weight)
}

fn largest(peaks: [f64; 4], values: [f64; 4], _weight: f64) -> [f64; 4] {
    let magnitude = |value: f64| if value < (-BRIGHT).into() { SIGNED_MAGNITUDE.into() } else { value.abs() };
    [0, 1, 2, 3].map(|channel| peaks[channel].max(magnitude(values[channel])))
}

/// Goes from one value to another as `at` goes from `start` to `end`.
fn fade(from: f64, to: f64, at: f64, [start, end]: [f64; 2]) -> f64 {
    match at {
        _ if at <= start => from,
        _ if at >= end => to,
        _ => from + (to - from) * (at - start) / (end - start),
    }
}

/// The same texels with the triangle filter's weights.
fn triangle_taps(axis: Scaling, taps: &[Taps]) -> Vec<Taps> {
    let reweighted = |(taps, target): (&Taps, u32)| -> Taps {
        let weight = axis.triangle_weights(target);
        taps.iter().map(|&(source, _)| (source, weight(source))).collect()
    };
    taps.iter().zip(0..).map(reweighted).collect()
}
