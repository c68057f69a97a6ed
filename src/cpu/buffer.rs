//! Memory for a tile's values, which each thread reuses. Zeroing it afresh would take as long as a small blur.

use std::{
    cell::RefCell,
    ops::{Deref, DerefMut},
};

use crate::{Error, Result};

/// RGBA floats, or the bits of integers.
pub(super) type Texel = [f32; 4];

/// A thread keeps this many buffers of up to this many lines: 12 MiB at most.
const MOST_SPARE: usize = 6;
const LONGEST_SPARE: usize = 1 << 15;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Line([Texel; 4]);

thread_local!(static SPARE: RefCell<Vec<Vec<Line>>> = const { RefCell::new(Vec::new()) });

/// Texels that start on a cache line, and at first hold whatever was there.
pub(super) struct Buffer {
    lines: Vec<Line>,
    texels: usize,
}

impl Buffer {
    pub fn new(texels: usize) -> Result<Self> {
        let mut lines = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        let length = lines.len().max(texels.div_ceil(4));
        let bytes = (length as u64).saturating_mul(size_of::<Line>() as u64);
        lines.try_reserve_exact(length - lines.len()).map_err(|_| Error::OutOfMemory(bytes))?;
        lines.resize(length, bytemuck::Zeroable::zeroed());
        #[cfg(test)]
        super::cost::count_allocated(texels);
        Ok(Self { lines, texels })
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        #[cfg(test)]
        super::cost::count_freed(self.texels);
        SPARE.with_borrow_mut(|spare| {
            if spare.len() < MOST_SPARE && self.lines.len() <= LONGEST_SPARE {
                spare.push(std::mem::take(&mut self.lines));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Texel];

    fn deref(&self) -> &[Texel] {
        &bytemuck::cast_slice(&self.lines)[..self.texels]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Texel] {
        &mut bytemuck::cast_slice_mut(&mut self.lines)[..self.texels]
    }
}
