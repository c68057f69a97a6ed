//! The editor on Bevy's device, and the textures that it has wrapped.

use bevy::{
    platform::collections::HashMap,
    prelude::*,
    render::{
        render_asset::RenderAssets,
        render_resource::{Texture as BevyTexture, TextureId, TextureViewDimension},
        renderer::{RenderAdapter, RenderDevice, RenderQueue},
        texture::GpuImage,
        view::ViewTarget,
    },
};
use texelkit::{
    Result,
    gpu30::{Editor, Texture, from_wgpu},
};

/// Absent on a device that cannot run edits.
#[derive(Resource)]
pub struct Gpu {
    pub editor: Editor,
    wrapped: HashMap<TextureId, (Owner, Texture)>,
}

#[derive(Clone, Copy)]
enum Owner {
    Image(AssetId<Image>),
    Cameras,
}

impl Gpu {
    /// The image as materials see it, whose view may add or remove sRGB.
    pub fn wrap_image(&mut self, id: AssetId<Image>, image: &GpuImage) -> Result<Texture> {
        let dimension = image.texture_view_descriptor.as_ref().and_then(|view| view.dimension);
        let is_cube = matches!(dimension, Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray));
        let texture = self.wrap(Owner::Image(id), &image.texture, is_cube)?;
        match from_wgpu(image.view_format()) {
            Some(viewed) => texture.reinterpret(viewed),
            None => Ok(texture),
        }
    }

    /// The texture that holds what the camera has drawn so far.
    pub fn wrap_target(&mut self, target: &ViewTarget) -> Result<Texture> {
        self.wrap(Owner::Cameras, target.main_texture(), false)
    }

    fn wrap(&mut self, owner: Owner, texture: &BevyTexture, is_cube: bool) -> Result<Texture> {
        if let Some((_, wrapped)) = self.wrapped.get(&texture.id()) {
            return Ok(wrapped.clone());
        }
        let wrapped = if is_cube { self.editor.wrap_cube(texture) } else { self.editor.wrap(texture) }?;
        self.wrapped.insert(texture.id(), (owner, wrapped.clone()));
        Ok(wrapped)
    }
}

/// Runs again for each new device, after Bevy has lost one.
pub fn open(mut commands: Commands, adapter: Res<RenderAdapter>, device: Res<RenderDevice>, queue: Res<RenderQueue>) {
    match Editor::new(&adapter, device.wgpu_device(), &queue) {
        Ok(editor) => commands.insert_resource(Gpu { editor, wrapped: HashMap::new() }),
        Err(error) => {
            error!("edits and grades are off: {error}");
            commands.remove_resource::<Gpu>();
        }
    }
}

/// A wrapped texture keeps its memory alive, so it goes when Bevy lets go of it.
pub fn release_replaced(mut gpu: If<ResMut<Gpu>>, images: Res<RenderAssets<GpuImage>>, targets: Query<&ViewTarget>) {
    gpu.wrapped.retain(|&texture, (owner, _)| match *owner {
        Owner::Image(id) => images.get(id).is_some_and(|image| image.texture.id() == texture),
        Owner::Cameras => targets
            .iter()
            .any(|target| [target.main_texture().id(), target.main_texture_other().id()].contains(&texture)),
    });
}
