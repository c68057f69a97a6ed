//! What a browser knows of a texture, and wgpu does not pass on.

use js_sys::{Reflect, wasm_bindgen::JsValue};

use super::super::wgpu::{self, TextureViewDimension};

/// wgpu's own method of this name wins, where its version and its features give it one.
#[allow(dead_code)]
trait WithoutHandle {
    fn as_webgpu(&self) -> Option<&JsValue> {
        None
    }
}

impl WithoutHandle for wgpu::Texture {}

/// The only way in which a shader can bind the texture, on a device in compatibility mode.
pub fn fixed_view_dimension(texture: &wgpu::Texture) -> Option<TextureViewDimension> {
    match Reflect::get(texture.as_webgpu()?, &"textureBindingViewDimension".into()).ok()?.as_string()?.as_str() {
        "2d" => Some(TextureViewDimension::D2),
        "2d-array" => Some(TextureViewDimension::D2Array),
        "cube" => Some(TextureViewDimension::Cube),
        _ => None,
    }
}
