//! The steps that read other texels than their own, as the CPU path and the shaders run them.

use super::{
    edit::Edge,
    span::{Area, Span},
    taps::{Gauss, Scaling},
};
use crate::{Alpha, image::Rect};

/// A filter's result stays as it was when it is this near in proportion, so that rounding does not wear a flat area.
pub(crate) const STEADY: f32 = 1.0 / 262_144.0;

/// Where a texel comes from: `matrix` · its position + `offset`. It mirrors, turns and shifts by whole texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Map {
    pub matrix: [[i64; 2]; 2],
    pub offset: [i64; 2],
}

impl Map {
    pub const IDENTITY: Self = Self { matrix: [[1, 0], [0, 1]], offset: [0; 2] };

    fn of(&self, [x, y]: [i64; 2]) -> [i64; 2] {
        [0, 1].map(|row| self.matrix[row][0] * x + self.matrix[row][1] * y + self.offset[row])
    }

    pub fn point(&self, position: [u32; 2]) -> [u32; 2] {
        self.of(position.map(i64::from)).map(|at| at as u32)
    }

    pub fn rect(&self, rect: Rect) -> Rect {
        Rect::new(self.point(rect.start), [1; 2]).join(Rect::new(self.point(rect.end.map(|end| end - 1)), [1; 2]))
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
    Move(Map),
    /// The texel itself, with those within this reach at hand for an effect.
    #[cfg(feature = "effects")]
    Around(u32),
    BlurDown(Gauss),
    /// With the amount to sharpen by instead.
    BlurAcross(Gauss, Option<f32>),
    ScaleDown(Scaling),
    /// With both axes' scalings.
    ScaleAcross([Scaling; 2]),
    Convolve(Weights),
    /// Normals from red: the factors of its differences, and the scale and offset that store them.
    Slope([f32; 4]),
}

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    pub reach: [u32; 2],
    /// Row by row.
    pub values: Vec<f32>,
    /// What takes the weighted sum of alpha to its mean. It is 0 for weights that have none, and then alpha stays.
    pub to_mean: f32,
}

/// A gather and the instructions that follow it, up to the next.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub gather: Gather,
    pub alpha: Alpha,
    /// In the plan's program.
    pub program: std::ops::Range<usize>,
    /// The extents before and after it.
    pub from: [u32; 2],
    pub to: [u32; 2],
    /// Outside this, texels pass through unchanged.
    pub region: Rect,
}

impl Stage {
    /// Whether it finishes what the stage before began.
    pub fn is_second_half(&self) -> bool {
        matches!(self.gather, Gather::BlurAcross(..) | Gather::ScaleAcross(_))
    }

    /// The part of its input that this part of its output depends on.
    pub fn needs(&self, area: &Area, edge: Edge) -> Area {
        let Area([columns, rows]) = area;
        let widened =
            |reach: [u32; 2]| Area([0, 1].map(|axis| area.0[axis].widened(reach[axis], self.from[axis], edge)));
        match &self.gather {
            Gather::Move(map) => {
                let moved = area.rects().filter_map(|rect| rect.meet(self.region)).map(|rect| map.rect(rect));
                Area::covering(moved.chain(area.rects().filter(|rect| rect.meet(self.region) != Some(*rect))))
            }
            #[cfg(feature = "effects")]
            Gather::Around(reach) => widened([*reach; 2]),
            Gather::BlurDown(gauss) => widened([0, gauss.reach]),
            Gather::BlurAcross(gauss, _) => widened([gauss.reach, 0]),
            Gather::ScaleDown(down) => {
                let each = down.halfway_rows();
                let targets = Span::covering(rows.ranges().map(|rows| rows.start / each..rows.end.div_ceil(each)));
                Area([columns.clone(), down.needs(&targets)])
            }
            Gather::ScaleAcross([across, down]) => {
                let each = down.halfway_rows();
                Area([
                    across.needs(columns),
                    Span::covering(rows.ranges().map(|rows| rows.start * each..rows.end * each)),
                ])
            }
            Gather::Convolve(weights) => widened(weights.reach),
            Gather::Slope(_) => widened([1; 2]),
        }
    }
}
