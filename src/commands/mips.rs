//! The commands that make a texture's mips. `format` is always the one that its texels are taken for.

use super::{
    builder::Builder,
    route::{self, Endpoint},
    task::Task,
    texture::TextureRef,
};
use crate::{
    Dimension, Edit, Error, Filter, Format, MipAlpha, Mips, Op, Region, Result,
    image::Block,
    kernel::measure::{COVERAGE_HISTOGRAMS, COVERAGE_LAYERS, Coverage, Measure},
    mips::coverage,
    op::{Surface, parameters::ParameterBlock},
    plan::{MipRegion, Plan},
};

fn check_has_means(format: Format) -> Result<()> {
    if format.kind().is_integer() {
        return Err(Error::Format(format!("the integers of {format} have no average to make mips from")));
    }
    Ok(())
}

impl Builder<'_> {
    pub fn mips(&mut self, texture: &TextureRef, format: Format, mips: &Mips) -> Result<()> {
        match mips.filter {
            Filter::Box => self.box_mips(texture, format, mips.alpha, &Region::ALL)?,
            _ => self.filtered_mips(texture, format, mips)?,
        }
        for mip in (1..texture.shape.mips).filter(|_| mips.normalizes(format)) {
            let edit = Edit::new([Op::Normalize]).in_region(Region::ALL.mip(mip));
            let both = Endpoint::Texture(texture.clone(), format);
            self.edit(&Plan::new(format, format, &edit)?, &both, &both, true)?;
        }
        coverage::boundary(mips, format)?.map_or(Ok(()), |boundary| self.keep_coverage(texture, format, boundary))
    }

    /// For the texels that depend on a region.
    pub fn box_mips(&mut self, texture: &TextureRef, format: Format, alpha: MipAlpha, region: &Region) -> Result<()> {
        check_has_means(format)?;
        let shape = texture.shape;
        let first = region.blocks(&shape)?.first().copied();
        let below = |block: &Block| (block.mip + 1 < shape.mips).then(|| block.in_mip(&shape, block.mip + 1));
        let mut kernel =
            |halves_evenly: bool| self.texel_kernel(Task::downsample(format, alpha, halves_evenly), texture, texture);
        let kernels = [kernel(false)?, kernel(true)?];
        for block in std::iter::successors(first, below).skip(1) {
            self.run_tiles(&kernels[usize::from(shape.halves_evenly(block.mip - 1))], &[block])?;
        }
        Ok(())
    }

    fn filtered_mips(&mut self, texture: &TextureRef, format: Format, mips: &Mips) -> Result<()> {
        check_has_means(format)?;
        let shape = texture.shape;
        if shape.dimension == Dimension::D3 {
            return Err(Error::Unsupported("a volume texture's mips take only the box filter".into()));
        }
        let reader = route::reader(texture, format.layout(), false)?;
        let write_back = self.write_back_to(texture, format.layout())?;
        for mip in 0..shape.mips - 1 {
            let [width, height, layers] = shape.extent(mip);
            let size = shape.extent(mip + 1);
            let edit = mips.resizing(size, mips.alpha == MipAlpha::Weighted);
            let result = Block { mip, origin: [0; 3], size };
            let region = MipRegion { surface: Surface::whole([width, height]), layers, result, destination: [0; 3] };
            self.staged_pass(
                &Plan::new(format, format, &edit)?.staged_pass(region, false)?,
                &reader,
                &write_back,
                mip + 1,
            )?;
        }
        Ok(())
    }

    fn keep_coverage(&mut self, texture: &TextureRef, format: Format, boundary: f32) -> Result<()> {
        let shape = texture.shape;
        let reader = route::reader(texture, format.layout(), false)?;
        // A volume's slices are counted together, and each layer of an array by itself.
        let is_array = shape.dimension != Dimension::D3;
        let at_once = if is_array { COVERAGE_LAYERS as u32 } else { shape.layers };
        for first_layer in (0..shape.layers).step_by(at_once as usize) {
            let count = |builder: &mut Self, measure: Measure, block: Block| {
                let share = (shape.texels_in(block.mip) as f64 / shape.texels_in(0) as f64) as f32;
                let coverage =
                    ParameterBlock::of(&Coverage { boundary, share, first_layer, is_array: is_array.into() });
                builder.count(Task::measure(format.layout(), measure, Some(&coverage)), 0, &reader, &[block])
            };
            let blocks = Region::ALL.layers(first_layer..shape.layers.min(first_layer + at_once)).blocks(&shape)?;
            let factors = if is_array { blocks[0].size[2] } else { 1 };
            let scale = self.texel_kernel(Task::scale_alpha(format, first_layer, factors)?, texture, texture)?;
            let words = COVERAGE_HISTOGRAMS + factors as usize * (coverage::STEPS + 1);
            self.clear_tally(0..words);
            count(self, Measure::Coverage, blocks[0])?;
            for &block in &blocks[1..] {
                self.clear_tally(COVERAGE_HISTOGRAMS..words);
                count(self, Measure::Coverage, block)?;
                count(self, Measure::CoverageFactor, Block { size: [1, 1, factors], ..block })?;
                self.run_tiles(&scale, &[block])?;
            }
        }
        Ok(())
    }
}
