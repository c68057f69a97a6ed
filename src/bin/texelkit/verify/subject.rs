//! The device under test.

use std::sync::{Arc, OnceLock};

use anyhow::Result;
use texelkit::{Device, Error, cpu::Cpu, gpu::Gpu, wgsl::Tables};

use crate::{advice::Usage, args::DeviceName};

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

    pub fn guarding<T>(&self, checks: impl FnOnce() -> Result<T>) -> Result<T> {
        if let Self::Gpu(gpu) = self { guarding(gpu, checks) } else { checks() }
    }

    /// The form of the library that the device would be given.
    pub fn tables(&self) -> Tables {
        if let Self::Gpu(gpu) = self { gpu.editor().tables() } else { Tables::default() }
    }

    pub fn driver(&self) -> String {
        let Self::Gpu(gpu) = self else { return "none".into() };
        let info = gpu.adapter().get_info();
        format!("{} {}", info.driver, info.driver_info).trim().to_owned()
    }

    pub fn device(&self) -> &dyn Device {
        match self {
            Self::Gpu(gpu) => &**gpu,
            Self::Cpu(cpu) => cpu,
        }
    }
}

/// Runs checks that call wgpu themselves. What it would panic on is their error instead.
pub fn guarding<T>(gpu: &Gpu, checks: impl FnOnce() -> Result<T>) -> Result<T> {
    let first = Arc::new(OnceLock::new());
    let noted = first.clone();
    gpu.device().on_uncaptured_error(Arc::new(move |error| drop(noted.set(error.to_string()))));
    let result = checks();
    first
        .get()
        .map_or(result, |error| Err(Error::Device(error.split_whitespace().collect::<Vec<_>>().join(" ")).into()))
}
