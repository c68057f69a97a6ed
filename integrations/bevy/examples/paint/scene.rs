//! The vase on a table, its lights, and the camera.

use bevy::{camera::Hdr, light::CascadeShadowConfigBuilder, prelude::*, render::view::Tonemapping};
use bevy_texelkit::{
    Grade, ImageEdits,
    texelkit::{Edit, Op},
};

use crate::{brush::Canvas, vase};

pub const SIZE: UVec2 = uvec2(960, 720);
const BACKDROP: Color = Color::srgb(0.2, 0.21, 0.235);

#[derive(Component)]
pub struct Vase;

pub fn spawn(
    mut commands: Commands,
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut edits: ResMut<ImageEdits>,
) {
    let canvas = Canvas::new(&mut images, &mut edits);
    let porcelain = StandardMaterial {
        base_color_texture: Some(canvas.image.clone()),
        perceptual_roughness: 0.22,
        double_sided: true,
        cull_mode: None,
        ..default()
    };
    commands.insert_resource(canvas);
    commands.spawn((Vase, Mesh3d(meshes.add(vase::mesh())), MeshMaterial3d(materials.add(porcelain))));

    let slate = StandardMaterial { base_color: Color::srgb(0.4, 0.42, 0.46), perceptual_roughness: 0.8, ..default() };
    let table = Plane3d::new(Vec3::Y, Vec2::splat(40.0));
    commands.spawn((Mesh3d(meshes.add(table)), MeshMaterial3d(materials.add(slate))));

    let shining_from = |position: Vec3| Transform::from_translation(position).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((
        DirectionalLight {
            color: Color::srgb(1.0, 0.96, 0.9),
            illuminance: 2400.0,
            shadow_maps_enabled: true,
            ..default()
        },
        CascadeShadowConfigBuilder { num_cascades: 1, maximum_distance: 9.0, ..default() }.build(),
        shining_from(vec3(-3.0, 3.2, 3.0)),
    ));
    commands.spawn((
        DirectionalLight { color: Color::srgb(0.7, 0.8, 1.0), illuminance: 700.0, ..default() },
        shining_from(vec3(4.0, 0.6, 0.5)),
    ));

    commands.spawn((
        Camera3d::default(),
        Camera { clear_color: BACKDROP.into(), ..default() },
        Projection::from(PerspectiveProjection { fov: 0.5, ..default() }),
        Transform::from_xyz(0.0, 2.3, 4.9).looking_at(vec3(0.0, 0.95, 0.0), Vec3::Y),
        AmbientLight { brightness: 300.0, ..default() },
        DistanceFog { color: BACKDROP, falloff: FogFalloff::Linear { start: 5.5, end: 11.0 }, ..default() },
        Hdr,
        Tonemapping::KhronosPbrNeutral,
        Grade(Edit::new([Op::Exposure(0.3), Op::Saturation(1.05)])),
    ));
}
