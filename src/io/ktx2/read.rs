//! Reading, a level at a time, so that the file is never in memory beside the image.

use std::io::{Read, SeekFrom};

use ::dds::Format as Codec;
use ::ktx2::{
    ColorModel, ColorPrimaries, Header, KeyValueDataIterator, LevelIndex, SupercompressionScheme, TransferFunction,
    dfd::{Basic, ChannelTypeQualifiers, DataFormatFlags},
};

use crate::{
    Alpha, Content, Dimension, Edit, Error, Field, Format, Image, Kind, Op, Primaries, Result, Shape, Swizzle,
    Transfer,
    io::{
        Container, Decoded,
        compressed::Compressed,
        foreign::{Foreign, best_holder},
        input::{DEFLATE_RATIO, Input},
        malformed, orient,
    },
    reference,
};

/// Four bytes of Zstandard can stand for a block of 128 KiB.
const ZSTD_RATIO: u64 = 32 << 10;
/// The descriptor's total size, and its first block's header.
const DESCRIPTOR_START: usize = 12;

#[derive(Clone, Copy)]
enum Texels {
    Native(Format),
    Foreign(Foreign),
    Compressed { codec: Compressed, opaque: bool },
}

pub(in crate::io) fn read(input: &mut Input<'_>) -> Result<Decoded> {
    let mut bytes: [u8; Header::LENGTH] = [0; Header::LENGTH];
    input.reader.read_exact(&mut bytes)?;
    let header = Header::from_bytes(&bytes).map_err(malformed)?;
    let shape = shape(&header)?;
    let index = input.bytes_at(Header::LENGTH as u64, u64::from(shape.mips) * LevelIndex::LENGTH as u64)?;
    let levels: Vec<LevelIndex> = index.as_chunks().0.iter().map(LevelIndex::from_bytes).collect();
    let descriptor = input.bytes_at(header.index.dfd_byte_offset.into(), header.index.dfd_byte_length.into())?;
    let basic = basic_block(&descriptor);
    let metadata = input.bytes_at(header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;

    let ratio: u64 = match header.supercompression_scheme {
        None => 1,
        Some(SupercompressionScheme::Zstandard) => ZSTD_RATIO,
        Some(SupercompressionScheme::ZLIB) => DEFLATE_RATIO,
        Some(other) => {
            return Err(Error::Unsupported(format!(
                "{other:?} supercompression is not read; use `ktx transcode` first"
            )));
        }
    };
    let texels = texels(&header, basic.as_ref())?;
    for (mip, level) in (0..).zip(&levels) {
        input.check_span(level.byte_offset, level.byte_length)?;
        let needed = texels.level_bytes(&shape, mip);
        if needed > level.byte_length.saturating_mul(ratio) || ratio == 1 && needed != level.byte_length {
            return Err(malformed(format!(
                "level {mip} of {shape} is {needed} bytes, which its {} cannot hold",
                level.byte_length
            )));
        }
    }
    let mut image = input.allocate(texels.format(), shape)?;
    for (mip, level) in (0..).zip(&levels) {
        input.reader.seek(SeekFrom::Start(level.byte_offset))?;
        let stored = input.reader.take(level.byte_length);
        let mut stream: Box<dyn Read + '_> = match ratio {
            ZSTD_RATIO => Box::new(zstd::Decoder::with_buffer(stored)?),
            DEFLATE_RATIO => Box::new(flate2::bufread::ZlibDecoder::new(stored)),
            _ => Box::new(stored),
        };
        texels.read_level(&mut stream, &mut image, mip)?;
        // Reading on to the end also makes the decoder check its checksum.
        if stream.read(&mut [0])? != 0 {
            return Err(malformed(format!("level {mip} inflates to more than {shape} needs")));
        }
    }

    let stored_as = header.format.map_or("a layout of its own".into(), |format| format!("{format:?}"));
    if matches!(texels, Texels::Foreign(_)) {
        input.note(format!("no DXGI format is {stored_as}: read as {}", texels.format()));
    }
    let mut decoded = Decoded::new(apply_metadata(image, &metadata, input)?, Container::Ktx2, stored_as);
    decoded.decompressed = matches!(texels, Texels::Compressed { .. });
    decoded.options.zstd = ratio != 1;
    if let Some(basic) = basic {
        apply_descriptor(&mut decoded, &basic, input);
    }
    Ok(decoded)
}

/// The descriptor's first block, if it is whole.
fn basic_block(descriptor: &[u8]) -> Option<Basic> {
    let size = u16::from_le_bytes(*descriptor.get(DESCRIPTOR_START - 2..)?.first_chunk()?);
    let block = descriptor.get(DESCRIPTOR_START..4 + usize::from(size))?;
    // A texel block's sides are stored less one, and the crate panics on 255.
    (!block.get(4..8)?.contains(&u8::MAX)).then(|| Basic::parse(block).ok())?
}

fn shape(header: &Header) -> Result<Shape> {
    let Header { pixel_width: width, pixel_height: height, pixel_depth: depth, layer_count: layers, .. } = *header;
    let shape = match (height, depth, header.face_count) {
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
    let shape = shape.with_mips(header.level_count.max(1));
    shape.check().map(|()| shape)
}

fn texels(header: &Header, basic: Option<&Basic>) -> Result<Texels> {
    let number = header.format.map_or(0, |format| format.value());
    if let Some(format) = Format::ALL.iter().find(|format| format.vulkan().is_some_and(|(_, ours)| ours == number)) {
        return Ok(Texels::Native(*format));
    }
    let codec: Option<Codec> = match number {
        131..=134 => Some(Codec::BC1_UNORM),
        135 | 136 => Some(Codec::BC2_UNORM),
        137 | 138 => Some(Codec::BC3_UNORM),
        139 => Some(Codec::BC4_UNORM),
        140 => Some(Codec::BC4_SNORM),
        141 => Some(Codec::BC5_UNORM),
        142 => Some(Codec::BC5_SNORM),
        143 => Some(Codec::BC6H_UF16),
        144 => Some(Codec::BC6H_SF16),
        145 | 146 => Some(Codec::BC7_UNORM),
        _ => None,
    };
    if let Some(codec) = codec {
        return Ok(Texels::Compressed {
            codec: Compressed::new(codec, number.is_multiple_of(2)),
            opaque: number <= 132,
        });
    }
    let standard = header.format.and_then(|format| Basic::from_format(format).ok()).map(|(basic, _)| basic);
    standard.as_ref().or(basic).and_then(foreign).map(Texels::Foreign).ok_or_else(|| {
        let name = header.format.map_or("this file's format".into(), |format| format!("{format:?}"));
        Error::Unsupported(format!("{name} is not read; `ktx transcode` or `ktx extract` decodes it"))
    })
}

/// The layout that a descriptor spells out.
fn foreign(basic: &Basic) -> Option<Foreign> {
    if basic.color_model != Some(ColorModel::RGBSDA) || basic.texel_block_dimensions.iter().any(|side| side.get() != 1)
    {
        return None;
    }
    let mut fields = [None; 4];
    for sample in &basic.sample_information {
        let channel = match sample.channel_type {
            color @ 0..=2 => color.into(),
            14 => 0, // depth
            super::ALPHA => 3,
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
    Foreign::new(basic.bytes_planes[0].into(), fields)
}

/// An integer's "upper" value is 1. A channel of one or two bits cannot tell, so the others speak for it.
fn is_integer(basic: &Basic) -> bool {
    basic.sample_information.iter().all(|sample| sample.upper == 1)
}

impl Texels {
    fn format(&self) -> Format {
        match self {
            Self::Native(format)
            | Self::Foreign(Foreign { format, .. })
            | Self::Compressed { codec: Compressed { format, .. }, .. } => *format,
        }
    }

    fn level_bytes(&self, shape: &Shape, mip: u32) -> u64 {
        let [width, height, layers] = shape.extent(mip);
        match self {
            Self::Native(format) => shape.texels_in(mip).saturating_mul(format.bytes() as u64),
            Self::Foreign(foreign) => shape.texels_in(mip).saturating_mul(foreign.bytes as u64),
            Self::Compressed { codec, .. } => codec.surface_bytes(width, height).saturating_mul(layers.into()),
        }
    }

    fn read_level(&self, stream: &mut dyn Read, image: &mut Image, mip: u32) -> Result<()> {
        const RUN: usize = 4096;
        let ([width, height, _], size) = (image.shape().extent(mip), image.format().bytes());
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
                    codec.decode(stream, width, height, surface)?;
                }
                if *opaque {
                    level.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = u8::MAX);
                }
            }
        }
        Ok(())
    }
}

fn apply_metadata(mut image: Image, metadata: &[u8], input: &mut Input<'_>) -> Result<Image> {
    let mut dropped: Vec<&str> = Vec::new();
    let mut swizzle: Option<[Swizzle; 4]> = None;
    let mut axes = [false; 3];
    for (key, value) in KeyValueDataIterator::new(metadata) {
        let value = std::str::from_utf8(value).unwrap_or_default().trim_end_matches('\0');
        match key {
            "KTXorientation" => axes = [value.contains('l'), value.contains('u'), value.contains('o')],
            "KTXswizzle" if value == "rgba" => {}
            "KTXswizzle" if Swizzle::pattern(value).is_some() => swizzle = Swizzle::pattern(value),
            "KTXwriter" | "KTXwriterScParams" => {}
            _ => dropped.push(key),
        }
    }
    if !dropped.is_empty() {
        input.note(format!("metadata is dropped: {}", dropped.join(", ")));
    }
    axes[2] &= image.shape().dimension == Dimension::D3;
    if axes != [false; 3] {
        orient::flip(&mut image, axes);
        input.note("KTXorientation is applied: the texels are flipped to run right and down");
    }
    let Some(pattern) = swizzle else { return Ok(image) };
    let fields = image.format().fields();
    let widest = fields.into_iter().flatten().min_by_key(|field| u32::MAX - field.bits);
    let alpha =
        widest.map(|field| Field { kind: if field.kind == Kind::Srgb { Kind::Unorm } else { field.kind }, ..field });
    let format = best_holder([widest, widest, widest, alpha], |_| true);
    input.check_limit(image.shape().texels().saturating_mul(format.bytes() as u64))?;
    input.note(format!("KTXswizzle is applied: read as {format}"));
    reference::convert(&image, format, &Edit::new([Op::Swizzle(pattern)]))
}

fn apply_descriptor(decoded: &mut Decoded, basic: &Basic, input: &mut Input<'_>) {
    let meaning = &mut decoded.meaning;
    if basic.flags.contains(DataFormatFlags::ALPHA_PREMULTIPLIED) {
        meaning.alpha = Alpha::Premultiplied;
    }
    match basic.transfer_function {
        None | Some(TransferFunction::Linear) => {}
        Some(TransferFunction::SRGB) => (meaning.transfer, meaning.content) = (Transfer::Srgb, Content::Color),
        Some(other) => {
            input.note(format!("the transfer function {other:?} is dropped: the values are kept as they are"))
        }
    }
    if let Some(other) = basic.color_primaries.filter(|primaries| *primaries != ColorPrimaries::BT709) {
        meaning.primaries = Primaries::Other;
        input.note(format!("the primaries {other:?} are dropped: the values are kept as they are"));
    }
}
