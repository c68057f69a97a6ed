//! A reader and a writer for each type of file.
//!
//! A reader returns the file's [`Contents`] and its [`Metadata`]. Given that metadata again, the writer puts the rest of the
//! file back around the edited texels.

pub mod common;
mod dds;
#[cfg(feature = "pictures")]
mod exr;
#[cfg(feature = "pictures")]
mod jpeg;
mod ktx;
#[cfg(feature = "pictures")]
mod png;
#[cfg(feature = "pictures")]
mod radiance;
mod raw;
#[cfg(feature = "pictures")]
mod tga;
#[cfg(feature = "pictures")]
mod tiff;

use common::{Contents, Input, Output};

use super::Container;
use crate::{Error, Result};

/// What a file holds beside its texels, and how it lays them out. Only the writer of the same container looks inside.
pub enum Metadata {
    Dds(dds::DdsMetadata),
    Ktx2(ktx::Ktx2Metadata),
    Raw(raw::RawMetadata),
    #[cfg(feature = "pictures")]
    Exr(exr::ExrMetadata),
    #[cfg(feature = "pictures")]
    Hdr(radiance::RadianceMetadata),
    #[cfg(feature = "pictures")]
    Jpeg(jpeg::JpegMetadata),
    #[cfg(feature = "pictures")]
    Png(png::PngMetadata),
    #[cfg(feature = "pictures")]
    Tga(tga::TgaMetadata),
    #[cfg(feature = "pictures")]
    Tiff(tiff::TiffMetadata),
}

/// Reads the file as the options describe it, or else as the type that its first bytes show.
pub fn read(input: &mut Input<'_>) -> Result<(Contents, Option<Metadata>)> {
    fn wrap<T>((contents, own): (Contents, T), variant: fn(T) -> Metadata) -> (Contents, Option<Metadata>) {
        (contents, Some(variant(own)))
    }

    if let Some((format, shape)) = input.options.raw {
        let (contents, padding) = raw::read(input, format, shape)?;
        return Ok((contents, padding.map(Metadata::Raw)));
    }
    if let Some((encoding, shape)) = input.options.encoded {
        return Ok((raw::read_encoded(input, encoding, shape)?, None));
    }
    Ok(match Container::detect(&input.head()?)? {
        Container::Dds => wrap(dds::read(input)?, Metadata::Dds),
        Container::Ktx2 => wrap(ktx::read(input)?, Metadata::Ktx2),
        Container::Ktx => (ktx::read_version1(input)?, None),
        #[cfg(feature = "pictures")]
        Container::Exr => wrap(exr::read(input)?, Metadata::Exr),
        #[cfg(feature = "pictures")]
        Container::Hdr => wrap(radiance::read(input)?, Metadata::Hdr),
        #[cfg(feature = "pictures")]
        Container::Jpeg => wrap(jpeg::read(input)?, Metadata::Jpeg),
        #[cfg(feature = "pictures")]
        Container::Png => wrap(png::read(input)?, Metadata::Png),
        #[cfg(feature = "pictures")]
        Container::Tga | Container::Raw => wrap(tga::read(input)?, Metadata::Tga),
        #[cfg(feature = "pictures")]
        Container::Tiff => wrap(tiff::read(input)?, Metadata::Tiff),
        #[cfg(not(feature = "pictures"))]
        other => return Err(needs_pictures(other)),
    })
}

/// Writes the file. Metadata that another container's reader made is ignored.
pub fn write(output: &mut Output<'_>, metadata: Option<&Metadata>) -> Result<()> {
    macro_rules! metadata_of {
        ($container:ident) => {
            if let Some(Metadata::$container(own)) = metadata { Some(own) } else { None }
        };
    }

    match output.container {
        Container::Dds => dds::write(output, metadata_of!(Dds)),
        Container::Ktx2 => ktx::write(output, metadata_of!(Ktx2)),
        Container::Ktx => Err(Error::Unsupported("KTX 1 is only read; write KTX2".into())),
        Container::Raw => raw::write(output, metadata_of!(Raw)),
        #[cfg(feature = "pictures")]
        Container::Exr => exr::write(output, metadata_of!(Exr)),
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::write(output, metadata_of!(Hdr)),
        #[cfg(feature = "pictures")]
        Container::Jpeg => jpeg::write(output, metadata_of!(Jpeg)),
        #[cfg(feature = "pictures")]
        Container::Png => png::write(output, metadata_of!(Png)),
        #[cfg(feature = "pictures")]
        Container::Tga => tga::write(output, metadata_of!(Tga)),
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::write(output, metadata_of!(Tiff)),
        #[cfg(not(feature = "pictures"))]
        other => Err(needs_pictures(other)),
    }
}

#[cfg(not(feature = "pictures"))]
fn needs_pictures(container: Container) -> Error {
    Error::Unsupported(format!("{container} needs texelkit's `pictures` feature"))
}
