//! Seeded chains of the operations that need more than a texel, with images to run them on.

use fastrand::Rng;
use texelkit::{
    Alpha, Blend, BlendMode, Dab, Edge, Edit, Format, Format::*, Image, MipAlpha, Op, Region, Shape, Stroke, reference,
};

use super::{cases, ops};

const FORMATS: [Format; 10] = [
    R8G8B8A8_UNORM_SRGB,
    B8G8R8X8_UNORM,
    R8_UNORM,
    R8G8_SNORM,
    B5G6R5_UNORM,
    R10G10B10A2_UNORM,
    R9G9B9E5_SHAREDEXP,
    R16G16B16A16_UNORM,
    R16G16B16A16_FLOAT,
    R32G32B32A32_FLOAT,
];

pub fn stroke(random: &mut Rng, shape: Shape) -> Stroke {
    let count = random.usize(1..12);
    let dab = |_| {
        let [x, y, size, hardness, flow, r, g, b] = [(); 8].map(|()| random.f32());
        let position = [(x * 1.2 - 0.1) * shape.width as f32, (y * 1.2 - 0.1) * shape.height as f32];
        Dab::new(position, size * size * 20.0, [r, g, b, 1.0]).with_hardness(hardness).with_flow(flow)
    };
    Stroke::new((0..count).map(dab))
}

pub fn region(random: &mut Rng, shape: Shape) -> Region {
    let mip = random.bool().then(|| random.u32(..shape.mips));
    let [width, height, layers] = shape.extent(mip.unwrap_or(0));
    let (x, y, layer) = (random.u32(..width), random.u32(..height), random.u32(..layers));
    let region = Region::ALL.rect(x, y, random.u32(1..=width - x), random.u32(1..=height - y));
    mip.into_iter().fold(region.layers(layer..random.u32(layer + 1..=layers)), Region::mip)
}

/// Their numbers are mild, since a later step magnifies an earlier one's error.
fn op(random: &mut Rng, shape: Shape) -> Op {
    let modes = [BlendMode::Normal, BlendMode::Multiply, BlendMode::Lighten];
    let text = match random.u8(..13) {
        0 | 1 => format!("blur={}", random.f32().powi(2) * 9.0),
        2 => "sharpen=0.3,1.5".into(),
        3 => "convolve=0.1,0,0.2,0.05,0;0,0.2,0.3,0,0.1;0.1,0,-0.05,0,0".into(),
        4 => "height-to-normal=0.7".into(),
        5 => "flip=x".into(),
        6 => "flip=y".into(),
        7 => "auto-levels".into(),
        8 => "saturation=0.8".into(),
        9 => "curves=0,0.1;0.5,0.6;1,0.9".into(),
        10 => {
            let size = Shape::d2(random.u32(1..90), random.u32(1..90));
            let blend = Blend::new(cases::noise(random.choice([R8G8B8A8_UNORM_SRGB, R16G16_UNORM]).unwrap(), size, 1));
            let blend = if random.bool() { blend.with_mask(cases::noise(A8_UNORM, size, 2)) } else { blend };
            return Op::Blend(
                blend.with_mode(random.choice(modes).unwrap()).at(random.i32(-20..40), random.i32(-20..40)),
            );
        }
        11 => return Op::Stroke(stroke(random, shape).with_stamp(cases::noise(R8_UNORM, Shape::d2(4, 3), 3))),
        _ => return Op::Stroke(stroke(random, shape)),
    };
    cases::op(&text)
}

fn reshaping(random: &mut Rng, shape: Shape) -> Op {
    let (x, y) = (random.u32(..shape.width), random.u32(..shape.height));
    cases::op(&match random.u8(..4) {
        0 => format!("crop={x},{y},{},{}", random.u32(1..=shape.width - x), random.u32(1..=shape.height - y)),
        1 => format!("rotate={}", random.u32(1..4) * 90),
        _ => format!(
            "resize={}x{},{}",
            random.u32(1..99),
            random.u32(1..99),
            random.choice(["box", "triangle", "mitchell", "lanczos3"]).unwrap()
        ),
    })
}

/// An image of up to `longest` texels a side, and a chain for it.
pub fn case(seed: u64, longest: u32) -> (Image, Edit) {
    let random = &mut Rng::with_seed(seed);
    let [width, height] = [(); 2].map(|()| if random.u8(..5) == 0 { random.u32(1..4) } else { random.u32(4..longest) });
    let shape = match random.u8(..5) {
        0 => Shape::d2(width, height).with_all_mips(),
        1 => Shape::d2(width / 2 + 1, height).with_layers(2),
        2 => Shape::d3(width / 2 + 1, height / 2 + 1, 3).with_mips(2),
        _ => Shape::d2(width, height),
    };
    let mut edit = Edit::new((0..random.usize(1..4)).map(|_| op(random, shape)));
    match random.u8(..4) {
        0 => edit.ops.insert(random.usize(..=edit.ops.len()), reshaping(random, shape)),
        1 | 2 => edit.region = region(random, shape),
        _ => {}
    }
    edit.edge = random.choice([Edge::Clamp, Edge::Wrap, Edge::Mirror]).unwrap();
    edit.alpha = random.choice([None, None, Some(Alpha::Data), Some(Alpha::Premultiplied)]).unwrap();
    // `auto-levels` would stretch the rounding errors of what an earlier step has flattened.
    edit.ops.sort_by_key(|op| *op != Op::AutoLevels || seed.is_multiple_of(3) && width.min(height) > 40);
    let noise = cases::noise(R16G16B16A16_UNORM, shape, seed);
    let format = random.choice(FORMATS).unwrap();
    let image = match random.bool() {
        true => reference::convert(&cases::cut_out(&noise), format, &Edit::default()),
        false => reference::convert(&noise, format, &ops(&["multiply=1,1,1,0.4", "add=0,0,0,0.6"])),
    };
    (image.unwrap(), edit)
}

/// Shapes that take several tiles and stages, odd and even, each with two formats, an edit and a kind of alpha.
pub fn mip_cases() -> [(Shape, Format, Format, Edit, MipAlpha); 7] {
    use MipAlpha::*;
    [
        (Shape::d2(1280, 528), R8G8B8A8_UNORM_SRGB, R8G8B8A8_UNORM_SRGB, ops(&[]), Coverage),
        (Shape::d2(1037, 135).with_mips(2), R8G8B8A8_UNORM, B5G6R5_UNORM, ops(&[]).with_dither(true), Coverage),
        (Shape::d3(37, 70, 19), R16G16_FLOAT, R8_SNORM, ops(&[]), Independent),
        (Shape::d3(16, 32, 12), R16G16B16A16_UNORM, R32G32B32A32_FLOAT, ops(&["premultiply"]), Coverage),
        (
            Shape::cube(12),
            R10G10B10A2_UNORM,
            R11G11B10_FLOAT,
            ops(&["auto-levels", "resize=300x300,box", "blur=1"]),
            Independent,
        ),
        (Shape::d1(70_001), R8_UNORM, R16_UNORM, ops(&[]), Coverage),
        (Shape::d2(1, 1), R8_UNORM, R8_UNORM, ops(&["invert"]), Coverage),
    ]
}
