//! Hue, curves, look-up tables, and repairs.

use crate::{
    Error, Result,
    op::{
        lut::{Lut, Table},
        primitive::{Instruction, Lanes, Payload, Primitive},
        rule::{ALL_CHANNELS, Rule, Scope, StepContext},
        spelling::{Files, Spelling, bare, file_name, number, rows},
        spline::slopes,
        variants::Op,
    },
};

const MOST_POINTS: usize = 256;

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("hue=DEGREES", "turns the hue: 120 takes red to green", &["hue=-75"], |text| {
        number(text.trim_end_matches("deg").trim_end_matches('°').trim()).map(Op::Hue)
    }),
    Spelling::new(
        "curves=X,Y;X,Y;…",
        "a monotone spline through the points, flat beyond them",
        &["curves=0,0.05;0.25,0.15;0.6,0.8;0.8,0.8;1,0.7"],
        read_curves,
    ),
    Spelling::with_files("lut=FILE.cube", "a 1D or 3D look-up table, on encoded values", &["lut=look.cube"], read_lut),
    Spelling::new(
        "replace-nan[=VALUE]",
        "replaces NaN in all four channels, by default with 0",
        &["replace-nan=0.25"],
        |text| if text.is_empty() { Some(0.0) } else { number(text) }.map(Op::ReplaceNan),
    ),
    Spelling::new("auto-levels", "stretches RGB together to fill 0..1", &["auto-levels"], |text| {
        bare(text, Op::AutoLevels)
    }),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Hue(degrees) => {
            Rule::new("hue", &[degrees], [Primitive::Hue.with(&[[degrees.rem_euclid(360.0) / 60.0; 4]])])
        }
        Op::Curves(ref points) => {
            let rises = points.array_windows().all(|[[left, _], [right, _]]| *right as f32 - *left as f32 >= 1e-20);
            let rule = Rule::new("curves", points.as_flattened(), [])
                .require((2..=MOST_POINTS).contains(&points.len()), format_args!("it takes 2 to {MOST_POINTS} points"))
                .require(rises, "each x must be above the one before");
            Rule { floats: rule.fault.is_none().then(|| spline(points)).into_iter().collect(), ..rule }
        }
        Op::Lut(ref lut) => {
            let numbers = [table_numbers(lut.curves), table_numbers(lut.cube)];
            let look_up = Primitive::Lut.with_lanes(numbers.as_flattened()).with_payload(Payload::Lut(lut.clone()));
            let [encode, decode] = [Primitive::LinearToSrgb, Primitive::SrgbToLinear].map(|curve| curve.with(&[]));
            Rule::new("lut", &[], if place.is_light { vec![encode, look_up, decode] } else { vec![look_up] })
        }
        Op::ReplaceNan(value) => {
            Rule::new("replace-nan", &[value], [Primitive::ReplaceNan.with(&[[value; 4]])]).writing(ALL_CHANNELS)
        }
        Op::AutoLevels => {
            let stretch =
                Primitive::Stretch.with_lanes(&[[0; 4]]).with_payload(Payload::Measurement(place.measurement));
            Rule { scope: Scope::Placed, ..Rule::new("auto-levels", &[], [stretch]) }
        }
        _ => return None,
    })
}

/// One more piece holds the last point's value, so that the ends are exact.
fn spline(points: &[[f64; 2]]) -> Instruction {
    let points: Vec<[f64; 2]> = points.iter().map(|point| point.map(|value| (value as f32).into())).collect();
    let slopes = slopes(&points);
    let piece = |index: usize| {
        let [x, y] = points[index];
        let Some(&[next_x, next_y]) = points.get(index + 1) else { return [[x, 0.0, 0.0, 0.0], [y, 0.0, 0.0, 0.0]] };
        let width = next_x - x;
        let rise = next_y - y;
        let start = slopes[index] * width;
        let end = slopes[index + 1] * width;
        [[x, 1.0 / width, 0.0, 0.0], [y, start, 3.0 * rise - 2.0 * start - end, start + end - 2.0 * rise]]
    };
    let pieces = (0..points.len()).map(|index| piece(index).map(|row| row.map(|value| value as f32)));
    Primitive::Curves.with_lanes(&[[points.len() as u32; 4]]).with_payload(Payload::Spline(pieces.collect()))
}

/// The domain's start with the size, and the steps to a unit with the first entry. A size of 0 means no table.
fn table_numbers(table: Option<Table>) -> [Lanes; 2] {
    let Some(Table { size, first, domain: [low, high] }) = table else { return [[0; 4]; 2] };
    let steps = [0, 1, 2].map(|channel| (size - 1) as f32 / (high[channel] - low[channel]));
    [(low, size), (steps, first)].map(|([r, g, b], count)| [r.to_bits(), g.to_bits(), b.to_bits(), count])
}

fn read_curves(text: &str) -> Option<Op> {
    let points = rows(text.trim_end_matches(';'))?.into_iter().map(|point| point.try_into().ok());
    points.collect::<Option<_>>().map(Op::Curves)
}

fn read_lut(text: &str, files: &dyn Files) -> Result<Option<Op>> {
    let name = file_name(text);
    let lut = Lut::from_cube(files.bytes(name)?).map_err(|error: Error| error.in_file(name.as_ref()))?;
    Ok(Some(Op::Lut(lut)))
}
