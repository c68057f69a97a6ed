//! A file being written.

use std::io::{Seek, Write};

use crate::{
    Image, Meaning, Primaries,
    io::{Container, Note, NoteKind, Progress, WriteOptions, codec::Packed, plain_text},
};

pub trait WriteSeek: Write + Seek {}
impl<T: Write + Seek> WriteSeek for T {}

pub struct Output<'a> {
    pub stream: &'a mut dyn WriteSeek,
    pub container: Container,
    pub image: &'a Image,
    pub meaning: &'a Meaning,
    /// Only those that say how to store are heeded.
    pub options: &'a WriteOptions,
    /// What the file meant that this is an edit of, if there is one of the same type.
    pub original: Option<Meaning>,
    /// Whether the original's colour tags no longer hold.
    pub retagged: bool,
    /// Whether the meaning is known, and not only assumed, so that a picture may be tagged with it.
    #[cfg_attr(not(feature = "pictures"), expect(dead_code))]
    pub is_stated: bool,
    /// Whether the colour under an alpha of 0 goes unseen, so that block compression may spend less on it.
    #[cfg_attr(not(feature = "compress"), expect(dead_code))]
    pub alpha_hides: bool,
    /// The source's blocks or depth, of which the result keeps what it has not changed.
    pub earlier: Option<&'a Packed>,
    #[cfg_attr(not(feature = "compress"), expect(dead_code))]
    pub progress: Option<&'a dyn Progress>,
    pub notes: Vec<Note>,
}

impl Output<'_> {
    pub fn note(&mut self, line: impl AsRef<str>) {
        self.note_as(NoteKind::Other, line);
    }

    pub fn note_as(&mut self, kind: NoteKind, line: impl AsRef<str>) {
        self.notes.push(kind.says(plain_text(line.as_ref())));
    }

    /// Notes that the texels are whole, but stored in another way than the original's.
    pub fn note_layout(&mut self, before: impl std::fmt::Display, now: impl std::fmt::Display) {
        self.note(format!("the result cannot be stored as {before}, so it is stored as {now}"));
    }

    /// Whether this is an edit of a file with the same kind of alpha.
    pub fn has_original_alpha(&self) -> bool {
        self.original.is_some_and(|original| original.alpha == self.meaning.alpha)
    }

    /// The result's, if a new file needs them named or the original has others.
    pub fn new_primaries(&self) -> Option<Primaries> {
        let before = self.original.map_or(Primaries::Bt709, |original| original.primaries);
        Some(self.meaning.primaries).filter(|&now| now != before && now != Primaries::Other)
    }

    /// Whether the original's ICC profile still describes the result. If not, it notes why.
    #[cfg(feature = "pictures")]
    pub fn keeps_profile(&mut self, same_channels: bool) -> bool {
        if self.retagged {
            self.note("the ICC profile is dropped, since the values now mean something else");
        } else if !same_channels {
            self.note_as(
                NoteKind::Lost,
                "the ICC profile is dropped, since it is for other channels than the result's",
            );
        }
        !self.retagged && same_channels
    }
}
