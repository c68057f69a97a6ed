use crate::{Error, Format, Result};

/// Rows of texels in a buffer of yours, at any alignment and row pitch. `B` is `&[u8]` or `&mut [u8]`.
#[derive(Clone, Copy, Debug)]
pub struct Rows<B> {
    pub(super) bytes: B,
    pub(super) format: Format,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) pitch: usize,
}

impl<B: AsRef<[u8]>> Rows<B> {
    /// Rows that start `pitch` bytes apart. The last needs no padding, and padding is never written.
    pub fn new(bytes: B, format: Format, width: u32, height: u32, pitch: usize) -> Result<Self> {
        let row = u128::from(width) * format.bytes() as u128;
        let needed = u128::from(height.saturating_sub(1)) * pitch as u128 + row;
        let fault = match bytes.as_ref().len() as u128 {
            _ if width == 0 || height == 0 => "no size may be 0".into(),
            _ if (pitch as u128) < row => format!("a row is {row} bytes, more than the pitch of {pitch}"),
            given if given < needed => format!("they need {needed} bytes, but {given} were given"),
            _ => return Ok(Self { bytes, format, width, height, pitch }),
        };
        Err(Error::Shape(format!("{width}x{height} texels of {format}: {fault}")))
    }
}
