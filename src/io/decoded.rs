//! What reading gives.

use std::sync::Arc;

use super::{
    codec::{Encoding, Packed},
    container::{
        Metadata,
        common::{Contents, Input},
    },
    disk::Stamp,
    file_type::Container,
    note::Note,
    options::WriteOptions,
    original::Original,
};
use crate::{Alpha, Format, Image, Meaning, Result};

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
        let stored_as = image.format().to_string();
        Self::new(Contents::new(image, Container::Raw, stored_as))
    }
}

impl Decoded {
    fn new(contents: Contents) -> Self {
        Self {
            image: contents.image,
            meaning: contents.meaning,
            container: contents.container,
            stored_as: contents.stored_as,
            stored_bytes: contents.stored_bytes,
            decompressed: contents.decompressed,
            partial: false,
            options: WriteOptions { dx9: contents.dx9, zstd: contents.zstd, ..WriteOptions::default() },
            notes: Vec::new(),
            parts: contents.parts,
            typed_notes: Vec::new(),
            is_tagged: contents.is_tagged,
            lacks_srgb_mark: contents.lacks_srgb_mark,
            assumed: None,
            stamp: None,
            original: None,
            packed: contents.packed.map(Arc::new),
        }
    }

    /// Readers set only the meaning. The image's mark and the options follow from it.
    pub(super) fn of_file(contents: Contents, metadata: Option<Metadata>, input: Input<'_>) -> Self {
        let Input { notes, partial, metadata_names, .. } = input;
        let format = contents.image.format();
        let shape = contents.image.shape();
        let meaning = contents.meaning;
        let original = metadata.map(|metadata| Arc::new(Original { format, shape, meaning, metadata, metadata_names }));
        let mut decoded = Self { partial, original, ..Self::new(contents) };
        decoded.image.set_premultiplied(meaning.alpha == Alpha::Premultiplied);
        decoded.options.srgb = meaning.overrides(format);
        decoded.options.grey = meaning.grey;
        decoded.options.omit_alpha = meaning.opaque;
        notes.into_iter().for_each(|note| decoded.add_note(note));
        decoded
    }

    /// Other texels of the same kind, with nothing left of the file.
    pub(crate) fn with_image(&self, image: Image, packed: Option<Packed>) -> Self {
        let Self { meaning, decompressed, is_tagged, lacks_srgb_mark, .. } = *self;
        let image = image.with_premultiplied(self.image.premultiplied());
        let plain = Contents::new(image, self.container, self.stored_as.clone());
        Self::new(Contents { meaning, decompressed, is_tagged, lacks_srgb_mark, packed, ..plain })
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
