//! Where each system runs.

use bevy::{
    asset::AssetEventSystems,
    core_pipeline::{Core2d, Core2dSystems, Core3d, Core3dSystems},
    prelude::*,
    render::{Render, RenderApp, RenderStartup, RenderSystems, renderer::RenderGraphSystems},
};

use crate::{
    backlog::{self, Backlog},
    edits::{self, ImageEdits},
    gpu::{self, Gpu},
    grade::{self, Grades},
    library,
};

/// Runs [`ImageEdits`] and [`Grade`](crate::Grade)s, and lets shaders import the WGSL library as `texelkit`.
///
/// Without a renderer, edits are discarded. So they are on a device without compute shaders, after one error.
#[derive(Debug, Default)]
pub struct TexelkitPlugin;

impl Plugin for TexelkitPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<ImageEdits>();
    }

    // By now the renderer's plugins have been built, whether they were added before this one or after it.
    fn finish(&self, app: &mut App) {
        let Some(render_app) = app.get_sub_app_mut(RenderApp) else {
            app.add_systems(Last, edits::discard);
            return;
        };
        render_app
            .init_resource::<Backlog>()
            .init_resource::<Grades>()
            .add_systems(RenderStartup, gpu::open)
            .add_systems(
                ExtractSchedule,
                (
                    (backlog::extract, backlog::abandon_unreachable).chain(),
                    grade::extract,
                    backlog::discard.after(backlog::abandon_unreachable).run_if(not(resource_exists::<Gpu>)),
                ),
            )
            .add_systems(
                RenderGraph,
                backlog::record.in_set(RenderGraphSystems::Begin).before(RenderGraphSystems::Render),
            )
            // Post-processing swaps a camera's two textures, so a grade must not run beside any of it.
            .add_systems(
                Core2d,
                grade::record
                    .after(Core2dSystems::EarlyPostProcess)
                    .after(Core2dSystems::MainPass)
                    .before(Core2dSystems::PostProcess),
            )
            .add_systems(
                Core3d,
                grade::record
                    .after(Core3dSystems::EarlyPostProcess)
                    .after(Core3dSystems::MainPass)
                    .before(Core3dSystems::PostProcess),
            )
            .add_systems(Render, gpu::release_replaced.in_set(RenderSystems::Cleanup));
        app.add_systems(PostUpdate, edits::mark_announced.before(AssetEventSystems));
    }

    // The adapter is known only once the renderer's plugin has finished.
    fn cleanup(&self, app: &mut App) {
        library::register(app.world_mut());
    }
}
