//! Where each set of primaries lies, and the matrices between them.

use std::{str::FromStr, sync::LazyLock};

use crate::{Error, Primaries, Result};

type Matrix = [[f64; 3]; 3];

const D65: [f64; 2] = [0.3127, 0.329];
const ACES_WHITE: [f64; 2] = [0.32168, 0.33767];

type Chromaticities = [[f64; 2]; 4];

/// In the order of the variants: the names, and the x and y of red, green, blue and white.
const KNOWN: [(Primaries, &[&str], Chromaticities); 5] = [
    (Primaries::Bt709, &["bt709", "rec709", "srgb"], [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65]),
    (Primaries::DisplayP3, &["p3", "displayp3"], [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65]),
    (Primaries::Bt2020, &["bt2020", "rec2020"], [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65]),
    (Primaries::AcesCg, &["acescg", "ap1"], [[0.713, 0.293], [0.165, 0.83], [0.128, 0.044], ACES_WHITE]),
    (Primaries::Aces, &["aces", "ap0"], [[0.7347, 0.2653], [0.0, 1.0], [0.0001, -0.077], ACES_WHITE]),
];

/// From XYZ to the responses that adapt to a white.
const BRADFORD: Matrix = [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];

impl Primaries {
    #[cfg(feature = "pictures")]
    pub(crate) fn chromaticities(self) -> Option<[[f32; 2]; 4]> {
        Some(KNOWN.get(self as usize)?.2.map(|point| point.map(|value| value as f32)))
    }
}

/// `bt709`, `p3`, `bt2020`, `acescg` or `aces`.
impl FromStr for Primaries {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let folded = name.replace(['-', '_', '.', ' '], "").to_ascii_lowercase();
        KNOWN.iter().find(|known| known.1.contains(&folded.as_str())).map(|known| known.0).ok_or_else(|| {
            Error::Op(format!("unknown primaries {name:?}; there are: {}", KNOWN.map(|known| known.1[0]).join(", ")))
        })
    }
}

fn matrix(entry: impl Fn(usize, usize) -> f64) -> Matrix {
    std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
}

fn times(left: &Matrix, right: &Matrix) -> Matrix {
    matrix(|row, column| (0..3).map(|at| left[row][at] * right[at][column]).sum())
}

fn inverse(m: &Matrix) -> Matrix {
    let entry = |row: usize, column: usize| m[row % 3][column % 3];
    let cofactor =
        |r: usize, c: usize| entry(r + 1, c + 1) * entry(r + 2, c + 2) - entry(r + 1, c + 2) * entry(r + 2, c + 1);
    let determinant: f64 = (0..3).map(|column| m[0][column] * cofactor(0, column)).sum();
    matrix(|row, column| cofactor(column, row) / determinant)
}

/// From RGB to the responses, scaled so that white is 1 in all of both.
fn to_responses(points: [[f64; 2]; 4]) -> Matrix {
    let xyz = points.map(|[x, y]| [x, y, 1.0 - x - y]);
    let primaries = matrix(|row, column| xyz[column][row]);
    let white = matrix(|row, _| xyz[3][row]);
    let amounts = times(&inverse(&primaries), &white);
    let responses = times(&BRADFORD, &primaries);
    let of_white = times(&BRADFORD, &white);
    matrix(|row, column| responses[row][column] * amounts[column][0] / of_white[row][0])
}

/// A row for each channel of the result. `None` unless both are known.
pub(crate) fn between_primaries(from: Primaries, to: Primaries) -> Option<Matrix> {
    static ALL: LazyLock<[[Matrix; 5]; 5]> = LazyLock::new(|| {
        KNOWN.map(|(.., from)| KNOWN.map(|(.., to)| times(&inverse(&to_responses(to)), &to_responses(from))))
    });
    ALL.get(from as usize)?.get(to as usize).copied()
}
