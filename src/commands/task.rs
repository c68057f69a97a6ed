//! What a kernel is to compute, whatever the route: its body, and the values and textures that it is given.

use std::sync::Arc;

use super::{texture::TextureId, workload::Workload};
#[cfg(feature = "effects")]
use crate::op::bound_effect::BoundEffect;
use crate::{
    Edit, Format, Image, MipAlpha, Result,
    format::Layout,
    kernel::{
        Body,
        access::Access,
        edit::{EditBody, Function, ScaleAlpha, StepShape, StrokeGrid},
        measure::{COVERAGE_LAYERS, Measure},
        video::TargetPlane,
    },
    op::{
        Call, StrokeStep,
        parameters::{ParameterBlock, Parameters},
    },
    plan::{Plan, Program},
};

pub struct Task {
    pub source: Layout,
    pub target: Layout,
    pub body: Body,
    pub plane: Option<TargetPlane>,
    pub arguments: Arguments,
}

/// What a kernel reads besides its texels. Other arguments need no other kernel.
#[derive(Debug, Default)]
pub struct Arguments {
    /// They follow the job.
    pub parameters: Vec<[u32; 4]>,
    /// Each vector of those that the GPU fills in, with the index of its measurement.
    pub measurements: Vec<(usize, usize)>,
    /// The start of group 3.
    pub textures: Vec<TextureArgument>,
    /// What is too long for the parameters. It is the end of group 3.
    pub table: Option<Vec<u32>>,
    pub workload: Workload,
}

#[derive(Debug)]
pub enum TextureArgument {
    /// A texture's first mip.
    Texture(TextureId, Access),
    /// An image's first surface, converted to `format`, in a texture of the integer format `bits`.
    Image { image: Arc<Image>, format: Format, bits: Format },
    /// An effect's textures, and then its samplers.
    #[cfg(feature = "effects")]
    Effect(BoundEffect),
}

impl Task {
    pub fn downsample(format: Format, alpha: MipAlpha, halves_evenly: bool) -> Self {
        Self::within(format.layout(), Body::Downsample(alpha, halves_evenly), Arguments::default())
    }

    /// Moves texels of this format's size unchanged.
    pub fn copy(format: Format) -> Self {
        Self::within(format.layout(), Body::Copy, Arguments::default())
    }

    pub fn measure(layout: Layout, measure: Measure, parameters: Option<&ParameterBlock>) -> Self {
        let mut arguments = Arguments::default();
        parameters.into_iter().for_each(|parameters| parameters.append_to(&mut arguments.parameters));
        Self::within(layout, Body::Measure(measure), arguments)
    }

    /// Scales each layer's alpha, from the first on, by its factor in the tally. The last factor serves all later layers.
    pub fn scale_alpha(format: Format, first_layer: u32, factors: u32) -> Result<Self> {
        let mut arguments = Arguments::default();
        arguments.add(&ScaleAlpha { first_layer, last_factor: factors - 1 });
        arguments.parameters.resize(1 + COVERAGE_LAYERS, [0; 4]);
        arguments.measurements = (0..factors as usize).map(|layer| (1 + layer, layer)).collect();
        let vectors = 0..arguments.parameters.len();
        let step = StepShape { function: Function::ScaleAlpha, vectors, bindings: 0..0, pictures: Vec::new() };
        let program =
            Program { written: [false, false, false, true], ..Plan::new(format, format, &Edit::default())?.program() };
        Ok(Self::within(format.layout(), Body::Edit(EditBody::new(&program, None, vec![step])), arguments))
    }

    pub(super) fn within(layout: Layout, body: Body, arguments: Arguments) -> Self {
        Self { source: layout, target: layout, body, plane: None, arguments }
    }
}

impl Arguments {
    pub(super) fn add(&mut self, parameters: &impl Parameters) {
        ParameterBlock::of(parameters).append_to(&mut self.parameters);
    }

    pub(super) fn add_call(&mut self, call: &Call) -> Function {
        call.parameters.append_to(&mut self.parameters);
        Function::Named(call.function, call.parameters.ty)
    }

    /// Gives the word at which they start, which is the first of a vector.
    pub(super) fn add_to_table(&mut self, words: &[u32]) -> u32 {
        let table = self.table.get_or_insert_default();
        let start = table.len().next_multiple_of(4);
        table.resize(start, 0);
        table.extend(words);
        start as u32
    }

    pub(super) fn add_stroke(&mut self, step: &StrokeStep) {
        let grid = &step.grid;
        let first_cell @ [left, top] = grid.bounds.start;
        let dabs = self.add_to_table(bytemuck::cast_slice(&grid.dabs)) / 4;
        let list_starts = self.add_to_table(&grid.starts);
        let lists = self.add_to_table(&grid.lists);
        let touched: Vec<u32> = grid.touched().map(|[x, y]| (x - left) | (y - top) << 16).collect();
        let touched_cells = self.add_to_table(&touched);
        self.add(&StrokeGrid {
            first_cell,
            cells: grid.bounds.size(),
            floors: step.floors,
            stamp_size: step.stamp_size(),
            shift: grid.shift,
            dabs,
            list_starts,
            lists,
            touched_cells,
        });
        self.workload.strokes.push(grid.clone());
    }
}
