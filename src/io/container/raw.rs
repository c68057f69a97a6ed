//! Texels with no header.

use std::io::Read;

use crate::{
    Error, Format, Result, Shape,
    host::host,
    io::{
        Container, Encoding, NoteKind,
        codec::{Codec, SurfaceDecoder, surfaces},
        container::common::{Contents, Input, Output, decoder_for, pack},
        malformed,
    },
    video::{Frame, Video},
};

/// What lies between the rows of a file with a pitch.
pub struct RawMetadata {
    per_row: usize,
    /// One row's after another's. The last may be missing.
    padding: Vec<u8>,
}

pub fn read(input: &mut Input<'_>, format: Format, shape: Shape) -> Result<(Contents, Option<RawMetadata>)> {
    shape.check()?;
    let row = u64::from(shape.width) * format.bytes() as u64;
    let pitch = input.options.row_pitch.unwrap_or(row);
    if pitch < row || pitch > row && shape.mips > 1 {
        return Err(Error::Shape(format!(
            "a pitch of {pitch} does not fit {shape} in {format}, whose rows are {row} bytes"
        )));
    }
    let tight = shape.texels().saturating_mul(format.bytes() as u64);
    let needed = tight.saturating_add((tight / row).saturating_mul(pitch - row));
    if ![needed, needed - (pitch - row)].contains(&input.length) {
        return Err(malformed(format!("{shape} in {format} is {needed} bytes, but the file has {}", input.length)));
    }
    let mut image = input.allocate(format, shape)?;
    let mut padding: Vec<u8> = Vec::new();
    for run in image.data_mut().chunks_mut(if pitch == row { tight } else { row } as usize) {
        input.reader.read_exact(run)?;
        input.reader.take(pitch - row).read_to_end(&mut padding)?;
    }
    let metadata = (!padding.is_empty()).then(|| RawMetadata { per_row: (pitch - row) as usize, padding });
    Ok((Contents::new(image, Container::Raw, format.to_string()), metadata))
}

pub fn read_encoded(input: &mut Input<'_>, encoding: Encoding, shape: Shape) -> Result<Contents> {
    shape.check()?;
    let decoder = decoder_for(encoding, Container::Raw, &shape, false, input)?;
    if let Codec::Video(format, coding) = decoder.codec
        && shape == Shape::d2(shape.width, shape.height)
    {
        return read_frame(input, Video::new(format, shape.width, shape.height).with_coding(coding), &decoder);
    }
    if input.options.row_pitch.is_some() || matches!(encoding, Encoding::Video(_)) {
        return Err(Error::Shape(format!(
            "{shape} in {encoding} cannot be read: video is flat, and only video takes a pitch"
        )));
    }
    let in_mip =
        |[width, height, layers]: [u32; 3]| encoding.surface_bytes(width, height).saturating_mul(layers.into());
    let needed = (0..shape.mips).map(|mip| in_mip(shape.extent(mip))).fold(0, u64::saturating_add);
    if needed != input.length {
        return Err(malformed(format!("{shape} in {encoding} is {needed} bytes, but the file has {}", input.length)));
    }
    let mut image = input.allocate(decoder.format, shape)?;
    for (mip, layer) in surfaces(shape) {
        let range = image.layers_range(mip, layer..layer + 1);
        decoder.read(input.reader, &shape, mip, &mut image.data_mut()[range], &mut input.levels)?;
    }
    let mut contents = Contents::new(image, Container::Raw, encoding.to_string());
    contents.describe_encoding(&decoder, input, true);
    Ok(contents)
}

fn read_frame(input: &mut Input<'_>, video: Video, decoder: &SurfaceDecoder) -> Result<Contents> {
    let shape = video.shape();
    let pitch = input.options.row_pitch;
    let length = input.length;
    let needed = video.packed_bytes(pitch);
    let format = decoder.format;
    // The last row may lack its padding, and the frame itself names a pitch that is too small.
    let is_frames_to_judge = pitch.is_some() && (length < needed || needed < video.bytes());
    if !is_frames_to_judge && (length == 0 || !length.is_multiple_of(needed)) {
        return Err(malformed(format!(
            "a frame of {shape} in {} is {needed} bytes, but the file has {length}",
            video.format
        )));
    }
    if length > needed && !is_frames_to_judge {
        input.partial = true;
        input.note_as(NoteKind::Lost, format!("only the first of {} frames is read", length / needed));
    }
    input.check_limit(shape.texels().saturating_mul(format.bytes() as u64))?;
    let bytes = input.bytes_at(0, needed.min(length))?;
    let frame = Frame::packed(video, &bytes, pitch.map(|pitch| pitch.try_into().unwrap_or(usize::MAX)))?;
    let mut contents = Contents::new(host().decode_video(&frame, format)?, Container::Raw, video.format.to_string());
    contents.describe_encoding(decoder, input, true);
    Ok(contents)
}

pub fn write(output: &mut Output<'_>, original: Option<&RawMetadata>) -> Result<()> {
    let image = output.image;
    if let Some(original) = original {
        let mut padding = original.padding.chunks(original.per_row);
        for row in image.data().chunks(image.shape().width as usize * image.format().bytes()) {
            output.stream.write_all(row)?;
            output.stream.write_all(padding.next().unwrap_or_default())?;
        }
        return Ok(());
    }
    let packed = output.options.encoding.map(|encoding| pack(output, image, encoding, false)).transpose()?;
    Ok(output.stream.write_all(packed.as_deref().unwrap_or(image.data()))?)
}
