//! Mip chains for images in memory.

use super::region::rescale;
use crate::{Error, Format, Image, Result, Shape};

/// What alpha means when texels are averaged into a mip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MipAlpha {
    /// [`Weighted`](Self::Weighted), by its first name.
    #[default]
    Coverage,
    /// Alpha is a fourth channel of data, or the colour is already premultiplied.
    Independent,
}

impl MipAlpha {
    /// Alpha weights the colour, so that transparent texels do not bleed.
    #[allow(non_upper_case_globals, reason = "it stands in for a variant")]
    pub const Weighted: Self = Self::Coverage;
}

impl Image {
    /// The top mip of this `R32G32B32A32_FLOAT` image, with a full chain below it.
    ///
    /// Each texel is the mean of the area that it covers in the mip above, so odd sizes lose no row or column.
    /// [`Device::convert_with_mips`](crate::Device::convert_with_mips) is the usual way to make mips: it takes any format, and
    /// does the three steps of this example in one.
    ///
    /// ```
    /// use texelkit::{Edit, Format, Image, MipAlpha, Shape, reference};
    /// let srgb = Format::R8G8B8A8_UNORM_SRGB;
    /// let image = Image::new(srgb, Shape::d2(2, 1), vec![0, 0, 0, 255, 255, 255, 255, 255])?;
    /// let floats = reference::convert(&image, Format::R32G32B32A32_FLOAT, &Edit::default())?;
    /// let chain = reference::convert(&floats.with_mips(MipAlpha::Weighted)?, srgb, &Edit::default())?;
    /// assert_eq!(chain.mip(1), Some(&[188, 188, 188, 255][..]));
    /// # Ok::<(), texelkit::Error>(())
    /// ```
    pub fn with_mips(&self, alpha: MipAlpha) -> Result<Image> {
        if self.format != Format::R32G32B32A32_FLOAT {
            return Err(Error::Format(format!(
                "mips are averaged in R32G32B32A32_FLOAT; convert {} first",
                self.format
            )));
        }
        let shape = self.shape.with_all_mips();
        let mut chain = Image::zeroed(self.format, shape)?.with_premultiplied(self.premultiplied);
        let top = self.mip_range(0);
        chain.data[top.clone()].copy_from_slice(&self.data[top]);
        let weighted = alpha == MipAlpha::Weighted && !self.premultiplied;
        for mip in 1..shape.mips {
            let above = chain.mip_range(mip - 1);
            let here = chain.mip_range(mip);
            let (source, target) = chain.data[above.start..here.end].split_at_mut(above.len());
            shrink(source, shape.extent(mip - 1), target, shape.extent(mip), weighted);
        }
        Ok(chain)
    }

    /// The same means, from one mip of floats to one of a shape that is no larger.
    pub(crate) fn shrunk(&self, shape: Shape, weighted: bool) -> Result<Image> {
        let mut means = Image::zeroed(self.format, shape)?.with_premultiplied(self.premultiplied);
        shrink(&self.data, self.shape.extent(0), &mut means.data, shape.extent(0), weighted);
        Ok(means)
    }
}

fn shrink(source: &[u8], from: [u32; 3], target: &mut [u8], to: [u32; 3], weighted: bool) {
    let taps = [0, 1, 2].map(|axis| axis_taps(from[axis], to[axis], 0..to[axis]));
    let width: usize = to[0] as usize;
    let height: usize = to[1] as usize;
    for (index, texel) in target.chunks_exact_mut(16).enumerate() {
        let area = [&taps[0][index % width], &taps[1][index / width % height], &taps[2][index / width / height]];
        texel.copy_from_slice(bytemuck::bytes_of(&mean(source, from, area, weighted)));
    }
}

/// The source texels under one target texel along an axis, each with its share.
pub(crate) type Taps = Vec<(usize, f64)>;

/// For these texels of an axis `to` long, in one that was `from`.
pub(crate) fn axis_taps(from: u32, to: u32, targets: std::ops::Range<u32>) -> Vec<Taps> {
    let long: u64 = from.into();
    let short: u64 = to.into();
    let share = |source: u64, target: u64| -> f64 {
        (((source + 1) * short).min((target + 1) * long) - (source * short).max(target * long)) as f64 / long as f64
    };
    let taps = |target: u32| -> Taps {
        let sources = rescale(&(target..target + 1), to, from);
        sources.map(|source| (source as usize, share(source.into(), target.into()))).collect()
    };
    targets.map(taps).collect()
}

fn mean(source: &[u8], extent: [u32; 3], [columns, rows, slices]: [&Taps; 3], weighted: bool) -> [f32; 4] {
    let mut plain: [f64; 4] = [0.0; 4];
    let mut covered: [f64; 4] = [0.0; 4];
    for &(z, z_share) in slices {
        for &(y, y_share) in rows {
            for &(x, x_share) in columns {
                let index: usize = (z * extent[1] as usize + y) * extent[0] as usize + x;
                let color: [f32; 4] = bytemuck::pod_read_unaligned(&source[index * 16..][..16]);
                let share = x_share * y_share * z_share;
                for channel in 0..4 {
                    plain[channel] += f64::from(color[channel]) * share;
                    // Without alpha, even a NaN counts for nothing.
                    if color[3] != 0.0 {
                        covered[channel] += f64::from(color[channel]) * share * f64::from(color[3]);
                    }
                }
            }
        }
    }
    let by_coverage = weighted && plain[3] > 0.0;
    [0, 1, 2, 3]
        .map(|channel| if by_coverage && channel < 3 { covered[channel] / plain[3] } else { plain[channel] } as f32)
}
