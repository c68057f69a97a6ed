//! Queued work in the render world, until its image is on the GPU.

use bevy::{
    asset::{LoadState, RenderAssetUsages},
    ecs::message::MessageCursor,
    prelude::*,
    render::{
        MainWorld, diagnostic::RecordDiagnostics, render_asset::RenderAssets, renderer::RenderContext,
        texture::GpuImage,
    },
};
use texelkit::{Error, Result, gpu30::wgpu::CommandEncoder};

use crate::{
    edits::{ImageEdits, Work},
    gpu::Gpu,
    histories::Histories,
    report::Reports,
};

#[derive(Default, Resource)]
pub struct Backlog {
    waiting: Vec<(AssetId<Image>, Work)>,
    reports: Reports<AssetId<Image>>,
    histories: Histories,
}

/// Takes over this frame's work, and forgets the images that were dropped.
pub fn extract(
    mut backlog: ResMut<Backlog>,
    mut main_world: ResMut<MainWorld>,
    mut events: Local<MessageCursor<AssetEvent<Image>>>,
) {
    let changed_at = main_world.resource_ref::<Assets<Image>>().last_changed();
    let now = main_world.change_tick();
    main_world.resource_scope(|world, mut edits: Mut<ImageEdits>| {
        backlog.waiting.extend(edits.take(changed_at, now));
        for event in events.read(world.resource()) {
            if let AssetEvent::Modified { id } = *event {
                backlog.histories.forget_steps(id);
            }
            if let AssetEvent::Unused { id: dropped } = *event {
                backlog.histories.remove(dropped);
                edits.forget(dropped);
                backlog.waiting.retain(|(id, _)| *id != dropped);
                backlog.reports.retain(|id| id != dropped);
            }
        }
    });
}

/// Gives up on the images that will not reach the GPU.
pub fn abandon_unreachable(mut backlog: ResMut<Backlog>, main_world: Res<MainWorld>, server: Res<AssetServer>) {
    let Backlog { waiting, reports, .. } = &mut *backlog;
    let images = main_world.resource::<Assets<Image>>();
    waiting.retain(|&(id, _)| {
        let image = images.get(id);
        let error = match image {
            Some(image) if !image.asset_usage.contains(RenderAssetUsages::RENDER_WORLD) => {
                Error::Usage("its `asset_usage` lacks RENDER_WORLD, so it is not uploaded".into())
            }
            None if matches!(server.load_state(id), LoadState::Failed(_)) => {
                Error::Malformed("it failed to load".into())
            }
            _ => return true,
        };
        reports.log_once(id, &error, || describe(id, image.and_then(|image| image.texture_descriptor.label), &server));
        false
    });
}

pub fn discard(mut backlog: ResMut<Backlog>) {
    backlog.waiting.clear();
}

/// Bevy removes an image from `RenderAssets` while new data waits for upload, so one that is there is current.
pub fn record(
    mut backlog: ResMut<Backlog>,
    mut gpu: If<ResMut<Gpu>>,
    images: Res<RenderAssets<GpuImage>>,
    server: Res<AssetServer>,
    mut context: RenderContext,
) {
    let Backlog { waiting, reports, histories } = &mut *backlog;
    if !waiting.iter().any(|(id, _)| images.get(*id).is_some()) {
        return;
    }
    let diagnostics = context.diagnostic_recorder();
    let encoder = context.command_encoder();
    let diagnostics = diagnostics.as_deref();
    let span = diagnostics.time_span(encoder, "texelkit_edits");
    waiting.retain(|&(id, ref work)| {
        let Some(image) = images.get(id) else { return true };
        if let Err(error) = record_work(&mut gpu, histories, encoder, id, image, work) {
            reports.log_once(id, &error, || describe(id, image.texture_descriptor.label, &server));
        }
        false
    });
    span.end(encoder);
}

fn record_work(
    gpu: &mut Gpu,
    histories: &mut Histories,
    encoder: &mut CommandEncoder,
    id: AssetId<Image>,
    image: &GpuImage,
    work: &Work,
) -> Result<()> {
    let texture = gpu.wrap_image(id, image)?;
    let editor = &gpu.editor;
    match (work, histories.of(id, image.texture.id(), &texture)) {
        (Work::Edit(edit), Some(history)) => history.edit(editor, encoder, edit),
        (Work::Amend(edit), Some(history)) => history.amend(editor, encoder, edit),
        (Work::Edit(edit) | Work::Amend(edit), None) => editor.edit(encoder, &texture, edit),
        (Work::Undo, Some(history)) => history.undo(editor, encoder).map(drop),
        (Work::Redo, Some(history)) => history.redo(editor, encoder).map(drop),
        (Work::Undo | Work::Redo, None) => {
            Err(Error::Usage("it has no steps to undo or redo; call `keep_history` first".into()))
        }
        (Work::KeepHistory(budget), _) => {
            histories.keep(id, *budget);
            Ok(())
        }
        (Work::Mips(..), _) if texture.shape().mips == 1 => {
            Err(Error::Shape("it has no mips to make; raise its `texture_descriptor.mip_level_count`".into()))
        }
        (Work::Mips(alpha, region), _) => editor.generate_mips_in(encoder, &texture, *alpha, region),
    }
}

fn describe(id: AssetId<Image>, label: Option<&str>, server: &AssetServer) -> String {
    match server.get_path(id).map(|path| path.to_string()).or(label.map(String::from)) {
        Some(name) => format!("edit the image {name:?}"),
        None => format!("edit the image {id}"),
    }
}
