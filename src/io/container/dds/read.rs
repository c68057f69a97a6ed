//! Reading. Where a header and the file's length disagree, the length decides between the known ways of being wrong.

use super::{
    DdsMetadata,
    header::*,
    pixel_format::{self, DdsFormat},
};
use crate::{
    Alpha, Dimension, Kind, Result, Shape,
    io::{
        Container, NoteKind,
        capabilities::fits_dx9_header,
        container::common::{Contents, Input},
        malformed,
    },
};

pub fn read(input: &mut Input<'_>) -> Result<(Contents, DdsMetadata)> {
    let header: DdsHeader = read_pod(input)?;
    if header.size != HEADER_SIZE || header.pixel_format.size != PIXEL_FORMAT_SIZE {
        input.note("the header gives a wrong size for itself, which is ignored");
    }
    let dx10: Option<Dx10> = header.pixel_format.has_dx10().then(|| read_pod(input)).transpose()?;
    let (texels, premultiplied) = match dx10 {
        Some(dx10) => (pixel_format::from_dxgi(dx10.format, input)?, dx10.alpha_mode & ALPHA_MODE == PREMULTIPLIED),
        None => pixel_format::from_legacy(&header, input)?,
    };
    let palette: [[u8; 4]; 256] =
        if matches!(texels, DdsFormat::Palette { .. }) { read_pod(input)? } else { [[0; 4]; 256] };
    let shape = declared_shape(&header, dx10, input);
    shape.check()?;
    let payload = Payload::fit(&header, texels, shape, input)?;

    let mut image = input.allocate(texels.format(), payload.shape)?.with_premultiplied(premultiplied);
    for (mip, layers) in surfaces(&payload.shape.with_mips(payload.stored_mips)) {
        if mip < payload.shape.mips {
            let range = image.layers_range(mip, layers);
            payload.read_surface(input, mip, &palette, &mut image.data_mut()[range])?;
        } else {
            input.reader.seek_relative(payload.surface_bytes(mip) as i64)?;
        }
    }
    if matches!(texels, DdsFormat::Foreign(_) | DdsFormat::Palette { .. }) {
        input.note_as(
            NoteKind::SetAside,
            format!("no DXGI format has this layout ({}): read as {}", texels.name(), texels.format()),
        );
    }
    let (header, dx10) = payload.corrected(header, dx10);
    let mut trailer: Vec<u8> = Vec::new();
    input.reader.read_to_end(&mut trailer)?;
    let was_opaque = dx10.is_some_and(|dx10| dx10.alpha_mode & ALPHA_MODE == OPAQUE) && image.is_opaque();
    let mut contents = Contents::new(image, Container::Dds, texels.name());
    if dx10.is_some_and(|dx10| matches!(dx10.alpha_mode & ALPHA_MODE, OPAQUE | CUSTOM)) && !was_opaque {
        contents.meaning.alpha = Alpha::Data;
    }
    if let DdsFormat::Compressed(compressed) = &texels {
        contents.describe_encoding(compressed, input, true);
    }
    let format = texels.format();
    let is_shallow_colour = format.fields()[2].is_some_and(|blue| blue.bits <= 8);
    let is_colour_without_twin = is_shallow_colour && format.with_kind(Kind::Srgb).is_none();
    contents.lacks_srgb_mark = format.kind() == Kind::Unorm && (dx10.is_none() || is_colour_without_twin);
    contents.dx9 = dx10.is_none() && !premultiplied && fits_dx9_header(format);
    contents.dx9 &= payload.shape.dimension != Dimension::D2 || payload.shape.layers == 1;
    Ok((contents, DdsMetadata { header, dx10, texels, was_opaque, trailer }))
}

fn read_pod<T: bytemuck::Pod>(input: &mut Input<'_>) -> Result<T> {
    let mut value = T::zeroed();
    input.reader.read_exact(bytemuck::bytes_of_mut(&mut value))?;
    Ok(value)
}

fn declared_shape(header: &DdsHeader, dx10: Option<Dx10>, input: &mut Input<'_>) -> Shape {
    let flat = Shape::d2(header.width, header.height);
    let volume = Shape::d3(header.width, header.height, header.depth.max(1));
    let cubes = |count: u32| Shape { dimension: Dimension::Cube, layers: count.saturating_mul(6), ..flat };
    let Some(Dx10 { dimension, misc, array_size, .. }) = dx10 else {
        return match (header.caps2 & ALL_FACES).count_ones() {
            0 if header.caps2 & CUBE != 0 => cubes(1),
            0 if header.caps2 & VOLUME != 0 || header.flags & HAS_DEPTH != 0 && header.depth > 1 => volume,
            0 => flat,
            6 => cubes(1),
            faces => {
                input.note(format!("the cube has only {faces} faces: read as an array"));
                flat.with_layers(faces)
            }
        };
    };
    match dimension {
        DIMENSION_1D if header.height <= 1 => Shape::d1(header.width).with_layers(array_size.max(1)),
        DIMENSION_3D => volume,
        _ if misc & MISC_CUBE != 0 || header.caps2 & CUBE != 0 => cubes(array_size.max(1)),
        _ => flat.with_layers(array_size.max(1)),
    }
}

/// One reading of how the texels lie after the header.
#[derive(Clone, Copy)]
struct Payload {
    texels: DdsFormat,
    shape: Shape,
    /// More than the shape's, if the writer went on past 1×1.
    stored_mips: u32,
    row_alignment: u64,
}

impl Payload {
    fn fit(header: &DdsHeader, texels: DdsFormat, shape: Shape, input: &mut Input<'_>) -> Result<Self> {
        let available = input.length.saturating_sub(input.reader.stream_position()?);
        let mips = header.mips.clamp(1, shape.with_all_mips().mips);
        let plain = Self { texels, shape: shape.with_mips(mips), stored_mips: mips, row_alignment: 1 };
        let padded = Self { row_alignment: 4, ..plain };

        let mut readings: Vec<(Self, String)> =
            vec![(plain, String::new()), (padded, "rows are padded to 4 bytes".into())];
        if header.mips > mips && header.mips <= 32 {
            readings.push((Self { stored_mips: header.mips, ..plain }, String::new()));
        }
        if mips == 1 && header.pitch != 0 {
            readings.push((
                Self { row_alignment: header.pitch.into(), ..plain },
                format!("rows are padded to {} bytes", header.pitch),
            ));
        }
        let faces_counted: Option<(Self, String)> =
            (shape.dimension == Dimension::Cube && shape.layers.is_multiple_of(36)).then(|| {
                (
                    Self { shape: plain.shape.with_layers(shape.layers / 6), ..plain },
                    "the array size counts faces, not cubes".into(),
                )
            });
        readings.extend(faces_counted.clone());
        for fewer in (1..mips).rev() {
            let reading = Self { shape: shape.with_mips(fewer), stored_mips: fewer, ..plain };
            readings.push((reading, format!("the header counts {} mips, but the file holds {fewer}", header.mips)));
        }

        // Failing an exact fit, there are bytes after the texels.
        let says_padded = padded.row_bytes(0) != plain.row_bytes(0) && padded.row_bytes(0) == Some(header.pitch.into());
        let loose =
            says_padded.then(|| readings[1].clone()).into_iter().chain([readings[0].clone()]).chain(faces_counted);
        let exact = readings.iter().filter(|(reading, _)| reading.bytes() == available).cloned();
        let Some((payload, note)) = exact.chain(loose).find(|(reading, _)| reading.bytes() <= available) else {
            let needed = plain.bytes();
            let shape = plain.shape;
            return Err(malformed(format!(
                "the file is cut short: {shape} in {} is {needed} bytes, but {available} follow the header",
                texels.name()
            )));
        };
        if !note.is_empty() {
            input.note(note);
        }
        if header.mips > mips && payload.shape.mips == mips {
            input.note(format!("the header counts {} mips, but this size has only {mips}", header.mips));
        }
        if payload.bytes() < available {
            input.note_as(
                NoteKind::SetAside,
                format!("{} bytes after the texels are ignored", available - payload.bytes()),
            );
        }
        Ok(payload)
    }

    /// The headers of the same texels with no padding and no further mips.
    fn corrected(&self, mut header: DdsHeader, mut dx10: Option<Dx10>) -> (DdsHeader, Option<Dx10>) {
        header.mips = header.mips.min(self.shape.mips);
        if self.row_alignment != 1 {
            header.pitch = self.shape.width.saturating_mul(self.texels.bytes().unwrap_or(0) as u32);
        }
        if let Some(dx10) = dx10.as_mut().filter(|_| self.shape.dimension == Dimension::Cube) {
            dx10.array_size = self.shape.layers / 6;
        }
        (header, dx10)
    }

    fn row_bytes(&self, mip: u32) -> Option<u64> {
        Some((u64::from(self.shape.extent(mip)[0]) * self.texels.bytes()? as u64).next_multiple_of(self.row_alignment))
    }

    fn surface_bytes(&self, mip: u32) -> u64 {
        let [width, height, _] = self.shape.extent(mip);
        match self.texels {
            DdsFormat::Compressed(compressed) => compressed.surface_bytes(width, height),
            _ => self.row_bytes(mip).unwrap_or(0).saturating_mul(height.into()),
        }
    }

    fn bytes(&self) -> u64 {
        let in_mip = |mip: u32| self.surface_bytes(mip).saturating_mul(self.shape.extent(mip)[2].into());
        (0..self.stored_mips).map(in_mip).fold(0, u64::saturating_add)
    }

    fn read_surface(&self, input: &mut Input<'_>, mip: u32, palette: &[[u8; 4]; 256], target: &mut [u8]) -> Result<()> {
        let [width, ..] = self.shape.extent(mip);
        match self.texels {
            DdsFormat::Compressed(compressed) => {
                return compressed.read(input.reader, &self.shape, mip, target, &mut input.levels);
            }
            DdsFormat::Native(_) if self.surface_bytes(mip) == target.len() as u64 => {
                return Ok(input.reader.read_exact(target)?);
            }
            _ => {}
        }
        let mut stored = input.buffer(self.row_bytes(mip).unwrap_or(0))?;
        for row in target.chunks_exact_mut(width as usize * self.texels.format().bytes()) {
            input.reader.read_exact(&mut stored)?;
            match self.texels {
                DdsFormat::Foreign(foreign) => foreign.widen(&stored, row),
                DdsFormat::Palette { bytes } => {
                    for (from, to) in stored.chunks_exact(bytes).zip(row.as_chunks_mut::<4>().0) {
                        *to = palette[usize::from(from[0])];
                        to[3] = from.get(1).copied().unwrap_or(to[3]);
                    }
                }
                _ => row.copy_from_slice(&stored[..row.len()]),
            }
        }
        Ok(())
    }
}
