//! Choosing where the work runs.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

#[cfg(all(feature = "gpu", not(target_family = "wasm")))]
use crate::gpu::Gpu;
use crate::{Device, Edit, Error, Image, Op, Refusal, Region, Result, Statistics, host::host, reference::Reference};

/// Which kind of device to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The faster for the job, of those that this build has.
    #[default]
    Auto,
    /// An adapter, even a software one. It needs the feature `backends` or `vulkan`.
    Gpu,
    /// SIMD and threads. Without the feature `cpu`, the reference stands in.
    Cpu,
    /// The plain scalar definition.
    Reference,
}

/// Picks a device for each job, and opens at most one adapter, however many jobs there are.
#[derive(Debug, Default)]
pub struct Devices {
    choice: Choice,
    given: Option<Arc<dyn Device>>,
    /// The error is why there is no adapter.
    #[cfg(all(feature = "gpu", not(target_family = "wasm")))]
    gpu: std::sync::OnceLock<std::result::Result<Gpu, String>>,
    /// The texels so far that a GPU might have done faster.
    slow_texels: AtomicU64,
}

/// The CPU path takes some tenths of a second over this many texels with `pow` in the chain: about what it takes to
/// open a device and compile a kernel. Without `pow` it keeps up with a transfer to the GPU and back.
const WORTH_A_DEVICE: u64 = 32 << 20;

impl Devices {
    /// Devices of this kind.
    pub fn new(choice: Choice) -> Self {
        Self { choice, ..Self::default() }
    }

    /// Always this one.
    pub fn only(device: Arc<dyn Device>) -> Self {
        Self { given: Some(device), ..Self::default() }
    }

    /// Measures a region's first mip. [`Choice::Auto`] takes the CPU, which is done before a GPU would have the image.
    pub fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        self.pick(image, &Edit::default())?.measure(image, region)
    }

    pub(super) fn pick(&self, image: &Image, edit: &Edit) -> Result<&dyn Device> {
        const NEED: &str = "effects need an adapter";
        if let Some(device) = &self.given {
            return Ok(&**device);
        }
        let has_effect = edit.ops.iter().any(Op::is_effect);
        match self.choice {
            Choice::Auto | Choice::Gpu if has_effect => {
                self.adapter().map_err(|why| Error::NoAdapter(format!("{NEED}: {why}")))
            }
            _ if has_effect => Err(Refusal::NeedsGpu.because(NEED)),
            Choice::Gpu => self.adapter().map_err(Error::NoAdapter),
            Choice::Cpu => Ok(host()),
            Choice::Reference => Ok(&Reference),
            Choice::Auto => {
                let uses_pow = edit.ops.iter().any(|op| matches!(op, Op::Gamma(_) | Op::Levels { .. }));
                let slow = if uses_pow && image.format().bytes() > 4 { image.shape().texels() } else { 0 };
                let is_worth_it = self.slow_texels.fetch_add(slow, Ordering::Relaxed) + slow >= WORTH_A_DEVICE;
                Ok((uses_pow && is_worth_it).then(|| self.hardware()).flatten().unwrap_or(host()))
            }
        }
    }
}

#[cfg(all(feature = "gpu", not(target_family = "wasm")))]
impl Devices {
    fn gpu(&self) -> std::result::Result<&Gpu, String> {
        let why = |error: Error| if let Error::NoAdapter(why) = error { why } else { error.to_string() };
        self.gpu.get_or_init(|| Gpu::open().map_err(why)).as_ref().map_err(String::clone)
    }

    fn adapter(&self) -> std::result::Result<&dyn Device, String> {
        Ok(self.gpu()?)
    }

    fn hardware(&self) -> Option<&dyn Device> {
        let gpu = self.gpu().ok()?;
        (gpu.adapter().get_info().device_type != crate::wgpu::DeviceType::Cpu).then_some(gpu)
    }
}

#[cfg(not(all(feature = "gpu", not(target_family = "wasm"))))]
impl Devices {
    fn adapter(&self) -> std::result::Result<&dyn Device, String> {
        Err("this build cannot open one; enable texelkit's `backends` feature, or pass a device to `Devices::only`"
            .into())
    }

    fn hardware(&self) -> Option<&dyn Device> {
        None
    }
}
