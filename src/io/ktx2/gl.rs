//! OpenGL's names for formats, which KTX 1 uses.

use super::texels::Texels;
use crate::{Error, Field, Format, Kind, Result, io::foreign::Foreign};

/// The number of the same block format in Vulkan.
fn block_format(internal: u32) -> Option<u32> {
    const PVRTC: u32 = super::texels::PVRTC;
    Some(match internal {
        0x83f0..=0x83f3 => 131 + (internal - 0x83f0) * 2,
        0x8c4c..=0x8c4f => 132 + (internal - 0x8c4c) * 2,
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

pub fn texels(ty: u32, format: u32, internal: u32) -> Result<Texels> {
    let mut found = block_format(internal).and_then(Texels::of_blocks).or_else(|| plain(ty, format, internal));
    if let Some(Texels::Compressed { opaque, .. }) = &mut found {
        *opaque |= matches!(internal, 0x8c00 | 0x8c01 | 0x8a54 | 0x8a55);
    }
    found.ok_or_else(|| {
        Error::Unsupported(format!("OpenGL's format {internal:#x} ({format:#x}, type {ty:#x}) is not read"))
    })
}

fn plain(ty: u32, format: u32, internal: u32) -> Option<Texels> {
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
        0x8c3b => return Some(Texels::Native(Format::R11G11B10_FLOAT)),
        0x8c3e => return Some(Texels::Native(Format::R9G9B9E5_SHAREDEXP)),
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
    let foreign = Foreign::new(total as usize / 8, fields)?;
    Some(if foreign.is_native() { Texels::Native(foreign.format) } else { Texels::Foreign(foreign) })
}
