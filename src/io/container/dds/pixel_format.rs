//! What a DDS header says its texels are.

use ::dds::{
    Format as Dxgi,
    header::{DxgiFormat, FourCC},
};

use super::header::*;
use crate::{
    Error, Field, Format, Kind, Result, Shape,
    format::Layout,
    io::{
        Container, Encoding, Masks, NoteKind,
        codec::{Codec, Mobile, SurfaceDecoder, foreign::ForeignLayout},
        container::common::{Input, decoder_for},
        malformed,
    },
    video::VideoFormat,
};

#[derive(Clone, Copy, Debug)]
pub enum DdsFormat {
    Native(Format),
    Foreign(ForeignLayout),
    /// An index byte, and in 2-byte texels an alpha byte after it.
    Palette {
        bytes: usize,
    },
    Compressed(SurfaceDecoder),
}

impl DdsFormat {
    pub fn format(&self) -> Format {
        match self {
            Self::Native(format) => *format,
            Self::Foreign(foreign) => foreign.format,
            Self::Palette { .. } => Format::R8G8B8A8_UNORM,
            Self::Compressed(compressed) => compressed.format,
        }
    }

    /// The size of a texel in the file, unless texels come in blocks.
    pub fn bytes(&self) -> Option<usize> {
        match self {
            Self::Native(format) => Some(format.bytes()),
            Self::Foreign(ForeignLayout { bytes, .. }) | Self::Palette { bytes } => Some(*bytes),
            Self::Compressed(_) => None,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Native(format) => format.to_string(),
            Self::Foreign(foreign) => format!("{}-bit masks", foreign.bytes * 8),
            Self::Palette { .. } => "a palette".into(),
            Self::Compressed(compressed) => compressed.name(),
        }
    }
}

/// DDS does not go by the size for what its video means.
fn encoded(encoding: Encoding, as_stencil: bool, input: &mut Input<'_>) -> Result<DdsFormat> {
    decoder_for(encoding, Container::Dds, &Shape::d2(1, 1), as_stencil, input).map(DdsFormat::Compressed)
}

pub fn from_dxgi(number: u32, input: &mut Input<'_>) -> Result<DdsFormat> {
    let video =
        Encoding::all().find(|encoding| matches!(encoding, Encoding::Video(_)) && encoding.dxgi() == Some(number));
    match (number, video) {
        (19..=22, _) => return encoded(Encoding::D32_FLOAT_S8X24_UINT, number == 22, input),
        (44..=47, _) => return encoded(Encoding::D24_UNORM_S8_UINT, number == 47, input),
        (_, Some(video)) => return encoded(video, false, input),
        _ => {}
    }
    // Typeless formats are read as UNORM where there is such a format, else as FLOAT.
    let typed: u32 = match number {
        1 | 5 | 15 | 23 | 27 | 48 | 60 | 70 | 73 | 76 | 79 | 82 | 94 | 97 => number + 1,
        9 | 33 | 39 => number + 2,
        53 => 56,
        90 => 87,
        92 => 88,
        _ => number,
    };
    let color = match typed {
        40 | 55 => typed + 1, // D32_FLOAT and D16_UNORM
        _ => typed,
    };
    let texels = match Format::ALL.iter().find(|format| format.dxgi() == color) {
        Some(format) => DdsFormat::Native(*format),
        None => DxgiFormat::try_from(typed)
            .ok()
            .and_then(|dxgi| Some(DdsFormat::Compressed(SurfaceDecoder::new(Dxgi::from_dxgi(dxgi)?, dxgi.is_srgb()))))
            .ok_or_else(|| Error::Unsupported(format!("DXGI format {number} is not one that texelkit reads")))?,
    };
    if typed != number {
        input.note_as(NoteKind::Typeless, format!("the format is typeless: read as {}", texels.name()));
    }
    Ok(texels)
}

/// The texels, and whether they are premultiplied.
pub fn from_legacy(header: &DdsHeader, input: &mut Input<'_>) -> Result<(DdsFormat, bool)> {
    let PixelFormat { flags, four_cc, bits, .. } = header.pixel_format;
    if four_cc == 0 || flags & FOUR_CC == 0 && bits != 0 {
        return Ok((from_masks(header, input)?, false));
    }
    if four_cc == 117 {
        input.note_as(NoteKind::NormalsWithoutZ, "CxV8U8 is read as its two stored channels");
    }
    if let Some(texels) = from_d3d_number(four_cc) {
        return Ok((texels, false));
    }
    let (codec, premultiplied): (Option<Codec>, bool) = match Dxgi::from_four_cc(FourCC(four_cc)) {
        Some(Dxgi::YUY2) => return Ok((encoded(Encoding::Video(VideoFormat::YUY2), false, input)?, false)),
        Some(Dxgi::UYVY) => return Ok((encoded(Encoding::Video(VideoFormat::UYVY), false, input)?, false)),
        Some(Dxgi::BC2_UNORM_PREMULTIPLIED_ALPHA) => (Some(Dxgi::BC2_UNORM.into()), true),
        Some(Dxgi::BC3_UNORM_PREMULTIPLIED_ALPHA) => (Some(Dxgi::BC3_UNORM.into()), true),
        known => (known.map(Codec::from).or_else(|| from_rare_four_cc(four_cc.to_le_bytes())), false),
    };
    let unknown =
        || Error::Unsupported(format!("unknown FourCC \"{}\" ({four_cc})", four_cc.to_le_bytes().escape_ascii()));
    Ok((DdsFormat::Compressed(SurfaceDecoder::new(codec.ok_or_else(unknown)?, false)), premultiplied))
}

/// Those of AMD's and NVIDIA's tools, PVRTexTool and bgfx.
fn from_rare_four_cc(name: [u8; 4]) -> Option<Codec> {
    Some(match &name {
        b"A2XY" => Dxgi::BC5_UNORM.into(),
        b"BC6H" => Dxgi::BC6H_UF16.into(),
        b"BC7L" | b"BC7\0" => Dxgi::BC7_UNORM.into(),
        b"ETC " | b"ETC1" | b"ETC2" => Mobile::Etc2 { alpha_bits: 0 }.into(),
        b"ETCP" => Mobile::Etc2 { alpha_bits: 1 }.into(),
        b"ETCA" | b"ET2A" => Mobile::Etc2 { alpha_bits: 8 }.into(),
        b"PTC2" => Mobile::Pvrtc { bits: 2 }.into(),
        b"PTC4" => Mobile::Pvrtc { bits: 4 }.into(),
        // Past 9, the digits go on through ASCII.
        &[b'A', b'S', across, down] => Codec::astc([across, down].map(|digit| digit.wrapping_sub(b'0')))?,
        _ => return None,
    })
}

fn from_d3d_number(number: u32) -> Option<DdsFormat> {
    if let Some((_, format)) = NUMBERED.iter().find(|(known, _)| *known == number) {
        return Some(DdsFormat::Native(*format));
    }
    // Fields from the lowest bit up, with luminance, U, V, W and Q written as the channel that each is read into.
    let (name, flags): (&str, u32) = match number {
        20 => ("B8G8R8", RGB),
        21 => ("B8G8R8A8", RGB),
        22 => ("B8G8R8X8", RGB),
        23 => ("B5G6R5", RGB),
        24 => ("B5G5R5X1", RGB),
        25 => ("B5G5R5A1", RGB),
        26 => ("B4G4R4A4", RGB),
        27 => ("B2G3R3", RGB),
        28 => ("A8", RGB),
        29 => ("B2G3R3A8", RGB),
        30 => ("B4G4R4X4", RGB),
        31 => ("R10G10B10A2", RGB),
        32 => ("R8G8B8A8", RGB),
        33 => ("R8G8B8X8", RGB),
        34 => ("R16G16", RGB),
        35 => ("B10G10R10A2", RGB),
        40 => return Some(DdsFormat::Palette { bytes: 2 }),
        41 => return Some(DdsFormat::Palette { bytes: 1 }),
        50 => ("R8", LUMINANCE),
        51 => ("R8A8", LUMINANCE),
        52 => ("R4A4", LUMINANCE),
        60 | 117 => ("R8G8", BUMP),
        61 => ("R5G5B6", BUMP_LUMINANCE),
        62 => ("R8G8B8X8", BUMP_LUMINANCE),
        63 => ("R8G8B8A8", BUMP),
        64 => ("R16G16", BUMP),
        67 => ("R10G10B10A2", BUMP),
        70 | 80 => ("R16", RGB),
        81 => ("R16", LUMINANCE),
        82 => return Some(DdsFormat::Native(Format::R32_FLOAT)),
        119 => return Some(DdsFormat::Native(Format::R10G10B10_XR_BIAS_A2_UNORM)),
        _ => return None,
    };
    let layout = Layout::from_name(name, Kind::Unorm);
    from_fields(layout.bytes, layout.fields, flags)
}

fn from_masks(header: &DdsHeader, input: &mut Input<'_>) -> Result<DdsFormat> {
    let PixelFormat { mut flags, bits, mut masks, .. } = header.pixel_format;
    if flags & PALETTE != 0 && matches!(bits, 8 | 16) {
        return Ok(DdsFormat::Palette { bytes: bits as usize / 8 });
    }
    if flags & YUV != 0 {
        return Err(Error::Unsupported("YUV bit masks are not supported; texconv converts them".into()));
    }
    if flags & (ALPHA_ONLY | RGB | LUMINANCE) == ALPHA_ONLY {
        masks[..3].fill(0);
    }
    if masks == [0; 4] && flags & (LUMINANCE | ALPHA_ONLY) != 0 && matches!(bits, 8 | 16) {
        masks[if flags & LUMINANCE != 0 { 0 } else { 3 }] = (1 << bits) - 1;
    }
    // Pillow puts the mask of its last byte at the top of 32 bits.
    match (flags & LUMINANCE != 0, bits, masks) {
        (true, 8, [0xff00_0000, ..]) => masks = [0xff, 0, 0, 0],
        (true, 16, [0xff, .., 0xff00_0000]) => masks = [0xff, 0xff, 0xff, 0xff00],
        _ => {}
    }
    // Some writers give luminance with alpha as 8 bits, and some leave an alpha mask on 24-bit colour.
    let bits: u32 =
        if flags & LUMINANCE != 0 && masks[3] == 0xff00 && flags & ALPHA_PIXELS != 0 { bits.max(16) } else { bits };
    if masks[3].checked_shr(bits).is_some_and(|beyond| beyond != 0) {
        masks[3] = 0;
    }

    let literal_writer = header.reserved[0] == *b"GIMP" || header.reserved[9] == *b"NVTT";
    if flags & BUMP == 0 && masks[1] == 0xf_fc00 && masks[0] | masks[2] == 0x3ff0_03ff {
        let guess = if literal_writer { Masks::Literal } else { Masks::D3dx };
        if input.options.masks.unwrap_or(guess) == Masks::D3dx {
            masks.swap(0, 2);
        }
        if input.options.masks.is_none() {
            let (kind, taken) = match guess {
                Masks::Literal => (NoteKind::MasksLiteral, "literally"),
                Masks::D3dx => (NoteKind::MasksReversed, "as D3DX reverses them"),
            };
            input.note_as(kind, format!("10:10:10:2 masks are read {taken}"));
        }
    }
    if flags & LUMINANCE != 0 && masks == [0xff, 0, 0, 0xff00] && header.reserved[0] != *b"GIMP" {
        input.note_as(NoteKind::GreyAlphaAsRg, "A8L8 is read as R8G8_UNORM, as DirectXTex does");
        masks = [0xff, 0xff00, 0, 0];
        flags = RGB;
    }

    // So NVIDIA's tools tag two-channel normals.
    if flags & (RGB | LUMINANCE) == RGB && (bits, masks) == (16, [0xff, 0, 0, 0xff00]) {
        masks = [0xff, 0xff00, 0, 0];
    }

    let field = |mask: u32| {
        (mask != 0).then(|| Field { kind: Kind::Unorm, offset: mask.trailing_zeros(), bits: mask.count_ones() })
    };
    let fields = masks.map(field);
    let contiguous = fields.map(|field| field.map_or(0, |field| field.mask() as u32)) == masks;
    from_fields(bits as usize / 8, fields, flags)
        .filter(|_| contiguous && matches!(bits, 8 | 16 | 24 | 32))
        .ok_or_else(|| malformed(format!("the masks {masks:x?} do not describe a texel of {bits} bits")))
}

fn from_fields(bytes: usize, mut fields: [Option<Field>; 4], flags: u32) -> Option<DdsFormat> {
    let signed_channels = match flags {
        _ if flags & BUMP_LUMINANCE != 0 => 2,
        // A2W10V10U10's alpha is unsigned; Q8W8V8U8's fourth channel is not.
        _ if flags & BUMP != 0 => 3 + usize::from(fields[3].is_some_and(|alpha| alpha.bits > 2)),
        _ => 0,
    };
    fields[..signed_channels].iter_mut().flatten().for_each(|field| field.kind = Kind::Snorm);
    if flags & LUMINANCE != 0 {
        fields = [fields[0], fields[0], fields[0], fields[3]];
    }
    let foreign = ForeignLayout::new(bytes, fields)?;
    Some(if foreign.is_native() { DdsFormat::Native(foreign.format) } else { DdsFormat::Foreign(foreign) })
}
