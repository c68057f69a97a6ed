//! The tally that `shaders/engine/measure.wgsl` fills.

use super::parameters;
use crate::{
    Bins, Field, Kind,
    format::Layout,
    mips::coverage::{STEP_ROUNDING, STEPS},
    op::{
        Domain,
        parameters::{Parameters, Type, parameters},
    },
    statistics::{Extremes, Tally},
    wgsl::{codec::LANES, source::shader},
};

/// Its parts, in words: each channel's two keys, its counts of NaN and infinity, its histogram, and its sum of each sign.
const SPECIALS: usize = 8;
const HISTOGRAMS: usize = 16;
const SUMS: usize = HISTOGRAMS + 4 * 256;
const SUM_WORDS: usize = 10;
pub const TALLY_WORDS: usize = SUMS + 8 * SUM_WORDS;

/// For coverage it has other parts: each layer's factor with its top mip's passing texels, and then each layer's histogram.
pub const COVERAGE_LAYERS: usize = 32;
pub const COVERAGE_HISTOGRAMS: usize = 2 * COVERAGE_LAYERS;
pub const COVERAGE_WORDS: usize = COVERAGE_HISTOGRAMS + COVERAGE_LAYERS * (STEPS + 1);

/// The rows that a thread walks down: enough to spread the cost of merging a workgroup's tally.
pub(super) const ROWS: u32 = 32;

/// Values are divided by 2 to this power, so that a workgroup's sum of 2048 cannot overflow.
const SUM_SHIFT: i32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Extremes,
    Statistics(Bins),
    /// The counts of alpha, for keeping a mip's coverage.
    Coverage,
    /// What to scale alpha by, from those counts. It reads no texel.
    CoverageFactor,
}

parameters! {
    /// For [`Measure::Extremes`]: 1 for each of RGB that counts, and for alpha if texels without any are passed over.
    pub struct Counted { channels: [u32; 4] }

    /// For [`Measure::Coverage`] and [`Measure::CoverageFactor`].
    pub struct Coverage {
        /// The least alpha that passes.
        boundary: f32,
        /// This mip's texels over the top's.
        share: f32,
        first_layer: u32,
        /// 0 where the layers are one volume's slices.
        is_array: u32,
    }
}

impl Measure {
    pub fn parameters(self) -> Option<&'static Type> {
        match self {
            Self::Extremes => Some(Counted::TYPE),
            Self::Statistics(_) => None,
            Self::Coverage | Self::CoverageFactor => Some(Coverage::TYPE),
        }
    }

    pub(super) fn text(self, layout: &Layout) -> String {
        let (function, words, bins) = match self {
            Self::Extremes => ("extremes", 2, Bins::Codes),
            Self::Statistics(bins) => ("statistics", SUMS, bins),
            Self::Coverage => ("coverage", 2, Bins::Codes),
            Self::CoverageFactor => ("coverage_factor", 2, Bins::Codes),
        };
        let keys = match Domain::of(layout.kind) {
            Domain::Float => "tki_float_keys(value)",
            Domain::Uint => "value",
            Domain::Sint => "value ^ vec4u(TKI_SIGN)",
        };
        let sizes = [
            ("SPECIALS", SPECIALS),
            ("HISTOGRAMS", HISTOGRAMS),
            ("SUMS", SUMS),
            ("SUM_WORDS", SUM_WORDS),
            ("GROUP_WORDS", words),
            ("STEPS", STEPS),
            ("COVERAGE_HISTOGRAMS", COVERAGE_HISTOGRAMS),
        ];
        format!(
            "{}{}{}const TKI_STEP_ROUNDING: f32 = {STEP_ROUNDING};\n\
             const TKI_SUM_SCALE: f32 = 0x1p-{SUM_SHIFT}f;\nconst TKI_STORED: vec4<bool> = vec4({});\n\n\
             fn tki_measure(first: vec3u, end: u32, index: u32) {{ tki_{function}(first, end, index); }}\n\n\
             fn tki_keys(value: vec4u) -> vec4u {{ return {keys}; }}\n\n\
             fn tki_bins(texel: vec4u, bits: vec4u) -> vec4u {{ return vec4u({}); }}",
            shader!("engine/coverage.wgsl"),
            self.parameters().map_or(String::new(), |ty| parameters::accessor("tki_measure_parameters", ty, 0)),
            sizes.map(|(name, value)| format!("const TKI_{name}: u32 = {value}u;\n")).concat(),
            layout.fields.map(|field| field.is_some().to_string()).join(", "),
            [0, 1, 2, 3]
                .map(|channel| layout.fields[channel].map_or("0u".into(), |field| bin(bins, field, channel)))
                .join(", "),
        )
    }
}

/// `Bins::of_value`.
fn bin(bins: Bins, field: Field, channel: usize) -> String {
    let flip = u32::from(matches!(field.kind, Kind::Snorm | Kind::Sint)) << (field.bits - 1);
    let rank = format!("(((texel.{} >> {}u) & {}u) ^ {flip}u)", LANES[field.word()], field.shift(), field.max_code());
    let rank = format!("max({rank}, {}u)", u32::from(field.kind == Kind::Snorm));
    match bins {
        Bins::Codes if field.bits >= 8 => format!("{rank} >> {}u", field.bits - 8),
        Bins::Codes => format!("{rank} * 255u / {}u", field.max_code()),
        Bins::Stops { first } => {
            format!("u32(clamp((bitcast<i32>(bits.{}) >> 20u) - {}, 0, 255))", LANES[channel], (127 + first) * 8)
        }
    }
}

pub fn read_tally(words: &[u32], domain: Domain) -> Tally {
    let mut tally = Tally::default();
    for (channel, found) in tally.0.iter_mut().enumerate() {
        found.histogram = std::array::from_fn(|bin| words[HISTOGRAMS + 256 * channel + bin].into());
        [found.nans, found.infinities] = [0, 1].map(|kind| words[SPECIALS + 2 * channel + kind].into());
        if found.histogram == [0; 256] {
            continue;
        }
        let keys @ [lowest, highest] = [words[2 * channel], words[2 * channel + 1]];
        [found.min, found.max] = match domain {
            Domain::Float => Extremes(keys).values().map(f64::from),
            _ => [!lowest, highest].map(|key| f64::from(key) + domain.range().0 as f64),
        };
        let [positive, negative] = [0, 1].map(|sign| {
            let digits = &words[SUMS + (2 * channel + sign) * SUM_WORDS..][..SUM_WORDS];
            digits.iter().rev().fold(0.0, |sum, &digit| sum * 2f64.powi(32) + f64::from(digit))
        });
        found.sum = (positive - negative) * 2f64.powi(SUM_SHIFT - 150);
    }
    tally
}
