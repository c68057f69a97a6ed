//! What is logged, and that work goes on.

use bevy::{
    asset::RenderAssetUsages,
    prelude::*,
    render::render_resource::{TextureFormat, TextureUsages},
};
use bevy_texelkit::{
    Grade,
    texelkit::{MipAlpha, Region},
};

use crate::{
    harness::{Harness, SIDE, add, double, filled, plain_view},
    log::assert_one_error,
};

fn labelled(label: &'static str) -> Image {
    let mut image = filled(10);
    image.texture_descriptor.label = Some(label);
    image
}

#[test]
fn an_error_is_logged_once_with_its_image_and_later_edits_run() {
    let mut app = Harness::new();
    let mut read_only = Image { data: None, ..labelled("read-only") };
    read_only.texture_descriptor.usage = TextureUsages::TEXTURE_BINDING;
    let main_only = Image { asset_usage: RenderAssetUsages::MAIN_WORLD, ..labelled("main-only") };
    let [overrun, flat, read_only, main_only, unnamed] =
        [labelled("overrun"), labelled("mipless"), read_only, main_only, filled(0)].map(|image| app.add(image));
    for frame in 0..3 {
        let mut edits = app.edits();
        edits.edit(&overrun, double().in_region(Region::ALL.rect(SIDE + frame, 0, 1, 1)));
        edits.edit(&overrun, add(1));
        edits.generate_mips(&flat, MipAlpha::Weighted);
        edits.edit(&read_only, double());
        edits.edit(&main_only, double());
        edits.edit(&unnamed, double().in_region(Region::ALL.mip(77)));
        app.frames(1);
    }
    assert_one_error("\"overrun\"", "leaves mip 0");
    assert_one_error("\"mipless\"", "mip_level_count");
    assert_one_error("\"read-only\"", "COPY_DST");
    assert_one_error("\"main-only\"", "RENDER_WORLD");
    assert_one_error("no mip 77", &unnamed.id().to_string());
    app.assert_filled(&overrun, 13);
}

#[test]
fn edits_of_an_image_that_fails_to_load_are_discarded() -> Result {
    let mut app = Harness::new();
    let image = app.world().load_asset("absent.png");
    app.edits().edit(&image, add(1));
    app.run_until(|app| app.world().resource::<AssetServer>().load_state(&image).is_failed());
    app.edits().edit(&image, add(1));
    app.frames(2);
    assert_one_error("\"absent.png\"", "failed to load");

    app.images().insert(&image, filled(10))?;
    app.edits().edit(&image, double());
    app.frames(1);
    app.assert_filled(&image, 20);
    Ok(())
}

#[test]
fn a_grade_that_fails_is_logged_once_with_its_camera() {
    let mut app = Harness::new();
    let target = app.add_target(TextureFormat::Rgba8UnormSrgb);
    let grade = Grade(double().in_region(Region::ALL.mip(1)));
    app.world_mut().spawn((Camera2d, plain_view(&target), Name::new("misgraded"), grade));
    app.run_until_drawn();
    assert_one_error("\"misgraded\"", "no mip 1");
}
