//! The queue that systems fill.

use bevy::{
    ecs::{change_detection::Tick, system::SystemChangeTick},
    prelude::*,
};
use texelkit::{Edit, MipAlpha, Region};

/// Queues work on the GPU's copy of an image.
///
/// Each piece runs once, in the order it was queued, before this frame's cameras draw. Work on an image that is not on
/// the GPU yet waits for it, and holds up no other image. It is discarded if the image fails to load or its last handle
/// is dropped: the queue keeps no image alive. A piece that fails is skipped, and logged once for each image and kind
/// of error.
///
/// [`Image::data`] does not change. When the asset is modified or reloaded, Bevy uploads that data again, over the
/// edits of earlier frames; edits of the same frame, and those still waiting, apply to the new data.
///
/// Bevy uploads a change made after [`AssetEventSystems`](bevy::asset::AssetEventSystems) a frame late. So in a frame
/// where any image changes, work queued that late (in `Last`, say) waits a frame too.
#[derive(Debug, Default, Resource)]
pub struct ImageEdits {
    queue: Vec<(AssetId<Image>, Work)>,
    /// How much of the queue is older than this frame's asset events.
    announced: usize,
    announced_at: Tick,
}

#[derive(Debug)]
pub enum Work {
    Edit(Edit),
    Amend(Edit),
    Mips(MipAlpha, Region),
    KeepHistory(u64),
    Undo,
    Redo,
}

impl ImageEdits {
    /// Edits the image in place, in the format that its view gives it.
    pub fn edit(&mut self, image: &Handle<Image>, edit: Edit) {
        self.queue.push((image.id(), Work::Edit(edit)));
    }

    /// Remakes each of the image's mips from the one above it, averaged in linear light.
    ///
    /// It adds no levels: an image whose `mip_level_count` is 1 is an error.
    pub fn generate_mips(&mut self, image: &Handle<Image>, alpha: MipAlpha) {
        self.generate_mips_in(image, alpha, Region::ALL);
    }

    /// The same for just what depends on a region, such as an edit's [`footprint`](Edit::footprint).
    pub fn generate_mips_in(&mut self, image: &Handle<Image>, alpha: MipAlpha, region: Region) {
        self.queue.push((image.id(), Work::Mips(alpha, region)));
    }

    /// Makes each later [`edit`](Self::edit) of the image a step that can be undone, in at most `budget` bytes of the GPU.
    ///
    /// It forgets any earlier steps, as does a new upload of the image. An edit that is over budget by itself is an error.
    /// Mips that are generated belong to no step, so generate them again after an undo. A budget of 0 ends the history.
    pub fn keep_history(&mut self, image: &Handle<Image>, budget: u64) {
        self.queue.push((image.id(), Work::KeepHistory(budget)));
    }

    /// An edit that is undone together with the one before it, for a drag that lasts several frames.
    pub fn amend(&mut self, image: &Handle<Image>, edit: Edit) {
        self.queue.push((image.id(), Work::Amend(edit)));
    }

    /// Undoes the last step, if there is one. Without [`keep_history`](Self::keep_history) it is an error.
    pub fn undo(&mut self, image: &Handle<Image>) {
        self.queue.push((image.id(), Work::Undo));
    }

    /// Redoes the last step that was undone, if there is one.
    pub fn redo(&mut self, image: &Handle<Image>) {
        self.queue.push((image.id(), Work::Redo));
    }

    /// Takes the work that cannot overtake an upload which the renderer has yet to hear of.
    pub(crate) fn take(&mut self, images_changed_at: Tick, now: Tick) -> Vec<(AssetId<Image>, Work)> {
        let announced = std::mem::take(&mut self.announced);
        let count = if images_changed_at.is_newer_than(self.announced_at, now) { announced } else { self.queue.len() };
        self.queue.drain(..count).collect()
    }

    pub(crate) fn forget(&mut self, image: AssetId<Image>) {
        self.queue.retain(|(id, _)| *id != image);
    }
}

pub fn mark_announced(mut edits: ResMut<ImageEdits>, tick: SystemChangeTick) {
    edits.announced = edits.queue.len();
    edits.announced_at = tick.this_run();
}

pub fn discard(mut edits: ResMut<ImageEdits>) {
    edits.queue.clear();
}
