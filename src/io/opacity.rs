//! Whether an image uses its alpha.

use crate::{Image, Rounding, reference::Channel};

impl Image {
    /// Whether alpha is absent, or 1 everywhere.
    pub(crate) fn is_opaque(&self) -> bool {
        self.format().fields()[3].is_none_or(|alpha| {
            let one = Channel::of(alpha).pack(1.0, Rounding::Zero);
            if self.format().bytes() != 4 {
                return self.texels().all(|texel| alpha.code(texel) == one);
            }
            // With no early exit inside a piece, it is vectorised.
            let is_one = |texel: &[u8; 4]| u32::from_le_bytes(*texel) & alpha.mask() as u32 == one << alpha.offset;
            self.data()
                .as_chunks()
                .0
                .chunks(1024)
                .all(|piece| piece.iter().fold(true, |all, texel| all & is_one(texel)))
        })
    }
}
