//! Plain conversions between the commonest layouts, each compiled as one loop that keeps its texels in registers.
//!
//! The arithmetic is the pipeline's; here the fields are constants. Only instruction sets with a fused multiply-add
//! get these loops, to bound the code's size.

use fearless_simd::{Level, Simd, prelude::*};

use super::{
    by_upper_half::ByUpperHalf,
    byte_tables::ByteTables,
    curve::Tables,
    decode::decode,
    encode::{Encoding, encode, encode_shared_exp},
    kinds::Kinds,
    plane::{self, Words, prefetch_beyond},
};
use crate::{Format, Format::*, Kind, Rounding, format::Layout, plan::Program};

const COMMON: [Format; 9] = [
    R8G8B8A8_UNORM,
    R8G8B8A8_UNORM_SRGB,
    R10G10B10A2_UNORM,
    R10G10B10_XR_BIAS_A2_UNORM,
    R11G11B10_FLOAT,
    R9G9B9E5_SHAREDEXP,
    R16G16_FLOAT,
    R16G16B16A16_FLOAT,
    R32G32B32A32_FLOAT,
];

/// The place of sRGB in that list.
const SRGB: usize = 1;

/// The fields of one of [`COMMON`].
struct Common<const INDEX: usize>;

impl<const INDEX: usize> Kinds for Common<INDEX> {
    const LAYOUT: Option<Layout> = Some(COMMON[INDEX].layout());
}

/// Converts whole vectors of texels, exchanging red and blue on the way in or out, and returns how many it did.
type Loop = fn(Level, [bool; 2], &[u8], &mut [u8]) -> usize;

macro_rules! loops {
    ($($from:literal)*) => { [$(loops!(@from $from: 0 1 2 3 4 5 6 7 8)),*] };
    (@from $from:literal: $($to:literal)*) => { [$(dispatch::<$from, $to> as Loop),*] };
}

static LOOPS: [[Loop; COMMON.len()]; COMMON.len()] = loops!(0 1 2 3 4 5 6 7 8);

#[derive(Clone, Copy)]
pub(super) struct Fused {
    convert: Loop,
    exchanged: [bool; 2],
    /// Of a source and a target texel.
    sizes: [usize; 2],
}

impl Fused {
    pub fn find(Program { conversion, instructions, .. }: &Program) -> Option<Self> {
        let find = |layout: Layout| -> Option<(usize, bool)> {
            let position = |layout: Layout| COMMON.iter().position(|format| format.layout() == layout);
            let mut bgra = layout;
            bgra.fields.swap(0, 2);
            position(layout).map(|index| (index, false)).or(position(bgra).map(|index| (index, true)))
        };
        let truncates = conversion.rounding == Rounding::Zero
            || conversion.target.kind != Kind::Float
            || conversion.target.is_wide();
        let (from, exchange_in) = find(conversion.source)?;
        let (to, exchange_out) = find(conversion.target)?;
        (instructions.is_empty() && !conversion.dither && truncates).then_some(Self {
            convert: LOOPS[from][to],
            exchanged: [exchange_in, exchange_out],
            sizes: [conversion.source.bytes, conversion.target.bytes],
        })
    }

    /// Converts as many texels from the start as it can, and returns their number.
    pub fn run(self, level: Level, source: &[u8], target: &mut [u8]) -> usize {
        /// The texels in the longest vector.
        const MOST: usize = 16;
        let [from, to] = self.sizes;
        let done = (self.convert)(level, self.exchanged, source, target);
        let source = &source[done * from..];
        let target = &mut target[done * to..];
        if source.is_empty() || source.len() >= MOST * from {
            return done;
        }
        // The last few are padded to a vector, which costs far less than a block of the general way.
        let mut padded = [0; MOST * 16];
        let mut result = [0; MOST * 16];
        padded[..source.len()].copy_from_slice(source);
        if (self.convert)(level, self.exchanged, &padded[..MOST * from], &mut result[..MOST * to]) == 0 {
            return done;
        }
        target.copy_from_slice(&result[..target.len()]);
        done + source.len() / from
    }
}

#[allow(unused_variables, reason = "other architectures have none of these instruction sets")]
fn dispatch<const FROM: usize, const TO: usize>(
    level: Level,
    exchanged: [bool; 2],
    source: &[u8],
    target: &mut [u8],
) -> usize {
    macro_rules! on {
        ($architecture:literal, $token:ident) => {
            #[cfg(target_arch = $architecture)]
            if const { FROM != TO }
                && let Some(simd) = level.$token()
            {
                return simd.vectorize(
                    #[inline(always)]
                    || convert::<_, FROM, TO>(simd, exchanged, source, target),
                );
            }
        };
    }
    on!("x86_64", as_avx512);
    on!("x86_64", as_avx2);
    on!("aarch64", as_neon);
    0
}

/// Each turn decodes one vector and encodes the one before, so that the processor has two short chains of steps to
/// overlap rather than one long one.
#[inline(always)]
fn convert<S: Simd, const FROM: usize, const TO: usize>(
    simd: S,
    exchanged: [bool; 2],
    source: &[u8],
    target: &mut [u8],
) -> usize {
    let (from, to) = const { (COMMON[FROM].layout(), COMMON[TO].layout()) };
    let lanes = S::u32s::LEN;
    let tables = Tables::get();
    let byte_tables = ByteTables::get();
    let shuffles_in = ByteTables::suit::<S>() && FROM == SRGB;
    let shuffles_out = ByteTables::suit::<S>() && TO == SRGB;
    let by_upper_half =
        (const { TO == SRGB && matches!(COMMON[FROM], R32G32B32A32_FLOAT) } && !shuffles_out).then(ByUpperHalf::get);
    let at_most: Option<f32> = match from.kind {
        Kind::Unorm | Kind::Srgb => Some(1.0),
        Kind::SharedExp => Some(65408.0),
        _ => None,
    };
    let how: Encoding<S> = Encoding { rounding: Rounding::Zero, dither: None, at_most };
    let zero = Words::<S>::splat(simd, 0);
    let mut sources = source.chunks_exact(lanes * from.bytes);
    let mut targets = target.chunks_exact_mut(lanes * to.bytes);
    let mut rgb = [zero; 3];
    let mut alpha = zero;
    // `codes` are sRGB's, or an estimate of them, where that is worked out a turn ahead.
    let mut codes = zero;
    let mut due: Option<&mut [u8]> = None;
    loop {
        if let Some(target) = due {
            let mut words = [zero; 4];
            macro_rules! encode {
                ($($channel:literal: $value:expr),*) => {$(
                    if let Some(field) = to.fields[$channel] {
                        words[field.word()] |= encode::<S, Common<TO>>(simd, field, $value, how, tables) << field.shift();
                    }
                )*};
            }
            if const { matches!(COMMON[TO], R9G9B9E5_SHAREDEXP) } {
                words[0] = encode_shared_exp(simd, rgb, how);
            } else if const { TO == SRGB } && shuffles_out {
                words[0] = byte_tables.refine(simd, rgb, codes);
            } else if by_upper_half.is_some() {
                words[0] = codes;
            } else {
                encode!(0: rgb[0], 1: rgb[1], 2: rgb[2]);
            }
            encode!(3: alpha);
            if const { TO <= SRGB } && exchanged[1] {
                words[0] = exchange_red_and_blue(simd, words[0]);
            }

            prefetch_beyond(simd.level(), target);
            plane::join::<S>(to.bytes, words, target);
        }

        let Some(bytes) = sources.next() else { return source.len() / from.bytes / lanes * lanes };
        prefetch_beyond(simd.level(), bytes);
        let mut words = plane::split(simd, from.bytes, bytes);
        if const { FROM <= SRGB } && exchanged[0] {
            words[0] = exchange_red_and_blue(simd, words[0]);
        }
        macro_rules! decoded {
            ($channel:literal, $absent:literal) => {
                match from.fields[$channel] {
                    Some(field) => decode::<S, Common<FROM>>(simd, field, words[field.word()], tables),
                    None => Words::<S>::splat(simd, f32::to_bits($absent)),
                }
            };
        }
        rgb = if const { FROM == SRGB } && shuffles_in {
            byte_tables.decode(simd, words[0])
        } else {
            [decoded!(0, 0.0), decoded!(1, 0.0), decoded!(2, 0.0)]
        };
        alpha = decoded!(3, 1.0);
        if const { TO == SRGB } && shuffles_out {
            codes = byte_tables.estimate(simd, &mut rgb, how);
        } else if const { TO == SRGB }
            && let Some(table) = by_upper_half
        {
            codes = table.encode(simd, bytes, words);
        }
        due = targets.next();
    }
}

/// Only the first two of [`COMMON`] have such a twin.
#[inline(always)]
fn exchange_red_and_blue<S: Simd>(simd: S, texels: Words<S>) -> Words<S> {
    texels.swizzle_dyn_within_blocks(plane::byte_order(simd, [2, 1, 0, 3]))
}
