//! EAC's channels of 11 bits. `texture2ddecoder` reads their indices in the wrong order, and gives only 8 bits.

/// Each table's four steps down. Its steps up are one less in size.
const STEPS: [[i32; 4]; 16] = [
    [3, 6, 9, 15],
    [3, 7, 10, 13],
    [2, 5, 8, 13],
    [2, 4, 6, 13],
    [3, 6, 8, 12],
    [3, 7, 9, 11],
    [4, 7, 8, 11],
    [3, 5, 8, 11],
    [2, 6, 8, 10],
    [2, 5, 8, 10],
    [2, 4, 8, 10],
    [2, 5, 7, 10],
    [3, 4, 7, 10],
    [1, 2, 3, 10],
    [4, 6, 8, 9],
    [3, 5, 7, 9],
];

/// The 16-bit UNORM or SNORM code of one texel of a block.
pub fn texel(block: [u8; 8], x: usize, y: usize, signed: bool) -> u16 {
    let index = (u64::from_be_bytes(block) >> (45 - 3 * (x * 4 + y)) & 7) as usize;
    let size = STEPS[usize::from(block[1] & 15)][index % 4];
    let step = if index < 4 { -size } else { size - 1 } * (i32::from(block[1] >> 4) * 8).max(1);
    // The top bits are repeated below, as the specification asks.
    if signed {
        let value = (i32::from((block[0] as i8).max(-127)) * 8 + step).clamp(-1023, 1023);
        (value.signum() * (value.abs() << 5 | value.abs() >> 5)) as u16
    } else {
        let value = (i32::from(block[0]) * 8 + 4 + step).clamp(0, 2047);
        (value << 5 | value >> 6) as u16
    }
}
