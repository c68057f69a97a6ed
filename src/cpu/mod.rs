//! The fast path without a GPU: SIMD chosen at run time, on rayon's threads.
//!
//! Conversions give the reference's bits. To use fewer threads, call it inside a rayon pool's `install`.
//!
//! ```
//! use texelkit::{Edit, Format, cpu::{Cpu, Rows}};
//! let (bgra, mut rgb10a2) = ([0, 0, 255, 255], [0; 4]);
//! let source = Rows::new(&bgra[..], Format::B8G8R8A8_UNORM, 1, 1, 4)?;
//! let target = Rows::new(&mut rgb10a2[..], Format::R10G10B10A2_UNORM, 1, 1, 4)?;
//! Cpu::new().convert_rows(source, target, &Edit::default())?;
//! assert_eq!(u32::from_le_bytes(rgb10a2), 0xc000_03ff);
//! # Ok::<(), texelkit::Error>(())
//! ```

mod blur;
mod buffer;
mod by_channel;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
mod by_upper_half;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
mod byte_tables;
mod colour;
#[cfg(test)]
mod cost;
mod curve;
mod decode;
mod encode;
mod filter;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
mod fused;
mod kinds;
mod measure;
mod mips;
mod ops;
mod paint;
mod patch;
mod pipeline;
mod plane;
mod resize;
mod ringing;
mod rows;
mod runner;
mod shortcut;
mod stages;
mod sums;
mod surfaces;
mod video;

use fearless_simd::Level;
pub use rows::Rows;
use runner::Runner;
use surfaces::Surfaces;

use crate::{
    Device, Edit, Error, Format, Image, Mips, Region, Result, Rounding, Statistics,
    plan::Plan,
    video::{Frame, Video, carrier},
};

#[cfg(target_endian = "big")]
compile_error!("the CPU path loads texels as little-endian vectors");

/// The CPU path on one instruction set.
#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    level: Level,
    name: &'static str,
}

impl Default for Cpu {
    fn default() -> Self {
        Self::new()
    }
}

impl Cpu {
    /// On the best instruction set that this machine has.
    pub fn new() -> Self {
        Self::all()[0]
    }

    /// On each instruction set that this machine has, best first. All give the same bits.
    pub fn all() -> Vec<Self> {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
        let best = Level::new();
        let levels: &[(Option<Level>, &'static str)] = &[
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (best.as_avx512().map(fearless_simd::Simd::level), "AVX-512"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (best.as_avx2().map(fearless_simd::Simd::level), "AVX2"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (best.as_sse4_2().map(fearless_simd::Simd::level), "SSE4.2"),
            #[cfg(target_arch = "aarch64")]
            (best.as_neon().map(fearless_simd::Simd::level), "NEON"),
            (Some(Level::baseline()), "baseline"),
        ];
        levels.iter().filter_map(|&(level, name)| Some(Self { level: level?, name })).collect()
    }

    /// The instruction set's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Edits an image in place.
    pub fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        let plan = Plan::of(image, image.format(), edit)?.in_place()?;
        surfaces::run(self.level, &plan, None, Surfaces::of_mut(image))?;
        image.set_premultiplied(plan.premultiplied(image));
        Ok(())
    }

    /// Converts an image to another format, with the edit's operations in between.
    pub fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        let (plan, mut converted) = Plan::with_target(image, format, edit)?;
        surfaces::run(self.level, &plan, Some(Surfaces::of(image)), Surfaces::of_mut(&mut converted))?;
        Ok(converted)
    }

    /// Edits rows in place.
    pub fn edit_rows(&self, rows: Rows<&mut [u8]>, edit: &Edit) -> Result<()> {
        surfaces::run(self.level, &Plan::new(rows.format, rows.format, edit)?.in_place()?, None, rows.into())
    }

    /// Converts the edit's region from one buffer into the same place in another of the same width and height.
    ///
    /// A chain that changes the extent fills the target, unless the edit says where it [lands](Edit::landing_at).
    pub fn convert_rows(&self, source: Rows<&[u8]>, target: Rows<&mut [u8]>, edit: &Edit) -> Result<()> {
        surfaces::run(self.level, &Plan::new(source.format, target.format, edit)?, Some(source.into()), target.into())
    }

    /// [`Device::decode_video`] into rows of the frame's size.
    pub fn decode_video_rows(&self, frame: &Frame<'_>, target: Rows<&mut [u8]>) -> Result<()> {
        video::decode(self.level, frame, target)
    }

    /// Packs RGBA floats into as many texels.
    pub fn pack(&self, colors: &[[f32; 4]], format: Format, texels: &mut [u8], rounding: Rounding) -> Result<()> {
        let edit = Edit::default().with_rounding(rounding);
        self.run_on_slices(&Plan::new(Format::R32G32B32A32_FLOAT, format, &edit)?, bytemuck::cast_slice(colors), texels)
    }

    /// Unpacks texels into as many RGBA floats.
    pub fn unpack(&self, format: Format, texels: &[u8], colors: &mut [[f32; 4]]) -> Result<()> {
        let edit = Edit::default();
        self.run_on_slices(
            &Plan::new(format, Format::R32G32B32A32_FLOAT, &edit)?,
            texels,
            bytemuck::cast_slice_mut(colors),
        )
    }

    fn run_on_slices(&self, plan: &Plan<'_>, source: &[u8], target: &mut [u8]) -> Result<()> {
        let from = plan.conversion.source.bytes;
        let to = plan.conversion.target.bytes;
        let texels = source.len() / from;
        if !source.len().is_multiple_of(from) || target.len() as u128 != texels as u128 * to as u128 {
            let given = source.len();
            let room = target.len();
            return Err(Error::Shape(format!(
                "{given} bytes of {from}-byte texels do not match {room} bytes of {to}-byte ones"
            )));
        }
        Runner::new(self.level, plan.program(), texels as u64).unbroken(Some(source), target);
        Ok(())
    }

    /// Measures a region's first mip.
    pub fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        measure::statistics(image, region)
    }
}

impl Device for Cpu {
    fn describe(&self) -> String {
        format!("CPU [{}]", self.name)
    }

    fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        self.edit(image, edit)
    }

    fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        self.convert(image, format, edit)
    }

    fn convert_with_mips(&self, image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Image> {
        if mips.needs_whole_floats() {
            return crate::mips::in_floats(image, format, edit, mips, &|image, format, edit| {
                self.convert(image, format, edit)
            });
        }
        crate::mips::in_batches(&mips::OnCpu(self.level), image, format, edit, mips)
    }

    fn decode_video(&self, frame: &Frame<'_>, format: Format) -> Result<Image> {
        let mut image = Image::zeroed(format, frame.video().shape())?;
        let Video { width, height, .. } = frame.video();
        let rows = Rows::new(image.data_mut(), format, width, height, width as usize * format.bytes())?;
        self.decode_video_rows(frame, rows).map(|()| image)
    }

    fn encode_video(&self, image: &Image, video: Video) -> Result<Vec<u8>> {
        video.check_source(&image.shape())?;
        let codes = carrier(image.format());
        let converted = (codes != image.format()).then(|| self.convert(image, codes, &Edit::default())).transpose()?;
        video::encode(self.level, converted.as_ref().unwrap_or(image), video)
    }

    fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        self.measure(image, region)
    }
}
