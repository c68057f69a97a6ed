//! Reading a texture back into an image.

use std::{
    pin::Pin,
    sync::{Arc, Condvar, Mutex, MutexGuard},
    task::{Context, Poll, Waker},
};

use super::{
    Editor, Texture, catching, lock,
    tiles::Staged,
    transfer::{Fetch, Scratch},
};
use crate::{Error, Image, Region, Result, image::Block};

/// An image on its way back from the GPU, without row padding.
///
/// Submit the encoder, then await this or call [`wait`](Self::wait). On native back ends the future makes progress when
/// the device is polled or something else is submitted.
#[derive(Debug)]
#[must_use = "await it, or call `wait`, after submitting the encoder"]
pub struct Readback {
    #[cfg(not(target_family = "wasm"))]
    device: wgpu::Device,
    image: Option<Image>,
    pieces: Vec<Piece>,
    progress: Arc<(Mutex<Progress>, Condvar)>,
}

/// A tile in a mappable buffer.
#[derive(Debug)]
pub(super) struct Piece {
    pub buffer: wgpu::Buffer,
    pub staged: Staged,
    pub tile: Block,
}

#[derive(Debug, Default)]
struct Progress {
    pending: usize,
    failed: bool,
    waker: Option<Waker>,
}

/// Reports when dropped, so that an encoder that is thrown away ends the wait too.
struct Report {
    progress: Arc<(Mutex<Progress>, Condvar)>,
    mapped: bool,
}

impl Drop for Report {
    fn drop(&mut self) {
        let waker: Option<Waker> = {
            let mut progress: MutexGuard<'_, Progress> = lock(&self.progress.0);
            progress.pending -= 1;
            progress.failed |= !self.mapped;
            progress.waker.take()
        };
        self.progress.1.notify_all();
        waker.into_iter().for_each(Waker::wake);
    }
}

impl Editor {
    /// Records a copy of the whole texture into new buffers.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture) -> Result<Readback> {
        self.check_access(texture, false, false)?;
        let fetch: Fetch<'_> = Fetch::new(self, texture)?;
        let image: Image = Image::zeroed(texture.format, texture.shape())?;
        let piece = |tile: Block| {
            let staged: Staged = fetch.stage(tile);
            Piece { buffer: self.readback_buffer(staged.len()), staged, tile }
        };
        let tiles: Vec<Block> = fetch.tiles(&Region::ALL.blocks(&texture.shape())?);
        let scratch: Option<Scratch> = fetch.needs_scratch().then(|| fetch.scratch_for(&tiles)).transpose()?;
        let pieces: Vec<Piece> = catching(&self.device, || Ok(tiles.into_iter().map(piece).collect()))?;

        let progress: Arc<(Mutex<Progress>, Condvar)> = Arc::default();
        lock(&progress.0).pending = pieces.len();
        for piece in &pieces {
            if let Some(scratch) = &scratch {
                fetch.record(encoder, &piece.staged, scratch)?;
                encoder.copy_buffer_to_buffer(&scratch.buffer, 0, &piece.buffer, 0, piece.staged.len());
            } else {
                fetch.copy(encoder, &piece.staged, &piece.buffer);
            }
            let report: Report = Report { progress: progress.clone(), mapped: false };
            encoder.map_buffer_on_submit(&piece.buffer, wgpu::MapMode::Read, .., move |result| {
                let mut report: Report = report;
                report.mapped = result.is_ok();
                drop(report);
            });
        }
        Ok(Readback {
            #[cfg(not(target_family = "wasm"))]
            device: self.device.clone(),
            image: Some(image),
            pieces,
            progress,
        })
    }

    pub(super) fn readback_buffer(&self, bytes: u64) -> wgpu::Buffer {
        self.buffer("texelkit readback", bytes, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST)
    }
}

impl Piece {
    /// Copies the mapped rows to their place in the image, and unmaps the buffer.
    pub fn unload(&self, image: &mut Image) -> Result<()> {
        let Self { buffer, staged, tile } = self;
        let mapped: wgpu::BufferView = buffer.get_mapped_range(..).map_err(|error| Error::Device(error.to_string()))?;
        for start in tile.rows() {
            let row: std::ops::Range<usize> = image.row_range(tile.mip, start, tile.size[0]);
            image.data_mut()[row.clone()].copy_from_slice(&mapped[staged.row_offset(start)..][..row.len()]);
        }
        drop(mapped);
        buffer.unmap();
        Ok(())
    }
}

impl Readback {
    /// Blocks until the image is back. It fails if the encoder has not been submitted, or the device is lost.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait(mut self) -> Result<Image> {
        super::failure::wait(&self.device)?;
        // Another thread's poll may have taken our callbacks and not yet run them.
        let grace: std::time::Duration = std::time::Duration::from_secs(2);
        drop(self.progress.1.wait_timeout_while(lock(&self.progress.0), grace, |progress| progress.pending > 0));
        if lock(&self.progress.0).pending > 0 {
            return Err(Error::Usage("submit the encoder before waiting for its readback".into()));
        }
        self.finish()
    }

    fn finish(&mut self) -> Result<Image> {
        if lock(&self.progress.0).failed {
            return Err(Error::Device("the readback's encoder was dropped, or the device was lost".into()));
        }
        let mut image: Image = self.image.take().ok_or(Error::Usage("the readback has already been taken".into()))?;
        self.pieces.drain(..).try_for_each(|piece| piece.unload(&mut image))?;
        Ok(image)
    }
}

impl Future for Readback {
    type Output = Result<Image>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut progress: MutexGuard<'_, Progress> = lock(&self.progress.0);
        if progress.pending > 0 {
            progress.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        drop(progress);
        Poll::Ready(self.finish())
    }
}
