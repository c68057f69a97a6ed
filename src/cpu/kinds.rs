//! Which kinds of field a loop can meet, for `if const` to leave the code of the others out.
//!
//! The optimiser would remove that code too, but only after inlining it into each of the many fused loops, which is slow.

use crate::{Kind, format::Layout};

pub(super) trait Kinds {
    /// The only layout that the loop meets, if there is one.
    const LAYOUT: Option<Layout>;
}

pub(super) struct AnyKind;

impl Kinds for AnyKind {
    const LAYOUT: Option<Layout> = None;
}

/// Whether a field can be of this kind, and narrower than a word.
pub(super) const fn can_be<K: Kinds>(kind: Kind) -> bool {
    let Some(layout) = K::LAYOUT else { return true };
    let mut channel = 0;
    while channel < 4 {
        if matches!(layout.fields[channel], Some(field) if field.kind as u8 == kind as u8 && field.bits < 32) {
            return true;
        }
        channel += 1;
    }
    false
}
