//! Signed BC6H, which no crate in Rust encodes. Every block is one line between two ends of 10 bits.

use half::f16;

const MODE: u128 = 0b00011;
const LARGEST_END: i32 = 511;

/// Both ends of each channel.
type Endpoints = [[i32; 2]; 3];

/// The half's bits as a number that rises with its value. BC6H interpolates these.
fn rank(half: f16) -> i32 {
    let magnitude = i32::from(half.to_bits() & 0x7fff);
    if half.is_sign_negative() { -magnitude } else { magnitude }
}

fn nearest_end(value: f32) -> i32 {
    (rank(f16::from_f32(value)) / 62).clamp(-LARGEST_END, LARGEST_END)
}

/// The value that a decoder gets at one of the 16 places between two ends.
fn decoded(ends: [i32; 2], index: i32) -> f32 {
    let widened = |end: i32| end.signum() * if end.abs() == LARGEST_END { 0x7fff } else { end.abs() * 64 + 32 };
    let weight = (index * 64 + 7) / 15;
    let rank = ((widened(ends[0]) * (64 - weight) + widened(ends[1]) * weight + 32) >> 6) * 31 / 32;
    f16::from_bits(rank.unsigned_abs() as u16).to_f32_const().copysign(rank as f32)
}

/// Where errors are measured: linear up to about the knee, as normals need, and logarithmic beyond it, as light does.
///
/// Ranks would not do. By them 0.001 is further from −0.001 than 1 is from 1,000.
fn compand(value: f32, knee: f32) -> f32 {
    // A float's bits are a logarithm that every machine computes alike.
    ((((value.abs() + knee).to_bits() - knee.to_bits()) >> 8) as f32).copysign(value)
}

fn bounds(values: impl Iterator<Item = f32>) -> [f32; 2] {
    values.fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(value), high.max(value)])
}

/// The power of two above the dimmest texel's largest channel, and above how far a channel reaches to both sides of zero.
fn knee(texels: &[[f32; 3]; 16]) -> f32 {
    let [dimmest, _] = bounds(texels.iter().map(|texel| bounds(texel.iter().map(|value| value.abs()))[1]));
    let reach = |channel: usize| {
        let [low, high] = bounds(texels.iter().map(|texel| texel[channel]));
        high.min(-low)
    };
    let least = (0..3).map(reach).fold(dimmest.max(f16::MIN_POSITIVE.into()), f32::max);
    f32::from_bits(least.to_bits().next_multiple_of(1 << 23))
}

/// The texels to come near to.
struct SourceBlock {
    knee: f32,
    companded: [[f32; 3]; 16],
    /// The largest error of the best single colour.
    flat_error: f32,
}

/// Ends, each texel's nearest place between them, and what the errors cost.
struct Fit {
    ends: Endpoints,
    indices: [i32; 16],
    cost: f32,
}

impl SourceBlock {
    fn new(texels: &[[f32; 3]; 16]) -> Self {
        let knee = knee(texels);
        let companded = texels.map(|texel| texel.map(|value| compand(value, knee)));
        let half_range = |channel: usize| {
            let [low, high] = bounds(companded.iter().map(|texel| texel[channel]));
            (high - low) / 2.0
        };
        Self { knee, companded, flat_error: (0..3).map(half_range).fold(0.0, f32::max) }
    }

    /// Squares alone would give up a block's corners for its middle, so an error beyond a single colour's costs far more.
    fn cost(&self, error: f32) -> f32 {
        let excess = (error.abs() - self.flat_error).max(0.0);
        error * error + 1000.0 * excess * excess
    }

    fn fit(&self, ends: Endpoints) -> Fit {
        let palette: [[f32; 3]; 16] =
            std::array::from_fn(|index| ends.map(|ends| compand(decoded(ends, index as i32), self.knee)));
        let mut line = Fit { ends, indices: [0; 16], cost: 0.0 };
        for (texel, nearest) in self.companded.iter().zip(&mut line.indices) {
            let mut least = f32::MAX;
            for (colour, index) in palette.iter().zip(0..) {
                let cost: f32 = (0..3).map(|channel| self.cost(colour[channel] - texel[channel])).sum();
                if cost < least {
                    least = cost;
                    *nearest = index;
                }
            }
            line.cost += least;
        }
        line
    }
}

/// Lines to start from. Each runs between the means of the texels that are lowest and highest in one channel.
///
/// None is listed twice, though each channel gives the same flat line unless its sums round differently.
fn first_ends(texels: &[[f32; 3]; 16]) -> Vec<Endpoints> {
    let mean = |texels: &[[f32; 3]], channel: usize| {
        nearest_end(texels.iter().map(|texel| texel[channel]).sum::<f32>() / texels.len() as f32)
    };
    let mut lines: Vec<Endpoints> = Vec::with_capacity(12);
    for leading in 0..3 {
        let mut sorted = *texels;
        sorted.sort_by(|a, b| a[leading].total_cmp(&b[leading]));
        for count in [1, 4, 8, 16] {
            let ends = [0, 1, 2].map(|c| [mean(&sorted[..count], c), mean(&sorted[16 - count..], c)]);
            if !lines.contains(&ends) {
                lines.push(ends);
            }
        }
    }
    lines
}

pub fn encode(halves: &[[f16; 4]; 16]) -> [u8; 16] {
    let texels = halves.map(|[r, g, b, _]| [r, g, b].map(f32::from));
    let block = SourceBlock::new(&texels);
    let mut best = first_ends(&texels)
        .into_iter()
        .map(|ends| block.fit(ends))
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
        .expect("there is at least one");
    for stride in [16, 4, 1, 1] {
        for nth in 0..12 {
            let mut moved = best.ends;
            let end = &mut moved.as_flattened_mut()[nth / 2];
            *end = (*end + [-stride, stride][nth % 2]).clamp(-LARGEST_END, LARGEST_END);
            let tried = block.fit(moved);
            if tried.cost < best.cost {
                best = tried;
            }
        }
    }
    let Fit { mut ends, mut indices, .. } = best;
    // The first index has no top bit.
    if indices[0] >= 8 {
        ends = ends.map(|[first, second]| [second, first]);
        indices = indices.map(|index| 15 - index);
    }
    let fields = (0..6)
        .map(|nth| (ends[nth % 3][nth / 3], 10))
        .chain((0..16).map(|nth| (indices[nth], 4 - u32::from(nth == 0))));
    let block = fields.rev().fold(0, |block, (value, bits)| block << bits | value as u128 & ((1 << bits) - 1));
    (block << 5 | MODE).to_le_bytes()
}
