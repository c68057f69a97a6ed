//! What blends and strokes mean.

use super::texel::unpack_floats;
use crate::{
    Alpha, Blend, BlendMode, Dab, Image, Stroke, TextureValue,
    format::load_texel,
    op::{GLOW, Surface},
};

/// A texel of the first surface, or `None` outside it.
fn texel(texture: &TextureValue, [x, y]: [i64; 2]) -> Option<[f64; 4]> {
    let image: &Image = texture.image()?;
    let inside = (0..image.shape().width.into()).contains(&x) && (0..image.shape().height.into()).contains(&y);
    let bytes = inside.then(|| &image.data()[image.row_range(0, [x as u32, y as u32, 0], 1)])?;
    Some(unpack_floats(&image.format().layout(), load_texel(bytes)).map(f64::from))
}

/// NaN counts as 0.
fn share(x: f64) -> f64 {
    if x > 0.0 { x.min(1.0) } else { 0.0 }
}

fn coverage(mask: &TextureValue, at: [i64; 2]) -> f64 {
    let Some([red, _, _, alpha]) = texel(mask, at) else { return 0.0 };
    match mask.format().fields()[0] {
        None => share(alpha),
        Some(_) if mask.image().is_some_and(Image::premultiplied) => share(red),
        Some(_) => share(red) * share(alpha),
    }
}

/// In a smaller mip, the picture is averaged over a grid of the base's texels that this one stands for.
pub(super) fn blend(blend: &Blend, surface: &Surface, alpha: Alpha, position: [u32; 2], below: [f32; 4]) -> [f32; 4] {
    let (stride, samples) = surface.footprint();
    let mut color = [0.0; 3];
    let mut covered = 0.0;
    for sample in (0..samples * samples).map(|index| [index % samples, index / samples]) {
        let at = [0, 1].map(|axis| {
            let in_base = position[axis] * stride + sample[axis] * (stride / samples) + stride / samples / 2;
            i64::from(in_base.min(surface.base[axis] - 1)) - i64::from(blend.position[axis])
        });
        let Some(rgba) = texel(&blend.picture, at) else { continue };
        let mask = blend.mask.as_ref().map_or(1.0, |mask| coverage(mask, at));
        let weight = if blend.premultiplied { mask } else { mask * share(rgba[3]) };
        if weight > 0.0 {
            color = [0, 1, 2].map(|channel| color[channel] + rgba[channel] * weight);
            let glows = blend.premultiplied && rgba[..3].iter().any(|&x| x > 0.0);
            covered += mask * share(rgba[3]).max(if glows { GLOW.into() } else { 0.0 });
        }
    }
    let opacity = covered * f64::from(blend.opacity as f32) / f64::from(samples * samples);
    composite(blend.mode, alpha, color.map(|sum| sum / covered), opacity, below.map(f64::from)).map(|x| x as f32)
}

pub(super) fn stroke(
    stroke: &Stroke,
    surface: &Surface,
    alpha: Alpha,
    position: [u32; 2],
    below: [f32; 4],
) -> [f32; 4] {
    let paint = |below: [f64; 4], dab: &Dab| {
        let centre = surface.point(dab.position);
        let asked = surface.length(dab.radius.into());
        let offset = [0, 1].map(|axis| f64::from(position[axis]) + 0.5 - f64::from(centre[axis]));
        let radius = asked.max(0.5);
        if offset[0].abs().max(offset[1].abs()) > 2.0 * radius + 1.0 {
            return below;
        }
        let covered = match &stroke.stamp {
            Some(stamp) => stamped(stamp, offset, radius),
            None => disc(offset[0].hypot(offset[1]), radius, dab.hardness.into()),
        };
        let [r, g, b, a] = dab.color.map(f64::from);
        composite(stroke.mode, alpha, [r, g, b], covered * a * f64::from(dab.flow) * (asked / radius).powi(2), below)
    };
    stroke.dabs.iter().fold(below.map(f64::from), paint).map(|x| x as f32)
}

/// A smoothstep across the rim, which is widened about its middle to at least a texel.
fn disc(distance: f64, radius: f64, hardness: f64) -> f64 {
    let middle = radius * (1.0 + hardness) / 2.0;
    let width = (radius * (1.0 - hardness)).max(1.0);
    let t = share((middle - distance) / width + 0.5);
    t * t * (3.0 - 2.0 * t)
}

fn stamped(stamp: &TextureValue, offset: [f64; 2], radius: f64) -> f64 {
    let size = [stamp.shape().width, stamp.shape().height].map(f64::from);
    let [x, y] = [0, 1].map(|axis| offset[axis] * size[0].max(size[1]) / (2.0 * radius) + size[axis] / 2.0 - 0.5);
    let corner = |[right, down]: [f64; 2]| {
        let column = x.floor() + right;
        let row = y.floor() + down;
        coverage(stamp, [column as i64, row as i64]) * (1.0 - (x - column).abs()) * (1.0 - (y - row).abs())
    };
    [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(corner).iter().sum()
}

/// W3C's source-over, of a straight colour with this alpha.
fn composite(mode: BlendMode, kind: Alpha, above: [f64; 3], alpha: f64, below: [f64; 4]) -> [f64; 4] {
    let [r, g, b, a] = below;
    if alpha < f32::MIN_POSITIVE.into() {
        return below;
    }
    if mode == BlendMode::Erase {
        return if kind == Alpha::Premultiplied {
            below.map(|x| x * (1.0 - alpha))
        } else {
            [r, g, b, a * (1.0 - alpha)]
        };
    }
    let beneath = if kind == Alpha::Data { 1.0 } else { share(a) };
    let together = alpha + beneath * (1.0 - alpha);
    let [r, g, b] = [0, 1, 2].map(|channel| {
        let straight =
            if kind == Alpha::Premultiplied && beneath > 0.0 { below[channel] / beneath } else { below[channel] };
        let is_plain = mode == BlendMode::Normal || beneath == 0.0;
        let source = above[channel];
        let mixed = if is_plain { source } else { (1.0 - beneath) * source + beneath * mix(mode, straight, source) };
        let share = if kind == Alpha::Premultiplied { alpha } else { alpha / together };
        // What is wholly covered leaves no trace, even of a NaN.
        if share >= 1.0 { mixed } else { below[channel] + (mixed - below[channel]) * share }
    });
    [r, g, b, if kind == Alpha::Data { a } else { together }]
}

fn mix(mode: BlendMode, below: f64, above: f64) -> f64 {
    match mode {
        BlendMode::Normal | BlendMode::Erase => above,
        BlendMode::Multiply => below * above,
        BlendMode::Screen => below + above - below * above,
        BlendMode::Overlay => mix(BlendMode::HardLight, above, below),
        BlendMode::Darken => below.min(above),
        BlendMode::Lighten => below.max(above),
        BlendMode::ColorDodge if below <= 0.0 => 0.0,
        BlendMode::ColorDodge if above >= 1.0 => 1.0,
        BlendMode::ColorDodge => (below / (1.0 - above)).min(1.0),
        BlendMode::ColorBurn => 1.0 - mix(BlendMode::ColorDodge, 1.0 - below, 1.0 - above),
        BlendMode::HardLight if above <= 0.5 => below * 2.0 * above,
        BlendMode::HardLight => mix(BlendMode::Screen, below, 2.0 * above - 1.0),
        BlendMode::SoftLight if above <= 0.5 => below - (1.0 - 2.0 * above) * below * (1.0 - below),
        BlendMode::SoftLight => {
            let raised = if below <= 0.25 { ((16.0 * below - 12.0) * below + 4.0) * below } else { below.sqrt() };
            below + (2.0 * above - 1.0) * (raised - below)
        }
        BlendMode::Difference => (below - above).abs(),
        BlendMode::Exclusion => below + above - 2.0 * below * above,
        BlendMode::Add => below + above,
    }
}
