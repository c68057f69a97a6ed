//! The WGSL library as a module that shaders import.

use bevy::{asset::uuid_handle, prelude::*, render::renderer::RenderAdapterInfo};
use texelkit::{gpu30::wgpu::DeviceType, wgsl::Tables};

const LIBRARY: Handle<Shader> = uuid_handle!("6d0c5b0e-3f57-4c0b-9a41-7be2c81d94f3");

pub fn register(world: &mut World) {
    let is_hardware = world.get_resource::<RenderAdapterInfo>().is_some_and(|info| info.device_type != DeviceType::Cpu);
    let tables = if is_hardware { Tables::Indexed } else { Tables::Compact };
    if let Some(mut shaders) = world.get_resource_mut::<Assets<Shader>>() {
        // Bevy takes the module's name from an embedded shader's path.
        let shader = Shader::from_wesl(tables.library(), "embedded://texelkit.wesl");
        shaders.insert(&LIBRARY, shader).expect("a UUID is always a valid place for an asset");
    }
}
