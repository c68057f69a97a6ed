//! The steps that read other texels than their own, as the CPU path and the shaders run them.

use super::{
    edit::Edge,
    primitive::WindowCall,
    span::{Area, Span},
    taps::{Gauss, Scaling},
};
use crate::image::Rect;

/// A filter's result stays as it was when it is this near in proportion, so that rounding does not wear a flat area.
pub(crate) const STEADY: f32 = 1.0 / 262_144.0;

/// Where a texel comes from: `matrix` · its position + `offset`. It mirrors, rotates and shifts by whole texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TexelMap {
    pub matrix: [[i64; 2]; 2],
    pub offset: [i64; 2],
}

impl TexelMap {
    pub const IDENTITY: Self = Self { matrix: [[1, 0], [0, 1]], offset: [0; 2] };

    fn of(&self, [x, y]: [i64; 2]) -> [i64; 2] {
        [0, 1].map(|row| self.matrix[row][0] * x + self.matrix[row][1] * y + self.offset[row])
    }

    pub fn point(&self, position: [u32; 2]) -> [u32; 2] {
        self.of(position.map(i64::from)).map(|at| at as u32)
    }

    pub fn rect(&self, rect: Rect) -> Rect {
        Rect::new(self.point(rect.start), [1; 2]).union(Rect::new(self.point(rect.end.map(|end| end - 1)), [1; 2]))
    }

    /// This move, and then a later one.
    pub fn then(self, later: Self) -> Self {
        let entry = |row: usize, column: usize| (0..2).map(|k| self.matrix[row][k] * later.matrix[k][column]).sum();
        Self { matrix: [0, 1].map(|row| [entry(row, 0), entry(row, 1)]), offset: self.of(later.offset) }
    }
}

/// The first half of a separable filter leaves sums that only its second half can read. That also reads the texel as it
/// was before both.
#[derive(Clone, Debug)]
pub(crate) enum Gather {
    Move(TexelMap),
    /// The texel itself, with those within this radius at hand for an effect.
    #[cfg(feature = "effects")]
    Halo(u32),
    BlurColumns(Gauss),
    /// With the amount to sharpen by instead.
    BlurRows(Gauss, Option<f32>),
    ResizeColumns(Scaling),
    /// With both axes' scalings.
    ResizeRows([Scaling; 2]),
    Convolve(Weights),
    /// Any other filter.
    Window(WindowCall),
}

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    pub radius: [u32; 2],
    /// Row by row.
    pub values: Vec<f32>,
    /// What takes the weighted sum of alpha to its mean. It is 0 for weights that have none, and then alpha stays.
    pub to_mean: f32,
}

impl Gather {
    /// Whether it finishes what the gather before began.
    pub fn is_second_half(&self) -> bool {
        matches!(self, Self::BlurRows(..) | Self::ResizeRows(_))
    }

    /// The part of an input of this extent that `area` of the output depends on. Outside `region`, texels do not move.
    pub fn needs(&self, area: &Area, extent: [u32; 2], region: Rect, edge: Edge) -> Area {
        let Area([columns, rows]) = area;
        let widened =
            |radius: [u32; 2]| Area([0, 1].map(|axis| area.0[axis].widened(radius[axis], extent[axis], edge)));
        match self {
            Self::Move(map) => {
                let moved = area.rects().filter_map(|rect| rect.intersection(region)).map(|rect| map.rect(rect));
                Area::covering(moved.chain(area.rects().filter(|rect| rect.intersection(region) != Some(*rect))))
            }
            #[cfg(feature = "effects")]
            Self::Halo(radius) => widened([*radius; 2]),
            Self::BlurColumns(gauss) => widened([0, gauss.radius]),
            Self::BlurRows(gauss, _) => widened([gauss.radius, 0]),
            Self::ResizeColumns(down) => {
                let each = down.halfway_rows();
                let targets = Span::covering(rows.ranges().map(|rows| rows.start / each..rows.end.div_ceil(each)));
                Area([columns.clone(), down.needs(&targets)])
            }
            Self::ResizeRows([across, down]) => {
                let each = down.halfway_rows();
                Area([
                    across.needs(columns),
                    Span::covering(rows.ranges().map(|rows| rows.start * each..rows.end * each)),
                ])
            }
            Self::Convolve(weights) => widened(weights.radius),
            Self::Window(filter) => widened(filter.radius),
        }
    }
}
