//! The commands that make a texture's mips.

use super::{
    super::{
        kernel::task::Task,
        measure::Counter,
        route::{self, way::Deliver},
        runtime::{command_list::CommandList, engine::Engine, scratch::Scratch, tiles::Staged},
        texture::Texture,
    },
    conversion::conversion,
    pass::Pass,
    stages::{Source, Stages},
    tasks::Tasks,
};
use crate::{
    Dimension, Edit, Error, Filter, Format, MipAlpha, Mips, Op, Region, Result,
    image::Block,
    mips::coverage,
    op::{Frame, Part, Plan, Primitive, Scope},
    wgsl::measure::{COVERAGE_HISTOGRAMS, COVERAGE_LAYERS, Measure},
};

fn check_has_means(texture: &Texture) -> Result<()> {
    if texture.format().kind().is_integer() {
        return Err(Error::Format(format!("the integers of {} have no average to make mips from", texture.format())));
    }
    Ok(())
}

/// For what depends on a region.
pub fn means(engine: &Engine, texture: &Texture, alpha: MipAlpha, region: &Region) -> Result<CommandList> {
    check_has_means(texture)?;
    let format = texture.format();
    let stored = texture.stored();
    let shape = texture.shape();
    let first = region.blocks(&texture.shape())?.first().copied();
    let below = |block: &Block| (block.mip + 1 < shape.mips).then(|| block.in_mip(&shape, block.mip + 1));
    // Both are compiled, so that any texture prepares for any other.
    let pass = |halves_evenly: bool| Pass::new(engine, Task::downsample(format, alpha, halves_evenly), stored, stored);
    let passes = [pass(false)?, pass(true)?];
    let mut commands = CommandList::default();
    for block in std::iter::successors(first, below).skip(1) {
        commands.append(passes[usize::from(shape.halves_evenly(block.mip - 1))].commands(&[block])?);
    }
    Ok(commands)
}

pub fn as_asked(tasks: Tasks<'_>, texture: &Texture, mips: &Mips) -> Result<CommandList> {
    let mut commands = match mips.filter {
        Filter::Box => means(tasks.engine, texture, mips.alpha, &Region::ALL)?,
        _ => filtered(tasks, texture, mips)?,
    };
    for mip in (1..texture.shape().mips).filter(|_| mips.normalizes(texture.format())) {
        let edit = Edit::new([Op::Normalize]).in_region(Region::ALL.mip(mip));
        commands.append(conversion(tasks, texture, texture, &edit)?.commands);
    }
    if let Some(boundary) = coverage::boundary(mips, texture.format())? {
        keep_coverage(tasks, &mut commands, texture, boundary)?;
    }
    Ok(commands)
}

/// Delivers into the mip below the one that was read.
struct Below<'a>(Box<dyn Deliver + 'a>);

impl Deliver for Below<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let block = Block { mip: tile.mip + 1, ..tile };
        self.0.deliver(commands, block, Staged { block, ..staged }, scratch)
    }
}

fn filtered(tasks: Tasks<'_>, texture: &Texture, mips: &Mips) -> Result<CommandList> {
    check_has_means(texture)?;
    let format = texture.format();
    let shape = texture.shape();
    let stored = texture.stored();
    if shape.dimension == Dimension::D3 {
        return Err(Error::Unsupported("a volume texture's mips take only the box filter".into()));
    }
    let reader = route::reader(tasks.engine, stored, format.layout(), false)?;
    let below = Below(route::deliverer(tasks.engine, stored, format.layout())?);
    let mut commands = CommandList::default();
    for mip in 0..shape.mips - 1 {
        let [width, height, layers] = shape.extent(mip);
        let size = shape.extent(mip + 1);
        let edit = mips.resizing(size, mips.alpha == MipAlpha::Weighted);
        let frame = Frame::whole([width, height]);
        let part = Part { frame, layers, result: Block { mip, origin: [0; 3], size }, landing: [0; 3] };
        let plan = Plan::new(format, format, &edit)?.on(frame)?;
        commands.append(Stages::new(tasks, &plan, part, &Source::of(stored, &reader), false)?.commands(&below)?);
    }
    Ok(commands)
}

fn keep_coverage(tasks: Tasks<'_>, commands: &mut CommandList, texture: &Texture, boundary: f32) -> Result<()> {
    let engine = tasks.engine;
    let format = texture.format();
    let shape = texture.shape();
    let stored = texture.stored();
    let reader = route::reader(engine, stored, format.layout(), false)?;
    let source = Source::of(stored, &reader);
    // A volume's slices are counted together, and each layer of an array by itself.
    let is_array = shape.dimension != Dimension::D3;
    let at_once = if is_array { COVERAGE_LAYERS as u32 } else { shape.layers };
    for first in (0..shape.layers).step_by(at_once as usize) {
        let count = |commands: &mut CommandList, measure: Measure, block: Block| {
            let share = (shape.texels_in(block.mip) as f64 / shape.texels_in(0) as f64) as f32;
            let mut task = Task::measure(format.layout(), measure, [true; 4]);
            task.numbers = vec![boundary.to_bits(), share.to_bits(), first, is_array.into()];
            Counter::new(engine, task, source.access(), 0)?.count(commands, &source, &[block])
        };
        let blocks = Region::ALL.layers(first..shape.layers.min(first + at_once)).blocks(&shape)?;
        let factors = if is_array { blocks[0].size[2] } else { 1 };
        let scale = Pass::new(engine, scaling_alpha(tasks, format, first, factors)?, stored, stored)?;
        let words = COVERAGE_HISTOGRAMS + factors as usize * (coverage::STEPS + 1);
        Counter::clear(engine, commands, 0..words)?;
        count(commands, Measure::Coverage, blocks[0])?;
        for &block in &blocks[1..] {
            Counter::clear(engine, commands, COVERAGE_HISTOGRAMS..words)?;
            count(commands, Measure::Coverage, block)?;
            count(commands, Measure::CoverageFactor, Block { size: [1, 1, factors], ..block })?;
            commands.append(scale.commands(&[block])?);
        }
    }
    Ok(())
}

/// Scales each layer's alpha, from the first on, by its factor in the tally. The last factor serves all later layers.
fn scaling_alpha(tasks: Tasks<'_>, format: Format, first_layer: u32, factors: u32) -> Result<Task> {
    let nothing = Edit::default();
    let mut numbers = [[0; 4]; 1 + COVERAGE_LAYERS];
    numbers[0] = [first_layer, factors - 1, 0, 0];
    let program = vec![Primitive::ScaleAlpha.with_lanes(&numbers)];
    let written = [false, false, false, true];
    let mut task =
        tasks.whole(&Plan { program, written, scope: Scope::Placed, ..Plan::new(format, format, &nothing)? })?;
    task.extras.measurements = (0..factors as usize).map(|layer| (1 + layer, layer)).collect();
    Ok(task)
}
