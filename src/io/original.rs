//! The file that an edit writes its result into.

use std::fmt;

use super::container::Metadata;
use crate::{Format, Meaning, Shape};

/// A file as it was read, before its caller could change anything.
pub(crate) struct Original {
    pub format: Format,
    pub shape: Shape,
    pub meaning: Meaning,
    pub metadata: Metadata,
    /// Of the metadata that has no note of its own.
    pub metadata_names: Vec<String>,
}

impl fmt::Debug for Original {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Original").field("metadata", &self.metadata_names).finish_non_exhaustive()
    }
}
