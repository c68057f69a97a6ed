//! From a program's instructions to a task.

use super::{
    builder::Builder,
    route,
    task::{Arguments, Task, TextureArgument},
    texture::{TextureRef, integer_format},
    workload::Workload,
};
use crate::{
    Error, Format, Result, TextureValue,
    kernel::{
        Body,
        access::{Access, View},
        edit::{EditBody, Function, LutPart, LutParts, Picture, Spline, StepShape},
        job::MOST_VECTORS,
        stage::{BLUR_LINE, GatherArguments, StageShape},
    },
    op::{
        Call, Instruction, family::colour::Stretch, lut::Table, parameters::Parameters, texture_value::TextureSource,
    },
    plan::{Plan, Program, Stages},
};

/// The most instructions in a kernel, so that a driver's compiler is not handed a shader without bound.
const MOST_STEPS: usize = 256;

impl Builder<'_> {
    /// For the program of a plan that gathers nothing. Where it can, it looks 8-bit codes up in a table.
    pub(super) fn texel_task(&self, plan: &Plan<'_>, program: &Program) -> Result<Task> {
        if let Some(table) = self.table_cache.whole(plan, program) {
            let arguments = Arguments { parameters: table.as_chunks().0.to_vec(), ..Arguments::default() };
            return Ok(Task::within(program.conversion.source, Body::Table(program.written), arguments));
        }
        if let Some((replaced, table)) = self.table_cache.first_steps(plan) {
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
                arguments.textures.push(TextureArgument::Effect(effect.clone()));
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
            let bits = integer_format(format).unwrap_or(Format::R32G32B32A32_UINT);
            arguments.textures.push(TextureArgument::Image { image: image.clone(), format, bits });
            return Ok(Picture { access: Access::Sampled(View::D2, bits), layout: format.layout() });
        }
        let texture = self.picture_texture(value).ok_or_else(foreign_picture)?;
        let access = route::binding(texture, value.format(), "blended or used as a stamp").map_err(of_picture)?;
        arguments.textures.push(TextureArgument::Texture(texture.id, access));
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

fn lut_part(table: Option<Table>) -> LutPart {
    let Some(Table { size, first, domain: [low, high] }) = table else { return bytemuck::Zeroable::zeroed() };
    let entries_to_a_unit = [0, 1, 2].map(|channel| (size - 1) as f32 / (high[channel] - low[channel]));
    LutPart { domain_start: low, size, entries_to_a_unit, first_entry: first }
}
