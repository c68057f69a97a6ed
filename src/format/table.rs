//! The one list of formats. A DXGI name lists its fields from the lowest bit up, so the name is the layout.

use super::{Kind, Layout};

pub(super) struct Row {
    pub name: &'static str,
    pub layout: Layout,
    pub dxgi: u32,
    pub vulkan: Option<(&'static str, u32)>,
    pub wgpu_name: Option<&'static str>,
}

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

macro_rules! formats {
    ($($name:ident: $kind:ident, dxgi $dxgi:literal $(, vulkan $vk:ident = $number:literal)? $(, wgpu $wgpu:ident)?;)*) => {
        /// A texel format, under its DXGI name.
        ///
        /// Names parse in DXGI, WebGPU and Vulkan spelling, in any letter case:
        ///
        /// ```
        /// use texelkit::Format;
        /// assert_eq!("rgb10a2unorm".parse::<Format>()?, Format::R10G10B10A2_UNORM);
        /// assert_eq!("VK_FORMAT_B8G8R8A8_SRGB".parse::<Format>()?, Format::B8G8R8A8_UNORM_SRGB);
        /// # Ok::<(), texelkit::Error>(())
        /// ```
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = concat!("`DXGI_FORMAT_", stringify!($name), "`")] $name,)*
        }

        impl Format {
            /// Every format, in DXGI's order.
            pub const ALL: &'static [Format] = &[$(Format::$name),*];
        }

        /// The variant of any wgpu's `TextureFormat` with a format's bits and meaning, if there is one.
        #[cfg(feature = "_kernels")]
        macro_rules! wgpu_format {
            ($format:expr, $enumeration:ident) => {
                match $format {
                    $($crate::Format::$name => None$(.or(Some($enumeration::$wgpu)))?,)*
                }
            };
        }
        #[cfg(feature = "_kernels")]
        pub(crate) use wgpu_format;

        pub(super) static ROWS: &[Row] = &[$(Row {
            name: stringify!($name),
            layout: Layout::from_name(stringify!($name), Kind::$kind),
            dxgi: $dxgi,
            vulkan: optional!($((stringify!($vk), $number))?),
            wgpu_name: optional!($(stringify!($wgpu))?),
        }),*];
    };
}

formats! {
    R32G32B32A32_FLOAT: Float, dxgi 2, vulkan R32G32B32A32_SFLOAT = 109, wgpu Rgba32Float;
    R32G32B32A32_UINT: Uint, dxgi 3, vulkan R32G32B32A32_UINT = 107, wgpu Rgba32Uint;
    R32G32B32A32_SINT: Sint, dxgi 4, vulkan R32G32B32A32_SINT = 108, wgpu Rgba32Sint;
    R32G32B32_FLOAT: Float, dxgi 6, vulkan R32G32B32_SFLOAT = 106;
    R32G32B32_UINT: Uint, dxgi 7, vulkan R32G32B32_UINT = 104;
    R32G32B32_SINT: Sint, dxgi 8, vulkan R32G32B32_SINT = 105;
    R16G16B16A16_FLOAT: Float, dxgi 10, vulkan R16G16B16A16_SFLOAT = 97, wgpu Rgba16Float;
    R16G16B16A16_UNORM: Unorm, dxgi 11, vulkan R16G16B16A16_UNORM = 91, wgpu Rgba16Unorm;
    R16G16B16A16_UINT: Uint, dxgi 12, vulkan R16G16B16A16_UINT = 95, wgpu Rgba16Uint;
    R16G16B16A16_SNORM: Snorm, dxgi 13, vulkan R16G16B16A16_SNORM = 92, wgpu Rgba16Snorm;
    R16G16B16A16_SINT: Sint, dxgi 14, vulkan R16G16B16A16_SINT = 96, wgpu Rgba16Sint;
    R32G32_FLOAT: Float, dxgi 16, vulkan R32G32_SFLOAT = 103, wgpu Rg32Float;
    R32G32_UINT: Uint, dxgi 17, vulkan R32G32_UINT = 101, wgpu Rg32Uint;
    R32G32_SINT: Sint, dxgi 18, vulkan R32G32_SINT = 102, wgpu Rg32Sint;
    R10G10B10A2_UNORM: Unorm, dxgi 24, vulkan A2B10G10R10_UNORM_PACK32 = 64, wgpu Rgb10a2Unorm;
    R10G10B10A2_UINT: Uint, dxgi 25, vulkan A2B10G10R10_UINT_PACK32 = 68, wgpu Rgb10a2Uint;
    R11G11B10_FLOAT: Float, dxgi 26, vulkan B10G11R11_UFLOAT_PACK32 = 122, wgpu Rg11b10Ufloat;
    R8G8B8A8_UNORM: Unorm, dxgi 28, vulkan R8G8B8A8_UNORM = 37, wgpu Rgba8Unorm;
    R8G8B8A8_UNORM_SRGB: Srgb, dxgi 29, vulkan R8G8B8A8_SRGB = 43, wgpu Rgba8UnormSrgb;
    R8G8B8A8_UINT: Uint, dxgi 30, vulkan R8G8B8A8_UINT = 41, wgpu Rgba8Uint;
    R8G8B8A8_SNORM: Snorm, dxgi 31, vulkan R8G8B8A8_SNORM = 38, wgpu Rgba8Snorm;
    R8G8B8A8_SINT: Sint, dxgi 32, vulkan R8G8B8A8_SINT = 42, wgpu Rgba8Sint;
    R16G16_FLOAT: Float, dxgi 34, vulkan R16G16_SFLOAT = 83, wgpu Rg16Float;
    R16G16_UNORM: Unorm, dxgi 35, vulkan R16G16_UNORM = 77, wgpu Rg16Unorm;
    R16G16_UINT: Uint, dxgi 36, vulkan R16G16_UINT = 81, wgpu Rg16Uint;
    R16G16_SNORM: Snorm, dxgi 37, vulkan R16G16_SNORM = 78, wgpu Rg16Snorm;
    R16G16_SINT: Sint, dxgi 38, vulkan R16G16_SINT = 82, wgpu Rg16Sint;
    R32_FLOAT: Float, dxgi 41, vulkan R32_SFLOAT = 100, wgpu R32Float;
    R32_UINT: Uint, dxgi 42, vulkan R32_UINT = 98, wgpu R32Uint;
    R32_SINT: Sint, dxgi 43, vulkan R32_SINT = 99, wgpu R32Sint;
    R8G8_UNORM: Unorm, dxgi 49, vulkan R8G8_UNORM = 16, wgpu Rg8Unorm;
    R8G8_UINT: Uint, dxgi 50, vulkan R8G8_UINT = 20, wgpu Rg8Uint;
    R8G8_SNORM: Snorm, dxgi 51, vulkan R8G8_SNORM = 17, wgpu Rg8Snorm;
    R8G8_SINT: Sint, dxgi 52, vulkan R8G8_SINT = 21, wgpu Rg8Sint;
    R16_FLOAT: Float, dxgi 54, vulkan R16_SFLOAT = 76, wgpu R16Float;
    R16_UNORM: Unorm, dxgi 56, vulkan R16_UNORM = 70, wgpu R16Unorm;
    R16_UINT: Uint, dxgi 57, vulkan R16_UINT = 74, wgpu R16Uint;
    R16_SNORM: Snorm, dxgi 58, vulkan R16_SNORM = 71, wgpu R16Snorm;
    R16_SINT: Sint, dxgi 59, vulkan R16_SINT = 75, wgpu R16Sint;
    R8_UNORM: Unorm, dxgi 61, vulkan R8_UNORM = 9, wgpu R8Unorm;
    R8_UINT: Uint, dxgi 62, vulkan R8_UINT = 13, wgpu R8Uint;
    R8_SNORM: Snorm, dxgi 63, vulkan R8_SNORM = 10, wgpu R8Snorm;
    R8_SINT: Sint, dxgi 64, vulkan R8_SINT = 14, wgpu R8Sint;
    A8_UNORM: Unorm, dxgi 65, vulkan A8_UNORM = 1000470001;
    R9G9B9E5_SHAREDEXP: SharedExp, dxgi 67, vulkan E5B9G9R9_UFLOAT_PACK32 = 123, wgpu Rgb9e5Ufloat;
    B5G6R5_UNORM: Unorm, dxgi 85, vulkan R5G6B5_UNORM_PACK16 = 4;
    B5G5R5A1_UNORM: Unorm, dxgi 86, vulkan A1R5G5B5_UNORM_PACK16 = 8;
    B8G8R8A8_UNORM: Unorm, dxgi 87, vulkan B8G8R8A8_UNORM = 44, wgpu Bgra8Unorm;
    B8G8R8X8_UNORM: Unorm, dxgi 88;
    R10G10B10_XR_BIAS_A2_UNORM: XrBias, dxgi 89;
    B8G8R8A8_UNORM_SRGB: Srgb, dxgi 91, vulkan B8G8R8A8_SRGB = 50, wgpu Bgra8UnormSrgb;
    B8G8R8X8_UNORM_SRGB: Srgb, dxgi 93;
    B4G4R4A4_UNORM: Unorm, dxgi 115, vulkan A4R4G4B4_UNORM_PACK16 = 1000340000;
    A4B4G4R4_UNORM: Unorm, dxgi 191, vulkan R4G4B4A4_UNORM_PACK16 = 2;
}
