//! The steps to undo, for each image that keeps them.

use bevy::{platform::collections::HashMap, prelude::*, render::render_resource::TextureId};
use texelkit::gpu30::{History, Texture};

/// An image's steps, with the texture that they belong to.
type Steps = Option<(TextureId, History)>;

/// Each image's budget and steps.
#[derive(Default)]
pub struct Histories(HashMap<AssetId<Image>, (u64, Steps)>);

impl Histories {
    pub fn keep(&mut self, image: AssetId<Image>, budget: u64) {
        self.remove(image);
        self.0.extend((budget > 0).then_some((image, (budget, None))));
    }

    /// For an image whose texels are about to be replaced.
    pub fn forget_steps(&mut self, image: AssetId<Image>) {
        self.0.entry(image).and_modify(|(_, steps)| *steps = None);
    }

    pub fn remove(&mut self, image: AssetId<Image>) {
        self.0.remove(&image);
    }

    pub fn of(&mut self, image: AssetId<Image>, id: TextureId, texture: &Texture) -> Option<&mut History> {
        let (budget, steps) = self.0.get_mut(&image)?;
        steps.take_if(|(owner, _)| *owner != id);
        Some(&mut steps.get_or_insert_with(|| (id, History::new(texture, *budget))).1)
    }
}
