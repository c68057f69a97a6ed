//! Effects, running.

use texelkit::{Edit, Format, Image, Kind, Op, Shape, effect::Effect, io, reference};

use crate::{after, common::*, editors, gpu, gpu_edited, upload};

fn effect(declarations: &str, vector: &str, result: &str) -> Effect {
    Effect::new(
        "test.wgsl",
        &format!("{declarations}\nfn edit(color: {vector}, pos: vec3u) -> {vector} {{ return {result}; }}"),
    )
    .unwrap()
}

fn run(effect: &Effect, image: &Image) -> Image {
    gpu_edited(image, &Edit::new([effect.op().unwrap()]))
}

#[test]
fn an_effect_that_returns_its_input_changes_no_bit() {
    for &format in Format::ALL {
        let vector = match format.kind() {
            Kind::Uint => "vec4u",
            Kind::Sint => "vec4i",
            _ => "vec4f",
        };
        let image = cases::texels(format);
        assert_same(&run(&effect("", vector, "color"), &image), &image, format);
    }
}

#[test]
fn every_shape_of_parameter_reaches_the_shader() {
    let declarations = "struct Inner { on: bool, count: u32, flags: vec3<bool> }
        struct Params { a: f32, basis: mat3x3f, i: i32, inner: Inner, wide: mat4x2f, tall: mat2x3f, v2: vec2i, v3: vec3u, v4: vec4f }
        fn read(x: u32) -> vec4f {
            let p = params;
            return array(
                vec4f(p.a, f32(p.i), f32(p.inner.on), f32(p.inner.count)), vec4f(vec3f(p.inner.flags), 0),
                vec4f(p.basis * vec3f(1, 0, 0), 0), vec4f(p.basis * vec3f(0, 1, 0), 0), vec4f(p.basis[2], 0),
                vec4f(p.wide[0], p.wide[3]), vec4f(p.tall[1], 0), vec4f(vec2f(p.v2), 0, 0), vec4f(vec3f(p.v3), 0), p.v4,
            )[x];
        }";
    let mut effect = effect(declarations, "vec4f", "read(pos.x)");
    let settings = [
        ("a", "0.5"),
        ("basis", "1,2,3;4,5,6;7,8,9"),
        ("i", "-3.9"),
        ("inner", "7,8,0,1,0"),
        ("inner.count", "9"),
        ("wide", "1,2,3,4,5,6,7,8"),
    ];
    for (name, text) in
        settings.into_iter().chain([("tall", "1,2,3;4,5,6;7,8,9"), ("v2", "-1,2,3"), ("v3", "true"), ("v4", "1,2;3,4")])
    {
        effect.set_text(name, text).unwrap();
    }
    let expected = [
        [0.5, -3.0, 1.0, 9.0],
        [0.0, 1.0, 0.0, 0.0],
        [1.0, 4.0, 7.0, 0.0],
        [2.0, 5.0, 8.0, 0.0],
        [3.0, 6.0, 9.0, 0.0],
        [1.0, 5.0, 4.0, 8.0],
        [2.0, 5.0, 8.0, 0.0],
        [-1.0, 2.0, 0.0, 0.0],
        [1.0, 1.0, 1.0, 0.0],
        [1.0, 2.0, 3.0, 4.0],
    ];
    assert_eq!(values(&run(&effect, &floats(&[[-1.0; 4]; 10]))), expected);
}

#[test]
fn effects_chain_in_order_and_their_names_do_not_clash() {
    let declarations = |factor: u32| {
        format!(
            "struct Params {{ r: f32, main: f32 }} const r = {factor}.0; var<private> tki_job: f32; var mask: texture_2d<f32>;
            fn tk_unorm_pack_bits(c: vec4f) -> vec4f {{ return c * r + params.r + params.main + textureLoad(mask, vec2u(), 0).r; }}
            fn main(c: vec4f) -> vec4f {{ return tk_unorm_pack_bits(vec4f(c.r)) + tki_job; }}"
        )
    };
    let bound = |factor, term: f32, mask: f32| {
        let mut effect = effect(&declarations(factor), "vec4f", "main(color)");
        effect.set("r", term).and(effect.set("main", 0)).and(effect.set("mask", floats(&[[mask; 4]]))).unwrap();
        effect.op().unwrap()
    };
    let edit = Edit::new([bound(2, 1.0, 0.5), Op::Exposure(1.0), bound(3, 10.0, 0.25), bound(2, 100.0, 0.0)]);
    assert_eq!(values(&gpu_edited(&floats(&[[1.0; 4]]), &edit)), [[162.5; 4]]);
}

#[test]
fn an_effect_agrees_with_the_built_in_that_it_copies() {
    let copy = effect(
        "",
        "vec4f",
        "vec4f(mix(vec3f(dot(color.rgb, vec3f(0.2126, 0.7152, 0.0722))), color.rgb, 1.3), color.a)",
    );
    for format in
        [Format::R8G8B8A8_UNORM_SRGB, Format::R10G10B10A2_UNORM, Format::R16G16B16A16_FLOAT, Format::B5G6R5_UNORM]
    {
        let image = cases::noise(format, Shape::d2(65, 33), 1);
        assert_close(&run(&copy, &image), &edited(&image, &ops(&["saturation=1.3"])), format);
    }
}

#[test]
fn an_effect_knows_where_it_is_on_every_route() {
    let shape = Shape::d3(70, 40, 9).with_mips(2);
    let edit =
        Edit::new([effect("", "vec4u", "vec4u(pos, image_extent.x + image_extent.z + mip_level)").op().unwrap()]);
    let expected = (0..2).flat_map(|mip| {
        let [width, height, depth] = shape.extent(mip);
        (0..width * height * depth).map(move |n| {
            u32::from_le_bytes(
                [n % width, n / width % height, n / width / height, width + depth + mip].map(|v| v as u8),
            )
            .into()
        })
    });
    let (blank, expected) =
        (Image::zeroed(Format::R8G8B8A8_UINT, shape).unwrap(), cases::image(Format::R8G8B8A8_UINT, shape, expected));
    assert_same(&gpu_edited(&blank, &edit), &expected, "image");
    for editor in editors() {
        let texture = upload(editor, &blank);
        assert_same(
            &after(editor, &texture, |encoder| editor.edit(encoder, &texture, &edit)),
            &expected,
            texture.route(),
        );
    }
}

#[test]
fn every_kind_of_texture_can_be_a_parameter() {
    let mut effect = effect(
        "var line: texture_2d<u32>; var smoothly: sampler; var ramp: texture_2d<f32>; var sky: texture_cube<f32>; var volume: texture_3d<i32>;",
        "vec4f",
        "vec4f(f32(textureLoad(line, vec2u(1, 0), 0).r), textureSampleLevel(ramp, smoothly, vec2f(0.5), 0.0).r,
            textureSampleLevel(sky, smoothly, vec3f(0, -1, 0), 0.0).r, f32(textureLoad(volume, vec3u(0, 0, 1), 0).r))",
    );
    let on_gpu = upload(editors()[0], &row(Format::R16G16_FLOAT, &[0, 0x4000]));
    effect.set("line", row(Format::R8_UINT, &[1, 7])).unwrap();
    effect.set("ramp", &on_gpu).unwrap();
    effect
        .set("sky", cases::image(Format::R32_FLOAT, Shape::cube(1), (0..6).map(|face| (face as f32).to_bits().into())))
        .unwrap();
    effect.set("volume", cases::image(Format::R8_SINT, Shape::d3(1, 1, 2), [1, 0xfe].into_iter())).unwrap();
    assert_eq!(values(&run(&effect, &floats(&[[0.0; 4]]))), [[7.0, 1.0, 3.0, -2.0]]);
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    assert_error(
        editors()[0].edit(&mut encoder, &on_gpu, &Edit::new([effect.op().unwrap()])),
        "cannot also be a parameter",
    );
}

#[test]
fn a_1d_texture_is_a_parameter_except_on_gl() {
    let mut effect = effect("var line: texture_1d<f32>;", "vec4f", "textureLoad(line, 1, 0)");
    effect.set("line", cases::image(Format::R8_UNORM, Shape::d1(2), [0, 255].into_iter())).unwrap();
    let result = gpu().convert(&floats(&[[0.0; 4]]), Format::R8_UNORM, &Edit::new([effect.op().unwrap()]));
    if !crate::is_gl(gpu()) {
        assert_eq!(result.unwrap().data(), [255])
    } else {
        assert_error(result, "cannot sample a 1D texture")
    }
}

fn sample(name: &str) -> Image {
    io::read(format!("{}/examples/images/{name}", crate::ROOT), &Default::default()).unwrap().image
}

/// Runs a shipped effect with its defaults, against the same worked out in doubles from the colour and the position.
fn check_shipped(name: &str, image: &Image, format: Format, expected: impl Fn([f64; 3], [f64; 2]) -> [f64; 3]) {
    let effect = Effect::load(format!("{}/examples/effects/{name}", crate::ROOT)).unwrap();
    let effect = effect.with_resolver(|address| Ok(sample(address).into()));
    let Shape { width, height, .. } = image.shape();
    let color = |([r, g, b, a], index): ([f64; 4], u32)| {
        let [r, g, b] = expected(
            [r, g, b],
            [(f64::from(index % width) + 0.5) / f64::from(width), (f64::from(index / width) + 0.5) / f64::from(height)],
        );
        bytemuck::cast([r, g, b, a].map(|value| value as f32))
    };
    let expected =
        cases::image(Format::R32G32B32A32_FLOAT, image.shape(), values(image).into_iter().zip(0..).map(color));
    let got = gpu().convert(image, format, &Edit::new([effect.op().unwrap()])).unwrap();
    assert_close(&got, &reference::convert(&expected, format, &Edit::default()).unwrap(), name);
}

#[test]
fn vignette() {
    check_shipped("vignette.wgsl", &sample("scene.png"), Format::R8G8B8A8_UNORM_SRGB, |rgb, [u, v]| {
        let t = (((u - 0.5).hypot(v - 0.5) * 2f64.sqrt() - 0.35) / 0.65).clamp(0.0, 1.0);
        rgb.map(|x| x * (1.0 - 0.6 * t * t * (3.0 - 2.0 * t)))
    });
}

#[test]
fn lut() {
    let table = values(&sample("warm-lut.ktx2"));
    let chart = sample("chart.png");
    let srgb = reference::Channel::new(Kind::Srgb, 8).unwrap();
    check_shipped("lut.wgsl", &chart, chart.format(), |rgb, _| {
        let place = rgb.map(|x| f64::from(srgb.pack(x as f32, Default::default())) / 255.0 * 16.0);
        let near = |axis: usize| {
            [place[axis] as usize, place[axis] as usize + 1].map(|n| (n.min(16), 1.0 - (place[axis] - n as f64).abs()))
        };
        [0, 1, 2].map(|channel| {
            let mut s = 0.0;
            for ((z, wz), (y, wy)) in near(2).into_iter().flat_map(|z| near(1).map(|y| (z, y))) {
                s += near(0).map(|(x, wx)| table[(z * 17 + y) * 17 + x][channel] * wx * wy * wz).iter().sum::<f64>();
            }
            if s <= 0.04045 { s / 12.92 } else { ((s + 0.055) / 1.055).powf(2.4) }
        })
    });
}

#[test]
fn relight() {
    let mut normals = sample("normals.png");
    normals.reinterpret(Format::R8G8B8A8_UNORM).unwrap();
    check_shipped("relight.wgsl", &normals, Format::R8G8B8A8_UNORM_SRGB, |rgb, _| {
        let (normal, light) =
            ((glam::DVec3::from(rgb) * 2.0 - 1.0).normalize(), glam::dvec3(-1.0, 1.0, 1.2).normalize());
        let highlight = normal.dot((light + glam::DVec3::Z).normalize()).max(0.0).powi(48) * 0.35;
        [0.75, 0.42, 0.2].map(|tint| tint * (0.04 + normal.dot(light).max(0.0)) + highlight)
    });
}

#[test]
fn hdr10() {
    let pq = |nits: f64| {
        let y = (nits / 10_000.0).clamp(0.0, 1.0).powf(0.159_301_757_812_5);
        ((0.835_937_5 + 18.851_562_5 * y) / (1.0 + 18.6875 * y)).powf(78.843_75)
    };
    // BT.2408 puts reference white at 58% of the PQ signal, and BT.2087 gives the matrix.
    assert_eq!((pq(203.0) * 100.0).round(), 58.0);
    let rows = [[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.0880, 0.8956]];
    check_shipped("hdr10.wgsl", &sample("scene.exr"), Format::R10G10B10A2_UNORM, |rgb, _| {
        rows.map(|row| pq(glam::DVec3::from(row).dot(rgb.into()) * 203.0))
    });
}
