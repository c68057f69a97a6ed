//! The kinds that `assemble` and `split` take.

use texelkit::recipe::Assembly;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum AssemblyName {
    /// Layers, with their mips.
    Array,
    /// Faces in the order +X, -X, +Y, -Y, +Z, -Z.
    Cube,
    /// Slices.
    Volume,
    /// A mip chain, from the largest.
    Mips,
    /// Red, green, blue and alpha, as data.
    Channels,
}

impl AssemblyName {
    pub fn assembly(self) -> Assembly {
        [Assembly::Array, Assembly::Cube, Assembly::Volume, Assembly::Mips, Assembly::Channels][self as usize]
    }
}
