//! What reading gives.

use std::sync::Arc;

use super::{
    Encoding, Packed, Stamp, colour_space,
    compressed::{Codec, Compressed, append},
    container::Container,
    depth,
    input::Input,
    kept::Original,
    note::Note,
    options::WriteOptions,
    packed::surfaces,
};
use crate::{Alpha, Content, Format, Image, Meaning, Primaries, Result, Transfer, video::Matrix};

/// A file's image, and what else there is to know about the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The texels. An 8-bit picture is `R8G8B8A8_UNORM_SRGB`, unless it is tagged as linear, and a 16-bit one
    /// `R16G16B16A16_UNORM`.
    pub image: Image,
    /// What their numbers mean. A [recipe](crate::recipe) follows what you set here, except that it takes the kind of
    /// alpha from the image's own mark, which operations keep true.
    pub meaning: Meaning,
    /// The type of the file, by its content.
    pub container: Container,
    /// How the file stores its texels, in words.
    pub stored_as: String,
    /// The bytes of the blocks, video or depth with a stencil that the texels were decoded from, in all mips and layers.
    pub stored_bytes: Option<u64>,
    /// Whether the texels were decoded from a block-compressed or subsampled format. A recipe can keep blocks.
    pub decompressed: bool,
    /// Whether the file has pages, frames, parts, levels or channels that were not read.
    pub partial: bool,
    /// The options that make [`write`](super::write()) store a file most like this one. A recipe heeds `dx9` and `zstd`.
    pub options: WriteOptions,
    /// One line for each thing that was ambiguous or dropped.
    pub notes: Vec<String>,
    /// The names of an EXR's parts and layers, or of depth and stencil, for [`ReadOptions::part`](super::ReadOptions::part).
    pub parts: Vec<String>,
    typed_notes: Vec<Note>,
    /// Whether a picture states its colour space, rather than being taken as sRGB.
    pub(crate) is_tagged: bool,
    /// Whether it is a DDS file whose header could not have said that its codes are sRGB.
    pub(crate) lacks_srgb_mark: bool,
    /// The format that the file's bits were [reinterpreted](Self::reinterpret) as.
    pub(crate) assumed: Option<Format>,
    pub(crate) stamp: Option<Arc<Stamp>>,
    pub(crate) original: Option<Arc<Original>>,
    pub(crate) packed: Option<Arc<Packed>>,
}

/// An image of your own for a recipe, as if it had been read from bare texels.
impl From<Image> for Decoded {
    fn from(image: Image) -> Self {
        let format = image.format();
        Self::new(image, Container::Raw, format)
    }
}

impl Decoded {
    pub(super) fn new(image: Image, container: Container, stored_as: impl ToString) -> Self {
        let mut meaning = Meaning::of(&image);
        if container.is_picture(image.format()) {
            meaning.transfer = Transfer::Srgb;
            meaning.content = Content::Picture;
        }
        Self {
            image,
            meaning,
            container,
            stored_as: stored_as.to_string(),
            stored_bytes: None,
            decompressed: false,
            partial: false,
            options: WriteOptions::default(),
            notes: Vec::new(),
            parts: Vec::new(),
            typed_notes: Vec::new(),
            is_tagged: false,
            lacks_srgb_mark: false,
            assumed: None,
            stamp: None,
            original: None,
            packed: None,
        }
    }

    /// Adds what the reader noted on the way. Readers set only the meaning; the mark and the options follow from it.
    pub(super) fn finish(mut self, Input { notes, partial, kept, metadata, .. }: Input<'_>) -> Self {
        self.image.set_premultiplied(self.meaning.alpha == Alpha::Premultiplied);
        self.options.srgb = self.meaning.overrides(self.image.format());
        self.options.grey = self.meaning.grey;
        self.options.omit_alpha = self.meaning.opaque;
        let format = self.image.format();
        let shape = self.image.shape();
        let meaning = self.meaning;
        self.original = kept.map(|kept| Arc::new(Original { format, shape, meaning, metadata, kept }));
        Self { notes: notes.iter().map(Note::to_string).collect(), typed_notes: notes, partial, ..self }
    }

    /// Says what follows from how the image was decoded, and keeps its blocks or its depth.
    pub(super) fn keep(&mut self, compressed: &Compressed, input: &mut Input<'_>, is_as_stored: bool) {
        self.decompressed = !matches!(compressed.codec, Codec::Depth(..));
        let surface_bytes = |(mip, _): (u32, u32)| {
            let [width, height, _] = self.image.shape().extent(mip);
            compressed.surface_bytes(width, height)
        };
        self.stored_bytes = Some(surfaces(self.image.shape()).map(surface_bytes).sum());
        if let Codec::Video(format, coding) = compressed.codec {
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
        let Some(encoding) = compressed.encoding() else { return };
        let container = self.container;
        let shape = self.image.shape();
        let mut bytes = Vec::new();
        input.levels.drain(..).for_each(|level| append(&mut bytes, level));
        self.packed = Some(Arc::new(Packed { encoding, container, shape, is_as_stored, bytes }));
        if encoding.has_stencil() {
            self.parts = depth::PARTS.map(String::from).into();
            self.meaning.content = Content::Data;
        }
    }

    /// Other texels of the same kind, with nothing left of the file.
    pub(crate) fn with_image(&self, image: Image, packed: Option<Packed>) -> Self {
        let Self { meaning, decompressed, is_tagged, lacks_srgb_mark, .. } = *self;
        let image = image.with_premultiplied(self.image.premultiplied());
        Self {
            meaning,
            decompressed,
            is_tagged,
            lacks_srgb_mark,
            packed: packed.map(Arc::new),
            ..Self::new(image, self.container, &self.stored_as)
        }
    }

    pub(crate) fn add_note(&mut self, note: Note) {
        self.notes.push(note.to_string());
        self.typed_notes.push(note);
    }

    /// The block or depth format that the file has, if a recipe can keep it.
    pub fn encoding(&self) -> Option<Encoding> {
        self.packed.as_ref().map(|packed| packed.encoding)
    }

    /// The reader's [`notes`](Self::notes), each with its kind.
    pub fn typed_notes(&self) -> &[Note] {
        &self.typed_notes
    }

    /// Takes the stored bits for a texture in another format of the same size, whatever the file says that they mean.
    ///
    /// An [edit](crate::recipe::Recipe::edit) into the same type of file works in this format, and writes the file's own.
    pub fn reinterpret(&mut self, format: Format) -> Result<()> {
        self.image.reinterpret(format)?;
        let Meaning { transfer, content, .. } = Meaning::of(&self.image);
        self.meaning = Meaning { transfer, content, ..self.meaning };
        self.options.srgb = false;
        self.options.dx9 = false;
        self.lacks_srgb_mark = false;
        self.assumed = Some(format);
        Ok(())
    }
}
