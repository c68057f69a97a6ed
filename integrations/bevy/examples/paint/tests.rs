use bevy::{
    prelude::*,
    render::{
        RenderApp,
        render_asset::RenderAssets,
        renderer::{RenderAdapter, RenderDevice, RenderQueue},
        texture::GpuImage,
    },
};
use bevy_texelkit::texelkit::{self, Edit, Format, MipAlpha, gpu30::Editor, reference};

use crate::{
    brush::{COBALT, CORAL, Canvas, GLAZE, OCHRE, TEXELS},
    headless::Studio,
    mouse,
    pattern::VINE,
    vase,
};

#[test]
fn the_scripted_frame_shows_the_strokes() -> Result {
    let mut studio = Studio::new();
    let frame = studio.frame()?;
    let canvas = read_canvas(&studio.app)?;

    let (band, petal, bare) = (vec2(0.52, 0.32), vec2(0.53, VINE + 0.035), vec2(0.5, 0.27));
    let texel = |place: Vec2| {
        let at = (place * TEXELS.as_vec2()).as_uvec2();
        &canvas.data()[(at.y * TEXELS.x + at.x) as usize * 4..][..4]
    };
    let (heart, both_sides_of_seam) = (petal.with_x(0.5), [0.0, 0.9999].map(|u| (vec2(u, VINE - 0.035), OCHRE)));
    for (place, ink) in
        [(band, COBALT), (petal, CORAL), (heart, OCHRE), (bare, GLAZE)].into_iter().chain(both_sides_of_seam)
    {
        assert_eq!(texel(place), ink.to_srgba().to_u8_array(), "at {place}");
    }

    // The top mips would take the unoptimised reference too long.
    let floats = reference::convert(&canvas.surface(3, 0)?, Format::R32G32B32A32_FLOAT, &Edit::default())?;
    let halved = floats.with_mips(MipAlpha::Independent)?.surface(1, 0)?;
    let expected = reference::convert(&halved, canvas.format(), &Edit::default())?;
    let mip = canvas.surface(4, 0)?;
    assert!(mip.data().iter().zip(expected.data()).all(|(code, expected)| code.abs_diff(*expected) <= 1));
    assert!(mip.data().chunks(4).any(|texel| texel == COBALT.to_srgba().to_u8_array()), "no band reached mip 4");

    let world = studio.app.world_mut();
    let (camera, eye) = world.query::<(&Camera, &GlobalTransform)>().single(world)?;
    let seen = |place: Vec2| -> Result<Srgba> {
        let pixel = camera.world_to_viewport(eye, vase::position(place))?;
        let under = mouse::place_under(pixel, (camera, eye), &GlobalTransform::IDENTITY).ok_or("the ray missed")?;
        assert!(under.distance(place) < 0.003, "the mouse would paint {under} for {place}");
        Ok(frame.get_color_at(pixel.x as u32, pixel.y as u32)?.to_srgba())
    };
    let (band, petal, bare) = (seen(band)?, seen(petal)?, seen(bare)?);
    assert!(band.blue > 0.4 && band.blue > 2.0 * band.red, "{band:?} is not blue");
    assert!(petal.red > 0.5 && petal.red > 2.0 * petal.blue, "{petal:?} is not red");
    assert!(bare.red.min(bare.green).min(bare.blue) > 0.7, "{bare:?} is not white");
    Ok(())
}

fn read_canvas(app: &App) -> Result<texelkit::Image> {
    let world = app.sub_app(RenderApp).world();
    let (device, queue) = (world.resource::<RenderDevice>().wgpu_device(), world.resource::<RenderQueue>());
    let image = world.resource::<RenderAssets<GpuImage>>().get(&app.world().resource::<Canvas>().image);
    let editor = Editor::new(world.resource::<RenderAdapter>(), device, queue)?;
    let mut encoder = device.create_command_encoder(&default());
    let readback = editor.read(&mut encoder, &editor.wrap(&image.ok_or("no canvas on the GPU")?.texture)?)?;
    queue.submit([encoder.finish()]);
    Ok(readback.wait()?)
}
