//! Mips with a filter, unit normals, or the coverage of an alpha test.

use texelkit::{Device, Edge, Edit, Filter, Format::*, Mips, Shape, reference::Reference};

use crate::{
    after,
    common::{foliage::*, *},
    editors, gpu, upload,
};

fn made(editor: &crate::api::Editor, image: &texelkit::Image, mips: &Mips) -> texelkit::Image {
    let texture = upload(editor, image);
    after(editor, &texture, |encoder| editor.generate_mips_with(encoder, &texture, mips))
}

#[test]
fn coverage_is_kept_in_each_layer() {
    let mut mips = Mips::default();
    mips.keep_coverage = Some(0.5);
    for (editor, format) in editors().into_iter().zip([R8G8B8A8_UNORM_SRGB, R16G16B16A16_FLOAT]) {
        let image = foliage(format, Shape::d2(130, 101).with_layers(2).with_all_mips());
        let chain = made(editor, &image, &mips);
        assert_coverage_is_kept(&chain);
        assert_eq!(chain.mip(0), image.mip(0));
    }
    let opaque = cases::image(
        R8G8B8A8_UNORM_SRGB,
        Shape::d2(4, 4).with_layers(2).with_all_mips(),
        [0xff10_2030; 42].into_iter(),
    );
    assert_same(&made(editors()[0], &opaque, &mips), &opaque, "opaque");
}

#[test]
fn a_filter_and_normals() {
    let mut mips = Mips::default();
    (mips.filter, mips.edge) = (Filter::Triangle, Edge::Wrap);
    let image = edited(
        &random_bits(R8G8B8A8_UNORM, Shape::d2(65, 30).with_all_mips(), 1),
        &ops(&["normalize", "swizzle=rgb1"]),
    );
    let expected = Reference.convert_with_mips(&image, image.format(), &Edit::default(), &mips).unwrap();
    assert_close(
        &gpu().convert_with_mips(&image, image.format(), &Edit::default(), &mips).unwrap(),
        &expected,
        "image",
    );
    for editor in editors() {
        mips.normalize = false;
        let chain = made(editor, &image, &mips);
        for mip in 1..image.shape().mips {
            let above = chain.surface(mip - 1, 0).unwrap();
            let expected = Reference.convert_with_mips(&above, image.format(), &Edit::default(), &mips).unwrap();
            assert_close(&chain.surface(mip, 0).unwrap(), &expected.surface(1, 0).unwrap(), mip);
        }
        mips.normalize = true;
        assert_unit_normals(&made(editor, &image, &mips), true);
    }
}
