use crate::Rounding;

/// How a value between two codes picks one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Quantiser {
    Round(Rounding),
    /// With the threshold to add before taking the floor.
    Dither(f64),
}

impl Quantiser {
    pub fn bias(self) -> f64 {
        if let Self::Dither(bias) = self { bias } else { 0.5 }
    }
}
