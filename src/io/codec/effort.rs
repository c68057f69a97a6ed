//! What a caller can tell block compression, and hear from it.

/// How hard block compression tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// For previews.
    Fast,
    /// Near the best, in a fraction of its time.
    #[default]
    Normal,
    /// For what is shipped.
    Best,
}

/// Hears how far block compression has come, on the thread that writes the file.
pub trait Progress: std::fmt::Debug + Send + Sync {
    /// `done` of the file's `total` blocks are compressed.
    fn advance(&self, done: u64, total: u64);
}
