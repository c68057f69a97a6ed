//! Several images as one, and one as several.

use std::path::Path;

use super::channels;
use crate::{
    Dimension, Error, Image, Result, Shape,
    io::{Decoded, Packed, surfaces},
};

const FACES: [&str; 6] = ["px", "nx", "py", "ny", "pz", "nz"];

/// How files make up one image. The results go through a [`Recipe`](super::Recipe) as a file's would, and bring their blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assembly {
    /// As layers, with their mips. Cubes make an array of cubes.
    Array,
    /// As faces in the order +X, −X, +Y, −Y, +Z, −Z, six for each cube.
    Cube,
    /// Their top mips as slices.
    Volume,
    /// Their top mips as a chain, from the largest.
    Mips,
    /// The first channel of each as red, green, blue and alpha. They are data: codes are kept, and no curve is applied.
    Channels,
}

/// A file, with the name that errors call it by.
pub(super) type Part<'a> = (&'a Path, &'a Decoded);

pub(super) fn by_path(parts: &[(impl AsRef<Path>, Decoded)]) -> Vec<Part<'_>> {
    parts.iter().map(|(name, part)| (name.as_ref(), part)).collect()
}

impl Assembly {
    /// Joins the parts, in order. An error names the one that does not fit.
    pub fn join(self, parts: &[(impl AsRef<Path>, Decoded)]) -> Result<Decoded> {
        self.join_parts(&by_path(parts))
    }

    pub(super) fn join_parts(self, parts: &[Part<'_>]) -> Result<Decoded> {
        let Some(&(first_name, first)) = parts.first() else {
            return Err(Error::Shape("there is nothing to assemble".into()));
        };
        let top = first.image.shape();
        for (index, (name, part)) in (0..).zip(parts) {
            self.check(index, part, first, first_name).map_err(|error| error.in_file(name))?;
        }
        let parts: Vec<&Decoded> = parts.iter().map(|&(_, part)| part).collect();
        let layers: Vec<(&Decoded, u32)> =
            parts.iter().flat_map(|&part| (0..part.image.shape().layers).map(move |layer| (part, layer))).collect();
        let count = layers.len() as u32;
        let is_alike = parts.iter().all(|part| part.image.shape().dimension == top.dimension);
        let shape = match self {
            Self::Channels => return channels::join(&parts),
            Self::Array => {
                Shape { dimension: if is_alike { top.dimension } else { Dimension::D2 }, layers: count, ..top }
            }
            Self::Cube if !count.is_multiple_of(6) => {
                return Err(Error::Shape(format!("a cube has six faces, and these files have {count}")));
            }
            Self::Cube => Shape { dimension: Dimension::Cube, layers: count, ..top },
            Self::Volume => Shape::d3(top.width, top.height, count),
            Self::Mips => top.with_mips(parts.len() as u32),
        };
        gathered(&parts, shape, &|mip, layer| match self {
            Self::Mips => (parts[mip as usize], 0, layer),
            _ => (layers[layer as usize].0, mip, layers[layer as usize].1),
        })
    }

    fn check(self, index: u32, part: &Decoded, first: &Decoded, first_name: &Path) -> Result<()> {
        let own = part.image.shape();
        let top = first.image.shape();
        let first_name = first_name.display();
        let kind = |file: &Decoded| {
            let alpha = if file.image.premultiplied() { ", premultiplied" } else { "" };
            format!("{} ({}, {}{alpha})", file.image.format(), file.meaning.transfer, file.meaning.primaries)
        };
        let stencil = |file: &Decoded| Some((file.encoding().filter(|own| own.has_stencil())?, file.container));
        let is_same_size = [own.width, own.height] == [top.width, top.height];
        let fault = match self {
            Self::Channels if index > 3 => "it would be a fifth channel".into(),
            Self::Channels if own == top => return Ok(()),
            Self::Mips if index >= top.with_all_mips().mips => {
                format!("{first_name} is {top}, which has no mip {index}")
            }
            Self::Mips if own.extent(0) != top.extent(index) => {
                format!("it is {own}, but mip {index} of {first_name} is {}", top.of_mip(index))
            }
            Self::Array | Self::Cube if own.dimension == Dimension::D3 => {
                format!("it is a volume ({own}), which has no layers")
            }
            Self::Cube if own.width != own.height => format!("it is {own}, but a cube's faces are square"),
            Self::Channels | Self::Array | Self::Cube | Self::Volume
                if self == Self::Channels || !is_same_size || self != Self::Volume && own.mips != top.mips =>
            {
                format!("it is {own}, but {first_name} is {top}")
            }
            _ if kind(part) != kind(first) => {
                return Err(Error::Format(format!("it is {}, but {first_name} is {}", kind(part), kind(first))));
            }
            _ if stencil(part) != stencil(first) => {
                let [own, top] = [part, first].map(|file| format!("{} in {}", file.stored_as, file.container));
                return Err(Error::Format(format!("it is {own}, but {first_name} is {top}")));
            }
            _ => return Ok(()),
        };
        Err(Error::Shape(fault))
    }

    /// The way back. Each part comes with a word for its name, and those sort in order, except that channels have their letters.
    pub fn split(self, whole: &Decoded) -> Result<Vec<(String, Decoded)>> {
        let shape = whole.image.shape();
        let flat = Shape { dimension: Dimension::D2, layers: 1, ..shape };
        let (count, part) = match (self, shape.dimension) {
            (Self::Channels, _) => return channels::split(whole),
            (Self::Mips, _) => (shape.mips, shape),
            (Self::Array, Dimension::Cube) if shape.layers > 6 => (shape.layers / 6, shape.with_layers(6)),
            (Self::Array, Dimension::D1) => (shape.layers, shape.with_layers(1)),
            (Self::Array, Dimension::D2 | Dimension::Cube) | (Self::Cube, Dimension::Cube) => (shape.layers, flat),
            (Self::Volume, Dimension::D3) => (shape.layers, flat.with_mips(1)),
            _ => return Err(Error::Shape(format!("{shape} is no {}", format!("{self:?}").to_lowercase()))),
        };
        let one = |index: u32| {
            let number = format!("{index:0digits$}", digits = (count - 1).to_string().len());
            let name = if self == Self::Cube { format!("{number}-{}", FACES[index as usize % 6]) } else { number };
            let decoded = match self {
                Self::Mips => gathered(&[whole], shape.of_mip(index), &|_, layer| (whole, index, layer)),
                _ => gathered(&[whole], part, &|mip, layer| (whole, mip, index * part.layers + layer)),
            };
            Ok((name, decoded?))
        };
        (0..count).map(one).collect()
    }
}

/// An image whose every surface is one of the parts', with its blocks if they all have the same kind.
fn gathered<'a>(
    parts: &[&Decoded],
    shape: Shape,
    source: &dyn Fn(u32, u32) -> (&'a Decoded, u32, u32),
) -> Result<Decoded> {
    let first = parts[0];
    let sources = || surfaces(shape).map(|(mip, layer)| source(mip, layer));
    let texels: Vec<&[u8]> = sources()
        .map(|(part, mip, layer)| &part.image.data()[part.image.layers_range(mip, layer..layer + 1)])
        .collect();
    let packed = first.packed.as_deref().and_then(|&Packed { encoding, container, .. }| {
        let stored = |(part, mip, layer): (&'a Decoded, u32, u32)| {
            let is_alike = |packed: &&Packed| packed.encoding == encoding;
            Some(part.packed.as_deref().filter(|packed| packed.is_as_stored).filter(is_alike)?.surface(mip, layer))
        };
        let bytes = sources().map(stored).collect::<Option<Vec<&[u8]>>>()?.concat();
        Some(Packed { encoding, container, shape, is_as_stored: true, bytes })
    });
    let mut decoded = first.with_image(Image::new(first.image.format(), shape, texels.concat())?, packed);
    if let Some(compressed) = parts.iter().find(|part| part.decompressed) {
        decoded.decompressed = true;
        decoded.stored_as = compressed.stored_as.clone();
    }
    decoded.meaning.grey = parts.iter().all(|part| part.meaning.grey);
    decoded.meaning.opaque = parts.iter().all(|part| part.meaning.opaque);
    Ok(decoded)
}
