//! Rows of samples that are not whole bytes, from the highest bit down, and runs of bytes.

/// Each whole sample in the row, of up to 32 bits.
pub fn unpack(row: &[u8], bits: usize) -> impl Iterator<Item = u32> {
    (0..row.len() * 8 / bits).map(move |index| {
        let start = index * bits;
        let end = (index + 1) * bits;
        let around = row[start / 8..end.div_ceil(8)].iter().fold(0, |number: u64, &byte| number << 8 | u64::from(byte));
        (around >> (end.next_multiple_of(8) - end) & ((1 << bits) - 1)) as u32
    })
}

/// Appends one row, padded to a whole byte.
pub fn pack(samples: impl Iterator<Item = u32>, bits: usize, file: &mut Vec<u8>) {
    let mut pending: u64 = 0;
    let mut count: usize = 0;
    for sample in samples {
        pending = pending << bits | u64::from(sample);
        count += bits;
        while count >= 8 {
            count -= 8;
            file.push((pending >> count) as u8);
        }
    }
    if count > 0 {
        file.push((pending << (8 - count)) as u8);
    }
}

/// The code of `to` bits that is nearest in value to this one of `from` bits.
pub fn rescale(code: u32, from: usize, to: usize) -> u32 {
    let [from, to] = [from, to].map(|bits| (1u64 << bits) - 1);
    ((u64::from(code) * to * 2 + from) / (from * 2)) as u32
}

/// The same, if nothing is lost.
pub fn narrow(code: u32, from: usize, to: usize) -> Option<u32> {
    Some(rescale(code, from, to)).filter(|&narrowed| rescale(narrowed, to, from) == code)
}

/// Whether the bytes start with three or more alike, and how many are alike, or how many come before such a run.
pub fn next_run(bytes: &[u8]) -> (bool, usize) {
    match bytes.windows(3).position(|three| three[..2] == three[1..]) {
        Some(0) => (true, bytes.iter().take_while(|&&byte| byte == bytes[0]).count()),
        found => (false, found.unwrap_or(bytes.len())),
    }
}
