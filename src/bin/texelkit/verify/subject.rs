//! The device under test.

use anyhow::Result;
use texelkit::{Device, cpu::Cpu, gpu::Gpu};

use crate::{advice::Usage, input::DeviceName};

pub enum Subject {
    /// Its WGSL library and its routes are checked too.
    Gpu(Box<Gpu>),
    Cpu(Cpu),
}

impl Subject {
    /// `auto` is the best adapter there is, or else the CPU path.
    pub fn open(name: DeviceName) -> Result<Self> {
        match name {
            DeviceName::Auto => Ok(Self::open(DeviceName::Gpu).unwrap_or(Self::Cpu(Cpu::new()))),
            DeviceName::Gpu => Ok(Self::Gpu(Gpu::open()?.into())),
            DeviceName::Cpu => Ok(Self::Cpu(Cpu::new())),
            DeviceName::Reference => {
                Err(Usage("the reference is what the other devices are verified against".into()).into())
            }
        }
    }

    pub fn device(&self) -> &dyn Device {
        match self {
            Self::Gpu(gpu) => &**gpu,
            Self::Cpu(cpu) => cpu,
        }
    }
}
