//! Texels with no header.

use super::{Decoded, input::Input, malformed};
use crate::{Error, Format, Result, Shape};

pub(super) fn read(input: &mut Input<'_>, format: Format, shape: Shape) -> Result<Decoded> {
    shape.check()?;
    let row = u64::from(shape.width) * format.bytes() as u64;
    let pitch = input.options.row_pitch.unwrap_or(row);
    if pitch < row || pitch > row && shape.mips > 1 {
        return Err(Error::Shape(format!(
            "a pitch of {pitch} does not fit {shape} in {format}, whose rows are {row} bytes"
        )));
    }
    let tight = shape.texels().saturating_mul(format.bytes() as u64);
    let needed = tight.saturating_add((tight / row).saturating_mul(pitch - row));
    if ![needed, needed - (pitch - row)].contains(&input.length) {
        return Err(malformed(format!("{shape} in {format} is {needed} bytes, but the file has {}", input.length)));
    }
    let mut image = input.allocate(format, shape)?;
    for run in image.data_mut().chunks_mut(if pitch == row { tight } else { row } as usize) {
        input.reader.read_exact(run)?;
        input.reader.seek_relative((pitch - row) as i64)?;
    }
    Ok(image.into())
}
