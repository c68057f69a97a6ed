//! Reading and writing an [`Encoding`] as the container and the options ask.

use super::{input::Input, output::Output};
use crate::{
    Dimension, Error, Format, Image, Kind, Primaries, Result, Shape,
    host::host,
    image::zeroed_bytes,
    io::{
        Container, Encoding, NoteKind, ReadOptions,
        codec::{Codec, Depth, Scheme, SurfaceDecoder, surfaces},
    },
    video::{Video, VideoFormat},
};

/// The names that [`ReadOptions::part`] takes.
pub const DEPTH_PARTS: [&str; 2] = ["depth", "stencil"];

/// `as_stencil` is for where the options name no part.
pub fn decoder_for(
    encoding: Encoding,
    container: Container,
    shape: &Shape,
    as_stencil: bool,
    input: &mut Input<'_>,
) -> Result<SurfaceDecoder> {
    Ok(match encoding.scheme() {
        Scheme::Blocks(codec) => SurfaceDecoder::new(codec, encoding.format_for(Format::R8_UNORM).kind() == Kind::Srgb),
        Scheme::Depth(depth) => {
            let as_stencil = depth.has_stencil() && stencil_is_asked(input.options)?.unwrap_or(as_stencil);
            let format = encoding.format_for(if as_stencil { Format::R8_UINT } else { Format::R32_FLOAT });
            SurfaceDecoder { codec: Codec::Depth(encoding, depth.laid_out_in(container)), format }
        }
        Scheme::Video(format) => {
            let coding = input.options.video.coding(container, shape, false);
            input.note_as(NoteKind::VideoCoding, format!("{format} is read with {coding}"));
            SurfaceDecoder::new(Codec::Video(format, coding), true)
        }
    })
}

/// Whether the options ask for the stencil, if they ask for either.
fn stencil_is_asked(options: &ReadOptions) -> Result<Option<bool>> {
    let Some(name) = &options.part else { return Ok(None) };
    match DEPTH_PARTS.iter().position(|part| part.eq_ignore_ascii_case(name.trim())) {
        Some(index) => Ok(Some(index == 1)),
        None => Err(Error::Unsupported(format!("there is no part {name:?}; the file has: {}", DEPTH_PARTS.join(", ")))),
    }
}

/// The image's surfaces in the encoding, in their order. `opaque` says that the file's readers will ignore alpha.
#[cfg_attr(not(feature = "compress"), expect(unused_variables))]
pub fn pack(output: &mut Output<'_>, image: &Image, encoding: Encoding, opaque: bool) -> Result<Vec<u8>> {
    match encoding.scheme() {
        #[cfg(feature = "compress")]
        Scheme::Blocks(codec) => pack_blocks(output, image, (encoding, codec), opaque),
        #[cfg(not(feature = "compress"))]
        Scheme::Blocks(_) => Err(Error::Unsupported(format!("writing {encoding} needs texelkit's `compress` feature"))),
        Scheme::Depth(depth) => pack_depth(output, image, encoding, depth),
        Scheme::Video(format) => pack_video(output, image, format),
    }
}

fn zeroed_surfaces(encoding: Encoding, shape: &Shape) -> Result<Vec<u8>> {
    zeroed_bytes(encoding.range(shape, shape.mips, 0..0).end as u64)
}

#[cfg(feature = "compress")]
fn pack_blocks(
    output: &mut Output<'_>,
    image: &Image,
    (encoding, codec): (Encoding, ::dds::Format),
    opaque: bool,
) -> Result<Vec<u8>> {
    use crate::io::codec::bc;

    let shape = image.shape();
    let mut bytes = zeroed_surfaces(encoding, &shape)?;
    let Output { options, alpha_hides, earlier, progress, .. } = *output;
    let settings = bc::Settings { effort: options.effort, opaque, alpha_hides, earlier, progress };
    for line in bc::compress(image, (encoding, codec), &settings, &mut bytes)? {
        output.note(line);
    }
    if output.original.is_none() && !(shape.width.is_multiple_of(4) && shape.height.is_multiple_of(4)) {
        output.note(format!("Direct3D and WebGPU may refuse {encoding} whose sides are not multiples of 4"));
    }
    Ok(bytes)
}

fn pack_depth(output: &Output<'_>, image: &Image, encoding: Encoding, depth: Depth) -> Result<Vec<u8>> {
    let shape = image.shape();
    let mut bytes = zeroed_surfaces(encoding, &shape)?;
    for (mip, layer) in surfaces(shape) {
        let earlier = output.earlier.and_then(|packed| match packed.encoding.scheme() {
            Scheme::Depth(old) => Some((old.laid_out_in(packed.container), packed.surface_under(&shape, mip, layer)?)),
            _ => None,
        });
        let texels = &image.data()[image.layers_range(mip, layer..layer + 1)];
        let stored = encoding.range(&shape, mip, layer..layer + 1);
        depth.laid_out_in(output.container).encode(texels, image.format(), earlier, &mut bytes[stored]);
    }
    Ok(bytes)
}

fn pack_video(output: &mut Output<'_>, image: &Image, format: VideoFormat) -> Result<Vec<u8>> {
    let shape = image.shape();
    let is_even = |(mip, _): (u32, u32)| {
        (0..2).all(|axis| shape.extent(mip)[axis].is_multiple_of(format.layout().subsampling()[axis]))
    };
    if output.container == Container::Dds && (!surfaces(shape).all(is_even) || shape.dimension != Dimension::D2) {
        return Err(Error::Unsupported(format!(
            "Direct3D's {format} is flat, with whole chroma samples, unlike {shape}; write .raw"
        )));
    }
    let is_wide = output.meaning.primaries == Primaries::Bt2020 || output.meaning.transfer.hdr_ops(1.0).is_some();
    let coding = output.options.video.coding(output.container, &shape, is_wide);
    output.note_as(NoteKind::VideoCoding, format!("{format} is written with {coding}"));
    let mut bytes = Vec::new();
    for (mip, layer) in surfaces(shape) {
        let surface = image.surface(mip, layer)?;
        let video = Video::new(format, surface.shape().width, surface.shape().height).with_coding(coding);
        bytes.extend(host().encode_video(&surface, video)?);
    }
    Ok(bytes)
}
