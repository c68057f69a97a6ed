//! Each route beside a blit to a second texture and a copy back, mips beside a chain of blits, and the cost of recording.

use anyhow::Result;
use texelkit::{
    Device, Edit, Format, MipAlpha, Op, Shape,
    cpu::Cpu,
    gpu::{Gpu, Texture},
    wgpu::{self, TextureUsages},
};

use crate::{
    measure::{Contender, Race, SIDE, photo},
    rig::Bench,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;
const ROUNDS: usize = 11;
const SHAPE: Shape = Shape::d2(SIDE, SIDE);
const DRAWN: TextureUsages = TextureUsages::TEXTURE_BINDING.union(TextureUsages::RENDER_ATTACHMENT);

pub fn run() -> Result<()> {
    let bench = Bench(Gpu::open()?);
    let editor = bench.0.editor();
    println!("\n### Routes: {}\n", bench.0.adapter().get_info().name);
    println!("| work | texture | route | texelkit, Mtexel/s | theirs | ratio |\n|---|---|---|---|---|---|");
    let report = |work: &str, kind: &str, texture: &Texture, race: Race| {
        let (format, route) = (texture.format(), texture.route());
        println!(
            "| {work} | {format}, {kind} | {route:?} | {:.0} | {:.0} | {:.2} |",
            race.speed(0),
            race.speed(1),
            race.ratio
        );
    };
    let textures = [
        ("ours", editor.create_texture("alias", SRGB, SHAPE, DRAWN)?),
        ("with copies", wrapped(&bench, SRGB, DRAWN | TextureUsages::COPY_SRC | TextureUsages::COPY_DST)?),
        ("with COPY_DST", wrapped(&bench, SRGB, DRAWN | TextureUsages::COPY_DST)?),
        ("with COPY_SRC", wrapped(&bench, SRGB, DRAWN | TextureUsages::COPY_SRC)?),
        ("only drawn and sampled", wrapped(&bench, SRGB, DRAWN)?),
        ("with storage", wrapped(&bench, Format::R8G8B8A8_UNORM, DRAWN | TextureUsages::STORAGE_BINDING)?),
    ];
    let edit = Edit::new([Op::Exposure(0.02)]);
    for (kind, texture) in &textures {
        let [theirs, second] = [(); 2].map(|()| editor.create_plain_texture("theirs", texture.format(), SHAPE, DRAWN));
        let (theirs, second) = (theirs?, second?);
        editor.write(&theirs, &photo(texture.format(), SIDE)?)?;
        bench.timed(|encoder| editor.convert(encoder, &theirs, texture, &Edit::default()).expect("texelkit copies"))();
        let shade =
            "fn shade(at: vec2f) -> vec4f { return textureLoad(image, vec2u(at), 0) * vec4f(vec3f(1.014), 1.0); }";
        let blit = bench.draw(shade, &theirs, &second)?;
        let blit_and_copy = bench.timed(|encoder| {
            blit.record(encoder);
            let (from, to) = (second.as_wgpu(), theirs.as_wgpu());
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), to.size());
        });
        let ours = bench.timed(|encoder| editor.edit(encoder, texture, &edit).expect("texelkit edits"));
        report("exposure", kind, texture, Race::run(ROUNDS, vec![ours, blit_and_copy]));
    }

    let (image, chain) = (
        Cpu::new().convert_with_mips(&photo(SRGB, SIDE)?, SRGB, &Edit::default(), &MipAlpha::Weighted.into())?,
        SHAPE.with_all_mips(),
    );
    let [theirs, plain] = [(); 2].map(|()| editor.create_plain_texture("mips", SRGB, chain, DRAWN));
    let theirs = theirs?;
    for (kind, texture) in [("ours", editor.create_texture("mips", SRGB, chain, DRAWN)?), ("with copies", plain?)] {
        [&texture, &theirs].into_iter().try_for_each(|texture| editor.write(texture, &image))?;
        let ours = bench
            .timed(|encoder| editor.generate_mips(encoder, &texture, MipAlpha::Weighted).expect("texelkit makes mips"));
        report("mips", kind, &texture, Race::run(ROUNDS, vec![ours, blits(&bench, &theirs)?]));
    }
    recording(&bench, &textures[0].1);
    Ok(())
}

fn wrapped(bench: &Bench, format: Format, usage: TextureUsages) -> Result<Texture> {
    Ok(bench.0.editor().wrap(&bench.0.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: format.to_wgpu().expect("wgpu has the format"),
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }))?)
}

/// One filtered sample for each texel, by wgpu's own blitter.
fn blits<'a>(bench: &'a Bench, texture: &Texture) -> Result<Contender<'a>> {
    let device = bench.0.device();
    let blitter = wgpu::util::TextureBlitterBuilder::new(device, texture.as_wgpu().format())
        .sample_type(wgpu::FilterMode::Linear)
        .build();
    let views =
        (0..texture.shape().mips).map(|mip| texture.surface_view(mip, 0)).collect::<texelkit::Result<Vec<_>>>()?;
    Ok(bench.timed(move |encoder| views.windows(2).for_each(|pair| blitter.copy(device, encoder, &pair[0], &pair[1]))))
}

/// The encoders are dropped, so nothing runs.
fn recording(bench: &Bench, texture: &Texture) {
    const EDITS: u32 = 100;
    let record = |op: Op| -> Contender<'_> {
        let edit = Edit::new([op]);
        Box::new(move || {
            let mut encoder = bench.0.device().create_command_encoder(&Default::default());
            (0..EDITS).for_each(|_| bench.0.editor().edit(&mut encoder, texture, &edit).expect("texelkit edits"));
        })
    };
    let race = Race::run(ROUNDS, vec![record(Op::Exposure(0.02)), record(Op::Saturation(0.99))]);
    let [table, other] = [0, 1].map(|index| race.seconds[index] * 1e6 / f64::from(EDITS));
    println!("\n- recording `exposure`, from a table: {table:.1} µs; `saturation`: {other:.1} µs");
}
