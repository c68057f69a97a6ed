//! Runs a list on images in memory, one submission at a time, with the next on its way while the last is unloaded.

use std::sync::mpsc;

use super::{
    super::{
        device::{
            context::Context,
            failure::{self, failed, lost},
            version,
        },
        wgpu,
    },
    readback_tile::ReadbackTile,
    recording::Recording,
    resources::{PreparedList, Resources},
};
use crate::{
    Image, Result,
    commands::{CommandList, check_command_buffers, command_buffers, tiles::Staged},
};

/// The readbacks of a submission.
struct InFlight {
    pieces: Vec<ReadbackTile>,
    mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
}

/// Without a source, the first target is edited in place.
pub fn run(
    resources: &Resources<'_>,
    list: &CommandList,
    source: Option<&Image>,
    targets: &mut [&mut Image],
) -> Result<()> {
    let context = &resources.engine.context;
    let most = list.submissions().map(command_buffers).max().unwrap_or(0);
    check_command_buffers(&context.workarounds, most, "this call")?;
    let tally = (list.tally_bytes > 0).then(|| resources.engine.new_buffer("texelkit tally", list.tally_bytes));
    let prepared = PreparedList::new(resources, list, tally.transpose()?)?;
    let mut previous: Option<InFlight> = None;
    for commands in list.submissions() {
        let image: &Image = source.unwrap_or(targets[0]);
        let recording = Recording::of_part(&prepared, commands, &|staged| upload(context, image, staged))?;
        let (sender, mapped) = mpsc::channel();
        let (pieces, recorded) = context.catching(|| {
            let mut encoder = context.encoder("texelkit tile");
            let pieces = recording.record(&mut encoder);
            for (piece, sender) in pieces.iter().zip(std::iter::repeat(sender)) {
                encoder.map_buffer_on_submit(&piece.buffer, wgpu::MapMode::Read, .., move |result| {
                    drop(sender.send(result))
                });
            }
            Ok((pieces, encoder.finish()))
        })?;
        // This ends the submission before, and runs the caller's callbacks while no scope of ours is open.
        failure::wait(&context.device)?;
        failure::submit(&context.device, &context.queue, recorded)?;
        previous.replace(InFlight { pieces, mapped }).map_or(Ok(()), |done| done.unload(targets))?;
    }
    failure::wait(&context.device)?;
    previous.map_or(Ok(()), |last| last.unload(targets))
}

/// In a buffer of their own: a queued write to the shared scratch could land in another thread's submission.
fn upload(context: &Context, image: &Image, staged: Staged) -> Result<wgpu::Buffer> {
    let buffer = context.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("texelkit upload"),
        size: staged.len(),
        usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: true,
    });
    let mut mapped = version::mapped_mut(&buffer).map_err(failed)?;
    for start in staged.block.rows() {
        let row = image.row_range(staged.block.mip, start, staged.block.size[0]);
        let at = staged.row_offset(start);
        mapped.slice(at..at + row.len()).copy_from_slice(&image.data()[row]);
    }
    drop(mapped);
    buffer.unmap();
    Ok(buffer)
}

impl InFlight {
    fn unload(self, images: &mut [&mut Image]) -> Result<()> {
        if !self.pieces.iter().all(|_| matches!(self.mapped.recv(), Ok(Ok(())))) {
            return Err(lost());
        }
        self.pieces.iter().try_for_each(|piece| piece.unload(images[piece.image]))
    }
}
