//! A material that imports the WGSL library.

use bevy::{
    asset::uuid_handle,
    pbr::PbrPlugin,
    prelude::*,
    render::render_resource::{AsBindGroup, TextureFormat},
    shader::ShaderRef,
};

use crate::harness::{Harness, plain_view, plugins};

const SHADER: Handle<Shader> = uuid_handle!("0b8f1f0c-52d7-4a55-8d6e-2c9a7e413b60");
const SOURCE: &str = "
    import texelkit::{D3DX_R10G10B10A2_UNORM_to_FLOAT4, tk_pack_r8g8b8a8_unorm_srgb, tk_unpack_b8g8r8a8_unorm};

    @group(constants::MATERIAL_BIND_GROUP) @binding(0) var<uniform> texel: vec4u;

    @fragment
    fn fragment() -> @location(0) vec4f {
        return tk_unpack_b8g8r8a8_unorm(tk_pack_r8g8b8a8_unorm_srgb(D3DX_R10G10B10A2_UNORM_to_FLOAT4(texel.x)));
    }";

#[derive(AsBindGroup, Asset, Clone, TypePath)]
struct Packed {
    #[uniform(0)]
    texel: UVec4,
}

impl Material for Packed {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

#[test]
fn a_material_calls_the_library() -> Result {
    let mut app = Harness::with((plugins().enable::<PbrPlugin>(), MaterialPlugin::<Packed>::default()));
    let target = app.add_target(TextureFormat::Rgba8Unorm);
    let world = app.world_mut();
    world.resource_mut::<Assets<Shader>>().insert(&SHADER, Shader::from_wesl(SOURCE, "packed.wesl"))?;
    let material = world.add_asset::<Packed>(Packed { texel: UVec4::splat(1023 | 512 << 10 | 256 << 20 | 3 << 30) });
    let wall = Mesh3d(world.add_asset(Rectangle::from_length(9.0)));
    world.spawn((wall, MeshMaterial3d(material)));
    world.spawn((Camera3d::default(), plain_view(&target), Transform::from_xyz(0.0, 0.0, 1.0)));
    app.run_until_drawn();
    // The sRGB codes of 1, 1/2 and 1/4, with red and blue swapped.
    assert_eq!(app.read(&target).data()[..4], [137, 188, 255, 255]);
    Ok(())
}
