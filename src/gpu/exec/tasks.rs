//! From a plan's instructions to a task, with its numbers, its table and its textures.

use std::sync::Arc;

use super::{
    super::{
        compat::uav_barrier::StorageUse,
        kernel::{
            task::{Extras, Task},
            workload::Workload,
        },
        runtime::{context::buffer_binding, engine::Engine},
        wgpu,
    },
    parameters::{Entry, Parameters, Resource},
};
use crate::{
    Error, Result, TextureValue,
    op::{Instruction, Lanes, Payload, Plan, cells::Cells, gather::Gather},
    wgsl::{
        chain::{Chain, Link},
        job::MOST_NUMBERS,
        kernel::Work,
        stage::{self, StageShape},
    },
};

/// The most primitives in a chain, so that a driver's compiler is not handed a shader without bound.
const MOST_PRIMITIVES: usize = 256;

/// The fewest texels that share a blur's taps.
const SHORTEST_LINE: usize = 8;

#[derive(Clone, Copy)]
pub struct Tasks<'a> {
    pub engine: &'a Engine,
    pub parameters: &'a Parameters,
}

/// What the instructions so far need.
#[derive(Default)]
struct Needs {
    numbers: Vec<Lanes>,
    table: Option<Vec<u32>>,
    entries: Vec<Entry>,
    measurements: Vec<(usize, usize)>,
    /// Of loops for one texel, without the strokes'.
    rounds: usize,
    /// A blur's taps, which a thread fetches once for a line of texels.
    shared_taps: usize,
    strokes: Vec<Arc<Cells>>,
}

impl Tasks<'_> {
    /// For a plan that gathers nothing.
    pub fn whole(self, plan: &Plan<'_>) -> Result<Task> {
        if let Some(table) = self.engine.table_cache.whole(plan) {
            return Ok(Task::baked(plan, &*table));
        }
        let has_room = plan.program.iter().map(|step| step.numbers.len() + 1).sum::<usize>() + 256 / 4 < MOST_NUMBERS;
        let Some((steps, table)) = self.engine.table_cache.first_steps(plan).filter(|_| has_room) else {
            return self.chain(plan, None, Needs::default());
        };
        let mut task =
            self.chain(&plan.stretch(plan.up_to(steps)?.program.len()..plan.program.len()), None, Needs::default())?;
        if let Work::Chain(chain) = &mut task.work {
            chain.is_folded = true;
        }
        // A job has at least one number.
        task.numbers.resize(task.numbers.len().max(4), 0);
        task.numbers.extend(*table);
        Ok(task)
    }

    pub fn stage(self, plan: &Plan<'_>, index: usize, shape: StageShape) -> Result<Task> {
        let stretch = plan.stretch(plan.stages[index].program.clone());
        let (numbers, table) = stage::numbers(plan, index);
        let stretch = if index + 1 < plan.stages.len() { stretch.into_lanes() } else { stretch };
        let shared_taps = match &plan.stages[index].gather {
            Gather::BlurDown(gauss) | Gather::BlurAcross(gauss, _) => 2 * gauss.reach as usize + 1,
            _ => 0,
        };
        let rounds = stage::rounds(&plan.stages[index]);
        self.chain(&stretch, Some(shape), Needs { numbers, table, rounds, shared_taps, ..Needs::default() })
    }

    fn chain(self, plan: &Plan<'_>, stage: Option<StageShape>, mut needs: Needs) -> Result<Task> {
        let context = &self.engine.context;
        let links =
            plan.program.iter().map(|instruction| self.link(instruction, &mut needs)).collect::<Result<Vec<Link>>>()?;
        let Needs { numbers, table, mut entries, measurements, rounds, shared_taps, strokes } = needs;
        if numbers.len() > MOST_NUMBERS || links.len() > MOST_PRIMITIVES {
            return Err(Error::Op(format!(
                "the chain is too long for one dispatch ({MOST_PRIMITIVES} steps, {MOST_NUMBERS} vectors of numbers); \
                 split it into several edits"
            )));
        }
        let most_textures = context.device.limits().max_sampled_textures_per_shader_stage as usize - 1;
        if links.iter().map(|link| link.pictures.len()).sum::<usize>() > most_textures {
            return Err(Error::Op(format!(
                "this device lets one dispatch read {most_textures} pictures and tables; split the chain"
            )));
        }
        let storage = entries.iter().filter_map(storage_use).collect();
        let mut extras = Extras { measurements, storage, ..Extras::default() };
        if let Some(words) = table {
            let (buffer, lease) = self.engine.pool.upload(context, &words)?;
            entries
                .push((buffer_binding(wgpu::BufferBindingType::Storage { read_only: true }), Resource::Table(buffer)));
            extras.lease = Some(lease);
        }
        if !entries.is_empty() {
            const LABEL: &str = "texelkit parameters";
            extras.group = Some(context.catching(|| {
                let layout = context.layout(LABEL, wgpu::ShaderStages::COMPUTE, entries.iter().map(|(ty, _)| *ty));
                let group = context.bind(LABEL, &layout, entries.iter().map(|(_, resource)| resource.binding()));
                Ok((layout, group))
            })?);
        }
        let steps_per_texel = (links.len() + rounds + shared_taps / SHORTEST_LINE) as u64;
        let dabs: usize = strokes.iter().map(|cells| most_dabs_in_a_cell(cells)).sum();
        let work = Work::Chain(Chain::new(plan, links, stage));
        Ok(Task {
            source: plan.source,
            target: plan.target,
            work,
            plane: None,
            numbers: numbers.into_flattened(),
            extras,
            rounds: rounds + dabs,
            workload: Workload { steps_per_texel, strokes },
        })
    }

    fn link(self, Instruction { primitive, numbers, payload }: &Instruction, needs: &mut Needs) -> Result<Link> {
        let first = needs.numbers.len();
        let first_binding = needs.entries.len();
        needs.numbers.extend(numbers);
        let mut textures: Vec<TextureValue> = Vec::new();
        match payload {
            Payload::None => {}
            Payload::Measurement(index) => needs.measurements.push((first, *index)),
            Payload::Spline(pieces) => {
                needs.add_table(bytemuck::cast_slice(pieces).to_vec());
                needs.rounds += 3 * (pieces.len().ilog2() as usize + 2);
            }
            Payload::Lut(lut) => textures.push(lut.texture()),
            Payload::Blend(blend) => {
                let [.., samples] = numbers[1];
                needs.rounds += (samples * samples) as usize + 1;
                textures.extend([&blend.picture].into_iter().chain(&blend.mask).cloned());
            }
            Payload::Cells(cells, stamp) => {
                needs.add_table(cells_table(cells));
                needs.strokes.push(cells.clone());
                textures.extend(stamp.clone());
            }
            #[cfg(feature = "effects")]
            Payload::Textures(values) => {
                if let crate::op::Primitive::Effect(code) = primitive {
                    needs.entries.extend(self.parameters.of_effect(&self.engine.context, code, values)?);
                }
            }
        }
        let mut pictures = Vec::new();
        for texture in &textures {
            let (picture, entry) = self.parameters.picture(self.engine, texture).map_err(|error| match error {
                Error::Unsupported(why) => Error::Unsupported(format!("an operation's picture or table: {why}")),
                other => other,
            })?;
            pictures.push(picture);
            needs.entries.push(entry);
        }
        let numbers = needs.numbers.len() - first;
        let bindings = needs.entries.len() - first_binding;
        Ok(Link { primitive: primitive.clone(), numbers, bindings, pictures })
    }
}

impl Needs {
    /// One more number tells the instruction where its part starts.
    fn add_table(&mut self, words: Vec<u32>) {
        let table = self.table.get_or_insert_default();
        table.resize(table.len().next_multiple_of(4), 0);
        self.numbers.push([table.len() as u32 / 4; 4]);
        table.extend(words);
    }
}

/// A picture is its texture's first mip.
fn storage_use(entry: &Entry) -> Option<StorageUse> {
    let (wgpu::BindingType::StorageTexture { access, .. }, Resource::View(view)) = entry else { return None };
    let is_read_write = *access == wgpu::StorageTextureAccess::ReadWrite;
    Some(StorageUse { texture: view.texture().clone(), mip: 0, is_read_write })
}

fn most_dabs_in_a_cell(cells: &Cells) -> usize {
    cells.touched().map(|cell| cells.listed(cell).len()).max().unwrap_or(0)
}

fn cells_table(cells: &Cells) -> Vec<u32> {
    let [left, top] = cells.grid.start;
    let touched: Vec<u32> = cells.touched().map(|[x, y]| (x - left) | (y - top) << 16).collect();
    [bytemuck::cast_slice(&cells.spots), &cells.starts[..], &cells.lists, &touched].concat()
}
