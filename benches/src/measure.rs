//! The data, and how contenders are timed.

use std::time::Instant;

use anyhow::Result;
use texelkit::{Edit, Format, Image, Shape, cpu::Cpu, io};

pub const SIDE: u32 = 2048;
pub const FLOATS: Format = Format::R32G32B32A32_FLOAT;

pub type Contender<'a> = Box<dyn FnMut() + 'a>;

/// The sample scene, repeated, with a little grain.
pub fn photo(format: Format, side: u32) -> Result<Image> {
    let scene =
        io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/images/scene.exr"), &Default::default())?.image;
    let colors: Vec<[f32; 4]> =
        bytemuck::pod_collect_to_vec(Cpu::new().convert(&scene, FLOATS, &Edit::default())?.data());
    let Shape { width, height, .. } = scene.shape();
    draw(format, side, |x, y, random| {
        let [r, g, b, a] = colors[(y % height * width + x % width) as usize];
        let grain = 0.98 + 0.04 * random.f32();
        [r * grain, g * grain, b * grain, a]
    })
}

/// Every channel uniform in 0..1.
pub fn noise(format: Format, side: u32) -> Result<Image> {
    draw(format, side, |_, _, random| [0; 4].map(|_| random.f32()))
}

fn draw(format: Format, side: u32, color: impl Fn(u32, u32, &mut fastrand::Rng) -> [f32; 4]) -> Result<Image> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut image = Image::zeroed(format, Shape::d2(side, side))?;
    for (row, y) in image.data_mut().chunks_exact_mut(side as usize * format.bytes()).zip(0..) {
        let colors: Vec<[f32; 4]> = (0..side).map(|x| color(x, y, &mut random)).collect();
        Cpu::new().pack(&colors, format, row, Default::default())?;
    }
    Ok(image)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// The outcome of running contenders in turn. The first is texelkit.
pub struct Race {
    /// Each contender's median seconds.
    pub seconds: Vec<f64>,
    /// The fastest of the others.
    pub best: usize,
    /// The median, over the rounds, of its time over texelkit's.
    pub ratio: f64,
    /// The same for each contender.
    pub ratios: Vec<f64>,
}

impl Race {
    /// Two runs of each warm up, and are not counted.
    pub fn run(rounds: usize, mut contenders: Vec<Contender<'_>>) -> Self {
        let time = |contender: &mut Contender<'_>| {
            let start = Instant::now();
            contender();
            start.elapsed().as_secs_f64()
        };
        // One that is far behind the other peers after two tries cannot be the best, and only takes time.
        let warm: Vec<f64> = contenders.iter_mut().map(|contender| time(contender).min(time(contender))).collect();
        let hopeless = |index: usize| index > 0 && warm[1..].iter().any(|other| warm[index] > 3.0 * other);
        let mut round = || {
            contenders
                .iter_mut()
                .zip(0..)
                .map(|(one, index)| if hopeless(index) { warm[index] } else { time(one) })
                .collect()
        };
        let times: Vec<Vec<f64>> = (0..rounds).map(|_| round()).collect();
        let seconds: Vec<f64> =
            (0..contenders.len()).map(|index| median(times.iter().map(|round| round[index]).collect())).collect();
        let ratios: Vec<f64> = (0..seconds.len())
            .map(|other| median(times.iter().map(|round| round[other] / round[0]).collect()))
            .collect();
        let best = (1..seconds.len()).min_by(|&a, &b| seconds[a].total_cmp(&seconds[b])).unwrap_or(0);
        Self { ratio: ratios[best], ratios, seconds, best }
    }

    /// Millions of texels a second, at [`SIDE`]².
    pub fn speed(&self, contender: usize) -> f64 {
        f64::from(SIDE * SIDE) / self.seconds[contender] / 1e6
    }
}
