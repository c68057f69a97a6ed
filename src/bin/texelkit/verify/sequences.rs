//! Work in which one dispatch reads what the one before it wrote: mips, and one texture converted into the next.

use anyhow::Result;
use texelkit::{
    Device, Edit, Filter, Format, Image, Mips, Op, Shape, Swizzle,
    reference::{self, Reference},
};

use super::{
    cases,
    checks::Outcome,
    editing::{self, COLUMNS, Target},
    routes,
};

/// A format with alpha for each column.
pub const FORMATS: [Format; 7] = [
    Format::R8G8B8A8_UNORM_SRGB,
    Format::R8G8B8A8_UNORM_SRGB,
    Format::B8G8R8A8_UNORM_SRGB,
    Format::R16G16B16A16_FLOAT,
    Format::R8G8B8A8_UNORM,
    Format::R16G16B16A16_FLOAT,
    Format::R8G8B8A8_UNORM_SRGB,
];

/// Its first mip halves evenly, and its second does not.
const MIPS: Shape = Shape::d2(130, 100).with_mips(8);

/// Large enough that a GPU which does not wait between dispatches runs them at once.
const CONVERTED: Shape = Shape::d2(257, 255);

const ALPHA_TEST: f32 = 0.5;

/// Texels with the same alpha may pass or fail together, so a mip's coverage can be this far from the top's.
const COVERAGE_TOLERANCE: f64 = 0.025;

/// The mips below these have too few texels to come that near.
const MIPS_WITH_COVERAGE: u32 = 3;

type Check = fn(&Target<'_>, Format) -> Result<Outcome>;

pub const ROWS: [(&str, Check); 4] = [
    ("mips", |place, format| mips(place, format, Filter::Box)),
    ("mips (triangle)", |place, format| mips(place, format, Filter::Triangle)),
    ("mips (coverage)", coverage),
    ("one texture into the next", conversions),
];

pub fn row(places: &[Option<Target<'_>>], check: Check) -> Result<Vec<Option<Outcome>>> {
    let place = |column: usize| places.get(column).and_then(Option::as_ref);
    (0..COLUMNS.len()).map(|column| place(column).map(|place| check(place, FORMATS[column])).transpose()).collect()
}

/// Noise of which three texels in ten pass the alpha test. In plain mips almost none would.
fn foliage(format: Format, shape: Shape) -> Result<Image> {
    let mut random = fastrand::Rng::with_seed(7);
    let texel = |_| {
        let [red, green, blue, unevenness, chance] = [(); 5].map(|()| random.f32());
        let alpha = if chance < 0.3 { 0.7 } else { 0.0 } + 0.3 * unevenness;
        bytemuck::cast([red, green, blue, alpha])
    };
    let floats = cases::image(Format::R32G32B32A32_FLOAT, shape, (0..shape.texels()).map(texel));
    Ok(reference::convert(&floats, format, &Edit::default())?)
}

fn with_mips(place: &Target<'_>, input: &Image, mips: &Mips) -> texelkit::Result<Image> {
    match *place {
        Target::Image(device) => device.convert_with_mips(input, input.format(), &Edit::default(), mips),
        Target::Texture(gpu, usage) => {
            let texture = editing::texture(gpu, usage, input.format(), input.shape())?;
            routes::after(gpu, &texture, |encoder| {
                routes::fill(gpu.editor(), encoder, &texture, input)?;
                gpu.editor().generate_mips_with(encoder, &texture, mips)
            })
        }
    }
}

fn mips(place: &Target<'_>, format: Format, filter: Filter) -> Result<Outcome> {
    let mut mips = Mips::default();
    mips.filter = filter;
    let input = foliage(format, MIPS)?;
    let got = with_mips(place, &input, &mips)?;
    let by_reference = |top: &Image| Reference.convert_with_mips(top, format, &Edit::default(), &mips);
    if let Target::Image(_) = place {
        let expected = by_reference(&input)?;
        return Outcome::of(&expected, &got, &expected, false);
    }
    // A texture's mip is made from the stored one above it, and an image's from that one's floats.
    let top = input.surface(0, 0)?;
    (1..MIPS.mips).try_fold(Outcome::of(&top, &got.surface(0, 0)?, &top, true)?, |outcome, mip| {
        let expected = by_reference(&got.surface(mip - 1, 0)?)?.surface(1, 0)?;
        Ok(outcome.and(Outcome::of(&expected, &got.surface(mip, 0)?, &expected, false)?))
    })
}

fn coverage(place: &Target<'_>, format: Format) -> Result<Outcome> {
    let mut mips = Mips::default();
    mips.keep_coverage = Some(ALPHA_TEST);
    let input = foliage(format, MIPS)?;
    judge_coverage(&input, &with_mips(place, &input, &mips)?)
}

fn judge_coverage(input: &Image, got: &Image) -> Result<Outcome> {
    let wanted = passing_share(&input.surface(0, 0)?);
    (0..MIPS_WITH_COVERAGE).try_fold(Outcome::default(), |outcome, mip| {
        let share = passing_share(&got.surface(mip, 0)?);
        let first = ((share - wanted).abs() >= COVERAGE_TOLERANCE)
            .then(|| format!("{share:.3} of mip {mip} passes the alpha test, not {wanted:.3}"));
        Ok(outcome.and(Outcome::single(first)))
    })
}

fn passing_share(surface: &Image) -> f64 {
    let passes = |texel: &u128| reference::unpack(surface.format(), *texel).values()[3] >= ALPHA_TEST.into();
    surface.texels().filter(passes).count() as f64 / surface.shape().texels() as f64
}

/// A into B, B into C, and C back into A, all in one encoder. Each exchanges channels, so that a stale texel shows.
fn conversions(place: &Target<'_>, format: Format) -> Result<Outcome> {
    let swap = Edit::new([Op::Swizzle([Swizzle::G, Swizzle::R, Swizzle::A, Swizzle::B])]);
    let input = foliage(format, CONVERTED)?;
    let thrice = |device: &dyn Device| (0..3).try_fold(input.clone(), |image, _| device.convert(&image, format, &swap));
    let got = match *place {
        Target::Image(device) => thrice(device)?,
        Target::Texture(gpu, usage) => {
            let create = || editing::texture(gpu, usage, format, CONVERTED);
            let [a, b, c] = [create()?, create()?, create()?];
            routes::after(gpu, &a, |encoder| {
                routes::fill(gpu.editor(), encoder, &a, &input)?;
                let steps = [(&a, &b), (&b, &c), (&c, &a)];
                steps.into_iter().try_for_each(|(source, target)| gpu.editor().convert(encoder, source, target, &swap))
            })?
        }
    };
    Outcome::of(&input, &got, &thrice(&Reference)?, true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_mips_fail_the_check_of_coverage() {
        let input = foliage(FORMATS[0], MIPS).unwrap();
        let plain = with_mips(&Target::Image(&Reference), &input, &Mips::default()).unwrap();
        assert_eq!(judge_coverage(&input, &plain).unwrap().wrong, 2);
        assert_eq!(coverage(&Target::Image(&Reference), FORMATS[0]).unwrap().wrong, 0);
    }
}
