//! The flags that several commands share, and the parsers of their values.

mod assembly;
mod chain;
mod common;
mod device;
mod formats;
mod geometry;
mod output;
mod reading;
mod region;
mod video;

use std::path::Path;

pub use assembly::AssemblyName;
pub use common::CommonFlags;
pub use device::DeviceName;
pub use formats::texel_format;
pub use output::OutputFlags;
pub use reading::ReadFlags;
pub use region::RegionFlags;

/// Whether the path stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Empty if any is no number.
fn numbers(text: &str, separators: &[char]) -> Vec<u32> {
    text.split(separators).map(|number| number.trim().parse().ok()).collect::<Option<_>>().unwrap_or_default()
}
