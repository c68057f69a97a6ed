//! Into linear light from the space that a camera composites in, and back.

use bevy::{camera::CompositingSpace, math::DMat3};
use texelkit::Op;

/// Björn Ottosson's matrices for Oklab, by rows.
const RGB_TO_CONES: [[f64; 3]; 3] = [
    [0.4122214708, 0.5363325363, 0.0514459929],
    [0.2119034982, 0.6806995451, 0.1073969566],
    [0.0883024619, 0.2817188376, 0.6299787005],
];
const CONE_ROOTS_TO_OKLAB: [[f64; 3]; 3] = [
    [0.2104542553, 0.7936177850, -0.0040720468],
    [1.9779984951, -2.4285922050, 0.4505937099],
    [0.0259040371, 0.7827717662, -0.8086757660],
];

/// These operations on linear light, as a chain for texels in `space`.
pub fn around(ops: Vec<Op>, space: Option<CompositingSpace>) -> Vec<Op> {
    let (decode, encode) = match space {
        None | Some(CompositingSpace::Linear) => return ops,
        Some(CompositingSpace::Srgb) => (vec![Op::SrgbToLinear], vec![Op::LinearToSrgb]),
        Some(CompositingSpace::Oklab) => {
            let [cones, oklab] =
                [RGB_TO_CONES, CONE_ROOTS_TO_OKLAB].map(|rows| DMat3::from_cols_array_2d(&rows).transpose());
            (
                vec![transform(oklab.inverse()), Op::Gamma(1.0 / 3.0), transform(cones.inverse())],
                vec![transform(cones), Op::Gamma(3.0), transform(oklab)],
            )
        }
    };
    [decode, ops, encode].concat()
}

fn transform(matrix: DMat3) -> Op {
    let [red, green, blue] = [0, 1, 2].map(|row| matrix.row(row).extend(0.0).to_array());
    Op::Matrix { rows: [red, green, blue, [0.0, 0.0, 0.0, 1.0]], offset: [0.0; 4] }
}
