//! That the plugin keeps nothing alive.

use bevy::{
    image::ToExtents,
    prelude::*,
    render::{
        render_resource::{TextureFormat, TextureUsages},
        renderer::RenderInstance,
    },
};
use bevy_texelkit::{
    Grade,
    texelkit::{Edit, Format, Shape, effect::Effect},
};

use crate::harness::{Harness, double, filled, plain_view};

fn live_textures(app: &mut Harness) -> usize {
    // Bevy keeps a camera's textures for three frames after their last use.
    app.frames(6);
    app.render_world().resource::<RenderInstance>().generate_report().unwrap().hub.textures.num_kept_from_user
}

#[test]
fn a_texture_is_freed_when_its_image_is_resized_or_dropped() {
    let mut app = Harness::new();
    let before = live_textures(&mut app);
    let image = app.add(filled(10));
    for side in [5, 3] {
        app.images().get_mut(&image).unwrap().resize(UVec2::splat(side).to_extents());
        app.edits().edit(&image, double());
        assert_eq!(live_textures(&mut app), before + 1);
        assert_eq!(app.read(&image).data(), vec![20; (side * side * 4) as usize]);
    }
    drop(image);
    assert_eq!(live_textures(&mut app), before);
}

#[test]
fn a_graded_cameras_textures_are_freed_with_it() {
    let mut app = Harness::new();
    let target = app.add_target(TextureFormat::Rgba8UnormSrgb);
    let [plain, graded] = [Grade::default(), Grade(double())].map(|grade| {
        let camera = app.world_mut().spawn((Camera2d, plain_view(&target), grade)).id();
        app.run_until_drawn();
        app.world_mut().despawn(camera);
        live_textures(&mut app)
    });
    assert_eq!(graded, plain);
}

#[test]
fn edits_that_wait_for_an_image_are_freed_with_its_last_handle() -> Result {
    let mut app = Harness::new();
    let before = live_textures(&mut app);
    let image = app.images().reserve_handle();
    // The edit owns a texture, so that it can be counted.
    let mask =
        app.editor().create_plain_texture("mask", Format::R8_UNORM, Shape::d2(1, 1), TextureUsages::TEXTURE_BINDING)?;
    let source = "var mask: texture_2d<f32>; fn edit(color: vec4f, pos: vec3u) -> vec4f { return textureLoad(mask, pos.xy, 0); }";
    let mut effect = Effect::new("masked", source)?;
    effect.set("mask", &mask)?;
    app.edits().edit(&image, Edit::new([effect.op()?]));
    drop((effect, mask));
    assert_eq!(live_textures(&mut app), before + 1);
    drop(image);
    assert_eq!(live_textures(&mut app), before);
    Ok(())
}
