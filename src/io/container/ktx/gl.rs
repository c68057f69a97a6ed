//! OpenGL's names for formats, which KTX 1 uses.

use super::texels::KtxFormat;
use crate::{Error, Field, Format, Kind, Result, io::codec::foreign::ForeignLayout};

/// Grey with alpha in BC5's blocks, unsigned and signed. bgfx's tools call BC5 so, and BC4 LATC1.
pub const LATC2: [u32; 2] = [0x8c72, 0x8c73];

const BYTE: u32 = 0x1400;
const UNSIGNED_BYTE: u32 = 0x1401;
const SHORT: u32 = 0x1402;
const UNSIGNED_SHORT: u32 = 0x1403;
const INT: u32 = 0x1404;
const UNSIGNED_INT: u32 = 0x1405;
const FLOAT: u32 = 0x1406;
const HALF_FLOAT: u32 = 0x140b;
const RGB: u32 = 0x1907;
const RGBA: u32 = 0x1908;
const BGRA: u32 = 0x80e1;
const RGBA_INTEGER: u32 = 0x8d99;

/// Sized internal formats: a type, and those of it that have one to four channels.
const SIZED: [(u32, [u32; 4]); 7] = [
    (UNSIGNED_BYTE, [0x8229, 0x822b, 0x8051, 0x8058]),
    // sRGB
    (UNSIGNED_BYTE, [0x8fbd, 0x8fbe, 0x8c41, 0x8c43]),
    (BYTE, [0x8f94, 0x8f95, 0x8f96, 0x8f97]),
    (UNSIGNED_SHORT, [0x822a, 0x822c, 0x8054, 0x805b]),
    (SHORT, [0x8f98, 0x8f99, 0x8f9a, 0x8f9b]),
    (HALF_FLOAT, [0x822d, 0x822f, 0x881b, 0x881a]),
    (FLOAT, [0x822e, 0x8230, 0x8815, 0x8814]),
];

const SIZED_INTEGERS: [(u32, [u32; 4]); 6] = [
    (BYTE, [0x8231, 0x8237, 0x8d8f, 0x8d8e]),
    (UNSIGNED_BYTE, [0x8232, 0x8238, 0x8d7d, 0x8d7c]),
    (SHORT, [0x8233, 0x8239, 0x8d89, 0x8d88]),
    (UNSIGNED_SHORT, [0x8234, 0x823a, 0x8d77, 0x8d76]),
    (INT, [0x8235, 0x823b, 0x8d83, 0x8d82]),
    (UNSIGNED_INT, [0x8236, 0x823c, 0x8d71, 0x8d70]),
];

/// The type and the format that an internal format is stored in, for a file that leaves them out as bgfx's tools do.
fn implied(internal: u32, base: u32) -> Option<(u32, u32)> {
    let find = |table: &[(u32, [u32; 4])], formats: [u32; 4]| {
        table.iter().find_map(|(ty, sized)| Some((*ty, formats[sized.iter().position(|&own| own == internal)?])))
    };
    Some(match internal {
        0x1906..=0x190a | BGRA => (UNSIGNED_BYTE, internal),
        0x93a1 => (UNSIGNED_BYTE, BGRA),
        0x803c => (UNSIGNED_BYTE, 0x1906),
        0x8040 => (UNSIGNED_BYTE, 0x1909),
        0x8042 => (UNSIGNED_SHORT, 0x1909),
        0x8045 => (UNSIGNED_BYTE, 0x190a),
        0x81a5 => (UNSIGNED_SHORT, 0x1902),
        0x8cac => (FLOAT, 0x1902),
        0x8d62 => (0x8363, RGB),
        0x8056 => (0x8033, RGBA),
        0x8057 => (0x8034, RGBA),
        0x8059 => (0x8368, RGBA),
        0x906f => (0x8368, RGBA_INTEGER),
        0x8c3a => (0x8c3b, RGB),
        0x8c3d => (0x8c3e, RGB),
        // An internal format has no order, and then only the base format tells BGRA.
        _ => find(&SIZED, [0x1903, 0x8227, RGB, if base == BGRA { BGRA } else { RGBA }])
            .or(find(&SIZED_INTEGERS, [0x8d94, 0x8228, 0x8d98, RGBA_INTEGER]))?,
    })
}

/// The number of the same block format in Vulkan.
fn block_format(internal: u32) -> Option<u32> {
    const PVRTC: u32 = super::texels::PVRTC;
    Some(match internal {
        0x83f0..=0x83f3 => 131 + (internal - 0x83f0) * 2,
        0x8c4c..=0x8c4f => 132 + (internal - 0x8c4c) * 2,
        0x8c70..=0x8c73 => 139 + internal - 0x8c70,
        0x8dbb..=0x8dbe => 139 + internal - 0x8dbb,
        0x8e8c..=0x8e8f => [145, 146, 144, 143][internal as usize - 0x8e8c],
        0x8d64 => 147,
        0x9270..=0x9273 => 153 + internal - 0x9270,
        0x9274..=0x9279 => 147 + internal - 0x9274,
        0x93b0..=0x93bd => 157 + (internal - 0x93b0) * 2,
        0x93d0..=0x93dd => 158 + (internal - 0x93d0) * 2,
        0x8c00..=0x8c03 => PVRTC + (internal + 1) % 2,
        0x8a54..=0x8a57 => PVRTC + 4 + internal % 2,
        _ => return None,
    })
}

pub fn texels(ty: u32, format: u32, internal: u32, base: u32) -> Result<KtxFormat> {
    let (ty, format) = implied(internal, base).filter(|_| ty == 0 || format == 0).unwrap_or((ty, format));
    let mut found = block_format(internal).and_then(KtxFormat::of_blocks).or_else(|| plain(ty, format, internal));
    if let Some(KtxFormat::Compressed { opaque, .. }) = &mut found {
        *opaque |= matches!(internal, 0x8c00 | 0x8c01 | 0x8a54 | 0x8a55);
    }
    found.ok_or_else(|| {
        Error::Unsupported(format!("OpenGL's format {internal:#x} ({format:#x}, type {ty:#x}) is not read"))
    })
}

fn plain(ty: u32, format: u32, internal: u32) -> Option<KtxFormat> {
    let order = match format {
        0x1902 | 0x1903 | 0x8d94 => "R",
        0x1906 => "A",
        0x1909 | 0x8c46 => "L",
        0x190a | 0x8c44 => "LA",
        0x8227 | 0x8228 => "RG",
        0x1907 | 0x8c40 | 0x8d98 => "RGB",
        0x1908 | 0x8c42 | 0x8d99 => "RGBA",
        0x80e0 | 0x8d9a => "BGR",
        0x80e1 | 0x8d9b => "BGRA",
        _ => return None,
    };
    let is_integer = matches!(format, 0x8228 | 0x8d94..=0x8d9b);
    let [unsigned, signed] = if is_integer { [Kind::Uint, Kind::Sint] } else { [Kind::Unorm, Kind::Snorm] };
    let each = |bits: u32| vec![bits; order.len()];
    // Each component's bits, and whether the first is in the lowest.
    let (kind, widths, upwards): (Kind, Vec<u32>, bool) = match ty {
        0x1400..=0x1405 => (if ty.is_multiple_of(2) { signed } else { unsigned }, each(8 << ((ty - 0x1400) / 2)), true),
        0x1406 => (Kind::Float, each(32), true),
        0x140b | 0x8d61 => (Kind::Float, each(16), true),
        0x8032 | 0x8362 => (unsigned, vec![3, 3, 2], ty == 0x8362),
        0x8363 | 0x8364 => (unsigned, vec![5, 6, 5], ty == 0x8364),
        0x8033 | 0x8365 => (unsigned, vec![4; 4], ty == 0x8365),
        0x8034 | 0x8366 => (unsigned, vec![5, 5, 5, 1], ty == 0x8366),
        0x8035 | 0x8367 => (unsigned, vec![8; 4], ty == 0x8367),
        0x8036 | 0x8368 => (unsigned, vec![10, 10, 10, 2], ty == 0x8368),
        0x8c3b => return Some(KtxFormat::Native(Format::R11G11B10_FLOAT)),
        0x8c3e => return Some(KtxFormat::Native(Format::R9G9B9E5_SHAREDEXP)),
        _ => return None,
    };
    let is_srgb = matches!(internal, 0x8c40..=0x8c47 | 0x8fbd | 0x8fbe) && (kind, widths[0]) == (Kind::Unorm, 8);
    let total: u32 = widths.iter().sum();
    let mut fields: [Option<Field>; 4] = [None; 4];
    for (index, (letter, &bits)) in order.chars().zip(&widths).enumerate() {
        let below: u32 = widths[..index].iter().sum();
        let kind = if is_srgb && letter != 'A' { Kind::Srgb } else { kind };
        let lanes = "RGBA".find(letter).map_or(0..3, |lane| lane..lane + 1);
        fields[lanes].fill(Some(Field { kind, offset: if upwards { below } else { total - below - bits }, bits }));
    }
    let foreign = ForeignLayout::new(total as usize / 8, fields)?;
    Some(if foreign.is_native() { KtxFormat::Native(foreign.format) } else { KtxFormat::Foreign(foreign) })
}
