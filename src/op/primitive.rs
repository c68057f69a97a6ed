//! The two kinds of arithmetic that an operation can bring along: on one texel, and on a window of texels.
//!
//! Each is a struct of [parameters](super::parameters), with the name of its WGSL function and its body for the CPU.

#[cfg(feature = "cpu")]
use fearless_simd::{Level, dispatch};

use super::{
    parameters::{ParameterBlock, Parameters},
    planes::Planes,
};

/// Arithmetic on one texel.
pub(crate) trait Primitive: Parameters {
    /// The function in `shaders/engine` that takes the colour, and then this struct if it has any fields.
    const FUNCTION: &'static str;

    /// Whether each channel's result depends on that channel alone, so that a table of 256 entries can stand for it.
    const IS_PER_CHANNEL: bool = false;

    /// Whether it costs less than looking it up in such a table.
    const IS_CHEAP: bool = false;

    /// The same on the CPU. Mark it `#[inline(always)]`, and it is compiled for each instruction set.
    fn run(&self, planes: &mut Planes);
}

/// Any [`Primitive`] with its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub function: &'static str,
    pub parameters: ParameterBlock,
    pub is_per_channel: bool,
    pub is_cheap: bool,
    #[cfg(feature = "cpu")]
    body: fn(Level, &[u8], &mut Planes),
}

impl Call {
    pub fn of<P: Primitive>(primitive: P) -> Self {
        Self {
            function: P::FUNCTION,
            parameters: ParameterBlock::of(&primitive),
            is_per_channel: P::IS_PER_CHANNEL,
            is_cheap: P::IS_CHEAP,
            #[cfg(feature = "cpu")]
            body: |level, bytes, planes| dispatch!(level, _simd => bytemuck::pod_read_unaligned::<P>(bytes).run(planes)),
        }
    }

    #[cfg(feature = "cpu")]
    pub fn run(&self, level: Level, planes: &mut Planes) {
        (self.body)(level, self.parameters.bytes(), planes);
    }
}

/// Arithmetic on the texels around each one. It sees their plain values: alpha does not weight them.
pub(crate) trait WindowFilter: Parameters {
    /// The function in `shaders/engine/filter.wgsl` that takes the position and this struct, and gives the result's bits.
    const FUNCTION: &'static str;

    /// What a graphics debugger shows.
    const LABEL: &'static str;

    /// How far it reads across and down.
    fn radius(&self) -> [u32; 2];

    /// The same on the CPU, for a run of texels. Mark it `#[inline(always)]`, and it is compiled for each instruction set.
    fn run(&self, window: &Window<'_>, results: &mut [[f32; 4]]);
}

/// The texels around a run in one row.
pub(crate) struct Window<'a> {
    pub texels: &'a [[f32; 4]],
    pub pitch: usize,
    /// The index of the run's first texel.
    pub start: usize,
    pub length: usize,
}

impl Window<'_> {
    /// For each texel of the run, the one that lies this far right of it and below it.
    #[inline(always)]
    pub fn shifted(&self, right: i32, down: i32) -> &[[f32; 4]] {
        let offset = down as isize * self.pitch as isize + right as isize;
        &self.texels[self.start.wrapping_add_signed(offset)..][..self.length]
    }
}

/// Any [`WindowFilter`] with its parameters.
#[derive(Clone, Debug)]
pub(crate) struct WindowCall {
    pub function: &'static str,
    pub label: &'static str,
    pub parameters: ParameterBlock,
    pub radius: [u32; 2],
    #[cfg(feature = "cpu")]
    body: fn(Level, &[u8], &Window<'_>, &mut [[f32; 4]]),
}

impl WindowCall {
    pub fn of<F: WindowFilter>(filter: F) -> Self {
        Self {
            function: F::FUNCTION,
            label: F::LABEL,
            parameters: ParameterBlock::of(&filter),
            radius: filter.radius(),
            #[cfg(feature = "cpu")]
            body: |level, bytes, window, results| dispatch!(level, _simd => bytemuck::pod_read_unaligned::<F>(bytes).run(window, results)),
        }
    }

    #[cfg(feature = "cpu")]
    pub fn run(&self, level: Level, window: &Window<'_>, results: &mut [[f32; 4]]) {
        (self.body)(level, self.parameters.bytes(), window, results);
    }
}
