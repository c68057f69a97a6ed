//! What a file holds beside its image, for an edit to put back.

use super::{dds, ktx2};
#[cfg(feature = "pictures")]
use super::{exr, jpeg, png, radiance, tga, tiff};
use crate::{Format, Meaning, Shape};

/// Each reader's own record of metadata and layout.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for a file, behind an `Arc`")]
pub(super) enum Kept {
    Dds(dds::Kept),
    Ktx2(ktx2::Kept),
    #[cfg(feature = "pictures")]
    Exr(exr::Kept),
    #[cfg(feature = "pictures")]
    Hdr(radiance::Kept),
    #[cfg(feature = "pictures")]
    Jpeg(jpeg::Kept),
    #[cfg(feature = "pictures")]
    Png(png::Kept),
    #[cfg(feature = "pictures")]
    Tga(tga::Kept),
    #[cfg(feature = "pictures")]
    Tiff(tiff::Kept),
}

/// A file as it was read, before its caller could change anything.
#[derive(Debug)]
pub(crate) struct Original {
    pub format: Format,
    pub shape: Shape,
    pub meaning: Meaning,
    /// The names of metadata that has no note of its own.
    pub metadata: Vec<String>,
    pub(super) kept: Kept,
}
