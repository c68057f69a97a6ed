//! The formats that only files have.

use std::{fmt, ops::Range, str::FromStr};

use ::dds::{Format as Dxgi, PixelInfo, Size};

use super::depth::Depth;
use crate::{
    Error, Format, Kind, Result, Shape,
    format::{bare_name, fold},
    suggest::closest_format,
    video::{Video, VideoFormat, carrier},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    Blocks(Dxgi),
    Depth(Depth),
    Video(VideoFormat),
}

struct Row {
    encoding: Encoding,
    scheme: Scheme,
    format: Format,
    dxgi: u32,
    vulkan: (&'static str, u32),
    /// WebGPU's, and others that people use.
    names: &'static str,
}

macro_rules! encodings {
    ($($name:ident: $scheme:expr, $format:ident, dxgi $dxgi:literal, vulkan $vk:ident = $number:literal, $names:literal;)*) => {
        /// A format that a file can have and an [`Image`](crate::Image) cannot: blocks, depth and video.
        ///
        /// Names parse as those of a [`Format`] do.
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Encoding {
            $(#[doc = concat!("`DXGI_FORMAT_", stringify!($name), "`, which is read as `", stringify!($format), "`")] $name,)*
            /// Luma and chroma, which are read as RGBA.
            Video(VideoFormat),
        }

        static ROWS: &[Row] = &[$(Row {
            encoding: Encoding::$name,
            scheme: $scheme,
            format: Format::$format,
            dxgi: $dxgi,
            vulkan: (stringify!($vk), $number),
            names: $names,
        }),*];
    };
}

encodings! {
    BC1_UNORM: Scheme::Blocks(Dxgi::BC1_UNORM), R8G8B8A8_UNORM, dxgi 71, vulkan BC1_RGBA_UNORM_BLOCK = 133, "bc1-rgba-unorm dxt1";
    BC1_UNORM_SRGB: Scheme::Blocks(Dxgi::BC1_UNORM), R8G8B8A8_UNORM_SRGB, dxgi 72, vulkan BC1_RGBA_SRGB_BLOCK = 134, "bc1-rgba-unorm-srgb";
    BC2_UNORM: Scheme::Blocks(Dxgi::BC2_UNORM), R8G8B8A8_UNORM, dxgi 74, vulkan BC2_UNORM_BLOCK = 135, "bc2-rgba-unorm dxt3";
    BC2_UNORM_SRGB: Scheme::Blocks(Dxgi::BC2_UNORM), R8G8B8A8_UNORM_SRGB, dxgi 75, vulkan BC2_SRGB_BLOCK = 136, "bc2-rgba-unorm-srgb";
    BC3_UNORM: Scheme::Blocks(Dxgi::BC3_UNORM), R8G8B8A8_UNORM, dxgi 77, vulkan BC3_UNORM_BLOCK = 137, "bc3-rgba-unorm dxt5";
    BC3_UNORM_SRGB: Scheme::Blocks(Dxgi::BC3_UNORM), R8G8B8A8_UNORM_SRGB, dxgi 78, vulkan BC3_SRGB_BLOCK = 138, "bc3-rgba-unorm-srgb";
    BC4_UNORM: Scheme::Blocks(Dxgi::BC4_UNORM), R8_UNORM, dxgi 80, vulkan BC4_UNORM_BLOCK = 139, "bc4-r-unorm";
    BC4_SNORM: Scheme::Blocks(Dxgi::BC4_SNORM), R8_SNORM, dxgi 81, vulkan BC4_SNORM_BLOCK = 140, "bc4-r-snorm";
    BC5_UNORM: Scheme::Blocks(Dxgi::BC5_UNORM), R8G8_UNORM, dxgi 83, vulkan BC5_UNORM_BLOCK = 141, "bc5-rg-unorm";
    BC5_SNORM: Scheme::Blocks(Dxgi::BC5_SNORM), R8G8_SNORM, dxgi 84, vulkan BC5_SNORM_BLOCK = 142, "bc5-rg-snorm";
    BC6H_UF16: Scheme::Blocks(Dxgi::BC6H_UF16), R16G16B16A16_FLOAT, dxgi 95, vulkan BC6H_UFLOAT_BLOCK = 143, "bc6h-rgb-ufloat bc6h";
    BC6H_SF16: Scheme::Blocks(Dxgi::BC6H_SF16), R16G16B16A16_FLOAT, dxgi 96, vulkan BC6H_SFLOAT_BLOCK = 144, "bc6h-rgb-float";
    BC7_UNORM: Scheme::Blocks(Dxgi::BC7_UNORM), R8G8B8A8_UNORM, dxgi 98, vulkan BC7_UNORM_BLOCK = 145, "bc7-rgba-unorm";
    BC7_UNORM_SRGB: Scheme::Blocks(Dxgi::BC7_UNORM), R8G8B8A8_UNORM_SRGB, dxgi 99, vulkan BC7_SRGB_BLOCK = 146, "bc7-rgba-unorm-srgb";
    D16_UNORM: Scheme::Depth(Depth::D16), R16_UNORM, dxgi 55, vulkan D16_UNORM = 124, "depth16unorm d16";
    D24_UNORM_S8_UINT: Scheme::Depth(Depth::D24S8), R32_FLOAT, dxgi 45, vulkan D24_UNORM_S8_UINT = 129,
        "depth24plus-stencil8 d24s8 r24g8_typeless r24_unorm_x8_typeless x24_typeless_g8_uint";
    D32_FLOAT: Scheme::Depth(Depth::D32), R32_FLOAT, dxgi 40, vulkan D32_SFLOAT = 126, "depth32float d32";
    D32_FLOAT_S8X24_UINT: Scheme::Depth(Depth::D32S8), R32_FLOAT, dxgi 20, vulkan D32_SFLOAT_S8_UINT = 130,
        "depth32float-stencil8 d32s8 r32g8x24_typeless r32_float_x8x24_typeless x32_typeless_g8x24_uint";
}

/// Each with its number in DXGI, and its names in FFmpeg.
const VIDEO: [(VideoFormat, Option<u32>, &str); 11] = [
    (VideoFormat::NV12, Some(103), ""),
    (VideoFormat::P010, Some(104), "p010le"),
    (VideoFormat::P016, Some(105), "p016le"),
    (VideoFormat::I420, None, "yuv420p iyuv"),
    (VideoFormat::YUY2, Some(107), "yuyv422 yuyv"),
    (VideoFormat::UYVY, None, "uyvy422"),
    (VideoFormat::Y210, Some(108), "y210le"),
    (VideoFormat::Y216, Some(109), "y216le"),
    (VideoFormat::AYUV, Some(100), "vuya"),
    (VideoFormat::Y410, Some(101), ""),
    (VideoFormat::Y416, Some(102), ""),
];

/// The bytes of one surface, or `u64::MAX` if there are more.
pub fn dxgi_surface_bytes(format: Dxgi, width: u32, height: u32) -> u64 {
    PixelInfo::from(format).surface_bytes(Size::new(width, height)).unwrap_or(u64::MAX)
}

impl Encoding {
    /// Every one: blocks, then depth, then video.
    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.iter().map(|row| row.encoding).chain(VIDEO.map(|(format, ..)| Self::Video(format)))
    }

    fn row(self) -> Option<&'static Row> {
        ROWS.iter().find(|row| row.encoding == self)
    }

    fn video_row(self) -> Option<(VideoFormat, Option<u32>, &'static str)> {
        VIDEO.into_iter().find(|&(format, ..)| self == Self::Video(format))
    }

    /// The value in the `DXGI_FORMAT` enumeration, if it has one.
    pub fn dxgi(self) -> Option<u32> {
        self.row().map(|row| row.dxgi).or_else(|| self.video_row()?.1)
    }

    /// The name and the value of its `VkFormat`, if KTX2 can hold it.
    pub fn vulkan(self) -> Option<(&'static str, u32)> {
        self.row().map(|row| row.vulkan)
    }

    /// The name of its WebGPU format, if it has one.
    pub fn webgpu(self) -> Option<&'static str> {
        self.row()?.names.split(' ').next()
    }

    /// Whether it is one of BC1 to BC7.
    pub fn has_blocks(self) -> bool {
        matches!(self.scheme(), Scheme::Blocks(_))
    }

    /// The format that an image needs to be written so, where its texels have been in `source`. Integers go into a stencil.
    pub fn format_for(self, source: Format) -> Format {
        match (self.scheme(), self.row()) {
            (Scheme::Depth(depth), _) if depth.has_stencil() && source.kind().is_integer() => Format::R8_UINT,
            (_, Some(row)) => row.format,
            _ => carrier(source).with_kind(Kind::Unorm).unwrap_or(Format::R16G16B16A16_UNORM),
        }
    }

    /// Depth is laid out as in DDS.
    pub(crate) fn scheme(self) -> Scheme {
        match self {
            Self::Video(format) => Scheme::Video(format),
            _ => self.row().expect("the macro gives every other variant a row").scheme,
        }
    }

    pub(crate) fn is_depth(self) -> bool {
        matches!(self.scheme(), Scheme::Depth(_))
    }

    pub(crate) fn has_stencil(self) -> bool {
        matches!(self.scheme(), Scheme::Depth(depth) if depth.has_stencil())
    }

    /// The one of this scheme that is read as this format.
    pub(crate) fn find(scheme: Scheme, format: Format) -> Option<Self> {
        ROWS.iter().find(|row| (row.scheme, row.format) == (scheme, format)).map(|row| row.encoding)
    }

    /// The bytes of one surface, or `u64::MAX` if there are more.
    pub(crate) fn surface_bytes(self, width: u32, height: u32) -> u64 {
        match self.scheme() {
            Scheme::Blocks(codec) => dxgi_surface_bytes(codec, width, height),
            Scheme::Depth(depth) => (u64::from(width) * u64::from(height)).saturating_mul(depth.bytes as u64),
            Scheme::Video(format) => Video::new(format, width, height).bytes(),
        }
    }

    /// Where some layers of a mip lie, when surfaces follow one another as an image's do.
    pub(crate) fn range(self, shape: &Shape, mip: u32, layers: Range<u32>) -> Range<usize> {
        let surface = |mip: u32| self.surface_bytes(shape.extent(mip)[0], shape.extent(mip)[1]) as usize;
        let above: usize = (0..mip).map(|mip| surface(mip) * shape.extent(mip)[2] as usize).sum();
        above + layers.start as usize * surface(mip)..above + layers.end as usize * surface(mip)
    }

    fn spellings(self) -> impl Iterator<Item = (String, Self)> {
        let others = self.row().map(|row| row.names).or(self.video_row().map(|row| row.2)).unwrap_or_default();
        let others = others.split_whitespace().chain(self.vulkan().map(|(name, _)| name)).map(fold);
        [fold(&self.to_string())].into_iter().chain(others).map(move |name| (name, self))
    }

    /// The one that a misspelt name may stand for.
    #[doc(hidden)]
    pub fn suggestion(name: &str) -> Option<Self> {
        let bare = bare_name(name);
        // A letter more or less makes another video format, so there only a name that was cut short is completed.
        let may_be_meant =
            |(spelling, encoding): &(String, Self)| !matches!(encoding, Self::Video(_)) || spelling.starts_with(&bare);
        closest_format(&bare, Self::all().flat_map(Self::spellings).filter(may_be_meant))
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let bare = bare_name(name);
        let found = Self::all().flat_map(Self::spellings).find(|(spelling, _)| *spelling == bare);
        found.map(|(_, encoding)| encoding).ok_or_else(|| {
            let hint = Self::suggestion(name).map_or(String::new(), |near| format!("; did you mean {near}?"));
            Error::Format(format!("unknown format {name:?}{hint}"))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Video(format) = self { format.fmt(f) } else { f.pad(&format!("{self:?}")) }
    }
}
