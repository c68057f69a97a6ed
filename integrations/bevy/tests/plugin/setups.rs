//! Apps that are set up in other ways than the harness's.

use std::sync::mpsc;

use bevy::{
    diagnostic::DiagnosticsStore,
    prelude::*,
    render::{
        RenderPlugin,
        diagnostic::RenderDiagnosticsPlugin,
        gpu_readback::{Readback, ReadbackComplete},
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::TextureFormat,
        settings::{WgpuLimits, WgpuSettings, WgpuSettingsPriority},
    },
};
use bevy_texelkit::{Grade, TexelkitPlugin};

use crate::{
    harness::{Harness, add, double, filled, plain_view, plugins},
    log::errors_about,
};

fn rendering_with(settings: WgpuSettings) -> Harness {
    Harness::with(plugins().set(RenderPlugin { render_creation: settings.into(), ..default() }))
}

#[test]
fn without_a_renderer_edits_are_discarded() {
    for mut app in
        [Harness::with((MinimalPlugins, TexelkitPlugin)), rendering_with(WgpuSettings { backends: None, ..default() })]
    {
        let holds_the_edit = |app: &mut Harness| format!("{:?}", *app.edits()).contains("Multiply");
        app.edits().edit(&Handle::default(), double());
        app.world_mut().spawn(Grade(double()));
        assert!(holds_the_edit(&mut app));
        app.frames(1);
        assert!(!holds_the_edit(&mut app));
    }
}

#[test]
fn without_compute_there_is_one_error_and_no_edit() {
    let limits = WgpuLimits::downlevel_webgl2_defaults();
    let mut app = rendering_with(WgpuSettings { priority: WgpuSettingsPriority::WebGL2, limits, ..default() });
    let (image, target) = (app.add(filled(10)), app.add_target(TextureFormat::Rgba8Unorm));
    app.world_mut().spawn((Camera2d, plain_view(&target), Grade(double())));
    app.edits().edit(&image, double());
    app.run_until_drawn();
    assert_eq!(errors_about("edits and grades are off").len(), 1);
    assert_eq!(first_texel(&mut app, &image), [10; 4]);
}

#[test]
fn the_plugin_may_come_first_and_rendering_may_be_pipelined() {
    let mut app =
        Harness::with((TexelkitPlugin, plugins().disable::<TexelkitPlugin>().enable::<PipelinedRenderingPlugin>()));
    let image = app.add(filled(10));
    for edit in [add(5), double(), add(1)] {
        app.edits().edit(&image, edit);
        app.frames(1);
    }
    assert_eq!(first_texel(&mut app, &image), [31; 4]);
}

#[test]
fn render_diagnostics_time_edits_and_grades() {
    let mut app = Harness::with((plugins(), RenderDiagnosticsPlugin));
    let (image, target) = (app.add(filled(10)), app.add_target(TextureFormat::Rgba8Unorm));
    app.world_mut().spawn((Camera2d, plain_view(&target), Grade(double())));
    app.edits().edit(&image, double());
    app.run_until(|app| {
        let store = app.world().resource::<DiagnosticsStore>();
        ["texelkit_edits", "texelkit_grade"]
            .iter()
            .all(|span| store.iter().any(|timing| timing.path().as_str().contains(span)))
    });
}

/// Through Bevy's own readback, which needs no editor and no access to the render world.
fn first_texel(app: &mut Harness, image: &Handle<Image>) -> Vec<u8> {
    let (sender, texels) = mpsc::channel();
    let deliver = move |readback: On<ReadbackComplete>| drop(sender.send(readback.data[..4].to_vec()));
    app.world_mut().spawn(Readback::texture(image.clone())).observe(deliver);
    let mut texel = None;
    app.run_until(|_| {
        texel = texels.try_recv().ok();
        texel.is_some()
    });
    texel.unwrap()
}
