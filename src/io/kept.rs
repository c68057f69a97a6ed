//! What a file holds beside its image, for an edit to put back.

use std::{any::Any, fmt, panic::RefUnwindSafe};

use crate::{Format, Meaning, Shape};

/// A reader's own record of metadata and layout, which only its writer looks into.
pub(super) type Record = Box<dyn Any + Send + Sync + RefUnwindSafe>;

/// A file as it was read, before its caller could change anything.
pub(crate) struct Original {
    pub format: Format,
    pub shape: Shape,
    pub meaning: Meaning,
    /// The names of metadata that has no note of its own.
    pub metadata: Vec<String>,
    pub(super) kept: Record,
}

impl Original {
    pub(super) fn kept<T: Any>(&self) -> Option<&T> {
        (&*self.kept as &dyn Any).downcast_ref()
    }
}

impl fmt::Debug for Original {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Original").field("metadata", &self.metadata).finish_non_exhaustive()
    }
}
