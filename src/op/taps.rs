//! The weights of separable filters.

use std::{f64::consts::PI, ops::Range};

use super::{edit::Edge, list::Filter, span::Span};

/// With no more alpha than this, a weighted sum has no colour to divide out. No device underflows above it.
pub(crate) const LEAST_ALPHA: f32 = 1.0 / (1u128 << 64) as f32;

/// No ordinary picture has a value above this, even after it has rung. Beside one, ringing starts to be limited, and beside
/// twice this it is in full.
pub(crate) const BRIGHT: f32 = 2.0;

/// Light is never far below zero, but heights and distances are, and their ringing does no harm. A value below −[`BRIGHT`]
/// counts as this magnitude, and beside a peak of [`SIGNED_PEAK`] or more nothing is limited.
pub(crate) const SIGNED_MAGNITUDE: f32 = 1e34;
/// Less than that, because a peak is divided by alpha.
pub(crate) const SIGNED_PEAK: f32 = 1e30;

/// Ringing is a result's distance from the triangle filter's, as a share of that. Up to half of this it stays, and by this it has
/// faded to none. A plain clamp would leave a faint ring.
pub(crate) const MOST_RINGING: f32 = 1.0 / 3.0;

/// A Gaussian, cut off and scaled to a sum of 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauss {
    pub radius: u32,
    /// The weight at the distance d is `peak` · 2^(`decay` · d²).
    pub peak: f64,
    pub decay: f64,
}

impl Gauss {
    pub fn new(sigma: f64) -> Self {
        // Steeper than this, the next texel's weight is nothing either way.
        let decay = (-std::f64::consts::LOG2_E / (2.0 * sigma * sigma)).max(-100.0);
        let unscaled = Self { radius: (3.0 * sigma).ceil() as u32, peak: 1.0, decay };
        Self { peak: 1.0 / unscaled.weights().sum::<f64>(), ..unscaled }
    }

    /// From the furthest on one side to the furthest on the other.
    pub fn weights(self) -> impl Iterator<Item = f64> {
        (0..=2 * self.radius)
            .map(move |tap| self.peak * (self.decay * f64::from(tap.abs_diff(self.radius).pow(2))).exp2())
    }
}

/// One axis of a resize.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaling {
    pub from: u32,
    pub to: u32,
    pub filter: Filter,
    pub edge: Edge,
}

impl Scaling {
    /// The source texel under a target texel's middle.
    pub fn nearest(&self, target: u32) -> u32 {
        ((2 * u128::from(target) + 1) * u128::from(self.from) / (2 * u128::from(self.to))) as u32
    }

    /// Whether some weights are negative.
    pub fn rings(&self) -> bool {
        matches!(self.filter, Filter::Mitchell | Filter::Lanczos3)
    }

    /// The rows that the pass down leaves for each of the result's. A filter that rings has three: its own sums, the
    /// triangle filter's, and the largest magnitudes.
    pub fn halfway_rows(&self) -> u32 {
        if self.rings() { 3 } else { 1 }
    }

    /// The source positions that may weigh on a target texel, before they are folded.
    fn window(&self, target: u32) -> Range<i64> {
        let (scale, middle) = self.measures(target);
        let radius = match self.filter {
            _ if self.from == self.to => 0.5,
            Filter::Box => scale / 2.0,
            Filter::Triangle => scale.max(1.0),
            Filter::Mitchell => 2.0 * scale.max(1.0),
            Filter::Lanczos3 => 3.0 * scale.max(1.0),
        };
        (middle - radius).floor() as i64..(middle + radius).ceil() as i64
    }

    /// The source texels to a target texel, and where its middle lies among them.
    fn measures(&self, target: u32) -> (f64, f64) {
        let (from, to) = (f64::from(self.from), f64::from(self.to));
        (from / to, (f64::from(target) + 0.5) * from / to)
    }

    fn weight(&self, target: u32, source: i64) -> f64 {
        let (scale, middle) = self.measures(target);
        let distance = (source as f64 + 0.5 - middle).abs();
        let t = distance / scale.max(1.0);
        match self.filter {
            Filter::Box => ((1.0 + scale) / 2.0 - distance).clamp(0.0, scale.min(1.0)),
            Filter::Triangle => (1.0 - t).max(0.0),
            Filter::Mitchell if t < 1.0 => (21.0 * t - 36.0) * t * t + 16.0,
            Filter::Mitchell if t < 2.0 => (2.0 - t) * (2.0 - t) * (8.0 - 7.0 * t),
            Filter::Lanczos3 if t == 0.0 => PI * PI / 3.0,
            Filter::Lanczos3 if t < 3.0 => (PI * t).sin() * (PI * t / 3.0).sin() / (t * t),
            _ => 0.0,
        }
    }

    /// The source texels of a target texel in rising order, each once, with weights that sum to 1.
    ///
    /// A weight that is 0 but for rounding is left out, so that it spreads no NaN and no trace of alpha.
    pub fn taps(&self, target: u32) -> Vec<(u32, f64)> {
        let weighed = |source: i64| (self.edge.fold(source, self.from), self.weight(target, source));
        let mut taps: Vec<(u32, f64)> = self.window(target).map(weighed).collect();
        let largest = taps.iter().fold(0.0, |largest, tap| tap.1.max(largest));
        taps.retain(|tap| tap.1.abs() > largest * 1e-9);
        taps.sort_by_key(|tap| tap.0);
        let sum: f64 = taps.iter().map(|tap| tap.1).sum();
        let merged = |same: &[(u32, f64)]| (same[0].0, same.iter().map(|tap| tap.1).sum::<f64>() / sum);
        taps.chunk_by(|a, b| a.0 == b.0).map(merged).collect()
    }

    /// The triangle filter's weight for each source of a target texel's [`taps`](Self::taps).
    ///
    /// Those beyond its radius get a trace, so that there is a colour wherever the outer lobes leave some alpha.
    pub fn triangle_weights(&self, target: u32) -> impl Fn(u32) -> f64 + use<> {
        const TRACE: f64 = 1.0 / (1 << 24) as f64;
        let taps = Self { filter: Filter::Triangle, ..*self }.taps(target);
        let trace = TRACE / taps.len() as f64;
        move |source: u32| taps.binary_search_by_key(&source, |tap| tap.0).map_or(trace, |at| taps[at].1.max(trace))
    }

    pub fn needs(&self, targets: &Span) -> Span {
        let windows = targets.ranges().map(|range| self.window(range.start).start..self.window(range.end - 1).end);
        Span::folded(windows, self.from, self.edge)
    }
}
