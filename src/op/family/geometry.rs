//! Mirroring, cropping, turning and resizing.

use crate::{
    image::Rect,
    op::{
        frame::Frame,
        gather::{Gather, Map},
        rule::{ALL_CHANNELS, Rule, Scope, StepContext},
        spelling::Spelling,
        taps::Scaling,
        variants::{Axis, Filter, Op, Rotation},
    },
};

/// It bounds the tables of weights.
const LONGEST_RESIZE: u32 = 1 << 20;

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("flip=x|y", "exchanges left and right, or top and bottom", &["flip=x", "flip=y"], read_flip)
        .and_on_integers("yes", &["flip=x", "flip=y"]),
    Spelling::new("crop=X,Y,W,H", "in a conversion, keeps this rectangle", &["crop=0,0,1,1"], read_crop)
        .and_on_integers("yes", &["crop=0,0,1,1"]),
    Spelling::new(
        "rotate=90|180|270",
        "in a conversion, turns clockwise",
        &["rotate=90", "rotate=180", "rotate=270"],
        read_rotation,
    )
    .and_on_integers("yes", &["rotate=90"]),
    Spelling::new(
        "resize=WxH[,FILTER]",
        "in a conversion, resamples with box, triangle, mitchell (the default) or lanczos3",
        &["resize=20x70,box", "resize=90x31,triangle", "resize=40x33", "resize=17x81,lanczos3"],
        read_resize,
    ),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    let exact =
        |name: &'static str| Rule { integers: Some(Ok(Vec::new())), ..Rule::new(name, &[], []).writing([false; 4]) };
    let moving = |rule: Rule, matrix: [[i64; 2]; 2], offset: [i64; 2], frame: Option<Frame>| Rule {
        frame,
        ..rule.gathering([Gather::Move(Map { matrix, offset })])
    };
    Some(match *op {
        Op::Flip(axis) => exact("flip").placed(Scope::Around, place, |rule, Frame { region, .. }| {
            let Map { mut matrix, mut offset } = Map::IDENTITY;
            let axis = axis as usize;
            matrix[axis][axis] = -1;
            offset[axis] = i64::from(region.start[axis]) + i64::from(region.end[axis]) - 1;
            moving(rule, matrix, offset, None)
        }),
        Op::Crop([x, y, width, height]) => exact("crop")
            .require(width > 0 && height > 0, "the width and height must be above 0")
            .placed(Scope::Reshaped, place, |rule, Frame { extent: extent @ [full_width, full_height], .. }| {
                let kept = Rect::new([x, y], [width, height]).meet(Rect::whole(extent));
                let rule = rule.require(
                    kept.is_some_and(|kept| kept.size() == [width, height]),
                    format_args!("{width}x{height} at {x},{y} leaves the image, which is {full_width}x{full_height}"),
                );
                moving(rule, Map::IDENTITY.matrix, [x.into(), y.into()], Some(Frame::whole([width, height])))
            }),
        Op::Rotate(rotation) => exact("rotate").placed(Scope::Reshaped, place, |rule, frame| {
            let [right, bottom] = frame.extent.map(|side| i64::from(side) - 1);
            match rotation {
                Rotation::Quarter => moving(rule, [[0, 1], [-1, 0]], [0, bottom], Some(frame.transposed())),
                Rotation::Half => moving(rule, [[-1, 0], [0, -1]], [right, bottom], None),
                Rotation::ThreeQuarters => moving(rule, [[0, -1], [1, 0]], [right, 0], Some(frame.transposed())),
            }
        }),
        Op::Resize { width, height, filter } => Rule::new("resize", &[], [])
            .writing(ALL_CHANNELS)
            .require(
                [width, height].iter().all(|side| (1..=LONGEST_RESIZE).contains(side)),
                format_args!("the width and height must be within 1..{LONGEST_RESIZE}"),
            )
            .placed(Scope::Reshaped, place, |rule, frame| {
                let scaling = |axis: usize| Scaling {
                    from: frame.extent[axis],
                    to: [width, height][axis],
                    filter,
                    edge: place.edge,
                };
                let halves = [Gather::ScaleDown(scaling(1)), Gather::ScaleAcross([0, 1].map(scaling))];
                Rule { frame: Some(Frame::whole([width, height])), ..rule.gathering(halves) }
            }),
        _ => return None,
    })
}

fn read_flip(text: &str) -> Option<Op> {
    match text {
        "x" | "horizontal" => Some(Op::Flip(Axis::X)),
        "y" | "vertical" => Some(Op::Flip(Axis::Y)),
        _ => None,
    }
}

fn whole_numbers<const N: usize>(text: &str, separators: &[char]) -> Option<[u32; N]> {
    text.split(separators).map(|number| number.trim().parse().ok()).collect::<Option<Vec<u32>>>()?.try_into().ok()
}

fn read_crop(text: &str) -> Option<Op> {
    whole_numbers(text, &[',']).map(Op::Crop)
}

fn read_rotation(text: &str) -> Option<Op> {
    Some(Op::Rotate(match text.trim_end_matches('°').trim().parse().ok()? {
        90 | -270 => Rotation::Quarter,
        180 | -180 => Rotation::Half,
        270 | -90 => Rotation::ThreeQuarters,
        _ => return None,
    }))
}

fn read_resize(text: &str) -> Option<Op> {
    let (size, filter) = text.split_once(',').unwrap_or((text, "mitchell"));
    let [width, height] = whole_numbers(size, &['x', '×'])?;
    let filter = match filter.trim() {
        "box" => Filter::Box,
        "triangle" => Filter::Triangle,
        "mitchell" => Filter::Mitchell,
        "lanczos3" | "lanczos" => Filter::Lanczos3,
        _ => return None,
    };
    Some(Op::Resize { width, height, filter })
}
