//! Filters that read neighbours.

use crate::{
    Alpha,
    op::{
        Lowering, Op, Scope, StepContext, Window, WindowCall, WindowFilter,
        gather::{Gather, Weights},
        lowering::RGBA,
        parameters::parameters,
        spelling::{Spelling, number, numbers, rows},
        taps::Gauss,
    },
};

pub const BLUR: Spelling =
    Spelling::new("blur=SIGMA", "a Gaussian blur, with SIGMA from 0 to 256 texels", &["blur=2.3"], |text| {
        number(text).map(Op::Blur)
    });

pub fn blur(sigma: f64, context: StepContext) -> Lowering {
    gaussian(&[sigma], sigma, None, context)
}

pub const SHARPEN: Spelling = Spelling::new(
    "sharpen=AMOUNT[,SIGMA]",
    "x + AMOUNT · (x − its blur). SIGMA is 1 unless given",
    &["sharpen=0.8,1.2"],
    |text| match *numbers(text)? {
        [amount] => Some(Op::Sharpen { amount, sigma: 1.0 }),
        [amount, sigma] => Some(Op::Sharpen { amount, sigma }),
        _ => None,
    },
);

pub fn sharpen(amount: f64, sigma: f64, context: StepContext) -> Lowering {
    gaussian(&[amount, sigma], sigma, Some(amount as f32), context)
}

fn gaussian(arguments: &[f64], sigma: f64, amount: Option<f32>, context: StepContext) -> Lowering {
    const MOST_SIGMA: f64 = 256.0;
    Lowering::new(arguments, [])
        .writing(RGBA)
        .require((0.0..=MOST_SIGMA).contains(&sigma), format_args!("sigma must be within 0..{MOST_SIGMA}, not {sigma}"))
        .on_surface(Scope::Neighbours, context, |lowering, surface| {
            let gauss = Gauss::new(surface.length(sigma));
            lowering.gathering([Gather::BlurColumns(gauss), Gather::BlurRows(gauss, amount)])
        })
}

pub const CONVOLVE: Spelling = Spelling::new(
    "convolve=ROW;ROW;…",
    "sums the neighbours by these weights, as they lie over the image. Sizes are odd, up to 9×9",
    &["convolve=0.1,0,-0.2,0.05,0;0,0.3,0.6,0,0.1;-0.1,0,0.2,0,0.05"],
    |text| rows(text.trim_end_matches(';')).map(Op::Convolve),
);

pub fn convolve(rows: &[Vec<f64>], context: StepContext) -> Lowering {
    const MOST_WEIGHTS: usize = 9;
    let size @ [width, height] = [rows.first().map_or(0, Vec::len), rows.len()];
    Lowering::new(&rows.concat(), [])
        .writing(RGBA)
        .require(rows.iter().all(|row| row.len() == width), "each row must have as many weights as the first")
        .require(
            size.iter().all(|side| side % 2 == 1 && *side <= MOST_WEIGHTS),
            format_args!("the width and height must be odd and at most {MOST_WEIGHTS}, not {width}x{height}"),
        )
        .on_surface(Scope::Neighbours, context, |lowering, _| {
            let weights = weights(&lowering.arguments, size, context.alpha);
            lowering.gathering([Gather::Convolve(weights)])
        })
}

fn weights(values: &[f64], size: [usize; 2], alpha: Alpha) -> Weights {
    let sum: f64 = values.iter().sum();
    let total: f64 = values.iter().map(|value| value.abs()).sum();
    let to_mean = match alpha {
        Alpha::Data => 1.0,
        _ if sum * 1024.0 > total => 1.0 / sum,
        _ => 0.0,
    };
    let values = values.iter().map(|&value| value as f32).collect();
    Weights { radius: size.map(|side| side as u32 / 2), values, to_mean: to_mean as f32 }
}

pub const HEIGHT_TO_NORMAL: Spelling = Spelling::new(
    "height-to-normal=STRENGTH",
    "the normals, with y up, of red as a height of STRENGTH texels",
    &["height-to-normal=3"],
    |text| number(text).map(Op::HeightToNormal),
);

pub fn height_to_normal(strength: f64, context: StepContext) -> Lowering {
    Lowering::new(&[strength], [])
        .require(strength.abs() <= 1e6, "the strength must be within -1000000..1000000")
        .on_surface(Scope::Neighbours, context, |lowering, surface| {
            let half = (surface.length(strength) / 2.0) as f32;
            let [scale, offset] = if context.biased { [0.5, 0.5] } else { [1.0, 0.0] };
            let filter = HeightToNormal { steepness: [-half, half], scale, offset };
            lowering.gathering([Gather::Window(WindowCall::of(filter))])
        })
}

parameters! {
    struct HeightToNormal {
        /// The factors of the differences across and down.
        steepness: [f32; 2],
        /// These two store a normal.
        scale: f32,
        offset: f32,
    }
}

impl WindowFilter for HeightToNormal {
    const FUNCTION: &'static str = "tki_gather_height_to_normal";
    const LABEL: &'static str = "texelkit height to normal";

    fn radius(&self) -> [u32; 2] {
        [1, 1]
    }

    #[inline(always)]
    fn run(&self, window: &Window<'_>, results: &mut [[f32; 4]]) {
        let across = window.shifted(-1, 0).iter().zip(window.shifted(1, 0));
        let down = window.shifted(0, -1).iter().zip(window.shifted(0, 1));
        let around = window.shifted(0, 0).iter().zip(across.zip(down));
        for (result, (own, ((left, right), (above, below)))) in results.iter_mut().zip(around) {
            let x = (right[0] - left[0]) * self.steepness[0];
            let y = (below[0] - above[0]) * self.steepness[1];
            // Scaled first, so that the squares cannot overflow.
            let z = 1.0 / x.abs().max(y.abs()).max(1.0);
            let [x, y] = [x * z, y * z];
            let factor = self.scale / (x * x + y * y + z * z).sqrt();
            *result = [x * factor + self.offset, y * factor + self.offset, z * factor + self.offset, own[3]];
        }
    }
}
