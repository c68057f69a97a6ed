//! What a header says of the texels.

use std::io::Read;

use ::ktx2::{
    ColorModel, Header, TransferFunction,
    dfd::{Basic, ChannelTypeQualifiers},
};

use crate::{
    Dimension, Error, Field, Format, Image, Kind, Result, Shape,
    io::{
        Container, Encoding, NoteKind,
        codec::{Codec, FOOTPRINTS, Mobile, SurfaceDecoder, foreign::ForeignLayout},
        container::common::{Input, decoder_for},
        malformed,
    },
};

/// Alpha's number among a descriptor's channels.
pub const ALPHA: u8 = 15;
/// The first of these extensions' formats in Vulkan.
pub const PVRTC: u32 = 1_000_054_000;
const ASTC_HDR: u32 = 1_000_066_000;

#[derive(Clone, Copy, Debug)]
pub enum KtxFormat {
    Native(Format),
    Foreign(ForeignLayout),
    Compressed { codec: SurfaceDecoder, opaque: bool },
}

/// A count of 0 stands for a dimension that the texture lacks.
pub fn shape([width, height, depth]: [u32; 3], layers: u32, faces: u32, mips: u32) -> Result<Shape> {
    let shape = match (height, depth, faces) {
        (_, 1.., 1) if layers > 1 => return Err(Error::Unsupported("arrays of volumes are not supported".into())),
        (1.., 1.., 1) => Shape::d3(width, height, depth),
        (0, 0, 1) => Shape::d1(width).with_layers(layers.max(1)),
        (_, 0, 1) => Shape::d2(width, height).with_layers(layers.max(1)),
        (_, 0, 6) => {
            Shape { dimension: Dimension::Cube, layers: layers.max(1).saturating_mul(6), ..Shape::d2(width, height) }
        }
        (.., faces) => return Err(malformed(format!("no texture is {width}x{height}x{depth} with {faces} faces"))),
    };
    // A count of 0 asks the loader to make mips, and stores one level.
    let shape = shape.with_mips(mips.max(1));
    shape.check().map(|()| shape)
}

impl KtxFormat {
    pub fn of(header: &Header, basic: Option<&Basic>, shape: &Shape, input: &mut Input<'_>) -> Result<Self> {
        let number = header.format.map_or(0, |format| format.value());
        let is_it =
            |encoding: &Encoding| encoding.has_stencil() && encoding.vulkan().is_some_and(|(_, ours)| ours == number);
        if let Some(depth) = Encoding::all().find(is_it) {
            return Ok(Self::Compressed {
                codec: decoder_for(depth, Container::Ktx2, shape, false, input)?,
                opaque: false,
            });
        }
        let native = Format::ALL.iter().find(|format| format.vulkan().is_some_and(|(_, ours)| ours == number));
        let described = || {
            let standard = header.format.and_then(|format| Basic::from_format(format).ok()).map(|(basic, _)| basic);
            standard.as_ref().or(basic).and_then(foreign).map(Self::Foreign)
        };
        native.copied().map(Self::Native).or(Self::of_blocks(number)).or_else(described).ok_or_else(|| {
            let name = header.format.map_or("this file's format".into(), |format| format!("{format:?}"));
            Error::Unsupported(format!("{name} is not read; `ktx transcode` or `ktx extract` decodes it"))
        })
    }

    /// By its number in Vulkan.
    pub fn of_blocks(number: u32) -> Option<Self> {
        use ::dds::Format::*;
        let from = |first: u32| number.wrapping_sub(first) as usize;
        let codec: Codec = match number {
            131..=138 => [BC1_UNORM, BC1_UNORM, BC2_UNORM, BC3_UNORM][from(131) / 2].into(),
            139..=146 => [BC4_UNORM, BC4_SNORM, BC5_UNORM, BC5_SNORM, BC6H_UF16, BC6H_SF16, BC7_UNORM, BC7_UNORM]
                [from(139)]
            .into(),
            147..=152 => Mobile::Etc2 { alpha_bits: [0, 1, 8][from(147) / 2] }.into(),
            153..=156 => Mobile::Eac { channels: 1 + from(153) / 2, signed: from(153) % 2 == 1 }.into(),
            157..=184 => Codec::astc(FOOTPRINTS[from(157) / 2])?,
            _ if matches!(from(PVRTC), 0 | 1 | 4 | 5) => Mobile::Pvrtc { bits: 2 << (from(PVRTC) % 2) }.into(),
            _ => Mobile::AstcHdr(*FOOTPRINTS.get(from(ASTC_HDR))?).into(),
        };
        let srgb = if number < PVRTC { number.is_multiple_of(2) } else { matches!(from(PVRTC), 4 | 5) };
        Some(Self::Compressed { codec: SurfaceDecoder::new(codec, srgb), opaque: number <= 132 })
    }

    pub fn is_compressed(&self) -> bool {
        matches!(self, Self::Compressed { .. })
    }

    pub fn name(&self) -> Option<String> {
        match self {
            Self::Native(format) => Some(format.to_string()),
            Self::Foreign(_) => None,
            Self::Compressed { codec, .. } => Some(codec.name()),
        }
    }

    /// Notes where the image is not just what is stored.
    pub fn note(&self, stored_as: &str, input: &mut Input<'_>) {
        match self {
            Self::Foreign(_) => {
                input.note_as(NoteKind::SetAside, format!("no DXGI format is {stored_as}: read as {}", self.format()))
            }
            Self::Compressed { codec: SurfaceDecoder { codec: Codec::Mobile(Mobile::AstcHdr(_)), .. }, .. } => {
                input
                    .note_as(NoteKind::Lost, "ASTC's high range is clamped to 0..1 and 8 bits; `astcenc -dh` keeps it");
            }
            _ => {}
        }
    }

    pub fn format(&self) -> Format {
        match self {
            Self::Native(format)
            | Self::Foreign(ForeignLayout { format, .. })
            | Self::Compressed { codec: SurfaceDecoder { format, .. }, .. } => *format,
        }
    }

    pub fn level_bytes(&self, shape: &Shape, mip: u32) -> u64 {
        let [width, height, layers] = shape.extent(mip);
        match self {
            Self::Native(format) => shape.texels_in(mip).saturating_mul(format.bytes() as u64),
            Self::Foreign(foreign) => shape.texels_in(mip).saturating_mul(foreign.bytes as u64),
            Self::Compressed { codec, .. } => codec.surface_bytes(width, height).saturating_mul(layers.into()),
        }
    }

    pub fn read_level(
        &self,
        stream: &mut dyn Read,
        image: &mut Image,
        mip: u32,
        levels: &mut Vec<Vec<u8>>,
    ) -> Result<()> {
        const RUN: usize = 4096;
        let shape = image.shape();
        let size = image.format().bytes();
        let [width, height, _] = shape.extent(mip);
        let range = image.mip_range(mip);
        let level = &mut image.data_mut()[range];
        match self {
            Self::Native(_) => stream.read_exact(level)?,
            Self::Foreign(foreign) => {
                let mut stored: Vec<u8> = vec![0; RUN * foreign.bytes];
                for run in level.chunks_mut(RUN * size) {
                    stream.read_exact(&mut stored[..run.len() / size * foreign.bytes])?;
                    foreign.widen(&stored, run);
                }
            }
            Self::Compressed { codec, opaque } => {
                for surface in level.chunks_exact_mut(width as usize * height as usize * size) {
                    codec.read(stream, &shape, mip, surface, levels)?;
                }
                if *opaque {
                    level.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = u8::MAX);
                }
            }
        }
        Ok(())
    }
}

/// The layout that a descriptor spells out.
fn foreign(basic: &Basic) -> Option<ForeignLayout> {
    if basic.color_model != Some(ColorModel::RGBSDA) || basic.texel_block_dimensions.iter().any(|side| side.get() != 1)
    {
        return None;
    }
    let mut fields = [None; 4];
    for sample in &basic.sample_information {
        let channel = match sample.channel_type {
            color @ 0..=2 => color.into(),
            13 | 14 => 0, // stencil or depth
            ALPHA => 3,
            _ => return None,
        };
        let has = |qualifier: ChannelTypeQualifiers| sample.channel_type_qualifiers.contains(qualifier);
        let bits: u32 = sample.bit_length.get().into();
        let kind = match (has(ChannelTypeQualifiers::SIGNED), sample.upper == 1 && bits > 2 || is_integer(basic)) {
            _ if has(ChannelTypeQualifiers::FLOAT) => Kind::Float,
            (true, true) => Kind::Sint,
            (true, false) => Kind::Snorm,
            (false, true) => Kind::Uint,
            _ if basic.transfer_function == Some(TransferFunction::SRGB) && channel < 3 && bits == 8 => Kind::Srgb,
            _ => Kind::Unorm,
        };
        if fields[channel].replace(Field { kind, offset: sample.bit_offset.into(), bits }).is_some() {
            return None;
        }
    }
    ForeignLayout::new(basic.bytes_planes[0].into(), fields)
}

/// An integer's "upper" value is 1. A channel of one or two bits cannot tell, so the others speak for it.
fn is_integer(basic: &Basic) -> bool {
    basic.sample_information.iter().all(|sample| sample.upper == 1)
}
