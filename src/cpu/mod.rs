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

#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
mod byte_tables;
mod curve;
mod decode;
mod encode;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
mod fused;
mod ops;
mod pipeline;
mod plane;
mod rows;
mod shortcut;

use fearless_simd::Level;
use pipeline::{Pipeline, Run};
pub use rows::Rows;
use shortcut::Shortcut;

use crate::{Device, Edit, Error, Format, Image, Result, Rounding, Shape, image::Block, op::Plan};

#[cfg(target_endian = "big")]
compile_error!("the CPU path loads texels as little-endian vectors");

/// The texels that a thread takes at a time.
const BAND: usize = 1 << 16;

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
        let plan = Plan::new(image.format(), image.format(), edit)?;
        self.run_on_image(&plan, None, image)?;
        image.set_premultiplied(plan.premultiplied(image));
        Ok(())
    }

    /// Converts an image to another format, with the edit's operations in between.
    pub fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        let (plan, mut converted) = Plan::conversion(image, format, edit)?;
        self.run_on_image(&plan, Some(image), &mut converted)?;
        Ok(converted)
    }

    /// Edits rows in place.
    pub fn edit_rows(&self, rows: Rows<&mut [u8]>, edit: &Edit) -> Result<()> {
        self.run_on_rows(&Plan::new(rows.format, rows.format, edit)?, None, rows)
    }

    /// Converts the edit's region from one buffer into the same place in another of the same width and height.
    pub fn convert_rows(&self, source: Rows<&[u8]>, target: Rows<&mut [u8]>, edit: &Edit) -> Result<()> {
        let (from, to) = (Shape::d2(source.width, source.height), Shape::d2(target.width, target.height));
        if from != to {
            return Err(Error::Shape(format!("cannot convert {from} into {to}: the extents differ")));
        }
        self.run_on_rows(&Plan::new(source.format, target.format, edit)?, Some(source), target)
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
        let (from, to) = (plan.source.bytes, plan.target.bytes);
        let texels = source.len() / from;
        if !source.len().is_multiple_of(from) || target.len() as u128 != texels as u128 * to as u128 {
            let (given, room) = (source.len(), target.len());
            return Err(Error::Shape(format!(
                "{given} bytes of {from}-byte texels do not match {room} bytes of {to}-byte ones"
            )));
        }
        Runner::new(self.level, plan, texels as u64)?.unbroken(Some(source), target);
        Ok(())
    }

    fn run_on_rows(&self, plan: &Plan<'_>, source: Option<Rows<&[u8]>>, target: Rows<&mut [u8]>) -> Result<()> {
        let shape = Shape::d2(target.width, target.height);
        let runner = Runner::new(self.level, plan, shape.texels())?;
        for block in plan.edit.region.blocks(&shape)? {
            runner.rectangle(block, source.map(|rows| (rows.bytes, rows.pitch)), (target.bytes, target.pitch));
        }
        Ok(())
    }

    fn run_on_image(&self, plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
        let runner = Runner::new(self.level, plan, target.shape().texels())?;
        if plan.edit.region == crate::Region::ALL && !plan.dither {
            runner.unbroken(source.map(Image::data), target.data_mut());
            return Ok(());
        }
        for block in plan.edit.region.blocks(&target.shape())? {
            let width: usize = target.shape().extent(block.mip)[0] as usize;
            for z in block.origin[2]..block.origin[2] + block.size[2] {
                let from = source
                    .map(|image| (&image.data()[image.offset(block.mip, [0, 0, z])..], width * plan.source.bytes));
                let start = target.offset(block.mip, [0, 0, z]);
                runner.rectangle(block, from, (&mut target.data_mut()[start..], width * plan.target.bytes));
            }
        }
        Ok(())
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
}

/// Shares a plan's work out among threads.
struct Runner<'a> {
    level: Level,
    pipeline: Pipeline<'a>,
    shortcut: Option<Shortcut>,
    from: usize,
    to: usize,
}

impl<'a> Runner<'a> {
    fn new(level: Level, plan: &'a Plan<'a>, texels: u64) -> Result<Self> {
        plan.check_runs_on_cpu()?;
        let pipeline = Pipeline::new(plan);
        let shortcut = Shortcut::find(level, &pipeline, texels);
        Ok(Self { level, pipeline, shortcut, from: plan.source.bytes, to: plan.target.bytes })
    }

    fn run(&self, run: Run<'_>) {
        match &self.shortcut {
            Some(shortcut) => shortcut.run(self.level, &self.pipeline, run),
            None => self.pipeline.run(self.level, run),
        }
    }

    /// Texels without gaps, whose positions do not matter.
    fn unbroken(&self, source: Option<&[u8]>, target: &mut [u8]) {
        in_bands(target, BAND * self.to, |band, target| {
            let source = source.map(|bytes| &bytes[band * BAND * self.from..][..target.len() / self.to * self.from]);
            self.run(Run { source, target, start: [0; 2] });
        });
    }

    /// The block's rectangle in one surface. Each buffer comes with its row pitch.
    fn rectangle(&self, block: Block, source: Option<(&[u8], usize)>, (target, pitch): (&mut [u8], usize)) {
        let ([x, y, _], [width, height, _]) = (block.origin.map(|n| n as usize), block.size.map(|n| n as usize));
        let target = &mut target[y * pitch + x * self.to..][..(height - 1) * pitch + width * self.to];
        let tight = pitch == width * self.to && source.is_none_or(|(_, pitch)| pitch == width * self.from);
        if tight && !self.pipeline.plan.dither {
            return self.unbroken(source.map(|(bytes, pitch)| &bytes[y * pitch..]), target);
        }
        let rows = BAND.div_ceil(width);
        in_bands(target, rows.saturating_mul(pitch), |band, bytes| {
            for (row, target) in (y + band * rows..).zip(bytes.chunks_mut(pitch)) {
                let source = source.map(|(bytes, pitch)| &bytes[row * pitch + x * self.from..][..width * self.from]);
                self.run(Run { source, target: &mut target[..width * self.to], start: [x as u32, row as u32] });
            }
        });
    }
}

/// One thread does it all, because an operation may hold a browser's texture, which cannot cross threads.
#[cfg(target_family = "wasm")]
fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8])) {
    bytes.chunks_mut(band.max(1)).enumerate().for_each(|(index, bytes)| work(index, bytes));
}

#[cfg(not(target_family = "wasm"))]
fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8]) + Sync) {
    use rayon::prelude::*;
    if bytes.len() <= band {
        work(0, bytes);
    } else {
        bytes.par_chunks_mut(band).enumerate().for_each(|(index, bytes)| work(index, bytes));
    }
}
