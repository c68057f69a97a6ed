//! What each type of file can hold. Writers and recipes ask these records, and do not list containers.

use super::{
    codec::{Encoding, foreign::best_holder},
    file_type::Container,
    options::WriteOptions,
};
use crate::{Dimension, Error, Field, Format, Kind, Result, Shape};

pub(crate) struct Capabilities {
    pub surfaces: Surfaces,
    /// Whether a new file can have this format.
    pub formats: fn(Format) -> bool,
    pub encodings: Encodings,
    /// Whether it follows the GPU's APIs in having no blocks in 1D, and no depth in a volume.
    pub has_gpu_limits: bool,
    /// Whether its integers are sRGB codes unless they are data.
    pub is_picture: bool,
    pub lone_channel: LoneChannel,
    pub has_alpha: bool,
    pub premultiplied_mark: PremultipliedMark,
    /// Whether alpha multiplies the stored codes, and not linear light.
    pub premultiplies_codes: bool,
    /// Whether it can say that alpha is a fourth channel of data.
    pub marks_data_alpha: bool,
    pub colour_tags: ColourTags,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Surfaces {
    One,
    /// One, or the full mip chain of one 2D image.
    MipChain,
    /// Any mips of arrays, cubes and volumes.
    Any,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encodings {
    None,
    /// Those with a `DXGI_FORMAT`.
    Dxgi,
    /// Those with a `VkFormat`.
    Vulkan,
    All,
}

/// What an image of one channel becomes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LoneChannel {
    Unchanged,
    /// Grey, in one sample.
    Grey,
    /// Grey, which the writer has to be given in red, green and blue.
    GreyAsRgb,
}

/// How a file says that its alpha is premultiplied.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PremultipliedMark {
    None,
    Flag,
    /// In a part of the file that only an edit puts back. The writer notes where that is missing.
    OptionalFlag,
    /// As DXT2 or DXT4, which only an edit of such a file writes.
    FourCc,
    /// Its readers expect it.
    Implied,
}

/// How a new file names its transfer curve and primaries.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ColourTags {
    None,
    /// Any primaries, and no curve.
    Chromaticities,
    /// The pairs that H.273 numbers, and a linear curve with any primaries.
    Cicp,
    /// Any of both, in a data format descriptor.
    Descriptor,
}

const RAW: Capabilities = Capabilities {
    surfaces: Surfaces::Any,
    formats: |_| true,
    encodings: Encodings::All,
    has_gpu_limits: false,
    is_picture: false,
    lone_channel: LoneChannel::Unchanged,
    has_alpha: true,
    premultiplied_mark: PremultipliedMark::None,
    premultiplies_codes: false,
    marks_data_alpha: false,
    colour_tags: ColourTags::None,
};

const DDS: Capabilities = Capabilities {
    encodings: Encodings::Dxgi,
    has_gpu_limits: true,
    premultiplied_mark: PremultipliedMark::Flag,
    marks_data_alpha: true,
    ..RAW
};

const DDS_DX9: Capabilities = Capabilities {
    formats: fits_dx9_header,
    premultiplied_mark: PremultipliedMark::FourCc,
    marks_data_alpha: false,
    ..DDS
};

const KTX2: Capabilities = Capabilities {
    formats: |format| format.vulkan().is_some(),
    encodings: Encodings::Vulkan,
    has_gpu_limits: true,
    premultiplied_mark: PremultipliedMark::Flag,
    colour_tags: ColourTags::Descriptor,
    ..RAW
};

/// It is only read.
const KTX: Capabilities = Capabilities { encodings: Encodings::None, ..RAW };

/// What the pictures below have in common.
const PICTURE: Capabilities = Capabilities {
    surfaces: Surfaces::One,
    formats: is_8_bit_picture,
    encodings: Encodings::None,
    is_picture: true,
    lone_channel: LoneChannel::Grey,
    ..RAW
};

const JPEG: Capabilities = Capabilities { has_alpha: false, ..PICTURE };

const PNG: Capabilities = Capabilities { formats: is_8_or_16_bit_picture, colour_tags: ColourTags::Cicp, ..PICTURE };

const TGA: Capabilities =
    Capabilities { premultiplied_mark: PremultipliedMark::OptionalFlag, premultiplies_codes: true, ..PICTURE };

const TIFF: Capabilities = Capabilities {
    formats: |format| {
        is_8_or_16_bit_picture(format)
            || matches!(format, Format::R32_FLOAT | Format::R32G32B32_FLOAT | Format::R32G32B32A32_FLOAT)
    },
    premultiplied_mark: PremultipliedMark::Flag,
    premultiplies_codes: true,
    ..PICTURE
};

const EXR: Capabilities = Capabilities {
    surfaces: Surfaces::MipChain,
    formats: |format| {
        format.fields()[0].is_some_and(|red| matches!((red.kind, red.bits), (Kind::Float, 16 | 32) | (Kind::Uint, 32)))
    },
    encodings: Encodings::None,
    premultiplied_mark: PremultipliedMark::Implied,
    colour_tags: ColourTags::Chromaticities,
    ..RAW
};

const HDR: Capabilities = Capabilities {
    surfaces: Surfaces::One,
    formats: |format| format == Format::R32G32B32_FLOAT,
    encodings: Encodings::None,
    lone_channel: LoneChannel::GreyAsRgb,
    has_alpha: false,
    colour_tags: ColourTags::Chromaticities,
    ..RAW
};

fn is_8_bit_picture(format: Format) -> bool {
    matches!(format, Format::R8_UNORM | Format::R8G8B8A8_UNORM | Format::R8G8B8A8_UNORM_SRGB)
}

fn is_8_or_16_bit_picture(format: Format) -> bool {
    is_8_bit_picture(format) || matches!(format, Format::R16_UNORM | Format::R16G16B16A16_UNORM)
}

/// Whether a DDS header without DX10 has masks or a `D3DFORMAT` number for it.
pub(super) fn fits_dx9_header(format: Format) -> bool {
    use Format::*;
    match format {
        R16_FLOAT | R16G16_FLOAT | R16G16B16A16_FLOAT | R32_FLOAT | R32G32_FLOAT | R32G32B32A32_FLOAT => true,
        R8G8_SNORM | R8G8B8A8_SNORM | R16G16_SNORM | R16G16B16A16_SNORM => true,
        A4B4G4R4_UNORM => false,
        _ => matches!(format.kind(), Kind::Unorm | Kind::Srgb),
    }
}

impl Capabilities {
    /// Whether colour is taken to be premultiplied, although no file says so.
    pub fn implies_premultiplied(&self) -> bool {
        self.premultiplied_mark == PremultipliedMark::Implied
    }

    /// Whether even a new file can hold a picture whose codes are premultiplied.
    pub fn marks_premultiplied_codes(&self) -> bool {
        self.premultiplies_codes && self.premultiplied_mark == PremultipliedMark::Flag
    }

    /// Whether any format can be marked with any transfer curve.
    pub fn marks_any_transfer(&self) -> bool {
        self.colour_tags == ColourTags::Descriptor
    }

    pub fn holds(&self, encoding: Encoding) -> bool {
        match self.encodings {
            Encodings::None => false,
            Encodings::Dxgi => encoding.dxgi().is_some(),
            Encodings::Vulkan => encoding.vulkan().is_some(),
            Encodings::All => true,
        }
    }
}

impl Container {
    pub(crate) fn capabilities(self) -> &'static Capabilities {
        match self {
            Self::Dds => &DDS,
            Self::Ktx2 => &KTX2,
            Self::Ktx => &KTX,
            Self::Raw => &RAW,
            Self::Png => &PNG,
            Self::Jpeg => &JPEG,
            Self::Tga => &TGA,
            Self::Tiff => &TIFF,
            Self::Exr => &EXR,
            Self::Hdr => &HDR,
        }
    }

    /// Those of a file that is written with these options.
    pub(super) fn capabilities_with(self, options: &WriteOptions) -> &'static Capabilities {
        if self == Self::Dds && options.dx9 { &DDS_DX9 } else { self.capabilities() }
    }

    /// What messages call such a file.
    pub(super) fn title(self, options: &WriteOptions) -> String {
        if self == Self::Dds && options.dx9 { "DDS without a DX10 header".into() } else { self.to_string() }
    }

    /// Whether such a file, in this format, is a picture: one whose integers are sRGB codes unless they are data.
    pub fn is_picture(self, format: Format) -> bool {
        self.capabilities().is_picture && matches!(format.kind(), Kind::Unorm | Kind::Srgb)
    }

    /// Whether it has room for these mips and layers.
    pub fn holds_shape(self, shape: &Shape) -> bool {
        let is_full_chain = shape.dimension == Dimension::D2 && *shape == shape.with_all_mips();
        match self.capabilities().surfaces {
            Surfaces::One => shape.layers == 1 && shape.mips == 1,
            Surfaces::MipChain => shape.layers == 1 && (shape.mips == 1 || is_full_chain),
            Surfaces::Any => true,
        }
    }

    /// The format itself if the container holds it, else the one that loses least.
    pub fn closest(self, format: Format, options: &WriteOptions) -> Format {
        let capabilities = self.capabilities_with(options);
        if (capabilities.formats)(format) {
            return format;
        }
        // A picture's integers are the same codes whatever they are called.
        let as_codes = capabilities.is_picture && format.kind() == Kind::Uint;
        let fields = format
            .fields()
            .map(|field| field.map(|field| Field { kind: if as_codes { Kind::Unorm } else { field.kind }, ..field }));
        best_holder(fields, capabilities.formats)
    }

    /// The error names the containers that do hold it.
    pub(crate) fn check_holds(self, encoding: Encoding) -> Result<()> {
        if self.capabilities().holds(encoding) {
            return Ok(());
        }
        let holders =
            [Self::Dds, Self::Ktx2, Self::Raw].into_iter().filter(|other| other.capabilities().holds(encoding));
        let names: Vec<String> = holders.map(|holder| format!(".{}", holder.extension())).collect();
        Err(Error::Unsupported(format!("{self} cannot hold {encoding}; write {}", names.join(" or "))))
    }
}
