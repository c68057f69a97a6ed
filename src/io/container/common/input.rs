//! A file being read, with the checks that come before any allocation.

use std::io::{BufRead, Read, Seek, SeekFrom};

use crate::{
    Error, Format, Image, Result, Shape,
    image::zeroed_bytes,
    io::{Note, NoteKind, ReadOptions, file_type::HEAD, malformed, plain_text},
};

pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

pub trait BufReadSeek: BufRead + Seek {}
impl<T: BufRead + Seek> BufReadSeek for T {}

/// The most that one byte of a deflate stream inflates to.
pub const DEFLATE_RATIO: u64 = 1032;

pub struct Input<'a> {
    pub reader: &'a mut dyn BufReadSeek,
    pub length: u64,
    pub options: &'a ReadOptions,
    pub notes: Vec<Note>,
    pub partial: bool,
    /// Of the metadata that has no note of its own.
    pub metadata_names: Vec<String>,
    /// Each mip's blocks or depth so far, where they could be written again.
    pub levels: Vec<Vec<u8>>,
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a mut dyn BufReadSeek, options: &'a ReadOptions) -> Result<Self> {
        let length = reader.seek(SeekFrom::End(0))?;
        reader.rewind()?;
        Ok(Self {
            reader,
            length,
            options,
            notes: Vec::new(),
            partial: false,
            metadata_names: Vec::new(),
            levels: Vec::new(),
        })
    }

    pub fn note(&mut self, line: impl AsRef<str>) {
        self.note_as(NoteKind::Other, line);
    }

    pub fn note_as(&mut self, kind: NoteKind, line: impl AsRef<str>) {
        self.notes.push(kind.says(plain_text(line.as_ref())));
    }

    /// Notes that the file holds texels which the image will not, and which an edit loses.
    #[cfg(feature = "pictures")]
    pub fn note_partial(&mut self, line: impl AsRef<str>) {
        self.partial = true;
        self.note_as(NoteKind::Lost, line);
    }

    /// The same for texels that an edit keeps.
    #[cfg(feature = "pictures")]
    pub fn note_unread(&mut self, line: impl AsRef<str>) {
        self.partial = true;
        self.note_as(NoteKind::SetAside, line);
    }

    /// Names metadata that is too common to have a note whenever it is read.
    #[cfg(feature = "pictures")]
    pub fn name_metadata(&mut self, name: &str) {
        if !self.metadata_names.iter().any(|known| known == name) {
            self.metadata_names.push(name.into());
        }
    }

    /// It is no image, so the limit on those does not apply.
    #[cfg(feature = "pictures")]
    pub fn whole_file(&mut self) -> Result<Vec<u8>> {
        let mut bytes = zeroed_bytes(self.length)?;
        self.reader.rewind()?;
        self.reader.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// The first bytes, enough to tell the type by.
    pub fn head(&mut self) -> Result<Vec<u8>> {
        let head = self.bytes_at(0, self.length.min(HEAD))?;
        self.reader.rewind()?;
        Ok(head)
    }

    pub fn check_span(&self, offset: u64, count: u64) -> Result<()> {
        if offset.checked_add(count).is_some_and(|end| end <= self.length) {
            return Ok(());
        }
        Err(malformed(format!(
            "the file is cut short: it has {} bytes, and its header wants {count} at {offset}",
            self.length
        )))
    }

    pub fn bytes_at(&mut self, offset: u64, count: u64) -> Result<Vec<u8>> {
        self.check_span(offset, count)?;
        let mut bytes = self.buffer(count)?;
        self.reader.seek(SeekFrom::Start(offset))?;
        self.reader.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// Refuses a header that claims more than `ratio` units for each byte of the file, which its coding cannot reach.
    #[cfg(feature = "pictures")]
    pub fn check_ratio(&self, claimed: u64, ratio: u64) -> Result<()> {
        if claimed <= self.length.saturating_mul(ratio) {
            return Ok(());
        }
        Err(malformed(format!("the header claims a larger image than {} bytes can hold", self.length)))
    }

    pub fn check_limit(&self, needed: u64) -> Result<()> {
        let limit = self.options.max_size;
        if needed > limit { Err(Error::TooLarge { needed, limit }) } else { Ok(()) }
    }

    pub fn buffer(&self, bytes: u64) -> Result<Vec<u8>> {
        self.check_limit(bytes)?;
        zeroed_bytes(bytes)
    }

    pub fn allocate(&self, format: Format, shape: Shape) -> Result<Image> {
        shape.check()?;
        Image::new(format, shape, self.buffer(shape.texels().saturating_mul(format.bytes() as u64))?)
    }
}
