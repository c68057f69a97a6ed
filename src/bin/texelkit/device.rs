//! Choosing where the work runs.

use std::cell::{Cell, OnceCell};

use anyhow::{Result, anyhow, bail};
use texelkit::{Edit, Format, Image, Op, cpu::Cpu, gpu::Gpu, reference, wgpu};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Choice {
    /// The faster for the job.
    Auto,
    /// An adapter, even a software one. WGPU_BACKEND picks the back end.
    Gpu,
    /// SIMD and threads.
    Cpu,
    /// The plain scalar definition.
    Reference,
}

#[derive(Clone, Copy)]
pub enum Device<'a> {
    Gpu(&'a Gpu),
    Cpu(Cpu),
    Reference,
}

/// Opens at most one adapter, however many files there are.
pub struct Devices {
    choice: Choice,
    gpu: OnceCell<texelkit::Result<Gpu>>,
    /// The texels so far that a GPU might have done faster.
    slow_texels: Cell<u64>,
}

/// The CPU path takes some tenths of a second over this many texels with `pow` in the chain: about what it takes to
/// open a device and compile a kernel. Without `pow` it keeps up with a transfer to the GPU and back.
const WORTH_A_DEVICE: u64 = 32 << 20;

impl Devices {
    pub fn new(choice: Choice) -> Self {
        Self { choice, gpu: OnceCell::new(), slow_texels: Cell::new(0) }
    }

    fn gpu(&self) -> Result<&Gpu> {
        self.gpu.get_or_init(Gpu::open).as_ref().map_err(|error| anyhow!("{error}"))
    }

    /// The best adapter there is, or else the CPU path.
    pub fn for_verifying(&self) -> Result<Device<'_>> {
        match (self.choice, self.choice == Choice::Auto && self.gpu().is_ok()) {
            (Choice::Gpu, _) | (_, true) => self.gpu().map(Device::Gpu),
            (Choice::Reference, _) => {
                Err(crate::Usage("the reference is what the other devices are verified against".into()).into())
            }
            _ => Ok(Device::Cpu(Cpu::new())),
        }
    }

    pub fn pick(&self, image: &Image, edit: &Edit) -> Result<Device<'_>> {
        let has_effect: bool = edit.ops.iter().any(|op| matches!(op, Op::Effect(_)));
        match self.choice {
            Choice::Auto | Choice::Gpu if has_effect => {
                self.gpu().map(Device::Gpu).map_err(|error| error.context("effects need an adapter"))
            }
            _ if has_effect => bail!("effects need an adapter; leave out --device, or give --device gpu"),
            Choice::Gpu => self.gpu().map(Device::Gpu),
            Choice::Cpu => Ok(Device::Cpu(Cpu::new())),
            Choice::Reference => Ok(Device::Reference),
            Choice::Auto => {
                let uses_pow: bool = edit.ops.iter().any(|op| matches!(op, Op::Gamma(_) | Op::Levels { .. }));
                if uses_pow && image.format().bytes() > 4 {
                    self.slow_texels.update(|texels| texels + image.shape().texels());
                }
                let is_hardware = |gpu: &&Gpu| gpu.adapter().get_info().device_type != wgpu::DeviceType::Cpu;
                let gpu: Option<&Gpu> =
                    (uses_pow && self.slow_texels.get() >= WORTH_A_DEVICE).then(|| self.gpu().ok()).flatten();
                Ok(gpu.filter(is_hardware).map_or(Device::Cpu(Cpu::new()), Device::Gpu))
            }
        }
    }
}

impl Device<'_> {
    pub fn name(&self) -> String {
        match self {
            Self::Gpu(gpu) => {
                let info: wgpu::AdapterInfo = gpu.adapter().get_info();
                let software: &str = if info.device_type == wgpu::DeviceType::Cpu { ", software" } else { "" };
                format!("GPU {} [{:?}{software}]", info.name, info.backend)
            }
            Self::Cpu(cpu) => format!("CPU [{}]", cpu.name()),
            Self::Reference => "the reference".into(),
        }
    }

    pub fn edit(&self, image: &mut Image, edit: &Edit) -> texelkit::Result<()> {
        match self {
            Self::Gpu(gpu) => gpu.edit(image, edit),
            Self::Cpu(cpu) => cpu.edit(image, edit),
            Self::Reference => reference::edit(image, edit),
        }
    }

    pub fn convert(&self, image: &Image, format: Format, edit: &Edit) -> texelkit::Result<Image> {
        match self {
            Self::Gpu(gpu) => gpu.convert(image, format, edit),
            Self::Cpu(cpu) => cpu.convert(image, format, edit),
            Self::Reference => reference::convert(image, format, edit),
        }
    }
}
