//! The formats and their names.

mod layout;
mod table;

use std::{fmt, str::FromStr};

pub use layout::{Field, Kind};
pub(crate) use layout::{Layout, load_texel, store_texel};
pub use table::Format;
#[cfg(feature = "_kernels")]
pub(crate) use table::wgpu_format;

use crate::{Error, Result, suggest::closest_format};

impl Format {
    const fn row(self) -> &'static table::Row {
        &table::ROWS[self as usize]
    }

    pub(crate) const fn layout(self) -> Layout {
        self.row().layout
    }

    /// The DXGI name, without its prefix.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The size of a texel in bytes.
    pub fn bytes(self) -> usize {
        self.row().layout.bytes
    }

    /// How the colour channels are encoded. Alpha is [`Kind::Unorm`] in the sRGB and XR_BIAS formats.
    pub fn kind(self) -> Kind {
        self.row().layout.kind
    }

    /// Where red, green, blue and alpha lie, for those that are stored.
    pub fn fields(self) -> [Option<Field>; 4] {
        self.row().layout.fields
    }

    /// The value in the `DXGI_FORMAT` enumeration.
    pub fn dxgi(self) -> u32 {
        self.row().dxgi
    }

    /// The name, without its prefix, and the value of the `VkFormat` with the same bits and meaning.
    pub fn vulkan(self) -> Option<(&'static str, u32)> {
        self.row().vulkan
    }

    /// The name of the WebGPU format with the same bits and meaning.
    pub fn webgpu(self) -> Option<String> {
        Some(self.row().wgpu_name?.replace("Srgb", "-srgb").to_ascii_lowercase())
    }

    /// The wgpu 31 format with the same bits and meaning, if there is one.
    #[cfg(feature = "gpu")]
    pub fn to_wgpu(self) -> Option<wgpu31::TextureFormat> {
        use wgpu31::TextureFormat;
        wgpu_format!(self, TextureFormat)
    }

    /// The format with the same bits and meaning as a wgpu 31 format, if there is one.
    #[cfg(feature = "gpu")]
    pub fn from_wgpu(format: wgpu31::TextureFormat) -> Option<Self> {
        Self::ALL.iter().copied().find(|ours| ours.to_wgpu() == Some(format))
    }

    /// The format with the same fields whose colour channels are of another kind, if there is one.
    ///
    /// ```
    /// use texelkit::{Format, Kind};
    /// assert_eq!(Format::B8G8R8A8_UNORM.with_kind(Kind::Srgb), Some(Format::B8G8R8A8_UNORM_SRGB));
    /// assert_eq!(Format::R16_UNORM.with_kind(Kind::Srgb), None);
    /// ```
    pub fn with_kind(self, kind: Kind) -> Option<Self> {
        let places = |format: Self| format.fields().map(|field| field.map(Field::mask));
        Self::ALL.iter().copied().find(|&other| other.kind() == kind && places(other) == places(self))
    }

    pub(crate) fn check_same_size(self, other: Self) -> Result<()> {
        if self.bytes() == other.bytes() {
            return Ok(());
        }
        let ours = self.bytes() * 8;
        let theirs = other.bytes() * 8;
        Err(Error::Format(format!("cannot reinterpret {self} ({ours} bits) as {other} ({theirs} bits)")))
    }

    fn spellings(self) -> impl Iterator<Item = (String, Self)> {
        let row = self.row();
        let names = [Some(row.name), row.vulkan.map(|(name, _)| name), row.wgpu_name];
        names.into_iter().flatten().map(move |name| (fold(name), self))
    }
}

pub(crate) fn fold(name: &str) -> String {
    name.trim().replace(['_', '-'], "").to_ascii_lowercase()
}

/// A typed name, folded and without its API's prefix.
pub(crate) fn bare_name(name: &str) -> String {
    let folded = fold(name);
    folded.strip_prefix("dxgiformat").or(folded.strip_prefix("vkformat")).unwrap_or(&folded).into()
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let bare = &bare_name(name);
        let spellings = || Self::ALL.iter().flat_map(|format| format.spellings());
        match spellings().find(|(spelling, _)| spelling == bare) {
            Some((_, format)) => Ok(format),
            None => Err(Error::UnknownFormat { name: name.to_owned(), suggestion: closest_format(bare, spellings()) }),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
