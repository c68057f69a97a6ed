//! The commands for a whole edit, between two textures or two images, or in place.

use super::{
    builder::{Builder, Launch},
    list::{Binding, Buffer},
    route::{self, Endpoint, Route},
    staging::{End, Fetch, Reader, SCRATCH, WriteBack, Writer},
    task::Task,
    texture::TextureRef,
    tiles::{Staged, tiles_within},
};
use crate::{
    Error, Format, Op, Region, Result, Shape,
    image::Block,
    kernel::{
        Body,
        job::{Job, Side},
        video::TargetPlane,
    },
    op::{Instruction, dab_grid::SMALLEST_SHIFT},
    plan::{Pass, Plan, StagedPass, TexelPass},
};

/// A kernel that reads single texels or the mip above, with its two ends.
pub(super) struct TexelKernel {
    index: usize,
    reader: Reader,
    writer: Writer,
    source: Shape,
    target: Shape,
    target_bytes: usize,
    /// Whether the source is the mip above the target.
    downsamples: bool,
    /// Whether it reads and writes the same place of one binding.
    in_place: bool,
}

impl Builder<'_> {
    /// Adds an edit, and gives all that it can change in the target.
    pub fn edit(
        &mut self,
        plan: &Plan<'_>,
        source: &Endpoint,
        target: &Endpoint,
        in_place: bool,
    ) -> Result<Vec<Block>> {
        let schedule = plan.schedule(&source.shape(), &target.shape(), in_place)?;
        for endpoint in [source, target].into_iter().skip(in_place.into()) {
            if let Some((texture, format)) = endpoint.texture() {
                self.check_not_a_picture(plan, texture)?;
                let route = route::in_place(texture, format);
                log::debug!(target: "texelkit", "{:?} takes Route::{route:?}, as {format} with {:?}", texture.label, texture.usages);
            }
        }
        self.measure_levels(&schedule.measurements, source)?;
        for pass in &schedule.passes {
            match pass {
                Pass::PerTexel(pass) => self.texel_pass(plan, pass, source, target)?,
                Pass::Staged(pass) => self.staged_edit(pass, source, target)?,
            }
        }
        Ok(schedule.changes())
    }

    /// A dispatch cannot sample a texture that it also binds as storage, and tiles would see each other's results.
    fn check_not_a_picture(&self, plan: &Plan<'_>, edited: &TextureRef) -> Result<()> {
        let is_edited = |value| self.picture_texture(value).is_some_and(|texture| texture.memory == edited.memory);
        let name = match plan.steps.iter().find(|step| step.lowering.textures.iter().any(is_edited)).map(|step| step.op)
        {
            None => return Ok(()),
            #[cfg(feature = "effects")]
            Some(Op::Effect(effect)) => &effect.code.file,
            Some(op) => Op::name(op),
        };
        Err(Error::Usage(format!("{name}: the edited texture cannot also be a parameter")))
    }

    fn texel_pass(&mut self, plan: &Plan<'_>, pass: &TexelPass, source: &Endpoint, target: &Endpoint) -> Result<()> {
        let mut task = self.texel_task(plan, &pass.program)?;
        let (source, target) = match (source, target) {
            (Endpoint::Texture(source, _), Endpoint::Texture(target, _)) => (source, target),
            #[cfg(not(target_family = "wasm"))]
            _ => return self.texel_pass_on_images(task, target.shape(), &pass.blocks()),
        };
        let (reader, writer) = self.ends(&task, source, target)?;
        let in_own_memory = source.memory == target.memory && reader.access() == writer.access();
        if let ([Instruction::Stroke(stroke)], Body::Edit(body)) = (&pass.program.instructions[..], &mut task.body)
            && let End::Bound(_, access) = writer
            && in_own_memory
            && task.source == task.target
        {
            body.is_sparse_stroke = true;
            let kernel = self.add_kernel(task, access, access, true)?;
            let squares = 1 << (stroke.grid.shift - SMALLEST_SHIFT);
            let touched = stroke.grid.touched().count() as u32;
            for &region in pass.regions.iter().filter(|_| touched > 0) {
                let whole = Side::whole(target.shape.extent(region.mip));
                for layer in region.layers() {
                    let binding = self.bind(target, region.mip, access);
                    let launch = Launch::new(kernel, Job::new(region.in_layer(layer), whole, whole), binding, binding);
                    // Workgroups outside a part of the job return at once.
                    self.dispatch_with_grid(launch, &|_| [squares, touched, squares])?;
                }
            }
            return Ok(());
        }
        let kernel = self.kernel_with_ends(task, [source.shape, target.shape], reader, writer, in_own_memory)?;
        self.run_tiles(&kernel, &pass.blocks())
    }

    /// For a task from one texture to another, or to itself, on whichever route each is on.
    pub(super) fn texel_kernel(&mut self, task: Task, source: &TextureRef, target: &TextureRef) -> Result<TexelKernel> {
        let (reader, writer) = self.ends(&task, source, target)?;
        let in_own_memory = source.memory == target.memory && reader.access() == writer.access();
        self.kernel_with_ends(task, [source.shape, target.shape], reader, writer, in_own_memory)
    }

    pub(super) fn kernel_with_ends(
        &mut self,
        task: Task,
        [source, target]: [Shape; 2],
        reader: Reader,
        writer: Writer,
        in_own_memory: bool,
    ) -> Result<TexelKernel> {
        let downsamples = matches!(task.body, Body::Downsample(..));
        let in_place = in_own_memory && !downsamples;
        let target_bytes = task.plane.map_or(task.target.bytes, |plane| plane.bytes());
        let index = self.add_kernel(task, reader.access(), writer.access(), in_place)?;
        Ok(TexelKernel { index, reader, writer, source, target, target_bytes, downsamples, in_place })
    }

    /// Runs a kernel over these blocks of its target, in tiles that fit in the scratch buffer.
    pub(super) fn run_tiles(&mut self, kernel: &TexelKernel, blocks: &[Block]) -> Result<()> {
        let scratch_bytes =
            |tile: Block| kernel.staging(tile).into_iter().flatten().last().map_or(0, |last| last.end());
        for tile in tiles_within(blocks, self.device.scratch_limit, &scratch_bytes) {
            self.use_scratch(scratch_bytes(tile))?;
            let [from, to] = kernel.staging(tile);
            let source_mip = tile.mip - u32::from(kernel.downsamples);
            if let (End::Staged(fetch), Some(from)) = (&kernel.reader, from) {
                self.fetch(fetch, from, Buffer::Scratch)?;
            }
            let target = self.bind_end(&kernel.writer, tile.mip);
            let source = if kernel.in_place { target } else { self.bind_end(&kernel.reader, source_mip) };
            let side = |extent: [u32; 3], staged: Option<Staged>| {
                staged.map_or(Side::whole(extent), |staged| staged.side(extent))
            };
            let job =
                Job::new(tile, side(kernel.source.extent(source_mip), from), side(kernel.target.extent(tile.mip), to));
            self.dispatch(Launch::new(kernel.index, job, source, target))?;
            if let (End::Staged(write_back), Some(to)) = (&kernel.writer, to) {
                self.write_back(write_back, tile, to)?;
            }
            self.end_tile(&kernel.reader);
        }
        Ok(())
    }

    fn bind_end<T>(&mut self, end: &End<T>, mip: u32) -> Binding {
        if let End::Bound(texture, access) = end { self.bind(texture, mip, *access) } else { SCRATCH }
    }

    fn staged_edit(&mut self, pass: &StagedPass, source: &Endpoint, target: &Endpoint) -> Result<()> {
        let conversion = &pass.stages.conversion;
        let reader = match source {
            Endpoint::Texture(texture, format) => {
                // As in its other edits, a float's NaN payloads are not worth a copy, unless texels only move.
                let only_moves = pass.stages.written == [false; 4];
                let needs_bits =
                    conversion.keeps_bits() && (only_moves || route::in_place(texture, *format) != Route::Storage);
                route::reader(texture, conversion.source, needs_bits)?
            }
            #[cfg(not(target_family = "wasm"))]
            Endpoint::Image(_) => End::Staged(Fetch::Upload(conversion.source.bytes)),
        };
        let write_back = match target {
            Endpoint::Texture(texture, _) => self.write_back_to(texture, conversion.target)?,
            #[cfg(not(target_family = "wasm"))]
            Endpoint::Image(_) => WriteBack::Readback,
        };
        self.staged_pass(pass, &reader, &write_back, pass.region.result.mip)
    }

    /// Copies the bits of these blocks between two textures of 32-bit texels.
    pub fn copy_bits(&mut self, source: &TextureRef, target: &TextureRef, blocks: &[Block]) -> Result<()> {
        let kernel = self.texel_kernel(Task::copy(Format::R32_UINT), source, target)?;
        self.run_tiles(&kernel, blocks)
    }

    /// Makes one plane of a video frame from the top mip of a texture, which is taken for this format.
    pub fn encode_plane(
        &mut self,
        plan: &Plan<'_>,
        (source, format): (&TextureRef, Format),
        target: &TextureRef,
        plane: TargetPlane,
    ) -> Result<()> {
        let reader = End::Bound(source.clone(), route::binding(source, format, "encoded as video")?);
        [source, target].into_iter().try_for_each(|texture| self.check_not_a_picture(plan, texture))?;
        let task = Task { plane: Some(plane), ..self.texel_task(plan, &plan.program())? };
        let writer = self.writer(target)?;
        // Effects take the target's extent for the image's, so it is given the source's.
        let kernel = self.kernel_with_ends(task, [source.shape; 2], reader, writer, false)?;
        self.run_tiles(&kernel, &Region::ALL.mip(0).blocks(&target.shape)?)
    }
}

impl TexelKernel {
    /// Where a tile's source and target lie in the scratch buffer, if they do.
    fn staging(&self, tile: Block) -> [Option<Staged>; 2] {
        let from = match &self.reader {
            End::Bound(..) => None,
            End::Staged(fetch) if self.downsamples => Some(fetch.staging(tile.in_mip(&self.target, tile.mip - 1))),
            End::Staged(fetch) => Some(fetch.staging(tile)),
        };
        let to = match self.writer {
            End::Bound(..) => None,
            End::Staged(_) if self.in_place => from,
            End::Staged(_) => Some(Staged::new(tile, self.target_bytes, from.map_or(0, |from| from.end()))),
        };
        [from, to]
    }
}
