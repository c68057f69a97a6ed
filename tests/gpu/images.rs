//! The engine on images in memory.

use texelkit::{Edit, Format, Image, Shape, reference};

use crate::{common::*, gpu, gpu_edited};

fn assert_exact(image: &Image, format: Format, edit: &Edit) {
    assert_same(
        &gpu().convert(image, format, edit).unwrap(),
        &reference::convert(image, format, edit).unwrap(),
        (image, format, edit),
    );
}

#[test]
fn known_answers() {
    assert_eq!(check_known_answers(|image, format, edit| gpu().convert(image, format, edit)), KNOWN_ANSWERS);
}

#[test]
fn each_format_as_source_and_as_target() {
    let mut random = fastrand::Rng::with_seed(3);
    for &format in Format::ALL {
        let others: Vec<Format> =
            Format::ALL.iter().copied().filter(|&other| other != format && meaningful(format, other)).collect();
        let [to, from] = [0; 2].map(|_| others[random.usize(..others.len())]);
        assert_exact(&mixed(format, 1), to, &Edit::default());
        assert_exact(&mixed(from, 2), format, &Edit::default());
    }
}

#[test]
fn dither_curves_and_integers_are_exact() {
    special_conversions().iter().for_each(|(image, format, edit)| assert_exact(image, *format, edit));
}

#[test]
fn unchanged_channels_keep_their_bits() {
    check_unchanged_channels(assert_exact);
}

#[test]
fn every_operation_on_srgb_and_on_halves() {
    for format in [Format::R8G8B8A8_UNORM_SRGB, Format::R16G16B16A16_FLOAT] {
        for text in cases::FLOAT_OPS {
            let image = cases::input_for(&ops(&[text]), format, Shape::d2(65, 33));
            assert_close(&gpu_edited(&image, &ops(&[text])), &edited(&image, &ops(&[text])), text);
        }
    }
    let awkward = floats(&[[0.0; 4], [0.5, 0.0, 0.0, 0.0]]);
    assert_eq!(values(&gpu_edited(&awkward, &ops(&["unpremultiply", "normalize", "gamma=2"])))[0], [0.0; 4]);
}

#[test]
fn operations_that_take_a_pass_for_each_mip() {
    let image = cases::noise(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(65, 33).with_all_mips(), 1);
    for text in ["auto-levels", "blend=picture.png,overlay,0.7,-3,5"] {
        assert_close(&gpu_edited(&image, &ops(&[text])), &edited(&image, &ops(&[text])), text);
    }
}

#[test]
fn a_chain_that_is_too_long_is_an_error() {
    assert_error(gpu().edit(&mut floats(&[[0.0; 4]]), &ops(&["exposure=1"; 200])), "too long");
}

#[test]
fn a_lost_device_is_an_error() {
    let doomed = crate::other_gpu();
    let (device, queue) = (doomed.device(), doomed.queue());
    let mut image = floats(&[[1.0; 4]]);
    doomed.edit(&mut image, &ops(&["exposure=1"])).unwrap();
    let texture = doomed
        .editor()
        .create_texture("t", Format::R32_UINT, Shape::d2(1, 1), crate::api::wgpu::TextureUsages::empty())
        .unwrap();
    let mut encoder = device.create_command_encoder(&Default::default());
    let readback = doomed.editor().read(&mut encoder, &texture).unwrap();
    device.destroy();
    queue.submit([encoder.finish()]);
    assert_error(readback.wait(), "the GPU failed");
    for _ in 0..2 {
        assert_error(doomed.edit(&mut image, &ops(&["exposure=1"])), "the GPU failed");
        assert_error(doomed.edit(&mut row(Format::R32_FLOAT, &[0]), &ops(&["exposure=1"])), "the GPU failed");
    }
    assert_eq!(values(&image), [[2.0, 2.0, 2.0, 1.0]]);
}

#[test]
fn pq_hlg_and_primaries() {
    hdr::check_published_values(gpu());
    hdr::check_round_trips(gpu());
}
