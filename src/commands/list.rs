//! The commands of one call. They can be counted, grouped into passes and printed before any is recorded.

use std::{fmt, ops::Range};

use super::{task::Arguments, texture::TextureId, tiles::Staged, workarounds::Workarounds};
use crate::{
    Error, Format, Result,
    image::Block,
    kernel::{Kernel, access::Access, job::Job, stage::StageInputs},
};

/// wgpu gives a Metal device up at 4,096 command buffers that have not been submitted. A few are left for the caller.
const MOST_METAL_COMMAND_BUFFERS: usize = 4000;

#[derive(Debug, Default)]
pub struct CommandList {
    pub commands: Vec<Command>,
    /// All are compiled, whether or not a dispatch has them, so that a stand-in texture prepares for any other.
    pub kernels: Vec<(Kernel, Arguments)>,
    /// The same for the formats that are drawn to.
    pub drawn_formats: Vec<Format>,
    /// The sizes that these buffers need.
    pub scratch_bytes: u64,
    pub tally_bytes: u64,
    pub work_bytes: u64,
    /// The size of an R32Uint storage texture, in which the tiles of an image in memory are edited.
    pub tile_texture: Option<[u32; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Buffer {
    /// The one that tiles pass through. It holds nothing from one submission to the next.
    Scratch,
    /// What measurements count into.
    Tally,
    /// The list's own.
    Work,
    /// The job of the next dispatch.
    NextJob,
    /// One of those that the call was given, by its index.
    Given(usize),
    /// A new one with these rows of the source image.
    Upload(Staged),
    /// A new one, from which `tile` goes into the target image with this index.
    Readback { staged: Staged, tile: Block, image: usize },
}

/// What a kernel reaches its source or its target through.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Buffer(Buffer),
    Texture { texture: TextureId, mip: u32, access: Access },
}

#[derive(Debug)]
pub enum Command {
    Dispatch(Box<Dispatch>),
    /// A render pass that draws one layer of a tile from the scratch buffer.
    Draw {
        staged: Staged,
        texture: TextureId,
        tile: Block,
        layer: u32,
    },
    CopyBuffer {
        from: Buffer,
        from_offset: u64,
        to: Buffer,
        to_offset: u64,
        bytes: u64,
    },
    ClearBuffer {
        buffer: Buffer,
        bytes: Range<u64>,
    },
    /// The whole staged block.
    CopyToBuffer {
        texture: TextureId,
        buffer: Buffer,
        staged: Staged,
    },
    /// `block` is the part of `staged` to copy.
    CopyToTexture {
        buffer: Buffer,
        staged: Staged,
        texture: TextureId,
        block: Block,
    },
    /// What came before may be submitted, and its readbacks unloaded, so that a large image takes little memory. Another
    /// thread may then use the scratch buffer, so that must hold nothing here.
    Submit,
    /// For [`Workarounds::omits_copy_barriers`].
    MemoryBarrier,
    /// For [`Workarounds::omits_uav_barriers`]. It makes a mip's next use wait for its last.
    UavBarrier {
        texture: TextureId,
        mip: u32,
    },
    /// For [`Workarounds::sampling_narrows_mips`]. It is an empty dispatch, after which any mip can be bound as storage.
    WidenMips(TextureId),
}

#[derive(Debug)]
pub struct Dispatch {
    /// What a graphics debugger shows.
    pub label: &'static str,
    /// Its index in the list's kernels.
    pub kernel: usize,
    pub job: Job,
    /// For a stage, what takes the place of its first parameters.
    pub inputs: Option<StageInputs>,
    /// `None` where the kernel reads through the target's binding.
    pub source: Option<Binding>,
    pub target: Binding,
    pub workgroups: [u32; 3],
}

impl Command {
    fn is_compute(&self) -> bool {
        matches!(self, Self::Dispatch(_) | Self::WidenMips(_))
    }

    pub fn needs_pass(&self) -> bool {
        self.is_compute() || matches!(self, Self::Draw { .. })
    }
}

/// Each is the dispatches of one compute pass, a draw, or all that stands between two passes.
pub fn passes(commands: &[Command]) -> impl Iterator<Item = &[Command]> {
    commands.chunk_by(|one, next| one.is_compute() && next.is_compute() || !one.needs_pass() && !next.needs_pass())
}

/// wgpu makes two for each pass, and one for whatever stands between two passes.
pub fn command_buffers(commands: &[Command]) -> usize {
    passes(commands).map(|pass| if pass[0].needs_pass() { 2 } else { 1 }).sum()
}

impl CommandList {
    pub fn command_buffers(&self) -> usize {
        command_buffers(&self.commands)
    }

    /// The commands between one [`Command::Submit`] and the next.
    pub fn submissions(&self) -> impl Iterator<Item = &[Command]> {
        self.commands.split(|command| matches!(command, Command::Submit)).filter(|part| !part.is_empty())
    }

    /// The bytes of a dispatch's job, with its parameters.
    pub fn job_bytes(&self, dispatch: &Dispatch) -> Vec<u8> {
        let parameters: &[u8] = bytemuck::cast_slice(&self.kernels[dispatch.kernel].1.parameters);
        let inputs: &[u8] = dispatch.inputs.as_ref().map_or(&[], bytemuck::bytes_of);
        [bytemuck::bytes_of(&dispatch.job), inputs, &parameters[inputs.len()..]].concat()
    }
}

/// Fails if these are more than the back end takes in one submission. `work` says what needs them.
pub fn check_command_buffers(workarounds: &Workarounds, needed: usize, work: &str) -> Result<()> {
    if workarounds.limits_command_buffers && needed > MOST_METAL_COMMAND_BUFFERS {
        return Err(Error::Unsupported(format!(
            "{work} takes {needed} command buffers, and Metal allows about {MOST_METAL_COMMAND_BUFFERS} between \
             submissions; give the texture the usages COPY_SRC and COPY_DST, raise the scratch limit, or work on fewer \
             layers at a time"
        )));
    }
    Ok(())
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texels = |Block { mip, origin, size }: Block| format!("{size:?} texels at {origin:?} of mip {mip}");
        match self {
            Self::Dispatch(dispatch) => write!(f, "dispatch {:?} of \"{}\"", dispatch.workgroups, dispatch.label),
            Self::Draw { tile, layer, .. } => write!(f, "draw {}", texels(tile.in_layer(*layer))),
            Self::CopyBuffer { bytes, .. } => write!(f, "copy {bytes} bytes between buffers"),
            Self::ClearBuffer { bytes, .. } => write!(f, "clear {} bytes", bytes.end - bytes.start),
            Self::CopyToBuffer { staged, .. } => write!(f, "copy {} to a buffer", texels(staged.block)),
            Self::CopyToTexture { block, .. } => write!(f, "copy {} from a buffer", texels(*block)),
            Self::Submit => f.write_str("submit"),
            Self::MemoryBarrier => f.write_str("memory barrier"),
            Self::UavBarrier { mip, .. } => write!(f, "UAV barrier on mip {mip}"),
            Self::WidenMips(_) => f.write_str("bind all mips"),
        }
    }
}
