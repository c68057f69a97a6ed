//! Every format with every usage, and the largest textures.

use texelkit::{Edge, Edit, Format, Region, Shape, reference};

use crate::{
    api::{Gpu, wgpu},
    common::*,
    support::*,
    wrapping::check_format,
};

#[test]
fn every_format_and_usage_on_a_device_with_features() {
    // Wine's Direct3D lacks it, and wgpu panics when asked to make one there.
    let formats = Format::ALL.iter().filter(|&&format| !crate::is_wine() || format != Format::R9G9B9E5_SHAREDEXP);
    let served: usize = formats.map(|&format| check_format(featured(), format)).sum();
    assert!(served > 400, "{served}");
}

#[test]
fn images_past_the_limits_are_tiled() {
    let small = Gpu::from(new_editor().with_scratch_limit(0));
    let shapes = [
        Shape::d2(70_001, 2),
        Shape::d2(1, 40_000),
        Shape::d3(37, 41, 43).with_all_mips(),
        Shape::d1(5).with_layers(300),
    ];
    for (shape, format) in shapes.into_iter().flat_map(|shape| {
        [Format::R8_UNORM, Format::R10G10B10A2_UNORM, Format::R32G32B32_FLOAT].map(|format| (shape, format))
    }) {
        let (image, dither) = (cases::noise(format, shape, 6), Edit::default().with_dither(true));
        let expected = reference::convert(&image, Format::B5G6R5_UNORM, &dither).unwrap();
        assert_same(&small.convert(&image, Format::B5G6R5_UNORM, &dither).unwrap(), &expected, (shape, format));
        let edit = ops(&["invert"]).in_region(Region::ALL.rect(
            shape.width / 3,
            shape.height / 2,
            shape.width.div_ceil(2),
            shape.height.div_ceil(2),
        ));
        let mut got = image.clone();
        small.edit(&mut got, &edit).unwrap();
        assert_same(&got, &edited(&image, &edit), (shape, format));
    }
}

/// The device binds no more than the default limit, and no more storage buffers than the least that wgpu knows.
#[test]
fn a_blur_of_the_largest_texture_stays_within_the_scratch_limit() {
    let adapter = other_gpu().adapter().clone();
    let required_limits = wgpu::Limits {
        max_storage_buffer_binding_size: 16 << 20,
        max_storage_buffers_per_shader_stage: 4,
        ..wgpu::Limits::default().or_worse_values_from(&adapter.limits())
    };
    let (device, queue) =
        pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }))
            .unwrap();
    let editor = crate::api::Editor::new(&adapter, &device, &queue).unwrap();
    let texture = editor
        .create_plain_texture("large", Format::R8G8B8A8_UNORM_SRGB, Shape::d2(8192, 8192), wgpu::TextureUsages::empty())
        .unwrap();
    for edge in [Edge::Clamp, Edge::Wrap, Edge::Mirror] {
        for texts in [&["blur=4"][..], &["blur=64"], &["auto-levels", "flip=y", "blur=9"]] {
            editor.prepare(&texture, &texture, &ops(texts).with_edge(edge)).unwrap();
        }
    }
    assert_error(editor.prepare(&texture, &texture, &ops(&["blur=256"])), "bytes of scratch memory at once");
}
