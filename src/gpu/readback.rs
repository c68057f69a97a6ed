//! Reading a texture back into an image.

use std::{
    pin::Pin,
    sync::{Arc, Condvar, Mutex},
    task::{Context, Poll, Waker},
};

use super::{
    device::{context::Context as DeviceContext, failure::check_alive},
    exec::readback_tile::ReadbackTile,
    wgpu,
};
use crate::{Error, Image, Result, lock::lock};

/// An image on its way back from the GPU, without row padding.
///
/// Submit the encoder, then await this or call [`wait`](Self::wait). On native back ends the future makes progress when
/// the device is polled or something else is submitted. If the driver loses the device, the future fails when it is
/// next polled, but wgpu may not wake it: also wait for your device-lost callback.
#[derive(Debug)]
#[must_use = "await it, or call `wait`, after submitting the encoder"]
pub struct Readback {
    device: wgpu::Device,
    image: Option<Image>,
    pieces: Vec<ReadbackTile>,
    progress: Arc<(Mutex<Progress>, Condvar)>,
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
        let waker = {
            let mut progress = lock(&self.progress.0);
            progress.pending -= 1;
            progress.failed |= !self.mapped;
            progress.waker.take()
        };
        self.progress.1.notify_all();
        waker.into_iter().for_each(Waker::wake);
    }
}

impl Readback {
    /// For pieces of the image whose buffers the encoder has filled.
    pub(super) fn new(
        context: &DeviceContext,
        encoder: &wgpu::CommandEncoder,
        image: Image,
        pieces: Vec<ReadbackTile>,
    ) -> Self {
        let progress =
            Arc::new((Mutex::new(Progress { pending: pieces.len(), ..Progress::default() }), Condvar::new()));
        for piece in &pieces {
            let report = Report { progress: progress.clone(), mapped: false };
            encoder.map_buffer_on_submit(&piece.buffer, wgpu::MapMode::Read, .., move |result| {
                let mut report = report;
                report.mapped = result.is_ok();
                drop(report);
            });
        }
        Self { device: context.device.clone(), image: Some(image), pieces, progress }
    }

    /// Blocks until the image is back. It fails if the encoder has not been submitted, or the device is lost.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait(mut self) -> Result<Image> {
        super::device::failure::wait(&self.device)?;
        // Another thread's poll may have taken our callbacks and not yet run them.
        let grace = std::time::Duration::from_secs(2);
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
        let mut image = self.image.take().ok_or(Error::Usage("the readback has already been taken".into()))?;
        // A browser would keep the buffers until it collects them.
        self.pieces.drain(..).try_for_each(|piece| piece.unload(&mut image).map(|()| piece.buffer.destroy()))?;
        Ok(image)
    }
}

impl Future for Readback {
    type Output = Result<Image>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut progress = lock(&self.progress.0);
        if progress.pending > 0 {
            // wgpu may never run the callbacks of a lost device.
            check_alive(&self.device)?;
            progress.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        drop(progress);
        Poll::Ready(self.finish())
    }
}
