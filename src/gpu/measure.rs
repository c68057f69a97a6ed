//! Statistics on their way back.

use std::{
    pin::Pin,
    task::{Context, Poll},
};

use super::readback::Readback;
use crate::{
    Format, Image, Result, Shape, Statistics,
    kernel::measure::{TALLY_WORDS, read_tally},
    op::Domain,
    statistics::Tally,
};

/// [`Statistics`] on their way back from the GPU. Submit the encoder, and then treat it as a [`Readback`].
#[derive(Debug)]
#[must_use = "await it, or call `wait`, after submitting the encoder"]
pub struct Measurement {
    pub(super) readback: Readback,
    pub(super) format: Format,
    pub(super) texels: u64,
}

#[cfg(not(target_family = "wasm"))]
impl Measurement {
    /// Blocks until the statistics are back. It fails if the encoder has not been submitted, or the device is lost.
    pub fn wait(self) -> Result<Statistics> {
        Ok(tally(&self.readback.wait()?, self.format).finish(self.format, self.texels))
    }
}

/// An image for the tally to be read back into.
pub(super) fn tally_words() -> Result<Image> {
    Image::zeroed(Format::R32_UINT, Shape::d2(TALLY_WORDS as u32, 1))
}

pub(super) fn tally(words: &Image, format: Format) -> Tally {
    read_tally(&bytemuck::pod_collect_to_vec(words.data()), Domain::of(format.kind()))
}

impl Future for Measurement {
    type Output = Result<Statistics>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.readback)
            .poll(context)
            .map_ok(|words| tally(&words, self.format).finish(self.format, self.texels))
    }
}
