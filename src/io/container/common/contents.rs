//! What a reader finds in a file.

use super::{colour_space, encoded::DEPTH_PARTS, input::Input};
use crate::{
    Content, Image, Meaning, Primaries, Transfer,
    io::{
        Container,
        codec::{Codec, Packed, SurfaceDecoder, append, surfaces},
    },
    video::Matrix,
};

/// A reader's part of a [`Decoded`](crate::io::Decoded), whose fields of the same names say what these mean.
pub struct Contents {
    pub image: Image,
    pub meaning: Meaning,
    pub container: Container,
    pub stored_as: String,
    pub stored_bytes: Option<u64>,
    pub decompressed: bool,
    pub parts: Vec<String>,
    pub is_tagged: bool,
    pub lacks_srgb_mark: bool,
    pub packed: Option<Packed>,
    /// Whether a DDS file can be written again without a DX10 header.
    pub dx9: bool,
    /// Whether a KTX2 file is supercompressed.
    pub zstd: bool,
}

impl Contents {
    pub fn new(image: Image, container: Container, stored_as: String) -> Self {
        let mut meaning = Meaning::of(&image);
        if container.is_picture(image.format()) {
            meaning.transfer = Transfer::Srgb;
            meaning.content = Content::Picture;
        }
        Self {
            image,
            meaning,
            container,
            stored_as,
            stored_bytes: None,
            decompressed: false,
            parts: Vec::new(),
            is_tagged: false,
            lacks_srgb_mark: false,
            packed: None,
            dx9: false,
            zstd: false,
        }
    }

    /// Says what follows from how the image was decoded, and keeps its blocks or its depth.
    pub fn describe_encoding(&mut self, decoder: &SurfaceDecoder, input: &mut Input<'_>, is_as_stored: bool) {
        self.decompressed = !matches!(decoder.codec, Codec::Depth(..));
        let surface_bytes = |(mip, _): (u32, u32)| {
            let [width, height, _] = self.image.shape().extent(mip);
            decoder.surface_bytes(width, height)
        };
        self.stored_bytes = Some(surfaces(self.image.shape()).map(surface_bytes).sum());
        if let Codec::Video(format, coding) = decoder.codec {
            // A frame holds codes as a picture does.
            self.meaning.transfer = Transfer::Srgb;
            self.meaning.content = Content::Picture;
            self.meaning.opaque = format.layout().alpha.is_none();
            if coding.matrix == Matrix::Bt2020 {
                self.meaning.primaries = Primaries::Bt2020;
                self.is_tagged = true;
                colour_space::note_unconverted(input, Transfer::Srgb, Primaries::Bt2020);
            }
        }
        let Some(encoding) = decoder.encoding() else { return };
        let container = self.container;
        let shape = self.image.shape();
        let mut bytes = Vec::new();
        input.levels.drain(..).for_each(|level| append(&mut bytes, level));
        self.packed = Some(Packed { encoding, container, shape, is_as_stored, bytes });
        if encoding.has_stencil() {
            self.parts = DEPTH_PARTS.map(String::from).into();
            self.meaning.content = Content::Data;
        }
    }
}
