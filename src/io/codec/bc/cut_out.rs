//! BC7 blocks whose alpha is only 0 and 255. The crate trades alpha for colour, which opens holes in a cut-out and shows
//! what it hides. Where it has, the block is made again with the alpha exact.

use ::dds::Format as Dxgi;

use crate::{Result, io::codec::SurfaceDecoder};

type BlockTexels = [[u8; 4]; 16];

/// How much more a visible texel's colour counts than a hidden one's, which only filtering brings out.
const VISIBLE_WEIGHT: u32 = 16;

/// A mode with indices of its own for alpha, of 2 bits.
struct AlphaMode {
    /// The block's first byte: the mode, no rotation, and in mode 4 the wider indices for colour.
    header: u8,
    colour_bits: u32,
    alpha_bits: u32,
    index_bits: u32,
    /// The second endpoint's share at each index, in 64ths.
    shares: &'static [u32],
}

const MODES: [AlphaMode; 2] = [
    AlphaMode { header: 0x90, colour_bits: 5, alpha_bits: 6, index_bits: 3, shares: &[0, 9, 18, 27, 37, 46, 55, 64] },
    AlphaMode { header: 0x20, colour_bits: 7, alpha_bits: 8, index_bits: 2, shares: &[0, 21, 43, 64] },
];

/// Mends the blocks that were made from `values`. `alpha_hides` says that the colour under an alpha of 0 is not seen.
pub fn keep_alpha(blocks: &mut [u8], values: &[[f32; 4]], alpha_hides: bool) -> Result<()> {
    let decoded = decode(blocks)?;
    let originals = values.as_chunks::<16>().0;
    for ((block, values), decoded) in blocks.as_chunks_mut::<16>().0.iter_mut().zip(originals).zip(&decoded) {
        let texels: BlockTexels = values.map(|rgba| rgba.map(|value| (value * 255.0).round() as u8));
        let weights = texels.map(|[.., alpha]| if alpha_hides && alpha > 0 { VISIBLE_WEIGHT } else { 1 });
        if texels.iter().any(|[.., alpha]| !matches!(alpha, 0 | 255)) || error(decoded, &texels, &weights).is_some() {
            continue;
        }
        let encoded = MODES.iter().map(|mode| mode.encode(&texels, &weights));
        let candidates: Vec<[u8; 16]> =
            encoded.chain(with_extreme_alpha(u128::from_le_bytes(*block))).map(u128::to_le_bytes).collect();
        let mut least = u32::MAX;
        for (candidate, decoded) in candidates.iter().zip(&decode(candidates.as_flattened())?) {
            if let Some(error) = error(decoded, &texels, &weights).filter(|&error| error < least) {
                least = error;
                *block = *candidate;
            }
        }
    }
    Ok(())
}

/// The blocks are taken as one column, so that one call decodes them all.
fn decode(blocks: &[u8]) -> Result<Vec<BlockTexels>> {
    let mut decoded: Vec<BlockTexels> = vec![[[0; 4]; 16]; blocks.len() / 16];
    let height = decoded.len() as u32 * 4;
    SurfaceDecoder::new(Dxgi::BC7_UNORM, false).decode(blocks, 4, height, bytemuck::cast_slice_mut(&mut decoded))?;
    Ok(decoded)
}

/// The weighted squares of a block's errors in colour, if it has none in alpha.
fn error(decoded: &BlockTexels, texels: &BlockTexels, weights: &[u32; 16]) -> Option<u32> {
    let of_texel = |at: usize| {
        let [r, g, b, alpha] = decoded[at];
        (alpha == texels[at][3]).then(|| weights[at] * squared_distance([r, g, b].map(u32::from), texels[at]))
    };
    (0..16).map(of_texel).sum()
}

fn squared_distance(colour: [u32; 3], texel: [u8; 4]) -> u32 {
    colour.into_iter().zip(texel).map(|(ours, theirs)| ours.abs_diff(theirs.into()).pow(2)).sum()
}

/// A block of mode 6 or 7 with each endpoint's alpha at 0 or 255. That takes the low bit which it shares with the colour.
fn with_extreme_alpha(mut block: u128) -> Option<u128> {
    let (endpoints, alpha_at, alpha_bits): (u32, u32, u32) = match block.trailing_zeros() {
        6 => (2, 49, 7),
        7 => (4, 74, 5),
        _ => return None,
    };
    for endpoint in 0..endpoints {
        let at = alpha_at + endpoint * alpha_bits;
        let low_bit_at = alpha_at + endpoints * alpha_bits + endpoint;
        let mask: u128 = ((1 << alpha_bits) - 1) << at | 1 << low_bit_at;
        let is_high = block >> (at + alpha_bits - 1) & 1 == 1;
        block = if is_high { block | mask } else { block & !mask };
    }
    Some(block)
}

/// Two endpoints' codes, each texel's index between them, and the weighted squares of the errors.
struct ColourLine {
    endpoints: [[u32; 3]; 2],
    indices: [u32; 16],
    error: u32,
}

impl AlphaMode {
    fn encode(&self, texels: &BlockTexels, weights: &[u32; 16]) -> u128 {
        let ColourLine { mut endpoints, mut indices, .. } = self.best_line(texels, weights);
        // The first texel's indices have no top bit, so it must be nearer the first endpoint.
        let last_index = (1 << self.index_bits) - 1;
        if indices[0] > last_index / 2 {
            endpoints.reverse();
            indices = indices.map(|index| last_index - index);
        }
        let opaque = (1 << self.alpha_bits) - 1;
        let alphas = if texels[0][3] == 0 { [0, opaque] } else { [opaque, 0] };
        let alpha_indices = texels.map(|[.., alpha]| if alpha == texels[0][3] { 0 } else { 3 });

        let mut fields: Vec<(u32, u32)> = vec![(self.header.into(), 8)];
        fields.extend((0..6).map(|nth| (endpoints[nth % 2][nth / 2], self.colour_bits)));
        fields.extend(alphas.map(|alpha| (alpha, self.alpha_bits)));
        // The narrower indices come first, and of two alike the colour's.
        let mut sets = [(indices, self.index_bits), (alpha_indices, 2)];
        sets.sort_by_key(|&(_, bits)| bits);
        for (indices, bits) in sets {
            fields.extend((0..16).map(|at| (indices[at], bits - u32::from(at == 0))));
        }
        fields.into_iter().rev().fold(0, |block, (value, bits)| block << bits | u128::from(value))
    }

    /// From the best of several pairs of the texels' own colours, it moves a code at a time while that helps.
    fn best_line(&self, texels: &BlockTexels, weights: &[u32; 16]) -> ColourLine {
        let largest: u32 = (1 << self.colour_bits) - 1;
        let codes = |at: usize| [0, 1, 2].map(|channel| (u32::from(texels[at][channel]) * largest + 127) / 255);
        let mut best = self.line([codes(0); 2], texels, weights);
        let try_endpoints = |best: &mut ColourLine, endpoints: [[u32; 3]; 2]| {
            let tried = self.line(endpoints, texels, weights);
            if tried.error < best.error {
                *best = tried;
            }
        };
        // The extremes of each channel, among all texels and among the visible ones.
        for (channel, least_weight) in (0..3).flat_map(|channel| [(channel, 1), (channel, VISIBLE_WEIGHT)]) {
            let counted = || (0..16).filter(|&at| weights[at] >= least_weight);
            let value = |at: &usize| texels[*at][channel];
            if let Some((low, high)) = counted().min_by_key(value).zip(counted().max_by_key(value)) {
                try_endpoints(&mut best, [codes(low), codes(high)]);
            }
        }
        for stride in [largest / 8, 1] {
            let mut before = u32::MAX;
            while best.error < before {
                before = best.error;
                for nth in 0..12 {
                    let mut moved = best.endpoints;
                    let code = &mut moved.as_flattened_mut()[nth / 2];
                    *code = if nth % 2 == 0 { code.saturating_sub(stride) } else { largest.min(*code + stride) };
                    try_endpoints(&mut best, moved);
                }
            }
        }
        best
    }

    fn line(&self, endpoints: [[u32; 3]; 2], texels: &BlockTexels, weights: &[u32; 16]) -> ColourLine {
        let widened = |code: u32| code << (8 - self.colour_bits) | code >> (2 * self.colour_bits - 8);
        let [first, second] = endpoints.map(|codes| codes.map(widened));
        let mix = |share: &u32| [0, 1, 2].map(|c| (first[c] * (64 - share) + second[c] * share + 32) >> 6);
        let colours: [[u32; 3]; 8] = std::array::from_fn(|index| self.shares.get(index).map_or([0; 3], mix));
        let palette = &colours[..self.shares.len()];
        let nearest = texels.map(|texel| {
            palette.iter().map(|&colour| squared_distance(colour, texel)).zip(0..).min().unwrap_or_default()
        });
        let error = nearest.iter().zip(weights).map(|((distance, _), weight)| distance * weight).sum();
        ColourLine { endpoints, indices: nearest.map(|(_, index)| index), error }
    }
}
