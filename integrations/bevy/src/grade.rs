//! An edit of everything that a camera draws.

use bevy::{
    ecs::entity::EntityHashMap,
    prelude::*,
    render::{
        Extract,
        diagnostic::RecordDiagnostics,
        renderer::{RenderContext, ViewQuery},
        sync_world::RenderEntity,
        view::{ExtractedView, ResolvedCompositingSpace, ViewTarget},
    },
};
use texelkit::{Edit, Region};

use crate::{gpu::Gpu, linear_light, report::Reports};

/// Edits what this 2D or 3D camera has drawn, every frame, ahead of its post-processing and UI.
///
/// Operations see linear light, whatever the camera's `CompositingSpace`. With `Hdr` that is the scene's own, before
/// tonemapping; without, Bevy has tonemapped while drawing.
///
/// The edit covers the camera's viewport. If it has a region, it covers that instead, counted in the physical pixels
/// of the whole target, as an effect's `pos` is.
#[derive(Clone, Component, Debug, Default, PartialEq)]
pub struct Grade(pub Edit);

/// By each camera's entity in the render world.
#[derive(Default, Resource)]
pub struct Grades {
    cameras: EntityHashMap<GradedCamera>,
    reports: Reports<Entity>,
}

struct GradedCamera {
    edit: Edit,
    main_entity: Entity,
    name: Option<Name>,
}

type CameraData = (Entity, RenderEntity, &'static Grade, Option<&'static Name>);

pub fn extract(mut grades: ResMut<Grades>, graded: Extract<Query<CameraData, With<Camera>>>) {
    let Grades { cameras, reports } = &mut *grades;
    cameras.clear();
    for (main_entity, entity, Grade(edit), name) in &graded {
        cameras.insert(entity, GradedCamera { edit: edit.clone(), main_entity, name: name.cloned() });
    }
    reports.retain(|entity| cameras.contains_key(&entity));
}

pub fn record(
    view: ViewQuery<(&ViewTarget, &ExtractedView, Option<&ResolvedCompositingSpace>)>,
    mut grades: ResMut<Grades>,
    mut gpu: If<ResMut<Gpu>>,
    mut context: RenderContext,
) {
    let Grades { cameras, reports } = &mut *grades;
    let entity = view.entity();
    let Some(camera) = cameras.get(&entity).filter(|camera| !camera.edit.ops.is_empty()) else { return };
    let (target, view, space) = view.into_inner();

    let mut edit = camera.edit.clone();
    edit.ops = linear_light::around(edit.ops, ResolvedCompositingSpace::space(space));
    if edit.region == Region::ALL {
        // Cameras with one target share its texture.
        let [x, y, width, height] = view.viewport.to_array();
        edit.region = Region::ALL.rect(x, y, width, height);
    }

    let diagnostics = context.diagnostic_recorder();
    let encoder = context.command_encoder();
    let diagnostics = diagnostics.as_deref();
    let span = diagnostics.time_span(encoder, "texelkit_grade");
    if let Err(error) = gpu.wrap_target(target).and_then(|texture| gpu.editor.edit(encoder, &texture, &edit)) {
        reports.log_once(entity, &error, || match &camera.name {
            Some(name) => format!("grade the camera {:?}", name.as_str()),
            None => format!("grade the camera {}", camera.main_entity),
        });
    }
    span.end(encoder);
}
