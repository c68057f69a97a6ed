//! Signed BC6H, which no crate in Rust encodes. Every block is one line between two ends of 10 bits.

use half::f16;

const MODE: u128 = 0b00011;
const LARGEST_END: i32 = 511;

/// The half's bits as a number that rises with its value. BC6H interpolates these.
fn rank(half: f16) -> i32 {
    let magnitude = i32::from(half.to_bits() & 0x7fff);
    if half.is_sign_negative() { -magnitude } else { magnitude }
}

/// The rank that a decoder gets at one of the 16 places between two ends.
fn decoded(ends: [i32; 2], index: i32) -> i32 {
    let widened = |end: i32| end.signum() * if end.abs() == LARGEST_END { 0x7fff } else { end.abs() * 64 + 32 };
    let weight = (index * 64 + 7) / 15;
    ((widened(ends[0]) * (64 - weight) + widened(ends[1]) * weight + 32) >> 6) * 31 / 32
}

/// Each texel's nearest place on the line, and the sum of the squared errors.
fn fit(texels: &[[i32; 3]; 16], ends: &[[i32; 2]; 3]) -> ([i32; 16], i64) {
    let palette: [[i32; 3]; 16] = std::array::from_fn(|index| ends.map(|ends| decoded(ends, index as i32)));
    let nearest = texels.map(|texel| {
        let error =
            |colour: &[i32; 3]| (0..3).map(|channel| i64::from(colour[channel] - texel[channel]).pow(2)).sum::<i64>();
        palette.iter().map(error).zip(0..).min().unwrap_or_default()
    });
    (nearest.map(|(_, index)| index), nearest.iter().map(|(error, _)| error).sum())
}

/// The box around the texels, along the diagonal on which each channel follows the widest.
fn first_ends(texels: &[[i32; 3]; 16]) -> [[i32; 2]; 3] {
    let values = |channel: usize| texels.iter().map(move |texel| texel[channel]);
    let bounds = [0, 1, 2].map(|channel| [values(channel).min(), values(channel).max()].map(Option::unwrap_or_default));
    let widest = (0..3).max_by_key(|&channel| bounds[channel][1] - bounds[channel][0]).unwrap_or_default();
    let from_mean = |channel: usize| {
        let sum: i32 = values(channel).sum();
        values(channel).map(move |value| i64::from(16 * value - sum))
    };
    [0, 1, 2].map(|channel| {
        let [low, high] = bounds[channel].map(|rank| (rank / 62).clamp(-LARGEST_END, LARGEST_END));
        let follows = from_mean(channel).zip(from_mean(widest)).map(|(own, widest)| own * widest).sum::<i64>() >= 0;
        if follows { [low, high] } else { [high, low] }
    })
}

pub fn encode(halves: &[[f16; 4]; 16]) -> [u8; 16] {
    let texels = halves.map(|[r, g, b, _]| [r, g, b].map(rank));
    let mut ends = first_ends(&texels);
    let (mut indices, mut error) = fit(&texels, &ends);
    for stride in [16, 4, 1, 1] {
        for (channel, end, step) in (0..12).map(|nth| (nth / 4, nth / 2 % 2, [-stride, stride][nth % 2])) {
            let mut moved = ends;
            moved[channel][end] = (ends[channel][end] + step).clamp(-LARGEST_END, LARGEST_END);
            let tried = fit(&texels, &moved);
            if tried.1 < error {
                (ends, (indices, error)) = (moved, tried);
            }
        }
    }
    // The first index has no top bit.
    if indices[0] >= 8 {
        (ends, indices) = (ends.map(|[first, second]| [second, first]), indices.map(|index| 15 - index));
    }
    let fields = (0..6)
        .map(|nth| (ends[nth % 3][nth / 3], 10))
        .chain((0..16).map(|nth| (indices[nth], 4 - u32::from(nth == 0))));
    let block = fields.rev().fold(0, |block, (value, bits)| block << bits | value as u128 & ((1 << bits) - 1));
    (block << 5 | MODE).to_le_bytes()
}
