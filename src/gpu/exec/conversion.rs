//! The commands for a whole edit, from one texture to another or to itself.

use super::{
    super::{
        kernel::task::Task,
        measure::Counter,
        route::{self, Route},
        runtime::command_list::CommandList,
        texture::{Texture, stored::Stored},
    },
    parameters,
    pass::Pass,
    stages::{Source, Stages},
    tasks::Tasks,
};
use crate::{
    Edit, Error, Result,
    image::Block,
    op::{Part, Plan, Scope},
    wgsl::{access::Access, measure::Measure},
};

/// Each measures all the steps before it again, and has two words of the tally.
const MOST_MEASUREMENTS: usize = 16;

pub struct Conversion {
    pub commands: CommandList,
    /// All that it can change in the target.
    pub writes: Vec<Block>,
}

pub fn conversion(tasks: Tasks<'_>, source: &Texture, target: &Texture, edit: &Edit) -> Result<Conversion> {
    let engine = tasks.engine;
    let from: &Stored = source.stored();
    let to: &Stored = target.stored();
    let plan = Plan::new(source.format(), target.format(), edit)?;
    let in_place = from.texture == to.texture;
    let plan = if in_place { plan.in_place()? } else { plan };
    let parts = plan.parts(&source.shape(), &target.shape())?;
    parameters::check_not_bound(&plan, [from, to])?;
    for texture in [source, target].into_iter().skip(in_place.into()) {
        let label = &texture.stored().label;
        let usage = texture.as_wgpu().usage();
        log::debug!(target: "texelkit", "{label:?} takes Route::{:?}, as {} with {usage:?}", texture.route(), texture.format());
    }
    if plan.scope == Scope::Texel && plan.stays_put() {
        let writes: Vec<Block> = parts.iter().map(|part| part.result).collect();
        return Ok(Conversion {
            commands: Pass::new(engine, tasks.whole(&plan)?, from, to)?.commands(&writes)?,
            writes,
        });
    }
    let mut commands = CommandList::default();
    let mut writes = Vec::new();
    if let Some(first) = parts.first() {
        measure_levels(tasks, &mut commands, &plan, first, from)?;
    }
    for part in &parts {
        let plan = plan.on(part.frame)?;
        if plan.stays_put() {
            commands.append(Pass::new(engine, tasks.whole(&plan)?, from, to)?.commands_for(&plan, part.result)?);
        } else {
            // As in its other edits, a float's NaN payloads are not worth a copy, unless texels only move.
            let needs_bits = plan.keeps_bits() && (plan.written == [false; 4] || source.route() != Route::Storage);
            let reader = route::reader(engine, from, plan.source, needs_bits)?;
            let deliver = route::deliverer(engine, to, plan.target)?;
            commands
                .append(Stages::new(tasks, &plan, *part, &Source::of(from, &reader), in_place)?.commands(&*deliver)?);
        }
        let rects = plan.touches.clone().filter(|_| in_place && plan.keeps_bits()).unwrap_or(vec![part.result.rect()]);
        writes.extend(rects.into_iter().map(|rect| part.landed(part.result.with_rect(rect))));
    }
    Ok(Conversion { commands, writes })
}

/// Leaves the extremes for each `auto-levels` in the tally.
fn measure_levels(
    tasks: Tasks<'_>,
    commands: &mut CommandList,
    plan: &Plan<'_>,
    first: &Part,
    texture: &Stored,
) -> Result<()> {
    let engine = tasks.engine;
    let steps = plan.measuring_steps();
    match steps.len() {
        0 => return Ok(()),
        1..=MOST_MEASUREMENTS => Counter::clear(engine, commands, 0..2 * MOST_MEASUREMENTS)?,
        _ => return Err(Error::Op(format!("auto-levels: a chain on a texture may have {MOST_MEASUREMENTS} of them"))),
    }
    let reader = route::reader(engine, texture, plan.source, false)?;
    let source = Source::of(texture, &reader);
    for (step, start) in steps.into_iter().zip((0..).step_by(2)) {
        let counter = |layout, from| {
            Counter::new(engine, Task::measure(layout, Measure::Extremes, plan.counted(step)), from, start)
        };
        let earlier = plan.up_to(step)?;
        let part = earlier.part_within(first)?;
        if step == 0 {
            counter(plan.source, source.access())?.count(commands, &source, &[part.result])?;
        } else {
            let earlier = earlier.on(part.frame)?;
            commands.append(
                Stages::new(tasks, &earlier, part, &source, false)?
                    .commands(&counter(earlier.target, Access::Buffer)?)?,
            );
        }
    }
    Ok(())
}
