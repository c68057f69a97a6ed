//! Noticing values that were too large for a small float format.

use crate::{
    Field, Image, Kind, Region,
    image::Block,
    io::{Encoding, Note, NoteKind},
    reference,
};

/// The bits that hold a channel's magnitude, and their largest finite value. `None` unless it is a small float.
fn largest(field: Field) -> Option<(u128, u128)> {
    const SHARED_EXPONENT: u128 = 31 << 27;
    if field.kind == Kind::SharedExp {
        return Some((field.mask() | SHARED_EXPONENT, field.mask() | SHARED_EXPONENT));
    }
    let magnitude_bits = field.bits.min(15);
    let mask: u128 = (1 << magnitude_bits) - 1;
    // The top exponent, of 5 bits, is for infinity and NaN.
    (field.kind == Kind::Float && field.bits < 32)
        .then(|| (mask << field.offset, (mask - (1 << (magnitude_bits - 5))) << field.offset))
}

/// Whether any texel has one of these codes under its mask.
fn has_any<const BYTES: usize>(texels: &[u8], codes: [(u64, u64); 4]) -> bool {
    let matches = |texel: &[u8; BYTES]| {
        let mut bytes = [0; 8];
        bytes[..BYTES].copy_from_slice(texel);
        codes.iter().fold(false, |found, (mask, code)| found | (u64::from_le_bytes(bytes) & mask == *code))
    };
    // Without an early exit, it is vectorised.
    texels.as_chunks().0.iter().fold(false, |found, texel| found | matches(texel))
}

/// A note if the region of the result has the largest value of its format, which is where larger ones end up.
pub(super) fn note(image: &Image, region: &Region, encoding: Option<Encoding>) -> Option<Note> {
    const SIGN_OF_A_HALF: u128 = 1 << 15;
    let format = image.format();
    // The last colour channel has the fewest bits.
    let channel = (0..3).rfind(|&channel| format.fields()[channel].is_some())?;
    let (_, code) = format.fields()[channel].and_then(largest)?;
    let limit = reference::unpack(format, code).values()[channel];
    // These blocks take a negative value to zero, however large it is.
    let sign = if encoding == Some(Encoding::BC6H_UF16) { SIGN_OF_A_HALF } else { 0 };
    let signed = |field: Field| largest(field).map(|(mask, code)| (mask | sign << field.offset, code));
    let codes = format
        .fields()
        .map(|field| field.and_then(signed).unwrap_or((0, 1)))
        .map(|(mask, code)| (mask as u64, code as u64));
    let has_largest = |texels: &[u8]| match format.bytes() {
        2 => has_any::<2>(texels, codes),
        4 => has_any::<4>(texels, codes),
        _ => has_any::<8>(texels, codes),
    };
    let in_block = |block: &Block| {
        block.rows().any(|start| has_largest(&image.data()[image.row_range(block.mip, start, block.size[0])]))
    };
    region.blocks(&image.shape()).ok()?.iter().any(in_block).then(|| {
        let stored = encoding.map_or(format.to_string(), |encoding| encoding.to_string());
        NoteKind::FloatsClamped
            .says(format!("values reach the limit, and any beyond it are clamped to {limit}, the largest of {stored}"))
    })
}
