//! An image's surfaces in an [`Encoding`].

use super::{Container, Encoding, NoteKind, Output, encoding::Scheme};
use crate::{Dimension, Error, Image, Primaries, Result, Shape, device::host, image::zeroed_bytes, video::Video};

/// A file's blocks or depth as they were read, so that a result can keep those that it has not changed.
pub(crate) struct Packed {
    pub encoding: Encoding,
    pub container: Container,
    pub shape: Shape,
    /// Whether the image has its texels as they are stored, and not flipped or swizzled.
    pub is_as_stored: bool,
    /// In an image's order.
    pub bytes: Vec<u8>,
}

impl Packed {
    pub fn surface(&self, mip: u32, layer: u32) -> &[u8] {
        &self.bytes[self.encoding.range(&self.shape, mip, layer..layer + 1)]
    }

    /// The same for the surface of an image, if the two have one there.
    pub(super) fn surface_under(&self, shape: &Shape, mip: u32, layer: u32) -> Option<&[u8]> {
        (mip < self.shape.mips && self.shape.extent(mip) == shape.extent(mip)).then(|| self.surface(mip, layer))
    }
}

impl std::fmt::Debug for Packed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Packed({}, {})", self.encoding, self.shape)
    }
}

/// Each mip and layer, in an image's order.
pub(crate) fn surfaces(shape: Shape) -> impl Iterator<Item = (u32, u32)> {
    (0..shape.mips).flat_map(move |mip| (0..shape.extent(mip)[2]).map(move |layer| (mip, layer)))
}

/// The image's surfaces in the encoding, in their order. `opaque` says that the file's readers will ignore alpha.
#[cfg_attr(not(feature = "compress"), expect(unused_variables))]
pub(super) fn pack(
    output: &mut Output<'_>,
    image: &Image,
    encoding: Encoding,
    container: Container,
    opaque: bool,
) -> Result<Vec<u8>> {
    let shape = image.shape();
    let room = || zeroed_bytes(encoding.range(&shape, shape.mips, 0..0).end as u64);
    match encoding.scheme() {
        #[cfg(feature = "compress")]
        Scheme::Blocks(codec) => super::blocks::compress(output, image, (encoding, codec), opaque, room()?),
        #[cfg(not(feature = "compress"))]
        Scheme::Blocks(_) => Err(Error::Unsupported(format!("writing {encoding} needs texelkit's `compress` feature"))),
        Scheme::Depth(depth) => {
            let mut bytes = room()?;
            for (mip, layer) in surfaces(shape) {
                let earlier = output.earlier.and_then(|packed| match packed.encoding.scheme() {
                    Scheme::Depth(old) => {
                        Some((old.laid_out_in(packed.container), packed.surface_under(&shape, mip, layer)?))
                    }
                    _ => None,
                });
                let texels = &image.data()[image.layers_range(mip, layer..layer + 1)];
                let stored = encoding.range(&shape, mip, layer..layer + 1);
                depth.laid_out_in(container).encode(texels, image.format(), earlier, &mut bytes[stored]);
            }
            Ok(bytes)
        }
        Scheme::Video(format) => {
            let is_even = |(mip, _): (u32, u32)| {
                (0..2).all(|axis| shape.extent(mip)[axis].is_multiple_of(format.layout().subsampling()[axis]))
            };
            if container == Container::Dds && (!surfaces(shape).all(is_even) || shape.dimension != Dimension::D2) {
                return Err(Error::Unsupported(format!(
                    "Direct3D's {format} is flat, with whole chroma samples, unlike {shape}; write .raw"
                )));
            }
            let is_wide =
                output.meaning.primaries == Primaries::Bt2020 || output.meaning.transfer.hdr_ops(1.0).is_some();
            let coding = output.options.video.coding(container, &shape, is_wide);
            output.note_as(NoteKind::VideoCoding, format!("{format} is written with {coding}"));
            let mut bytes = Vec::new();
            for (mip, layer) in surfaces(shape) {
                let surface = image.surface(mip, layer)?;
                let video = Video::new(format, surface.shape().width, surface.shape().height).with_coding(coding);
                bytes.extend(host().encode_video(&surface, video)?);
            }
            Ok(bytes)
        }
    }
}
