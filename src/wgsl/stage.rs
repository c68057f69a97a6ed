//! What a stage's kernel depends on, and the numbers and table that `shaders/engine/filter.wgsl` reads.

use super::{job::Side, source::engine_source};
use crate::{
    Alpha, Edge,
    image::Block,
    op::{
        Area, Lanes, Plan,
        gather::{Gather, Map, STEADY, Stage},
        taps::{BRIGHT, LEAST_ALPHA, MOST_RINGING, SIGNED_MAGNITUDE, SIGNED_PEAK, Scaling},
    },
};

/// Where each part of a stage's numbers starts. The two planes, of two numbers each, change with every tile, and so do
/// the sizes of their layers, which follow the extent.
const REGION: usize = 4;
const EXTENT: usize = 5;
const SOURCE_MAP: usize = 6;
const ORIGIN_MAP: usize = 8;
const GATHER: usize = 10;
pub(super) const STAGE_NUMBERS: usize = 12;

/// A gather without its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Source,
    Move,
    #[cfg(feature = "effects")]
    Around,
    BlurDown,
    Blur,
    Sharpen,
    ScaleDown,
    ScaleAcross,
    RingingDown,
    RingingAcross,
    Convolve,
    Slope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StageShape {
    gather: Kind,
    alpha: Alpha,
    edge: Edge,
    /// Whether its input, and the texels from before a whole filter, come straight from the source.
    from_source: [bool; 2],
    is_second_half: bool,
    /// Whether texels outside the region must pass through it.
    pub passes_through: bool,
    /// Whether it keeps bits of the texels that its own began as.
    pub reads_origin: bool,
}

impl StageShape {
    /// With `inlined`, the first stage has no kernel and those after it read the source themselves.
    pub fn new(plan: &Plan<'_>, index: usize, inlined: bool) -> Self {
        let stage = &plan.stages[index];
        let is_last = index + 1 == plan.stages.len();
        let gather = match stage.gather {
            Gather::Move(_) if index == 0 => Kind::Source,
            Gather::Move(_) => Kind::Move,
            #[cfg(feature = "effects")]
            Gather::Around(_) => Kind::Around,
            Gather::BlurDown(_) => Kind::BlurDown,
            Gather::BlurAcross(_, None) => Kind::Blur,
            Gather::BlurAcross(_, Some(_)) => Kind::Sharpen,
            Gather::ScaleDown(down) if down.rings() => Kind::RingingDown,
            Gather::ScaleAcross([across, _]) if across.rings() => Kind::RingingAcross,
            Gather::ScaleDown(_) => Kind::ScaleDown,
            Gather::ScaleAcross(_) => Kind::ScaleAcross,
            Gather::Convolve(_) => Kind::Convolve,
            Gather::Slope(_) => Kind::Slope,
        };
        let (is_second_half, is_first_half) =
            (stage.is_second_half(), plan.stages.get(index + 1).is_some_and(Stage::is_second_half));
        Self {
            gather,
            alpha: stage.alpha,
            edge: plan.edit.edge,
            from_source: [0, usize::from(is_second_half)].map(|back| index == 0 || inlined && index == back + 1),
            is_second_half,
            passes_through: !is_last && !is_first_half && !matches!(stage.gather, Gather::ScaleAcross(_)),
            reads_origin: is_last && plan.packs_from_source(),
        }
    }

    pub(super) fn label(&self) -> &'static str {
        match self.gather {
            Kind::Source => "texelkit read source",
            Kind::Move => "texelkit flip, crop or rotate",
            #[cfg(feature = "effects")]
            Kind::Around => "texelkit effect",
            Kind::BlurDown => "texelkit blur, columns",
            Kind::Blur => "texelkit blur, rows",
            Kind::Sharpen => "texelkit sharpen, rows",
            Kind::ScaleDown | Kind::RingingDown => "texelkit resize, columns",
            Kind::ScaleAcross | Kind::RingingAcross => "texelkit resize, rows",
            Kind::Convolve => "texelkit convolve",
            Kind::Slope => "texelkit height to normal",
        }
    }

    pub fn reads_source(&self) -> bool {
        self.from_source.contains(&true) || self.reads_origin
    }

    /// The step to a thread's next texel, if it slides a window over a line of them.
    pub(super) fn slide(&self) -> Option<[u32; 2]> {
        match self.gather {
            Kind::BlurDown => Some([0, 1]),
            Kind::Blur | Kind::Sharpen => Some([1, 0]),
            _ => None,
        }
    }

    /// The rows that a thread writes from one loop over its taps.
    pub(super) fn rows_of_one_loop(&self) -> u32 {
        if self.gather == Kind::RingingDown { 3 } else { 1 }
    }

    /// Whether one texel may take thousands of rounds.
    pub(super) fn loops_long(&self) -> bool {
        #[cfg(feature = "effects")]
        if self.gather == Kind::Around {
            return true;
        }
        matches!(self.gather, Kind::ScaleDown | Kind::ScaleAcross | Kind::RingingDown | Kind::RingingAcross)
    }

    pub(super) fn gather(&self) -> String {
        let name = match self.gather {
            Kind::Source => "source",
            Kind::Move => "move",
            #[cfg(feature = "effects")]
            Kind::Around => "same",
            Kind::BlurDown => "next",
            Kind::Blur => "blur",
            Kind::Sharpen => "sharpen",
            Kind::ScaleDown => "scale_down",
            Kind::ScaleAcross => "scale_across",
            Kind::RingingDown => "ringing_down",
            Kind::RingingAcross => "ringing_across",
            Kind::Convolve => "convolve",
            Kind::Slope => "slope",
        };
        format!("tki_gather_{name}(pos)")
    }

    pub(super) fn text(&self) -> String {
        let places = [
            ("REGION", REGION),
            ("EXTENT", EXTENT),
            ("SOURCE_MAP", SOURCE_MAP),
            ("ORIGIN_MAP", ORIGIN_MAP),
            ("GATHER", GATHER),
        ];
        let is_straight = self.alpha == Alpha::Straight;
        let truths = [
            ("STRAIGHT", is_straight),
            ("WEIGHS", is_straight && !self.is_second_half),
            ("ALPHA_IS_DATA", self.alpha == Alpha::Data),
        ];
        let floats = [
            ("STEADY", STEADY),
            ("LEAST_ALPHA", LEAST_ALPHA),
            ("BRIGHT", BRIGHT),
            ("MOST_RINGING", MOST_RINGING),
            ("SIGNED_MAGNITUDE", SIGNED_MAGNITUDE),
            ("SIGNED_PEAK", SIGNED_PEAK),
        ];
        let [input, own] = [0, 1].map(|plane| match self.from_source[plane] {
            true => "tki_source(pos)".into(),
            false => format!(
                "tki_plane(pos, tki_job.numbers[{}], tki_job.numbers[{}], tki_job.numbers[TKI_EXTENT][{}])",
                2 * plane,
                2 * plane + 1,
                2 + plane
            ),
        });
        let main = self.slide().map_or(String::new(), |[along_rows, _]| {
            let slide = engine_source!("slide.wgsl").replace('\r', "");
            format!("const TKI_ALONG_ROWS: u32 = {along_rows}u;\n\n{slide}")
        });
        format!(
            "{}{}{}\n\
             fn tki_fold(at: vec2i, extent: vec2u) -> vec2u {{ return tki_fold_{}(at, extent); }}\n\n\
             fn tki_input(pos: vec3u) -> vec4u {{ return {input}; }}\n\n\
             fn tki_own(pos: vec3u) -> vec4u {{ return {own}; }}\n\n{main}\n\n",
            places.map(|(name, at)| format!("const TKI_{name}: u32 = {at}u;\n")).concat(),
            truths.map(|(name, truth)| format!("const TKI_{name}: bool = {truth};\n")).concat(),
            floats.map(|(name, value)| format!("const TKI_{name}: f32 = {value:e};\n")).concat(),
            ["clamp", "wrap", "mirror"][self.edge as usize],
        )
    }
}

/// The floats of an area in the scratch buffer, one layer after another.
pub(crate) struct Plane<'a> {
    pub area: &'a Area,
    /// In bytes.
    pub start: u64,
    pub first_layer: u32,
}

impl Plane<'_> {
    /// Only a plane that lies in the buffer is read, so one that does not may have any size.
    fn layer_words(&self) -> u32 {
        (self.area.texels() as u32).wrapping_mul(4)
    }

    /// For a dispatch that writes this block of it.
    pub fn side(&self, block: Block, extent: [u32; 3]) -> Side {
        let [x, y] = [0, 1].map(|axis| self.area.0[axis].index(block.origin[axis]) as u32);
        let row_pitch = self.area.0[0].len() * 16;
        let start = self.start as u32 + y * row_pitch + x * 16;
        Side { origin: block.origin, start, extent, row_pitch, slice_pitch: self.layer_words() * 4, ..Side::default() }
    }
}

/// Tells a stage where its input lies, and the texels from before a whole filter.
pub(crate) fn place_planes(numbers: &mut [u32], planes: [Plane<'_>; 2]) {
    for (index, plane) in planes.iter().enumerate() {
        let [[left, later_x, gap_x], [top, later_y, gap_y]] = plane.area.0.each_ref().map(|span| span.layout());
        // Where layer 0 would start. The kernel's sum wraps round in the same way.
        let word = ((plane.start / 4) as u32).wrapping_sub(plane.first_layer.wrapping_mul(plane.layer_words()));
        let own = [left, top, later_x, later_y, gap_x, gap_y, word, plane.area.0[0].len()];
        numbers[8 * index..][..8].copy_from_slice(&own);
        numbers[4 * EXTENT + 2 + index] = plane.layer_words();
    }
}

fn map_numbers(Map { matrix: [[xx, xy], [yx, yy]], offset: [x, y] }: Map) -> [Lanes; 2] {
    [[xx, xy, yx, yy], [x, y, 0, 0]].map(|row| row.map(|number| number as u32))
}

/// The most rounds of loops that its gather takes for one texel.
pub(crate) fn rounds(stage: &Stage) -> usize {
    match &stage.gather {
        Gather::ScaleDown(axis) | Gather::ScaleAcross([axis, _]) => axis.taps(axis.to / 2).len() + 2,
        Gather::Convolve(weights) => weights.values.len(),
        _ => 0,
    }
}

/// A stage's numbers without its planes, and the words of its table.
pub(crate) fn numbers(plan: &Plan<'_>, index: usize) -> (Vec<Lanes>, Option<Vec<u32>>) {
    let Stage { gather, region, from: [width, height], .. } = &plan.stages[index];
    let mut numbers = vec![[0; 4]; STAGE_NUMBERS];
    numbers[REGION] = [region.start[0], region.start[1], region.end[0], region.end[1]];
    numbers[EXTENT] = [*width, *height, 0, 0];
    let mut place = |at: usize, map: Map| numbers[at..at + 2].copy_from_slice(&map_numbers(map));
    place(ORIGIN_MAP, plan.origin().unwrap_or(Map::IDENTITY));
    if let Gather::Move(map) = plan.stages[0].gather {
        place(SOURCE_MAP, map);
    }
    let bits = |value: f64| (value as f32).to_bits();
    let (own, table) = match gather {
        Gather::Move(map) => {
            place(GATHER, *map);
            return (numbers, None);
        }
        #[cfg(feature = "effects")]
        Gather::Around(_) => ([0; 4], None),
        Gather::BlurDown(gauss) => ([gauss.reach, bits(gauss.peak), bits(gauss.decay), 0], None),
        Gather::BlurAcross(gauss, amount) => {
            ([gauss.reach, bits(gauss.peak), bits(gauss.decay), amount.unwrap_or(0.0).to_bits()], None)
        }
        Gather::ScaleDown(down) => ([0; 4], Some(taps_table(down, Vec::new()))),
        Gather::ScaleAcross([across, down]) => {
            ([0; 4], Some(taps_table(across, (0..down.to).map(|y| down.nearest(y)).collect())))
        }
        Gather::Convolve(weights) => {
            let [across, down] = weights.reach.map(|reach| -(reach as i32)..=reach as i32);
            let offsets = down.flat_map(|y| across.clone().map(move |x| [x, y]));
            let used = offsets.zip(&weights.values).filter(|(_, weight)| **weight != 0.0);
            let taps: Vec<u32> = used.flat_map(|([x, y], weight)| [x as u32, y as u32, weight.to_bits(), 0]).collect();
            ([taps.len() as u32 / 4, weights.to_mean.to_bits(), 0, 0], Some(taps))
        }
        Gather::Slope(factors) => (factors.map(f32::to_bits), None),
    };
    numbers[GATHER] = own;
    (numbers, table)
}

/// An entry for each result, then `between`, then the taps.
fn taps_table(scaling: &Scaling, between: Vec<u32>) -> Vec<u32> {
    let mut words = [vec![0; scaling.to as usize * 4], between].concat();
    for target in 0..scaling.to {
        let start = words.len() as u32;
        let triangle = scaling.rings().then(|| scaling.triangle_weights(target));
        for (source, weight) in scaling.taps(target) {
            words.extend([source, (weight as f32).to_bits()]);
            words.extend(triangle.as_ref().map(|weight| (weight(source) as f32).to_bits()));
        }
        let entry = [start, words.len() as u32, scaling.nearest(target), 0];
        words[target as usize * 4..][..4].copy_from_slice(&entry);
    }
    words
}
