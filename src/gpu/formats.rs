//! Formats, to and from this version of wgpu's.

use super::wgpu::{TextureFormat, TextureSampleType};
use crate::{Format, format::wgpu_format, op::Domain};

/// The wgpu format with the same bits and meaning, if there is one.
pub fn to_wgpu(format: Format) -> Option<TextureFormat> {
    wgpu_format!(format, TextureFormat)
}

/// The format with the same bits and meaning as a wgpu colour format, if there is one.
pub fn from_wgpu(format: TextureFormat) -> Option<Format> {
    Format::ALL.iter().copied().find(|&ours| to_wgpu(ours) == Some(format))
}

/// What a depth format's depth is read as. The 24 bits have no layout that can be relied on, so their value is read.
pub(super) fn of_depth(format: TextureFormat) -> Option<Format> {
    format.has_depth_aspect().then_some(match format {
        TextureFormat::Depth16Unorm => Format::R16_UNORM,
        _ => Format::R32_FLOAT,
    })
}

pub(super) fn sample_type(format: Format, filterable: bool) -> TextureSampleType {
    match Domain::of(format.kind()) {
        Domain::Float => TextureSampleType::Float { filterable },
        Domain::Uint => TextureSampleType::Uint,
        Domain::Sint => TextureSampleType::Sint,
    }
}
