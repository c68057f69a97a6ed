//! Queued edits and mips.

use std::path::Path;

use bevy::{
    asset::RenderAssetUsages,
    image::ToExtents,
    pbr::PbrPlugin,
    prelude::*,
    render::render_resource::{TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension},
};
use bevy_texelkit::{
    ImageEdits,
    texelkit::{self, Edit, Format, MipAlpha, Op, Region, Shape, reference},
};

use crate::harness::{FOLDER, Harness, SIDE, add, double, filled, motley, plain_view, plugins};

const SRGB: TextureFormat = TextureFormat::Rgba8UnormSrgb;

#[test]
fn images_with_each_default_usage_equal_the_reference() -> Result {
    let mut app = Harness::new();
    let source = motley(SRGB);
    let with_data = |image: Image| Image { data: source.data.clone(), ..image };
    let size = source.texture_descriptor.size;
    source.clone().try_into_dynamic()?.save(Path::new(FOLDER).join("motley.png"))?;
    let images = [
        ("new_fill", app.add(with_data(Image::new_fill(size, TextureDimension::D2, &[0; 4], SRGB, default())))),
        ("render world only", app.add(Image { asset_usage: RenderAssetUsages::RENDER_WORLD, ..source.clone() })),
        ("target", app.add(with_data(Image::new_target_texture(SIDE, SIDE, SRGB, None)))),
        ("sRGB view", app.add(with_data(Image::new_target_texture(SIDE, SIDE, TextureFormat::Rgba8Unorm, Some(SRGB))))),
        ("PNG", app.world().load_asset("motley.png")),
    ];
    let edit = Edit::new([Op::Exposure(-1.0), Op::Invert]).in_region(Region::ALL.rect(1, 2, 6, 5));
    for (_, image) in &images {
        app.edits().edit(image, edit.clone());
    }
    app.run_until(|app| images.iter().all(|(_, image)| app.on_gpu(image).is_some()));

    let mut expected =
        texelkit::Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(SIDE, SIDE), source.data.clone().unwrap())?;
    reference::edit(&mut expected, &edit)?;
    for (name, image) in &images {
        assert_eq!(app.read(image).data(), expected.data(), "{name}");
    }
    assert_eq!(app.images().get(&images[0].1).unwrap().data, source.data, "the CPU's copy stays");
    Ok(())
}

#[test]
fn edits_run_once_and_in_order() {
    let mut app = Harness::new();
    let [first, second] = [10, 10].map(|code| app.add(filled(code)));
    for (image, edit) in [(&first, add(5)), (&second, double()), (&first, double()), (&second, add(5))] {
        app.edits().edit(image, edit);
    }
    for frames in [1, 3] {
        app.frames(frames);
        app.assert_filled(&first, 30);
        app.assert_filled(&second, 25);
    }
}

#[test]
fn a_camera_sees_an_edit_in_the_frame_that_queued_it() {
    let mut app = Harness::with(plugins().enable::<PbrPlugin>());
    let (image, target) = (app.add(filled(255)), app.add_target(TextureFormat::Rgba8Unorm));
    let material = StandardMaterial { base_color_texture: Some(image.clone()), unlit: true, ..default() };
    let world = app.world_mut();
    let wall = (
        Mesh3d(world.add_asset(Rectangle::from_length(9.0))),
        MeshMaterial3d(world.add_asset::<StandardMaterial>(material)),
    );
    world.spawn(wall);
    world.spawn((Camera3d::default(), plain_view(&target), Transform::from_xyz(0.0, 0.0, 1.0)));
    app.run_until_drawn();
    app.assert_filled(&target, 255);

    app.add_systems(Last, move |mut edits: ResMut<ImageEdits>| edits.edit(&image, Edit::new([Op::Brightness(-0.2)])));
    for code in [204, 153] {
        app.frames(1);
        assert_eq!(app.read(&target).data()[..4], [code, code, code, 255]);
    }
}

#[test]
fn new_data_replaces_earlier_frames_edits_and_takes_this_frames() {
    let mut app = Harness::new();
    let image = app.add(filled(10));
    app.edits().edit(&image, add(1));
    app.frames(1);
    app.edits().edit(&image, add(2));
    app.images().get_mut(&image).unwrap().data = filled(100).data;
    app.frames(1);
    app.assert_filled(&image, 102);
}

#[test]
fn one_face_of_a_cube_is_edited() {
    let mut app = Harness::new();
    let mut cube = Image { data: Some(vec![10; (6 * SIDE * SIDE * 4) as usize]), ..filled(10) };
    cube.texture_descriptor.size.depth_or_array_layers = 6;
    cube.texture_view_descriptor =
        Some(TextureViewDescriptor { dimension: Some(TextureViewDimension::Cube), ..default() });
    let cube = app.add(cube);
    app.edits().edit(&cube, double().in_region(Region::ALL.layers(4..5)));
    app.frames(1);
    assert_eq!(
        app.read(&cube).data(),
        [10, 10, 10, 10, 20, 10].map(|code| [code; (SIDE * SIDE * 4) as usize]).concat()
    );
}

#[test]
fn mips_average_the_edits_before_them_in_linear_light() {
    let mut app = Harness::new();
    let mut image = Image::new_uninit(UVec2::splat(4).to_extents(), TextureDimension::D2, SRGB, default());
    image.texture_descriptor.mip_level_count = 3;
    let [coverage, independent] = [image.clone(), image].map(|image| app.add(image));
    for (image, alpha) in [(&coverage, MipAlpha::Weighted), (&independent, MipAlpha::Independent)] {
        app.edits().edit(image, Edit::new([Op::Fill([1.0; 4])]).in_region(Region::ALL.mip(0).rect(0, 0, 1, 4)));
        app.edits().generate_mips(image, alpha);
    }
    app.frames(1);
    // In sRGB, a half is 188 and a quarter 137.
    let (coverage, independent) = (app.read(&coverage), app.read(&independent));
    assert_eq!(independent.mip(1).unwrap(), [188, 188, 188, 128, 0, 0, 0, 0].repeat(2));
    assert_eq!(independent.mip(2).unwrap(), [137, 137, 137, 64]);
    assert_eq!(coverage.mip(2).unwrap(), [255, 255, 255, 64]);
}

#[test]
fn steps_are_undone_until_the_image_is_uploaded_again() {
    let mut app = Harness::new();
    let image = app.add(filled(10));
    app.edits().keep_history(&image, 1 << 20);
    app.edits().edit(&image, add(1));
    app.edits().edit(&image, double());
    app.edits().amend(&image, add(4));
    app.edits().undo(&image);
    app.frames(3);
    app.assert_filled(&image, 11);
    app.edits().redo(&image);
    app.frames(1);
    app.assert_filled(&image, 26);

    app.images().get_mut(&image).unwrap().data = filled(70).data;
    app.edits().undo(&image);
    app.frames(3);
    app.assert_filled(&image, 70);
}
