//! The kernels, beside what one would write without texelkit. Each time is from recording to the end of the work.

use anyhow::Result;
use texelkit::{
    Edit, Format,
    Format::*,
    Image, Op,
    gpu::{Gpu, Texture},
    wgpu,
};

use crate::measure::{Contender, Race, SIDE, geometric_mean, noise, photo};
use crate::rig::{Bench, Draw};

const ROUNDS: usize = 11;

/// Each D3DX float format's unpack of `t` and pack of `c`, with the built-ins and `pow`.
const INEXACT: [(Format, &str, &str); 11] = [
    (R10G10B10A2_UNORM, "vec4f((vec4u(t) >> TEN_SHIFTS) & vec4u(TEN_LARGEST)) / TEN_LARGEST", "pack_ten(c)"),
    (R8G8B8A8_UNORM, "unpack4x8unorm(t)", "pack4x8unorm(c)"),
    (R8G8B8A8_UNORM_SRGB, "decode(unpack4x8unorm(t))", "pack4x8unorm(encode(c))"),
    (R8G8B8A8_SNORM, "unpack4x8snorm(t)", "pack4x8snorm(c)"),
    (B8G8R8A8_UNORM, "unpack4x8unorm(t).bgra", "pack4x8unorm(c.bgra)"),
    (B8G8R8A8_UNORM_SRGB, "decode(unpack4x8unorm(t).bgra)", "pack4x8unorm(encode(c).bgra)"),
    (B8G8R8X8_UNORM, "vec4f(unpack4x8unorm(t).bgr, 1.0)", "pack4x8unorm(vec4f(c.bgr, 0.0))"),
    (B8G8R8X8_UNORM_SRGB, "decode(vec4f(unpack4x8unorm(t).bgr, 1.0))", "pack4x8unorm(vec4f(encode(c).bgr, 0.0))"),
    (R16G16_FLOAT, "vec4f(unpack2x16float(t), 0.0, 1.0)", "pack2x16float(c.rg)"),
    (R16G16_UNORM, "vec4f(unpack2x16unorm(t), 0.0, 1.0)", "pack2x16unorm(c.rg)"),
    (R16G16_SNORM, "vec4f(unpack2x16snorm(t), 0.0, 1.0)", "pack2x16snorm(c.rg)"),
];

/// An operation, and the same as WGSL on `c`. Their numbers are mild, so that the picture lasts through the rounds.
const EXPOSURE: (&str, &str) = ("exposure=0.02", "vec4f(c.rgb * 1.014, c.a)");
const SATURATION: (&str, &str) =
    ("saturation=0.99", "vec4f(mix(vec3f(dot(c.rgb, vec3f(0.2126, 0.7152, 0.0722))), c.rgb, 0.99), c.a)");
const CONTRAST: (&str, &str) = ("contrast=0.99", "vec4f((c.rgb - 0.5) * 0.99 + 0.5, c.a)");
const GAMMA: (&str, &str) = ("gamma=0.99", "vec4f(pow(c.rgb, vec3f(1.01)), c.a)");
const BRIGHTNESS: (&str, &str) = ("brightness=-0.002", "vec4f(c.rgb - 0.002, c.a)");

pub fn run() -> Result<()> {
    let bench = Bench(Gpu::open()?);
    println!("\n### GPU: {}\n", bench.0.adapter().get_info().name);
    println!(
        "| work | against | texelkit, Mtexel/s | theirs | ratio, photo | ratio, noise |\n|---|---|---|---|---|---|"
    );
    for format in [R8G8B8A8_UNORM, R8G8B8A8_UNORM_SRGB] {
        let races = bench.races(format, &[EXPOSURE], |texture| bench.kernels(texture, "return t ^ 1u;"))?;
        print_row(&format!("exposure, {format}"), "load, xor, store", &races, [1; 2]);
        print_row(
            &format!("exposure, {format}"),
            "the same, many texels a thread",
            &races,
            races.each_ref().map(|race| race.best),
        );
    }
    let mut summary = String::new();
    for (name, op) in [("exposure", EXPOSURE), ("saturation", SATURATION)] {
        let mut ratios: Vec<f64> = Vec::new();
        for (format, unpack, pack) in INEXACT {
            let body = format!("var c: vec4f = {unpack}; c = {}; return {pack};", op.1);
            let races = bench.races(format, &[op], |texture| bench.kernels(texture, &body))?;
            if op == EXPOSURE {
                print_row(
                    &format!("{name}, {format}"),
                    "the built-ins",
                    &races,
                    races.each_ref().map(|race| race.best),
                );
            }
            ratios.extend(races.map(|race| race.ratio));
        }
        summary += &format!(
            "- {name} against the built-ins, over the 11 formats: geometric mean {:.2}×\n",
            geometric_mean(&ratios)
        );
    }
    for (name, last) in [("brightness", BRIGHTNESS), ("saturation", SATURATION)] {
        let ops = [EXPOSURE, CONTRAST, GAMMA, last];
        let work = format!("exposure, contrast, gamma, {name}; sRGB8");
        let races = bench.races(R8G8B8A8_UNORM_SRGB, &ops, |texture| bench.render_passes(texture, &ops))?;
        print_row(&work, "four render passes", &races, [1; 2]);
    }
    print!("\n{summary}");
    Ok(())
}

fn print_row(work: &str, against: &str, [photo, noise]: &[Race; 2], [on_photo, on_noise]: [usize; 2]) {
    let (ours, theirs) = (photo.speed(0), photo.speed(on_photo));
    println!(
        "| {work} | {against} | {ours:.0} | {theirs:.0} | {:.2} | {:.2} |",
        photo.ratios[on_photo], noise.ratios[on_noise]
    );
}

impl Bench {
    fn races<'a>(
        &'a self,
        format: Format,
        ops: &[(&str, &str)],
        others: impl Fn(&Texture) -> Result<Vec<Contender<'a>>>,
    ) -> Result<[Race; 2]> {
        let edit: Edit = Edit::new(ops.iter().map(|(text, _)| text.parse()).collect::<texelkit::Result<Vec<Op>>>()?);
        let race = |image: Image| -> Result<Race> {
            let texture =
                self.0.editor().create_texture("image", format, image.shape(), wgpu::TextureUsages::TEXTURE_BINDING)?;
            self.0.editor().write(&texture, &image)?;
            let others = others(&texture)?;
            let edit = edit.clone();
            let ours =
                self.timed(move |encoder| self.0.editor().edit(encoder, &texture, &edit).expect("texelkit edits"));
            Ok(Race::run(ROUNDS, [ours].into_iter().chain(others).collect()))
        };
        Ok([race(photo(format, SIDE)?)?, race(noise(format, SIDE)?)?])
    }

    /// An in-place kernel with one texel a thread, and with several as in texelkit's.
    fn kernels(&self, texture: &Texture, body: &str) -> Result<Vec<Contender<'_>>> {
        let view = self.0.editor().raw_view(texture, 0)?;
        let kernel = |[width, height, rows]: [u32; 3]| -> Contender<'_> {
            let constants = format!("const WIDTH = {width}u; const HEIGHT = {height}u; const ROWS = {rows}u;");
            let module = &self
                .module(format!("{constants}{}fn edit(t: u32) -> u32 {{ {body} }}", include_str!("baseline.wgsl")));
            let pipeline = self.0.device().create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: None,
                module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            });
            let group = self.bind(&pipeline.get_bind_group_layout(0), &view);
            self.timed(move |encoder| {
                let mut pass = encoder.begin_compute_pass(&Default::default());
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.dispatch_workgroups(SIDE / width, SIDE / height / rows, 1);
            })
        };
        Ok([[8, 8, 1], [32, 2, 8], [32, 2, 32]].map(kernel).into())
    }

    /// A pass for each operation, back and forth between two ordinary sRGB textures.
    fn render_passes(&self, picture: &Texture, ops: &[(&str, &str)]) -> Result<Vec<Contender<'_>>> {
        let plain = texelkit::gpu::Editor::new(self.0.adapter(), self.0.device(), self.0.queue())?
            .with_route(texelkit::gpu::Route::Portable);
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::RENDER_ATTACHMENT;
        let create = || plain.create_texture("pass", picture.format(), picture.shape(), usage);
        let textures = [create()?, create()?];
        self.timed(|encoder| plain.convert(encoder, picture, &textures[0], &Edit::default()).expect("texelkit copies"))(
        );

        let pass = |(index, (_, wgsl)): (usize, &(&str, &str))| {
            let source = format!(
                "fn shade(at: vec2f) -> vec4f {{ let c: vec4f = textureLoad(image, vec2u(at), 0); return {wgsl}; }}"
            );
            self.draw(&source, &textures[index % 2], &textures[1 - index % 2])
        };
        let passes: Vec<Draw> = ops.iter().enumerate().map(pass).collect::<Result<_>>()?;
        Ok(vec![self.timed(move |encoder| passes.iter().for_each(|pass| pass.record(encoder)))])
    }
}
