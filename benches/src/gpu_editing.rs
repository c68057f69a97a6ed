//! A blur beside two render passes, and a stroke beside its dabs as separate edits, on sRGB8.

use anyhow::Result;
use texelkit::{
    Dab, Edit, Format, Op, Shape, Stroke,
    gpu::{Gpu, Texture},
    wgpu::TextureUsages,
};

use crate::{
    measure::{Contender, Race, SIDE, photo},
    rig::Bench,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;
const SIGMA: f32 = 4.0;

pub fn run() -> Result<()> {
    let bench = Bench(Gpu::open()?);
    let editor = bench.0.editor();
    let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT;
    let (image, shape) = (photo(SRGB, SIDE)?, Shape::d2(SIDE, SIDE));
    let (ours, theirs) = (
        editor.create_texture("ours", SRGB, shape, usage)?,
        editor.create_plain_texture("theirs", SRGB, shape, usage)?,
    );
    [&ours, &theirs].into_iter().try_for_each(|texture| editor.write(texture, &image))?;
    let editing = |edits: Vec<Edit>| -> Contender<'_> {
        let texture = &ours;
        bench.timed(move |encoder| {
            edits.iter().for_each(|edit| editor.edit(encoder, texture, edit).expect("texelkit edits"))
        })
    };

    println!("\n### Editing: {}\n", bench.0.adapter().get_info().name);
    println!("| work | against | texelkit, ms | theirs | ratio |\n|---|---|---|---|---|");
    let report = |work: &str, against: &str, race: Race| {
        println!(
            "| {work} | {against} | {:.1} | {:.1} | {:.2} |",
            race.seconds[0] * 1e3,
            race.seconds[race.best] * 1e3,
            race.ratio
        );
    };
    let between = editor.create_plain_texture("between", Format::R16G16B16A16_FLOAT, shape, usage)?;
    let [loads, samples] = [false, true].map(|paired| two_passes(&bench, &theirs, &between, paired));
    report(
        "blur=4",
        "two render passes",
        Race::run(7, vec![editing(vec![Edit::new([Op::Blur(SIGMA.into())])]), loads?, samples?]),
    );

    for radius in [4.0, 16.0, 64.0] {
        // A spiral, with the dabs a quarter of their width apart.
        let dab = |step: u16| {
            let angle = (f32::from(step) * radius / 40.0).sqrt();
            let position = [angle.cos(), angle.sin()].map(|part| SIDE as f32 / 2.0 + part * angle * 20.0);
            Dab::new(position, radius, [0.8, 0.1, 0.1, 1.0]).with_hardness(0.5).with_flow(0.2)
        };
        let (dabs, edit): (Vec<Dab>, _) =
            ((0..1000).map(dab).collect(), |dabs: &[Dab]| Edit::new([Op::Stroke(Stroke::new(dabs.to_vec()))]));
        let race = Race::run(9, vec![editing(vec![edit(&dabs)]), editing(dabs.chunks(1).map(edit).collect())]);
        report(&format!("a stroke of 1,000 dabs of radius {radius}"), "1,000 edits", race);
    }
    Ok(())
}

/// Unrolled, with constant weights: a load for each tap, or `paired`, a filtered sample for each two.
fn two_passes<'a>(bench: &'a Bench, image: &Texture, between: &Texture, paired: bool) -> Result<Contender<'a>> {
    let reach = (3.0 * SIGMA) as i16;
    let taps: Vec<(f32, f32)> =
        (-reach..=reach).map(f32::from).map(|at| (at, (-0.5 * (at / SIGMA).powi(2)).exp())).collect();
    let total: f32 = taps.iter().map(|tap| tap.1).sum();
    let source = |axis: &str| {
        let term = |taps: &[(f32, f32)]| {
            let weight: f32 = taps.iter().map(|tap| tap.1).sum();
            let place =
                format!("at + vec2f({axis}) * {:?}", taps.iter().map(|tap| tap.0 * tap.1).sum::<f32>() / weight);
            let value = match paired {
                true => format!("textureSampleLevel(image, smoothly, ({place}) / {SIDE}.0, 0.0)"),
                false => format!("textureLoad(image, clamp(vec2i({place}), vec2i(0), vec2i({SIDE} - 1)), 0)"),
            };
            format!("{value} * {:?}", weight / total)
        };
        let terms: Vec<String> = taps.chunks(1 + usize::from(paired)).map(term).collect();
        format!("fn shade(at: vec2f) -> vec4f {{ return {}; }}", terms.join(" + "))
    };
    let passes = [bench.draw(&source("1, 0"), image, between)?, bench.draw(&source("0, 1"), between, image)?];
    Ok(bench.timed(move |encoder| passes.iter().for_each(|pass| pass.record(encoder))))
}
