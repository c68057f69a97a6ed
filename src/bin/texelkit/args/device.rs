//! The values of `--device`.

use texelkit::recipe::Choice;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum DeviceName {
    /// The faster for the job.
    Auto,
    /// An adapter, even a software one. WGPU_BACKEND picks the back end.
    Gpu,
    /// SIMD and threads.
    Cpu,
    /// The plain scalar definition.
    Reference,
}

impl From<DeviceName> for Choice {
    fn from(name: DeviceName) -> Self {
        match name {
            DeviceName::Auto => Self::Auto,
            DeviceName::Gpu => Self::Gpu,
            DeviceName::Cpu => Self::Cpu,
            DeviceName::Reference => Self::Reference,
        }
    }
}
