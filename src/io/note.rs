//! What a reader, a writer or a recipe has to say beside its result.

use std::fmt;

/// One line on something that was ambiguous, dropped, or seldom what is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about, so that a program can add its own advice.
    pub kind: NoteKind,
    /// The line.
    pub text: String,
}

/// What a [`Note`] is about. Those with a remedy have a kind of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// A typeless format was given a type.
    Typeless,
    /// A legacy DDS file's 10:10:10:2 masks were read with red and blue exchanged.
    MasksReversed,
    /// The same masks were read as they stand.
    MasksLiteral,
    /// Grey with alpha was read as red and green.
    GreyAlphaAsRg,
    /// Normals are stored without their z.
    NormalsWithoutZ,
    /// A picture's gamma was ignored.
    GammaIgnored,
    /// The file cannot say that its codes are sRGB.
    SrgbUnmarked,
    /// Only the first mip and layer were written.
    FirstSurface,
    /// Normals went through the sRGB curve.
    NormalsDecoded,
    /// A 16-bit picture was worked on as data.
    PictureAsData,
    /// A picture fills only the upper half of a signed format.
    UnsignedInSigned,
    /// Negative values do not fit a picture.
    NegativesClamped,
    /// Values above 1 do not fit a picture.
    HighlightsClamped,
    /// An EXR's colour, which is usually premultiplied, was kept as it is.
    AlphaFromExr,
    /// Straight colour went into an EXR.
    AlphaIntoExr,
    /// The image does not hold something, which only an edit into the same type of file keeps.
    SetAside,
    /// Something of the file is lost even to such an edit.
    Lost,
    /// A crop, a resize or the choice of one surface leaves only one mip.
    MipsDropped,
    /// The primaries are not Rec. 709's, and are not converted.
    OtherPrimaries,
    /// Primaries were to be converted into those that the source was taken to have.
    SamePrimaries,
    /// The file cannot say that its codes are PQ or HLG.
    HdrUnmarked,
    /// The matrix, range and siting that video was taken to have.
    VideoCoding,
    /// Blocks that could have been kept were decoded.
    Decompressed,
    /// Only the depth or only the stencil is written.
    OneAspect,
    /// Anything else. A later release may give it a kind of its own.
    Other,
    /// An untagged grey picture, which may be heights or a mask, went through the sRGB curve.
    GreyDecoded,
    /// Values were beyond the largest of a small float format.
    FloatsClamped,
    /// The file cannot say that its alpha is data.
    DataAlphaUnmarked,
}

impl NoteKind {
    pub(crate) fn says(self, text: impl Into<String>) -> Note {
        Note { kind: self, text: text.into() }
    }
}

impl Note {
    pub(crate) fn other(text: impl Into<String>) -> Self {
        NoteKind::Other.says(text)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
