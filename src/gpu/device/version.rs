//! All that differs between wgpu 29, 30 and 31, but for the unsafe calls that make an alias in `texture/`.

use super::super::{
    since_30, since_31,
    wgpu::{self, TextureViewDimension},
};

/// Whether a texture can be told how it will be viewed. Before that, GL guesses.
pub const NAMES_VIEW_DIMENSION: bool = since_31!(true, false);

/// Whether rendering to one slice of a new volume still leaves the others zero. Before, they hold whatever was there.
pub const ZEROES_OTHER_SLICES: bool = since_31!(true, false);

/// For one sample a texel, and no other view formats.
pub fn texture_descriptor(
    label: &str,
    size: wgpu::Extent3d,
    mip_level_count: u32,
    view: TextureViewDimension,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'_> {
    let label = Some(label);
    let sample_count = 1;
    let dimension = view.compatible_texture_dimension();
    let view_formats = &[];
    since_31!(
        wgpu::TextureDescriptor {
            label,
            size,
            mip_level_count,
            sample_count,
            dimension,
            format,
            usage,
            view_formats,
            texture_binding_view_dimension: Some(view)
        },
        wgpu::TextureDescriptor { label, size, mip_level_count, sample_count, dimension, format, usage, view_formats },
    )
}

/// GL's guess: square layers in sixes are cubes.
pub fn looks_like_cubes(size: wgpu::Extent3d) -> bool {
    size.width == size.height && size.depth_or_array_layers.is_multiple_of(6)
}

/// The only way in which a shader can bind a 2D texture, on a device that allows only one.
#[allow(unused_variables)]
pub fn fixed_view_dimension(texture: &wgpu::Texture, guesses_cubes: bool) -> Option<TextureViewDimension> {
    #[cfg(target_family = "wasm")]
    if let Some(fixed) = super::browser::fixed_view_dimension(texture) {
        return Some(fixed);
    }
    since_31!(
        texture.texture_binding_view_dimension(),
        (guesses_cubes && texture.dimension() == wgpu::TextureDimension::D2 && looks_like_cubes(texture.size()))
            .then_some(TextureViewDimension::Cube),
    )
}

/// The error is wgpu's message.
pub fn mapped(buffer: &wgpu::Buffer) -> Result<wgpu::BufferView, String> {
    since_30!(buffer.get_mapped_range(..).map_err(|error| error.to_string()), caught(|| buffer.get_mapped_range(..)))
}

#[cfg(not(target_family = "wasm"))]
pub fn mapped_mut(buffer: &wgpu::Buffer) -> Result<wgpu::BufferViewMut, String> {
    since_30!(
        buffer.get_mapped_range_mut(..).map_err(|error| error.to_string()),
        caught(|| buffer.get_mapped_range_mut(..)),
    )
}

/// Blocks until all submitted work is done. `Device::poll` panics if the driver reports a loss meanwhile.
#[cfg(not(target_family = "wasm"))]
pub fn wait(device: &wgpu::Device) -> Result<(), String> {
    let poll = || device.poll(wgpu::PollType::wait_indefinitely()).map(drop).map_err(|error| error.to_string());
    since_31!(
        device.as_core().map_or_else(poll, |core| {
            core.poll(wgpu::wgt::PollType::wait_indefinitely()).map(drop).map_err(|error| error.to_string())
        }),
        caught(poll)?,
    )
}

#[cfg(not(target_family = "wasm"))]
pub fn is_lost(device: &wgpu::Device) -> bool {
    since_31!(device.as_core().is_some_and(|core| !core.is_valid()), {
        // A lost device reports no errors, not even this one.
        let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
        drop(device.create_sampler(&wgpu::SamplerDescriptor { lod_min_clamp: -1.0, ..Default::default() }));
        pollster::block_on(scope.pop()).is_none()
    })
}

/// Turns wgpu's own fatal errors into results. The panic of a caller's callback goes on.
#[allow(dead_code, reason = "wgpu 31 needs none of this")]
fn caught<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(call)).map_err(|panic| match panic.downcast_ref::<String>() {
        Some(message)
            if ["Error in Device::poll", "Error in Buffer::"].iter().any(|ours| message.starts_with(ours)) =>
        {
            message.clone()
        }
        _ => std::panic::resume_unwind(panic),
    })
}
