//! What a kernel is to compute, whatever the route: its body, and the values and textures that it is given.

use std::sync::Arc;

use super::{
    builder::Builder,
    route,
    texture::{TextureId, TextureRef},
    workload::Workload,
};
#[cfg(feature = "effects")]
use crate::op::bound_effect::BoundEffect;
use crate::{
    Edit, Error, Format, Image, MipAlpha, Result, TextureValue,
    format::Layout,
    kernel::{
        Body,
        access::{Access, View},
        edit::{EditBody, Function, LutPart, LutParts, Picture, ScaleAlpha, Spline, StepShape, StrokeGrid},
        job::MOST_VECTORS,
        measure::{COVERAGE_LAYERS, Measure},
        stage::{BLUR_LINE, GatherArguments, StageShape},
        video::TargetPlane,
    },
    op::{
        Call, Instruction, StrokeStep,
        family::colour::Stretch,
        lut::Table,
        parameters::{ParameterBlock, Parameters},
        texture_value::TextureSource,
    },
    plan::{Plan, Program, Stages},
};

/// The most instructions in a kernel, so that a driver's compiler is not handed a shader without bound.
const MOST_STEPS: usize = 256;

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
    pub resources: Vec<Resource>,
    /// What is too long for the parameters. It is the end of group 3.
    pub table: Option<Vec<u32>>,
    pub workload: Workload,
}

#[derive(Debug)]
pub enum Resource {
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

    fn within(layout: Layout, body: Body, arguments: Arguments) -> Self {
        Self { source: layout, target: layout, body, plane: None, arguments }
    }
}

impl Builder<'_> {
    /// For the program of a plan that gathers nothing. Where it can, it looks 8-bit codes up in a table.
    pub(super) fn texel_task(&self, plan: &Plan<'_>, program: &Program) -> Result<Task> {
        if let Some(table) = self.tables.whole(plan, program) {
            let arguments = Arguments { parameters: table.as_chunks().0.to_vec(), ..Arguments::default() };
            return Ok(Task::within(program.conversion.source, Body::Table(program.written), arguments));
        }
        if let Some((replaced, table)) = self.tables.first_steps(plan) {
            let rest = Program { instructions: program.instructions[replaced..].to_vec(), ..*program };
            let mut task = self.program_task(&rest)?;
            let parameters = &mut task.arguments.parameters;
            if let Body::Edit(body) = &mut task.body
                && parameters.len() + table.len() / 4 < MOST_VECTORS
            {
                body.starts_with_table = true;
                // A job has at least one vector.
                parameters.resize(parameters.len().max(1), [0; 4]);
                parameters.extend(table.as_chunks::<4>().0);
                return Ok(task);
            }
        }
        self.program_task(program)
    }

    pub(super) fn program_task(&self, program: &Program) -> Result<Task> {
        self.with_steps(program, None, Arguments::default())
    }

    pub(super) fn stage_task(&self, stages: &Stages, index: usize, shape: StageShape) -> Result<Task> {
        let GatherArguments { stage, own, table, rounds, shared_taps } = GatherArguments::new(stages, index);
        let workload = Workload { rounds, other_steps: shared_taps / BLUR_LINE as usize, strokes: Vec::new() };
        let mut arguments = Arguments { table, workload, ..Arguments::default() };
        arguments.add(&stage);
        own.iter().for_each(|own| own.append_to(&mut arguments.parameters));
        self.with_steps(&stages.program(index), Some(shape), arguments)
    }

    fn with_steps(&self, program: &Program, stage: Option<StageShape>, mut arguments: Arguments) -> Result<Task> {
        let mut steps: Vec<StepShape> = Vec::with_capacity(program.instructions.len());
        for instruction in &program.instructions {
            let first_binding = steps.last().map_or(0, |step| step.bindings.end);
            steps.push(self.step(instruction, first_binding, &mut arguments)?);
        }
        if arguments.parameters.len() > MOST_VECTORS || steps.len() > MOST_STEPS {
            return Err(Error::Op(format!(
                "the chain is too long for one dispatch ({MOST_STEPS} steps, {MOST_VECTORS} vectors of numbers); \
                 split it into several edits"
            )));
        }
        let most_pictures = self.device.most_sampled_textures - 1;
        if steps.iter().map(|step| step.pictures.len()).sum::<usize>() > most_pictures {
            return Err(Error::Op(format!(
                "this device lets one dispatch read {most_pictures} pictures and tables; split the chain"
            )));
        }
        arguments.workload.other_steps += steps.len();
        let body = Body::Edit(EditBody::new(program, stage, steps));
        Ok(Task { source: program.conversion.source, target: program.conversion.target, body, plane: None, arguments })
    }

    /// Adds what an instruction reads to the arguments.
    fn step(&self, instruction: &Instruction, first_binding: usize, arguments: &mut Arguments) -> Result<StepShape> {
        let first_vector = arguments.parameters.len();
        let mut textures: Vec<TextureValue> = Vec::new();
        let function = match instruction {
            Instruction::Call(call) => arguments.add_call(call),
            Instruction::Swizzle(pattern) => Function::Swizzle(*pattern),
            Instruction::Stretch(measurement) => {
                arguments.measurements.push((first_vector, *measurement));
                arguments.add_call(&Call::of(Stretch { keys: [0; 2] }))
            }
            Instruction::Curves(pieces) => {
                let first = arguments.add_to_table(bytemuck::cast_slice(pieces)) / 4;
                arguments.add(&Spline { first, pieces: pieces.len() as u32 });
                arguments.workload.rounds += 3 * (pieces.len().ilog2() as usize + 2);
                Function::Named("tki_splines", Spline::TYPE)
            }
            Instruction::Lut(lut) => {
                arguments.add(&LutParts { curves: lut_part(lut.curves), cube: lut_part(lut.cube) });
                textures.push(lut.texture());
                Function::Lut
            }
            Instruction::Blend(step) => {
                arguments.add(&step.sampling);
                arguments.workload.rounds += step.sampling.samples.pow(2) as usize + 1;
                textures.extend([&step.blend.picture].into_iter().chain(&step.blend.mask).cloned());
                Function::Blend(step.compositing)
            }
            Instruction::Stroke(step) => {
                arguments.add_stroke(step);
                textures.extend(step.stamp.clone());
                Function::Stroke(step.compositing)
            }
            #[cfg(feature = "effects")]
            Instruction::Effect(effect) => {
                arguments.parameters.extend(&effect.parameters);
                arguments.resources.push(Resource::Effect(effect.clone()));
                Function::Effect(effect.code.clone())
            }
        };
        let pictures: Vec<Picture> =
            textures.iter().map(|value| self.picture(value, arguments)).collect::<Result<_>>()?;
        let bindings = match &function {
            #[cfg(feature = "effects")]
            Function::Effect(code) => code.bindings.len(),
            _ => pictures.len(),
        };
        let vectors = first_vector..arguments.parameters.len();
        Ok(StepShape { function, vectors, bindings: first_binding..first_binding + bindings, pictures })
    }

    pub(super) fn picture_texture(&self, value: &TextureValue) -> Option<&TextureRef> {
        self.pictures.iter().find(|(known, _)| known == value).map(|(_, texture)| texture)
    }

    /// For an instruction that unpacks the texels itself.
    fn picture(&self, value: &TextureValue, arguments: &mut Arguments) -> Result<Picture> {
        if let TextureSource::Image(image) = &value.0 {
            // WebGPU has no texels of three words.
            let format = if image.format().bytes() == 12 { Format::R32G32B32A32_FLOAT } else { image.format() };
            let bits = match format.bytes() {
                1 => Format::R8_UINT,
                2 => Format::R16_UINT,
                4 => Format::R32_UINT,
                8 => Format::R32G32_UINT,
                _ => Format::R32G32B32A32_UINT,
            };
            arguments.resources.push(Resource::Image { image: image.clone(), format, bits });
            return Ok(Picture { access: Access::Sampled(View::D2, bits), layout: format.layout() });
        }
        let texture = self.picture_texture(value).ok_or_else(foreign_picture)?;
        let access = route::binding(texture, value.format(), "blended or used as a stamp").map_err(of_picture)?;
        arguments.resources.push(Resource::Texture(texture.id, access));
        Ok(Picture { access, layout: value.format().layout() })
    }
}

pub fn foreign_picture() -> Error {
    Error::Usage("an operation's texture belongs to another device".into())
}

/// Says that what a device cannot do concerns an operation's picture.
pub fn of_picture(error: Error) -> Error {
    match error {
        Error::Unsupported(why) => Error::Unsupported(format!("an operation's picture or table: {why}")),
        other => other,
    }
}

impl Arguments {
    fn add(&mut self, parameters: &impl Parameters) {
        ParameterBlock::of(parameters).append_to(&mut self.parameters);
    }

    fn add_call(&mut self, call: &Call) -> Function {
        call.parameters.append_to(&mut self.parameters);
        Function::Named(call.function, call.parameters.ty)
    }

    /// Gives the word at which they start, which is the first of a vector.
    fn add_to_table(&mut self, words: &[u32]) -> u32 {
        let table = self.table.get_or_insert_default();
        let start = table.len().next_multiple_of(4);
        table.resize(start, 0);
        table.extend(words);
        start as u32
    }

    fn add_stroke(&mut self, step: &StrokeStep) {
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

fn lut_part(table: Option<Table>) -> LutPart {
    let Some(Table { size, first, domain: [low, high] }) = table else { return bytemuck::Zeroable::zeroed() };
    let entries_to_a_unit = [0, 1, 2].map(|channel| (size - 1) as f32 / (high[channel] - low[channel]));
    LutPart { domain_start: low, size, entries_to_a_unit, first_entry: first }
}
