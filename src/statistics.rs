//! What measuring an image finds.

use crate::{Field, Format, Kind};

/// The statistics of a region's first mip, over all its layers.
///
/// ```
/// use texelkit::{Format, Image, Region, Shape, reference};
/// let image = Image::new(Format::R8_UINT, Shape::d2(4, 1), vec![1, 2, 2, 7])?;
/// let statistics = reference::measure(&image, &Region::ALL)?;
/// let red = statistics.channels[0].as_ref().unwrap();
/// assert_eq!((red.min, red.max, red.mean, red.histogram[2]), (Some(1.0), Some(7.0), Some(3.0), 2));
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The texels that were measured.
    pub texels: u64,
    /// For each of RGBA that the format stores.
    pub channels: [Option<ChannelStatistics>; 4],
    /// How the histograms are divided.
    pub bins: Bins,
}

/// One channel's decoded values: linear light for sRGB. All but the mean are the same on every device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChannelStatistics {
    /// The smallest finite value, if there is one.
    pub min: Option<f64>,
    /// The largest.
    pub max: Option<f64>,
    /// Their mean, to within 2⁻¹⁶ of their mean magnitude.
    pub mean: Option<f64>,
    /// The count of NaNs.
    pub nans: u64,
    /// The count of infinities of either sign.
    pub infinities: u64,
    /// The counts of finite values, from the lowest bin up.
    pub histogram: [u64; 256],
}

/// How a histogram is divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bins {
    /// Evenly over the channel's codes, from the lowest to the highest. Normalized formats and integers of up to 16 bits
    /// have this.
    Codes,
    /// Over 32 stops, each in eight equal parts: bin 8s + k starts at (1 + k/8) · 2^(first + s). The first bin also holds
    /// all that is smaller, with 0 and negatives, and the last all that is larger.
    Stops {
        /// −16 for floats, and 0 for 32-bit integers.
        first: i32,
    },
}

impl Bins {
    pub(crate) fn of(format: Format) -> Self {
        match format.kind() {
            kind if kind.is_float() => Self::Stops { first: -16 },
            _ if format.layout().is_wide() => Self::Stops { first: 0 },
            _ => Self::Codes,
        }
    }

    /// The bin of a finite value with this code.
    pub(crate) fn of_value(self, field: Field, code: u32, value: f32) -> usize {
        let rank = if matches!(field.kind, Kind::Snorm | Kind::Sint) { code ^ 1 << (field.bits - 1) } else { code };
        // SNORM's two lowest codes have one value.
        let rank = rank.max((field.kind == Kind::Snorm).into());
        match self {
            Self::Codes if field.bits >= 8 => (rank >> (field.bits - 8)) as usize,
            Self::Codes => (rank * 255 / field.max_code()) as usize,
            Self::Stops { first } => ((value.to_bits() as i32 >> 20) - (127 + first) * 8).clamp(0, 255) as usize,
        }
    }
}

/// Statistics in the making.
#[derive(Clone, Debug)]
pub(crate) struct Tally(pub [ChannelTally; 4]);

#[derive(Clone, Debug)]
pub(crate) struct ChannelTally {
    pub min: f64,
    pub max: f64,
    pub sum: f64,
    pub nans: u64,
    pub infinities: u64,
    pub histogram: [u64; 256],
}

impl Default for Tally {
    fn default() -> Self {
        let min = f64::INFINITY;
        let max = f64::NEG_INFINITY;
        Self([(); 4].map(|()| ChannelTally { min, max, sum: 0.0, nans: 0, infinities: 0, histogram: [0; 256] }))
    }
}

impl ChannelTally {
    /// Counts a code with its value, so many times.
    pub fn count(&mut self, bins: Bins, field: Field, (code, value): (u32, f64), times: u64) {
        if value.is_finite() {
            self.min = self.min.min(value);
            self.max = self.max.max(value);
            self.sum += value * times as f64;
            self.histogram[bins.of_value(field, code, value as f32)] += times;
        } else {
            *(if value.is_nan() { &mut self.nans } else { &mut self.infinities }) += times;
        }
    }
}

impl Tally {
    pub fn count(&mut self, format: Format, texel: u128, values: [f64; 4]) {
        for (channel, field) in format.layout().present() {
            self.0[channel].count(Bins::of(format), field, (field.code(texel), values[channel]), 1);
        }
    }

    #[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
    pub fn and(mut self, other: Self) -> Self {
        for (ours, theirs) in self.0.iter_mut().zip(other.0) {
            ours.min = ours.min.min(theirs.min);
            ours.max = ours.max.max(theirs.max);
            ours.sum += theirs.sum;
            ours.nans += theirs.nans;
            ours.infinities += theirs.infinities;
            ours.histogram.iter_mut().zip(theirs.histogram).for_each(|(count, more)| *count += more);
        }
        self
    }

    pub fn finish(self, format: Format, texels: u64) -> Statistics {
        let channel = |index: usize| {
            let ChannelTally { min, max, sum, nans, infinities, histogram } = self.0[index];
            let finite: u64 = histogram.iter().sum();
            // Adding 0 leaves one zero of the two.
            let [min, max, mean] = [min, max, sum / finite as f64].map(|value| (finite > 0).then_some(value + 0.0));
            format.fields()[index].map(|_| ChannelStatistics { min, max, mean, nans, infinities, histogram })
        };
        Statistics { texels, channels: [0, 1, 2, 3].map(channel), bins: Bins::of(format) }
    }
}

/// The smallest and largest of some finite floats as `auto-levels` takes them: two keys that only ever grow from 0, so
/// that a GPU can gather them with `atomicMax`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extremes(pub [u32; 2]);

impl Extremes {
    /// Of the source's colour channels, in the texels of RGBA floats that can be seen at this step.
    #[cfg(feature = "cpu")]
    pub fn of(texels: &[u8], counted: [bool; 4]) -> Self {
        let mut keys = [0; 2];
        for texel in texels.as_chunks::<16>().0 {
            let rgba: [f32; 4] = bytemuck::pod_read_unaligned(texel);
            for channel in 0..3 {
                let is_counted = counted[channel] && rgba[channel].is_finite() && (!counted[3] || rgba[3] > 0.0);
                let bits = rgba[channel].to_bits();
                let key = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
                keys = if is_counted { [keys[0].max(!key), keys[1].max(key)] } else { keys };
            }
        }
        Self(keys)
    }

    #[cfg(feature = "cpu")]
    pub fn and(self, other: Self) -> Self {
        Self([0, 1].map(|end| self.0[end].max(other.0[end])))
    }

    /// Both are NaN if nothing was counted.
    pub fn values(self) -> [f32; 2] {
        [!self.0[0], self.0[1]].map(|key| f32::from_bits(if key >> 31 == 1 { key ^ 1 << 31 } else { !key }))
    }
}
