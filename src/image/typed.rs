//! Texels as Rust types.

use half::f16;

use crate::{Error, Format, Image, Kind, Result, Shape};

/// A Rust type with the layout of some formats' texels: an array with an element for each channel, in the order that
/// the format's name lists them, or one number.
///
/// | element | channels |
/// |---|---|
/// | `u8`, `u16`, `u32` | UNORM, sRGB and UINT of that width |
/// | `i8`, `i16`, `i32` | SNORM and SINT of that width |
/// | [`f16`](struct@f16), `f32` | floats of that width |
///
/// A packed format, such as R10G10B10A2 or B5G6R5, is one `u32` or `u16`.
pub trait Texel: bytemuck::Pod + sealed::Layout {}

mod sealed {
    pub trait Layout {
        fn holds(format: crate::Format) -> bool;
    }
}

/// Whether each channel is one element. `kinds` are those of the colour.
fn has_elements(format: Format, element_bytes: usize, kinds: &[Kind]) -> bool {
    kinds.contains(&format.kind())
        && format.layout().present().all(|(_, field)| field.bits as usize == element_bytes * 8)
}

fn is_packed(format: Format) -> bool {
    format.layout().present().any(|(_, field)| !field.bits.is_multiple_of(8))
}

macro_rules! texels {
    ($($($element:ty)* => $kinds:expr, packed $packed:literal;)*) => {$($(
        impl Texel for $element {}
        impl sealed::Layout for $element {
            fn holds(format: Format) -> bool {
                <[Self; 1]>::holds(format) || $packed && format.bytes() == size_of::<Self>() && is_packed(format)
            }
        }
        impl<const N: usize> Texel for [$element; N] {}
        impl<const N: usize> sealed::Layout for [$element; N] {
            fn holds(format: Format) -> bool {
                format.bytes() == size_of::<Self>() && has_elements(format, size_of::<$element>(), &$kinds)
            }
        }
    )*)*};
}

texels! {
    u8 u16 u32 => [Kind::Unorm, Kind::Srgb, Kind::Uint], packed true;
    i8 i16 i32 => [Kind::Snorm, Kind::Sint], packed false;
    f16 f32 => [Kind::Float], packed false;
}

fn check<T: Texel>(format: Format) -> Result<()> {
    if T::holds(format) {
        return Ok(());
    }
    let name = std::any::type_name::<T>().replace(std::any::type_name::<f16>(), "f16");
    Err(Error::Format(format!("a texel of {format} is not a {name}; convert or reinterpret the image first")))
}

/// The usual allocators align bytes for any texel, but Rust does not promise it.
fn misaligned(_: bytemuck::PodCastError) -> Error {
    Error::Unsupported("the allocator has not aligned the image's bytes for this type; copy them out of `data`".into())
}

impl Image {
    /// An image with a copy of these texels.
    ///
    /// ```
    /// use texelkit::{Format, Image, Shape, half::f16};
    /// let mut image = Image::from_texels(Format::R16G16B16A16_FLOAT, Shape::d2(2, 1), &[[f16::ONE; 4]; 2])?;
    /// image.as_texels_mut::<[f16; 4]>()?[1][3] = f16::ZERO;
    /// assert_eq!(image.data()[12..], [0, 0x3c, 0, 0]);
    /// assert!(image.as_texels::<[f32; 2]>().is_err());
    /// # Ok::<(), texelkit::Error>(())
    /// ```
    pub fn from_texels<T: Texel>(format: Format, shape: Shape, texels: &[T]) -> Result<Self> {
        check::<T>(format)?;
        let mut bytes = super::memory::zeroed_bytes(size_of_val(texels) as u64)?;
        bytes.copy_from_slice(bytemuck::cast_slice(texels));
        Self::new(format, shape, bytes)
    }

    /// All the texels, in storage order. It fails if `T` is not [the format's layout](Texel).
    pub fn as_texels<T: Texel>(&self) -> Result<&[T]> {
        check::<T>(self.format())?;
        bytemuck::try_cast_slice(self.data()).map_err(misaligned)
    }

    /// The same, to change.
    pub fn as_texels_mut<T: Texel>(&mut self) -> Result<&mut [T]> {
        check::<T>(self.format())?;
        bytemuck::try_cast_slice_mut(self.data_mut()).map_err(misaligned)
    }
}
