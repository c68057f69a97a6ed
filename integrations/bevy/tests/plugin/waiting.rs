//! Edits of images that are not on the GPU yet.

use std::{
    convert::Infallible,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use bevy::{prelude::*, render::render_asset::RenderAssetBytesPerFrame, tasks::futures_lite::future::yield_now};
use bevy_texelkit::ImageEdits;

use crate::harness::{Harness, add, double, filled};

#[test]
fn edits_wait_in_order_for_a_load_and_hold_up_no_other_image() {
    let mut app = Harness::new();
    let may_finish = Arc::new(AtomicBool::new(false));
    let gate = may_finish.clone();
    let loading = app.world().resource::<AssetServer>().add_async(async move {
        while !gate.load(Ordering::Relaxed) {
            yield_now().await;
        }
        Ok::<_, Infallible>(filled(10))
    });
    let ready = app.add(filled(10));
    app.edits().edit(&loading, add(5));
    app.edits().edit(&ready, add(1));
    app.frames(3);
    app.assert_filled(&ready, 11);

    app.edits().edit(&loading, double());
    may_finish.store(true, Ordering::Relaxed);
    app.run_until(|app| app.on_gpu(&loading).is_some());
    app.assert_filled(&loading, 30);
}

#[test]
fn edits_wait_for_a_throttled_upload() {
    let mut app = Harness::new();
    let images = [0; 3].map(|code| app.add(filled(code)));
    app.frames(1);
    app.insert_resource(RenderAssetBytesPerFrame::new(1));
    for image in &images {
        app.images().get_mut(image).unwrap().data = filled(50).data;
        app.edits().edit(image, double());
    }
    app.frames(1);
    assert!(images.iter().any(|image| app.on_gpu(image).is_none()), "nothing was throttled");
    app.run_until(|app| images.iter().all(|image| app.on_gpu(image).is_some()));
    for image in &images {
        app.assert_filled(image, 100);
    }
}

#[test]
fn an_edit_waits_for_a_change_made_late_in_the_frame() {
    let mut app = Harness::new();
    let image = app.add(filled(0));
    app.frames(1);
    let handle = image.clone();
    let change_and_edit = move |mut images: ResMut<Assets<Image>>, mut edits: ResMut<ImageEdits>| {
        images.get_mut(&handle).unwrap().data = filled(50).data;
        edits.edit(&handle, double());
    };
    app.add_systems(Last, change_and_edit.run_if(run_once));
    app.frames(2);
    app.assert_filled(&image, 100);
}
