//! Adding to a list of commands: kernels, dispatches, and the barriers that back ends leave out.

use super::{
    list::{Binding, Buffer, Command, CommandList, Dispatch},
    table_cache::TableCache,
    task::{Task, TextureArgument},
    texture::{TextureId, TextureRef, Usages},
    workarounds::Workarounds,
};
use crate::{
    Error, Result, TextureValue,
    image::Block,
    kernel::{
        Kernel, Tuning,
        access::{Access, Mode},
        job::{Job, PARAMETERS_AT},
        stage::StageInputs,
    },
};

/// What the commands depend on, of a device and an editor's settings.
#[derive(Clone, Copy, Debug)]
pub struct DeviceInfo {
    pub workarounds: Workarounds,
    pub tuning: Tuning,
    /// The most bytes that a tile should take.
    pub scratch_limit: u64,
    /// The most bytes that a kernel can bind.
    pub largest_binding: u64,
    pub most_sampled_textures: usize,
    /// The longest side of an R32Uint storage texture, if an image's tiles may be edited in one.
    pub tile_texture_side: Option<u32>,
}

pub struct Builder<'a> {
    pub(super) device: &'a DeviceInfo,
    pub(super) table_cache: &'a TableCache,
    /// The textures that the edit's operations read.
    pub(super) pictures: Vec<(TextureValue, TextureRef)>,
    pub(super) list: CommandList,
    /// For [`Workarounds::omits_uav_barriers`], the mode in which each mip was last bound as storage.
    storage_uses: Vec<(TextureId, u32, Mode)>,
}

/// A dispatch before its workgroups are counted.
#[derive(Clone, Copy)]
pub(super) struct Launch {
    pub kernel: usize,
    pub job: Job,
    pub inputs: Option<StageInputs>,
    pub source: Binding,
    pub target: Binding,
}

impl Launch {
    pub fn new(kernel: usize, job: Job, source: Binding, target: Binding) -> Self {
        Self { kernel, job, inputs: None, source, target }
    }
}

impl<'a> Builder<'a> {
    pub fn new(device: &'a DeviceInfo, table_cache: &'a TableCache, pictures: Vec<(TextureValue, TextureRef)>) -> Self {
        Self { device, table_cache, pictures, list: CommandList::default(), storage_uses: Vec::new() }
    }

    pub fn finish(mut self) -> CommandList {
        // The caller's passes after ours may bind the textures in any way.
        let unordered = self.storage_uses.iter().filter(|(.., mode)| *mode != Mode::ReadWrite);
        self.list.commands.extend(unordered.map(|&(texture, mip, _)| Command::UavBarrier { texture, mip }));
        self.list
    }

    pub(super) fn push(&mut self, command: Command) {
        self.list.commands.push(command);
    }

    /// Adds a copy of `bytes` from a buffer and an offset to another.
    pub fn copy_buffer(&mut self, (from, from_offset): (Buffer, u64), (to, to_offset): (Buffer, u64), bytes: u64) {
        self.push(Command::CopyBuffer { from, from_offset, to, to_offset, bytes });
    }

    /// Makes the scratch buffer at least this large.
    pub fn use_scratch(&mut self, bytes: u64) -> Result<()> {
        self.check_binds(bytes)?;
        self.list.scratch_bytes = self.list.scratch_bytes.max(bytes);
        Ok(())
    }

    pub(super) fn check_binds(&self, bytes: u64) -> Result<()> {
        let largest = self.device.largest_binding;
        if bytes > largest {
            return Err(Error::Unsupported(format!(
                "the edit needs {bytes} bytes of scratch memory at once, and the device binds {largest}; filter a narrower \
                 region, reach less far, or resize in two steps"
            )));
        }
        Ok(())
    }

    /// Adds the kernel for a task, and gives its index. `in_place` says that source and target are the same texels, in one binding.
    pub(super) fn add_kernel(&mut self, task: Task, from: Access, to: Access, in_place: bool) -> Result<usize> {
        let Task { source, target, body, plane, arguments } = task;
        let binds_source = !in_place && (from, to) != (Access::Buffer, Access::Buffer);
        let from = binds_source.then_some(from);
        let kernel = Kernel { source, target, body, plane, from, to, tuning: self.device.tuning };
        let rounds = arguments.workload.most_rounds();
        if let Some(most) = kernel.most_rounds().filter(|&most| rounds > most) {
            return Err(Error::Unsupported(format!(
                "this driver cuts long loops short: a texel can take {most} dabs, taps and samples here, not {rounds}; \
                 split the stroke or the chain, or resize in two steps"
            )));
        }
        self.list.kernels.push((kernel, arguments));
        Ok(self.list.kernels.len() - 1)
    }

    /// One mip of a texture for the next dispatch.
    pub(super) fn bind(&mut self, texture: &TextureRef, mip: u32, access: Access) -> Binding {
        let may_be_narrowed = texture.shape.mips > 1 && texture.has(Usages::TEXTURE_BINDING);
        if self.device.workarounds.sampling_narrows_mips && may_be_narrowed && matches!(access, Access::Storage(..)) {
            self.push(Command::WidenMips(texture.id));
        }
        Binding::Texture { texture: texture.id, mip, access }
    }

    /// Adds dispatches over the job's texels. It takes several only where one would run too long.
    pub(super) fn dispatch(&mut self, launch: Launch) -> Result<()> {
        let [across, down] = self.list.kernels[launch.kernel].0.footprint();
        self.dispatch_with_grid(launch, &|Block { size: [width, height, depth], .. }| {
            [width.div_ceil(across), height.div_ceil(down), depth]
        })
    }

    /// The same for a kernel with a grid of its own. `workgroups` gives that for each part of the job's texels.
    pub(super) fn dispatch_with_grid(&mut self, launch: Launch, workgroups: &dyn Fn(Block) -> [u32; 3]) -> Result<()> {
        let Launch { kernel: index, job, inputs, source, target } = launch;
        let source = self.list.kernels[index].0.from.map(|_| source);
        self.order_storage_uses(index, [source, Some(target)]);
        let CommandList { kernels, commands, .. } = &mut self.list;
        let (kernel, arguments) = &kernels[index];
        for block in arguments.workload.split(job.block(), kernel.footprint()) {
            let workgroups = workgroups(block);
            if workgroups.iter().any(|&count| count > u16::MAX.into()) {
                return Err(Error::Unsupported(format!("{:?} texels are too many for one dispatch", block.size)));
            }
            // A measurement is two words of the tally.
            commands.extend(arguments.measurements.iter().map(|&(vector, measurement)| Command::CopyBuffer {
                from: Buffer::Tally,
                from_offset: 8 * measurement as u64,
                to: Buffer::NextJob,
                to_offset: (PARAMETERS_AT + 4 * vector) as u64 * 4,
                bytes: 8,
            }));
            let job = job.with_block(block);
            let dispatch = Dispatch { label: kernel.label(), kernel: index, job, inputs, source, target, workgroups };
            commands.push(Command::Dispatch(dispatch.into()));
            commands.extend(self.device.workarounds.omits_copy_barriers.then_some(Command::MemoryBarrier));
        }
        Ok(())
    }

    /// Makes what shaders have written so far visible to copies, where wgpu does not.
    pub(super) fn memory_barrier(&mut self) {
        self.list.commands.extend(self.device.workarounds.omits_copy_barriers.then_some(Command::MemoryBarrier));
    }

    /// Direct3D has one state for all storage uses, so only a UAV barrier orders them, and wgpu issues one only after a read-write
    /// use. Before our first use there may have been any.
    fn order_storage_uses(&mut self, kernel: usize, bindings: [Option<Binding>; 2]) {
        if !self.device.workarounds.omits_uav_barriers {
            return;
        }
        let pictures = self.list.kernels[kernel].1.textures.iter().filter_map(|resource| match *resource {
            TextureArgument::Texture(texture, access) => Some(Binding::Texture { texture, mip: 0, access }),
            _ => None,
        });
        for binding in bindings.into_iter().flatten().chain(pictures) {
            let Binding::Texture { texture, mip, access: Access::Storage(.., mode) } = binding else { continue };
            let last = self.storage_uses.extract_if(.., |last| (last.0, last.1) == (texture, mip)).next();
            if !matches!(last, Some((.., Mode::ReadWrite))) {
                self.list.commands.push(Command::UavBarrier { texture, mip });
            }
            self.storage_uses.push((texture, mip, mode));
        }
    }
}
