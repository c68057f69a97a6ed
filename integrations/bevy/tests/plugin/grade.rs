//! Graded cameras, which draw only their clear colour.

use bevy::{
    camera::{CompositingSpace, Hdr, Viewport},
    image::ToExtents,
    prelude::*,
    render::{render_resource::TextureFormat, view::Tonemapping},
};
use bevy_texelkit::{
    Grade,
    texelkit::{Edit, Op, Region},
};

use crate::harness::{Harness, SIDE, plain_view};

const SRGB: TextureFormat = TextureFormat::Rgba8UnormSrgb;
/// The sRGB codes of 1, 1/2 and 1/4, and of each halved.
const CLEAR: [u8; 4] = [255, 188, 137, 255];
const HALVED: [u8; 4] = [188, 137, 99, 255];

fn camera() -> Camera {
    Camera { clear_color: Color::linear_rgb(1.0, 0.5, 0.25).into(), ..default() }
}

fn exposure(stops: f64) -> Grade {
    Grade(Edit::new([Op::Exposure(stops)]))
}

/// To within the code that Bevy's own encoding to sRGB may differ by.
#[track_caller]
fn assert_shows(app: &Harness, target: &Handle<Image>, case: &str, expected: impl Fn(u32, u32) -> [u8; 4]) {
    for (at, pixel) in (0..).zip(app.read(target).data().chunks(4)) {
        let (x, y) = (at % SIDE, at / SIDE);
        let expected = expected(x, y);
        let is_near = pixel.iter().zip(expected).all(|(code, expected)| code.abs_diff(expected) <= 1);
        assert!(is_near, "{case}: {pixel:?} at {x},{y} is not {expected:?}");
    }
}

#[test]
fn every_kind_of_camera_is_graded_and_no_other() {
    let mut app = Harness::new();
    let mut cases = Vec::new();
    for (is_3d, is_hdr) in [(false, false), (false, true), (true, false), (true, true)] {
        for msaa in [Msaa::Off, Msaa::Sample4] {
            let target = app.add_target(SRGB);
            let mut entity = app.world_mut().spawn((camera(), plain_view(&target), msaa, exposure(-1.0)));
            if is_3d {
                entity.insert(Camera3d::default())
            } else {
                entity.insert(Camera2d)
            };
            if is_hdr {
                entity.insert(Hdr);
            }
            cases.push((target, format!("3D {is_3d}, HDR {is_hdr}, {msaa:?}"), HALVED));
        }
    }
    let target = app.add_target(SRGB);
    app.world_mut().spawn((Camera2d, camera(), plain_view(&target)));
    cases.push((target, "no grade".into(), CLEAR));
    app.run_until_drawn();
    for (target, case, expected) in cases {
        assert_shows(&app, &target, &case, |_, _| expected);
    }
}

#[test]
fn a_grade_sees_linear_light_in_every_compositing_space() {
    let mut app = Harness::new();
    let cases = [(CompositingSpace::Srgb, false), (CompositingSpace::Srgb, true), (CompositingSpace::Oklab, true)].map(
        |(space, is_hdr)| {
            let target = app.add_target(SRGB);
            let mut entity = app.world_mut().spawn((Camera2d, camera(), plain_view(&target), space, exposure(-1.0)));
            if is_hdr {
                entity.insert(Hdr);
            }
            (target, format!("{space:?}, HDR {is_hdr}"))
        },
    );
    app.run_until_drawn();
    for (target, case) in cases {
        assert_shows(&app, &target, &case, |_, _| HALVED);
    }
}

#[test]
fn an_hdr_camera_is_graded_before_it_is_tonemapped() {
    let mut app = Harness::new();
    let target = app.add_target(SRGB);
    let grade = Grade(Edit::new([Op::Multiply([3.0, 2.0, 1.0, 1.0])]));
    app.world_mut()
        .spawn((Camera3d::default(), camera(), plain_view(&target), Hdr, grade))
        .insert(Tonemapping::Reinhard);
    app.run_until_drawn();
    // x / (1 + x) of 3, 1 and 1/4.
    assert_shows(&app, &target, "Reinhard", |_, _| [225, 188, 124, 255]);
}

#[test]
fn each_half_of_a_split_screen_has_its_own_grade() {
    let mut app = Harness::new();
    let cases = [Msaa::Off, Msaa::Sample4].map(|msaa| {
        let target = app.add_target(SRGB);
        for (order, grade) in [(0, exposure(-1.0)), (1, Grade(Edit::new([Op::Invert])))] {
            let half = Viewport { physical_position: uvec2(order * 4, 0), physical_size: uvec2(4, SIDE), ..default() };
            let camera = Camera { viewport: Some(half), order: order as isize, ..camera() };
            app.world_mut().spawn((Camera2d, camera, plain_view(&target), msaa, grade));
        }
        (target, format!("{msaa:?}"))
    });
    app.run_until_drawn();
    for (target, case) in cases {
        assert_shows(&app, &target, &case, |x, _| if x < 4 { HALVED } else { [0, 188, 225, 255] });
    }
}

#[test]
fn a_grade_stays_in_its_viewport() {
    let mut app = Harness::new();
    let target = app.add_target(SRGB);
    let inset = Viewport { physical_position: uvec2(3, 1), physical_size: uvec2(4, 2), ..default() };
    let graded = Camera { viewport: Some(inset), ..camera() };
    app.world_mut().spawn((Camera2d, graded, plain_view(&target), Msaa::Off, exposure(-1.0)));
    // It shows all of the texture that the two share, so it would show a spill.
    let overlay = Camera { order: 1, clear_color: ClearColorConfig::None, ..default() };
    app.world_mut().spawn((Camera2d, overlay, plain_view(&target), Msaa::Off));
    app.run_until_drawn();
    assert_shows(
        &app,
        &target,
        "inset",
        |x, y| if (3..7).contains(&x) && (1..3).contains(&y) { HALVED } else { CLEAR },
    );
}

#[test]
fn a_grade_follows_its_component_and_its_targets_size() {
    let mut app = Harness::new();
    let target = app.add(Image::new_target_texture(2, 2, SRGB, None));
    app.images().get_mut(&target).unwrap().copy_on_resize = false;
    let entity = app.world_mut().spawn((Camera2d, camera(), plain_view(&target), exposure(-1.0))).id();
    app.run_until_drawn();
    app.images().get_mut(&target).unwrap().resize(UVec2::splat(SIDE).to_extents());
    app.run_until_drawn();
    assert_shows(&app, &target, "resized", |_, _| HALVED);

    app.world_mut().get_mut::<Grade>(entity).unwrap().0.region = Region::ALL.rect(0, 0, 3, SIDE);
    app.frames(1);
    assert_shows(&app, &target, "changed", |x, _| if x < 3 { HALVED } else { CLEAR });

    app.world_mut().entity_mut(entity).remove::<Grade>();
    app.frames(1);
    assert_shows(&app, &target, "removed", |_, _| CLEAR);
}
