use std::path::PathBuf;

use crate::Format;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong. Each message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name that no format has.
    #[error("unknown format {name:?}{}", .suggestion.map_or(String::new(), |near| format!("; did you mean {near}?")))]
    UnknownFormat {
        /// The name as it was given.
        name: String,
        /// The format with the closest name, if one is close.
        suggestion: Option<Format>,
    },
    /// A conversion between an integer and a normalized format.
    #[error(
        "converting {from} to {to} has no meaning: one holds integers, the other normalized values; \
         reinterpret the bits first"
    )]
    IncompatibleFormats {
        /// The source's format.
        from: Format,
        /// The target's format.
        to: Format,
    },
    /// A format that cannot serve where it was given.
    #[error("{0}")]
    Format(String),
    /// An operation that is misspelt, has bad numbers, or has no meaning for the format.
    #[error("{0}")]
    Op(String),
    /// An extent, layer count or mip count that is impossible, or that does not match the data.
    #[error("{0}")]
    Shape(String),
    /// A region that lies outside its image.
    #[error("{0}")]
    Region(String),
    /// A texture that lacks a usage flag, or is used in two roles at once.
    #[error("{0}")]
    Usage(String),
    /// A multisampled texture, with its sample count.
    #[error("the texture has {0} samples a texel; resolve it to a texture with one first")]
    Multisampled(u32),
    /// Something valid that this device, back end, file type or build cannot do.
    #[error("{0}")]
    Unsupported(String),
    /// No adapter could be opened.
    #[error("no usable GPU adapter: {0}")]
    NoAdapter(String),
    /// The device was lost, ran out of memory or refused the work.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// An allocation of this many bytes failed.
    #[error("out of memory: could not allocate {0} bytes")]
    OutOfMemory(u64),
    /// A mistake in an effect's text.
    #[error("{file}:{line}:{column}: {message}")]
    Effect {
        /// The name that the effect was loaded under.
        file: String,
        /// The line, from 1.
        line: usize,
        /// The column in characters, from 1.
        column: usize,
        /// What is wrong.
        message: String,
    },
    /// A parameter that is unknown, has no value, or cannot take the value it was given.
    #[error("parameter {name:?}: {reason}")]
    Parameter {
        /// The parameter's name.
        name: String,
        /// What is wrong.
        reason: String,
    },
    /// A file that breaks its format's rules, or is cut short.
    #[error("{0}")]
    Malformed(String),
    /// A file that decodes to more bytes than the limit allows.
    #[error("the image needs {needed} bytes, over the limit of {limit}")]
    TooLarge {
        /// The bytes that the file asks for.
        needed: u64,
        /// The limit in force.
        limit: u64,
    },
    /// An output that exists and may not be replaced.
    #[error("the file exists")]
    Exists,
    /// Work that a recipe will not do as it was asked.
    #[error("{message}")]
    Refused {
        /// Why, for a program.
        reason: Refusal,
        /// Why, for a person.
        message: String,
    },
    /// An error of the operating system.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// Another error, with the file that it concerns.
    #[error("{}: {cause}", .path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What went wrong with it.
        cause: Box<Error>,
    },
}

/// Why a recipe refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refusal {
    /// Linear values, or another curve's, were asked for in an sRGB format.
    LinearInSrgb,
    /// A conversion was asked of primaries that have no name.
    UnknownPrimaries,
    /// Mips were asked for in a type of file that has none.
    NoMips,
    /// An edit would have to change the format or the shape.
    NeedsConversion,
    /// The result would lack some of the file.
    Loss,
    /// The result would lack the file's blocks, which it could keep.
    Decompression,
    /// An effect was asked of a device that is no GPU.
    NeedsGpu,
    /// The result is too far from the reference's.
    Unverified,
}

impl Refusal {
    #[cfg(feature = "io")]
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error::Refused { reason: self, message: message.into() }
    }
}

impl Error {
    pub(crate) fn in_file(self, path: &std::path::Path) -> Self {
        Self::File { path: path.to_owned(), cause: Box::new(self) }
    }
}
