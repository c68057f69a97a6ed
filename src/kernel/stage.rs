//! What a stage's kernel depends on, and the parameters and the table that `shaders/engine/filter.wgsl` reads.

use super::{
    job::Side,
    parameters::{accessor, load},
};
use crate::{
    Alpha, Edge,
    image::Block,
    op::{
        Area,
        gather::{Gather, STEADY, TexelMap},
        parameters::{ParameterBlock, Parameters, Type, parameters},
        taps::{BRIGHT, Gauss, LEAST_ALPHA, MOST_RINGING, SIGNED_MAGNITUDE, SIGNED_PEAK, Scaling},
    },
    plan::{Stage, Stages},
};

/// The texels that one thread of a blur makes, and that share its taps. More would take too many registers.
pub const BLUR_LINE: u32 = 8;

parameters! {
    /// Where an [`Intermediate`] lies in the scratch buffer, without the gaps in its area.
    pub struct IntermediateLayout {
        first: [u32; 2],
        /// Where the area goes on after its gaps, and their lengths.
        resumes: [u32; 2],
        gap: [u32; 2],
        /// Where layer 0 would start. Sums with it wrap round.
        word: u32,
        row_texels: u32,
    }

    /// A stage's input, and the texels from before a whole filter. They change with every tile.
    pub struct StageInputs { input: IntermediateLayout, own: IntermediateLayout, layer_words: [u32; 2] }

    /// A [`TexelMap`]. Negative entries wrap round.
    pub struct MapParameters { by_x: [u32; 2], by_y: [u32; 2], offset: [u32; 2] }

    /// The first of a stage's parameters. Its gather's follow, and then its steps'.
    pub struct StageParameters {
        inputs: StageInputs,
        /// Of its input.
        extent: [u32; 2],
        region_start: [u32; 2],
        region_end: [u32; 2],
        /// Where the first stage reads the source, and where a texel of the result began.
        source: MapParameters,
        origin: MapParameters,
    }

    /// A [`Gauss`], with the amount to sharpen by.
    pub struct Blur { radius: i32, peak: f32, decay: f32, amount: f32 }

    pub struct Convolve { taps: u32, to_mean: f32 }
}

/// A gather without the values of its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct GatherShape {
    function: &'static str,
    label: &'static str,
    parameters: Option<&'static Type>,
}

impl GatherShape {
    fn of(gather: &Gather, is_first: bool) -> Self {
        let (function, label, parameters) = match gather {
            Gather::Move(_) if is_first => ("tki_source", "texelkit read source", None),
            Gather::Move(_) => ("tki_gather_move", "texelkit flip, crop or rotate", Some(MapParameters::TYPE)),
            #[cfg(feature = "effects")]
            Gather::Halo(_) => ("tki_input", "texelkit effect", None),
            Gather::BlurColumns(_) => ("tki_gather_blur_columns", "texelkit blur, columns", Some(Blur::TYPE)),
            Gather::BlurRows(_, None) => ("tki_gather_blur_rows", "texelkit blur, rows", Some(Blur::TYPE)),
            Gather::BlurRows(_, Some(_)) => ("tki_gather_sharpen_rows", "texelkit sharpen, rows", Some(Blur::TYPE)),
            Gather::ResizeColumns(axis) if axis.rings() => {
                ("tki_gather_ringing_columns", "texelkit resize, columns", None)
            }
            Gather::ResizeColumns(_) => ("tki_gather_resize_columns", "texelkit resize, columns", None),
            Gather::ResizeRows([axis, _]) if axis.rings() => ("tki_gather_ringing_rows", "texelkit resize, rows", None),
            Gather::ResizeRows(_) => ("tki_gather_resize_rows", "texelkit resize, rows", None),
            Gather::Convolve(_) => ("tki_gather_convolve", "texelkit convolve", Some(Convolve::TYPE)),
            Gather::Window(filter) => {
                (filter.function, filter.label, Some(filter.parameters.ty).filter(|ty| ty.bytes > 0))
            }
        };
        Self { function, label, parameters }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StageShape {
    gather: GatherShape,
    alpha: Alpha,
    edge: Edge,
    /// The step to a thread's next texel, if it slides a window over a line of them.
    slide: Option<[u32; 2]>,
    /// The rows that a thread writes from one loop over its taps.
    rows_of_one_loop: u32,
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
    pub fn new(stages: &Stages, index: usize, inlined: bool) -> Self {
        let stage = &stages.list[index];
        let is_last = index == stages.last_index();
        let is_second_half = stage.gather.is_second_half();
        let is_first_half = stages.list.get(index + 1).is_some_and(|next| next.gather.is_second_half());
        Self {
            gather: GatherShape::of(&stage.gather, index == 0),
            alpha: stage.alpha,
            edge: stage.edge,
            slide: match stage.gather {
                Gather::BlurColumns(_) => Some([0, 1]),
                Gather::BlurRows(..) => Some([1, 0]),
                _ => None,
            },
            rows_of_one_loop: if let Gather::ResizeColumns(axis) = stage.gather { axis.halfway_rows() } else { 1 },
            from_source: [0, usize::from(is_second_half)].map(|back| index == 0 || inlined && index == back + 1),
            is_second_half,
            passes_through: !is_last && !is_first_half && !matches!(stage.gather, Gather::ResizeRows(_)),
            reads_origin: is_last && stages.packs_from_source(),
        }
    }

    pub(super) fn label(&self) -> &'static str {
        self.gather.label
    }

    pub fn reads_source(&self) -> bool {
        self.from_source.contains(&true) || self.reads_origin
    }

    pub(super) fn slide(&self) -> Option<[u32; 2]> {
        self.slide
    }

    pub(super) fn rows_of_one_loop(&self) -> u32 {
        self.rows_of_one_loop
    }

    /// The structs of its parameters, in the job's order.
    pub fn parameters(&self) -> impl Iterator<Item = &'static Type> {
        [StageParameters::TYPE].into_iter().chain(self.gather.parameters)
    }

    pub(super) fn vectors(&self) -> usize {
        self.parameters().map(Type::vectors).sum()
    }

    /// The expression for the values that its steps start from.
    pub(super) fn gather(&self) -> String {
        let parameters = if self.gather.parameters.is_some() { ", tki_gather_parameters()" } else { "" };
        format!("{}(pos{parameters})", self.gather.function)
    }

    pub(super) fn text(&self) -> String {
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
        let read = |nth: usize, name: &str| match self.from_source[nth] {
            true => "tki_source(pos)".into(),
            false => format!("tki_intermediate(pos, tki_stage.inputs.{name}, tki_stage.inputs.layer_words[{nth}])"),
        };
        format!(
            "{}{}const TKI_LINE: u32 = {BLUR_LINE}u;\nconst TKI_ALONG_ROWS: u32 = {}u;\n{}\
             fn tki_fold(at: vec2i, extent: vec2u) -> vec2u {{ return tki_fold_{}(at, extent); }}\n\
             fn tki_input(pos: vec3u) -> vec4u {{ return {}; }}\n\
             fn tki_own(pos: vec3u) -> vec4u {{ return {}; }}\n",
            truths.map(|(name, truth)| format!("const TKI_{name}: bool = {truth};\n")).concat(),
            floats.map(|(name, value)| format!("const TKI_{name}: f32 = {value:e};\n")).concat(),
            self.slide.map_or(0, |[along_rows, _]| along_rows),
            self.gather.parameters.map_or(String::new(), |ty| accessor(
                "tki_gather_parameters",
                ty,
                StageParameters::TYPE.vectors()
            )),
            ["clamp", "wrap", "mirror"][self.edge as usize],
            read(0, "input"),
            read(1, "own"),
        )
    }
}

/// The statement that fills in `tki_stage`.
pub(super) fn opener() -> String {
    format!("tki_stage = {};", load(StageParameters::TYPE, 0))
}

/// The floats of an area in the scratch buffer, one layer after another.
pub struct Intermediate<'a> {
    pub area: &'a Area,
    /// In bytes.
    pub start: u64,
    pub first_layer: u32,
}

impl Intermediate<'_> {
    /// Only one that lies in the buffer is read, so one that does not may have any size.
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

    fn layout(&self) -> IntermediateLayout {
        let [[left, later_x, gap_x], [top, later_y, gap_y]] = self.area.0.each_ref().map(|span| span.layout());
        IntermediateLayout {
            first: [left, top],
            resumes: [later_x, later_y],
            gap: [gap_x, gap_y],
            word: ((self.start / 4) as u32).wrapping_sub(self.first_layer.wrapping_mul(self.layer_words())),
            row_texels: self.area.0[0].len(),
        }
    }
}

impl StageInputs {
    pub fn new(input: &Intermediate<'_>, own: &Intermediate<'_>) -> Self {
        Self { input: input.layout(), own: own.layout(), layer_words: [input.layer_words(), own.layer_words()] }
    }
}

impl From<TexelMap> for MapParameters {
    fn from(TexelMap { matrix: [[xx, xy], [yx, yy]], offset }: TexelMap) -> Self {
        let [by_x, by_y, offset] = [[xx, yx], [xy, yy], offset].map(|pair| pair.map(|entry| entry as u32));
        Self { by_x, by_y, offset }
    }
}

/// What one stage's gather is told.
pub struct GatherArguments {
    /// With zeros for the inputs.
    pub stage: StageParameters,
    pub own: Option<ParameterBlock>,
    pub table: Option<Vec<u32>>,
    /// The most rounds of loops that it takes for one texel.
    pub rounds: usize,
    /// A blur's taps, which a thread fetches once for a line of texels.
    pub shared_taps: usize,
}

impl GatherArguments {
    pub fn new(stages: &Stages, index: usize) -> Self {
        let Stage { gather, region, from, .. } = &stages.list[index];
        let source = if let Gather::Move(map) = stages.list[0].gather { map } else { TexelMap::IDENTITY };
        let stage = StageParameters {
            inputs: bytemuck::Zeroable::zeroed(),
            extent: *from,
            region_start: region.start,
            region_end: region.end,
            source: source.into(),
            origin: stages.origin().unwrap_or(TexelMap::IDENTITY).into(),
        };
        let plain = Self { stage, own: None, table: None, rounds: 0, shared_taps: 0 };
        match gather {
            Gather::Move(_) if index == 0 => plain,
            Gather::Move(map) => Self { own: Some(ParameterBlock::of(&MapParameters::from(*map))), ..plain },
            #[cfg(feature = "effects")]
            Gather::Halo(_) => plain,
            Gather::BlurColumns(gauss) => plain.blurring(gauss, 0.0),
            Gather::BlurRows(gauss, amount) => plain.blurring(gauss, amount.unwrap_or(0.0)),
            Gather::ResizeColumns(down) => plain.resizing(down, Vec::new()),
            Gather::ResizeRows([across, down]) => {
                plain.resizing(across, (0..down.to).map(|y| down.nearest(y)).collect())
            }
            Gather::Convolve(weights) => {
                let [across, down] = weights.radius.map(|radius| -(radius as i32)..=radius as i32);
                let offsets = down.flat_map(|y| across.clone().map(move |x| [x, y]));
                let used = offsets.zip(&weights.values).filter(|(_, weight)| **weight != 0.0);
                let taps: Vec<u32> =
                    used.flat_map(|([x, y], weight)| [x as u32, y as u32, weight.to_bits(), 0]).collect();
                let own = ParameterBlock::of(&Convolve { taps: taps.len() as u32 / 4, to_mean: weights.to_mean });
                Self { own: Some(own), table: Some(taps), rounds: weights.values.len(), ..plain }
            }
            Gather::Window(filter) => {
                let rounds = filter.radius.iter().map(|&radius| 2 * radius as usize + 1).product();
                Self { own: Some(filter.parameters.clone()), rounds, ..plain }
            }
        }
    }

    fn blurring(self, &Gauss { radius, peak, decay }: &Gauss, amount: f32) -> Self {
        let blur = Blur { radius: radius as i32, peak: peak as f32, decay: decay as f32, amount };
        Self { own: Some(ParameterBlock::of(&blur)), shared_taps: 2 * radius as usize + 1, ..self }
    }

    fn resizing(self, axis: &Scaling, between: Vec<u32>) -> Self {
        Self { table: Some(taps_table(axis, between)), rounds: axis.taps(axis.to / 2).len() + 2, ..self }
    }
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
