//! Mirroring, cropping, rotating and resizing.

use crate::{
    image::Rect,
    op::{
        Axis, Filter, Lowering, Op, Rotation, Scope, StepContext, Surface,
        gather::{Gather, TexelMap},
        lowering::RGBA,
        spelling::Spelling,
        taps::Scaling,
    },
};

/// An operation that changes no texel's bits.
fn exact() -> Lowering {
    Lowering { integers: Some(Ok(Vec::new())), ..Lowering::new(&[], []).writing([false; 4]) }
}

fn moving(lowering: Lowering, matrix: [[i64; 2]; 2], offset: [i64; 2], surface: Option<Surface>) -> Lowering {
    Lowering { surface, ..lowering.gathering([Gather::Move(TexelMap { matrix, offset })]) }
}

pub const FLIP: Spelling = Spelling::new(
    "flip=x|y",
    "exchanges left and right, or top and bottom",
    &["flip=x", "flip=y"],
    |text| match text {
        "x" | "horizontal" => Some(Op::Flip(Axis::X)),
        "y" | "vertical" => Some(Op::Flip(Axis::Y)),
        _ => None,
    },
)
.and_on_integers("yes", &["flip=x", "flip=y"]);

pub fn flip(axis: Axis, context: StepContext) -> Lowering {
    exact().on_surface(Scope::Neighbours, context, |lowering, Surface { region, .. }| {
        let TexelMap { mut matrix, mut offset } = TexelMap::IDENTITY;
        let axis = axis as usize;
        matrix[axis][axis] = -1;
        offset[axis] = i64::from(region.start[axis]) + i64::from(region.end[axis]) - 1;
        moving(lowering, matrix, offset, None)
    })
}

pub const CROP: Spelling =
    Spelling::new("crop=X,Y,W,H", "in a conversion, keeps this rectangle", &["crop=0,0,1,1"], |text| {
        whole_numbers(text, &[',']).map(Op::Crop)
    })
    .and_on_integers("yes", &["crop=0,0,1,1"]);

fn whole_numbers<const N: usize>(text: &str, separators: &[char]) -> Option<[u32; N]> {
    text.split(separators).map(|number| number.trim().parse().ok()).collect::<Option<Vec<u32>>>()?.try_into().ok()
}

pub fn crop([x, y, width, height]: [u32; 4], context: StepContext) -> Lowering {
    let checked = exact().require(width > 0 && height > 0, "the width and height must be above 0");
    checked.on_surface(Scope::Extent, context, |lowering, surface| {
        let [full_width, full_height] = surface.extent;
        let inside = Rect::new([x, y], [width, height]).intersection(Rect::whole(surface.extent));
        let lowering = lowering.require(
            inside.is_some_and(|inside| inside.size() == [width, height]),
            format_args!("{width}x{height} at {x},{y} leaves the image, which is {full_width}x{full_height}"),
        );
        moving(lowering, TexelMap::IDENTITY.matrix, [x.into(), y.into()], Some(Surface::whole([width, height])))
    })
}

pub const ROTATE: Spelling = Spelling::new(
    "rotate=90|180|270",
    "in a conversion, turns clockwise",
    &["rotate=90", "rotate=180", "rotate=270"],
    |text| match text.trim_end_matches('°').trim().parse().ok()? {
        90 | -270 => Some(Op::Rotate(Rotation::Quarter)),
        180 | -180 => Some(Op::Rotate(Rotation::Half)),
        270 | -90 => Some(Op::Rotate(Rotation::ThreeQuarters)),
        _ => None,
    },
)
.and_on_integers("yes", &["rotate=90"]);

pub fn rotate(rotation: Rotation, context: StepContext) -> Lowering {
    exact().on_surface(Scope::Extent, context, |lowering, surface| {
        let [right, bottom] = surface.extent.map(|side| i64::from(side) - 1);
        match rotation {
            Rotation::Quarter => moving(lowering, [[0, 1], [-1, 0]], [0, bottom], Some(surface.transposed())),
            Rotation::Half => moving(lowering, [[-1, 0], [0, -1]], [right, bottom], None),
            Rotation::ThreeQuarters => moving(lowering, [[0, -1], [1, 0]], [right, 0], Some(surface.transposed())),
        }
    })
}

pub const RESIZE: Spelling = Spelling::new(
    "resize=WxH[,FILTER]",
    "in a conversion, resamples with box, triangle, mitchell (the default) or lanczos3",
    &["resize=20x70,box", "resize=90x31,triangle", "resize=40x33", "resize=17x81,lanczos3"],
    read_resize,
);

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

pub fn resize(size: [u32; 2], filter: Filter, context: StepContext) -> Lowering {
    /// It bounds the tables of weights.
    const LONGEST_SIDE: u32 = 1 << 20;
    Lowering::new(&[], [])
        .writing(RGBA)
        .require(
            size.iter().all(|side| (1..=LONGEST_SIDE).contains(side)),
            format_args!("the width and height must be within 1..{LONGEST_SIDE}"),
        )
        .on_surface(Scope::Extent, context, |lowering, surface| {
            let axes =
                [0, 1].map(|axis| Scaling { from: surface.extent[axis], to: size[axis], filter, edge: context.edge });
            let halves = [Gather::ResizeColumns(axes[1]), Gather::ResizeRows(axes)];
            Lowering { surface: Some(Surface::whole(size)), ..lowering.gathering(halves) }
        })
}
