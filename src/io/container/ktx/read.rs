//! Reading, a level at a time, so that the file is never in memory beside the image.

use std::io::{ErrorKind, Read, SeekFrom};

use ::ktx2::{
    Header, LevelIndex, SupercompressionScheme,
    dfd::{Basic, DataFormatFlags},
};

use super::{
    Ktx2Metadata,
    keys::Keys,
    texels::{KtxFormat, shape},
};
use crate::{
    Alpha, Content, Error, Kind, Result, Transfer,
    io::{
        Container,
        container::common::{Contents, DEFLATE_RATIO, Input, colour_space},
        malformed,
    },
};

/// Four bytes of Zstandard can stand for a block of 128 KiB.
const ZSTD_RATIO: u64 = 32 << 10;
/// The descriptor's total size, and its first block's header.
const DESCRIPTOR_START: usize = 12;

pub fn read(input: &mut Input<'_>) -> Result<(Contents, Ktx2Metadata)> {
    let mut bytes: [u8; Header::LENGTH] = [0; Header::LENGTH];
    input.reader.read_exact(&mut bytes)?;
    let header = Header::from_bytes(&bytes).map_err(malformed)?;
    let shape = shape(
        [header.pixel_width, header.pixel_height, header.pixel_depth],
        header.layer_count,
        header.face_count,
        header.level_count,
    )?;
    let index = input.bytes_at(Header::LENGTH as u64, u64::from(shape.mips) * LevelIndex::LENGTH as u64)?;
    let levels: Vec<LevelIndex> = index.as_chunks().0.iter().map(LevelIndex::from_bytes).collect();
    let descriptor = input.bytes_at(header.index.dfd_byte_offset.into(), header.index.dfd_byte_length.into())?;
    let basic = basic_block(&descriptor);
    let metadata = input.bytes_at(header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;

    let ratio: u64 = match header.supercompression_scheme {
        None => 1,
        Some(SupercompressionScheme::Zstandard) => ZSTD_RATIO,
        Some(SupercompressionScheme::ZLIB) => DEFLATE_RATIO,
        Some(SupercompressionScheme::BasisLZ) => {
            return Err(Error::Unsupported("BasisLZ supercompression is not read; use `ktx transcode` first".into()));
        }
        Some(other) => {
            return Err(Error::Unsupported(format!("supercompression scheme {} is not read", other.value())));
        }
    };
    let keys = Keys::parse(&metadata, u32::from_le_bytes);
    let texels = KtxFormat::of(&header, basic.as_ref(), &shape, input)?;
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
        let damaged = |error: Error| inflating_error(error, ratio, mip);
        let mut stream: Box<dyn Read + '_> = match ratio {
            ZSTD_RATIO => {
                Box::new(crate::io::codec::zstandard::decoder(stored).map_err(|error| damaged(error.into()))?)
            }
            DEFLATE_RATIO => Box::new(flate2::bufread::ZlibDecoder::new(stored)),
            _ => Box::new(stored),
        };
        texels.read_level(&mut stream, &mut image, mip, &mut input.levels).map_err(damaged)?;
        // Reading on to the end also makes the decoder check its checksum.
        if stream.read(&mut [0]).map_err(|error| damaged(error.into()))? != 0 {
            return Err(malformed(format!("level {mip} inflates to more than {shape} needs")));
        }
    }

    let stored_as = header.format.map_or("a layout of its own".into(), |format| format!("{format:?}"));
    texels.note(&stored_as, input);
    let mut contents = Contents::new(keys.apply(image, input)?, Container::Ktx2, stored_as);
    if let KtxFormat::Compressed { codec, .. } = &texels {
        let is_as_stored = keys.are_neutral_for(&contents.image);
        contents.describe_encoding(codec, input, is_as_stored);
    }
    contents.zstd = ratio != 1;
    if let Some(basic) = basic {
        apply_descriptor(&mut contents, &basic, input);
    }
    Ok((contents, Ktx2Metadata { header, descriptor, keys, texels }))
}

/// An inflater reports damage as it would a failing disk, and in its own terms.
fn inflating_error(error: Error, ratio: u64, mip: u32) -> Error {
    let scheme = match ratio {
        ZSTD_RATIO => "Zstandard",
        DEFLATE_RATIO => "zlib",
        _ => return error,
    };
    match error {
        Error::Io(cause) if cause.raw_os_error().is_none() && cause.kind() != ErrorKind::UnexpectedEof => {
            let how = if cause.to_string().contains("checksum") { ", and do not match their checksum" } else { "" };
            malformed(format!("the {scheme} data of level {mip} are damaged{how}"))
        }
        other => other,
    }
}

/// The descriptor's first block, if it is whole.
fn basic_block(descriptor: &[u8]) -> Option<Basic> {
    let size = u16::from_le_bytes(*descriptor.get(DESCRIPTOR_START - 2..)?.first_chunk()?);
    let block = descriptor.get(DESCRIPTOR_START..4 + usize::from(size))?;
    // A texel block's sides are stored less one, and the crate panics on 255.
    (!block.get(4..8)?.contains(&u8::MAX)).then(|| Basic::parse(block).ok())?
}

fn apply_descriptor(contents: &mut Contents, basic: &Basic, input: &mut Input<'_>) {
    let meaning = &mut contents.meaning;
    if basic.flags.contains(DataFormatFlags::ALPHA_PREMULTIPLIED) {
        meaning.alpha = Alpha::Premultiplied;
    }
    let (transfer, primaries) = colour_space::from_ktx2(
        basic.transfer_function.map_or(0, |transfer| transfer.value()),
        basic.color_primaries.map_or(0, |primaries| primaries.value()),
    );
    meaning.primaries = primaries;
    if transfer != Transfer::Linear && contents.image.format().kind() != Kind::Srgb {
        meaning.transfer = transfer;
        meaning.content = Content::Color;
    }
    colour_space::note_unconverted(input, meaning.transfer, primaries);
}
