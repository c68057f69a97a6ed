//! A frame's planes in memory.

use std::fmt;

use super::Video;
use crate::{Error, Result};

/// The planes of one frame, in buffers of yours.
#[derive(Clone)]
pub struct Frame<'a> {
    video: Video,
    planes: Vec<(&'a [u8], usize)>,
}

impl<'a> Frame<'a> {
    /// Each plane comes with the bytes from one row's start to the next. A last row needs no padding.
    pub fn new(video: Video, planes: &[(&'a [u8], usize)]) -> Result<Self> {
        let shape = video.shape();
        let wanted = video.format.layout().planes;
        shape.check()?;
        let fail = |fault: String| Err(Error::Shape(format!("{shape} in {}: {fault}", video.format)));
        if planes.len() != wanted.len() {
            return fail(format!("it has {} planes, but {} were given", wanted.len(), planes.len()));
        }
        for (index, (&(bytes, pitch), plane)) in planes.iter().zip(wanted).enumerate() {
            let row = u128::from(video.row_bytes(plane));
            let needed = u128::from(video.extent(plane)[1] - 1) * pitch as u128 + row;
            let given = bytes.len();
            if (pitch as u128) < row {
                return fail(format!("a row of plane {index} is {row} bytes, more than the pitch of {pitch}"));
            }
            if (given as u128) < needed {
                return fail(format!("plane {index} needs {needed} bytes, but {given} were given"));
            }
        }
        Ok(Self { video, planes: planes.to_vec() })
    }

    /// Planes that follow one another, as in a file. The pitch is the first plane's; I420's others have half of it.
    pub fn packed(video: Video, mut bytes: &'a [u8], pitch: Option<usize>) -> Result<Self> {
        let next = |(pitch, rows): (u64, u64)| {
            let plane;
            (plane, bytes) = bytes.split_at(pitch.saturating_mul(rows).min(bytes.len() as u64) as usize);
            (plane, usize::try_from(pitch).unwrap_or(usize::MAX))
        };
        Self::new(video, &video.pitches(pitch.map(|pitch| pitch as u64)).map(next).collect::<Vec<_>>())
    }

    /// Its format, size and coding.
    pub fn video(&self) -> Video {
        self.video
    }

    pub(crate) fn row(&self, plane: usize, y: u32) -> &'a [u8] {
        let (bytes, pitch) = self.planes[plane];
        &bytes[y as usize * pitch..][..self.video.row_bytes(&self.video.format.layout().planes[plane]) as usize]
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Frame").field(&self.video).finish()
    }
}
