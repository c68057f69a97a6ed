//! Video, which must agree bit for bit.

use anyhow::Result;
use texelkit::{
    Device, Format, Image, Shape,
    reference::Reference,
    video::{Coding, Frame, Matrix, Range, Siting, Video, VideoFormat},
};

use super::{cases, checks::Outcome};

pub const COLUMNS: &[&str] = &["to 8 bits", "to 16 bits", "from 8 bits", "from 16 bits"];

const SHAPES: [Shape; 3] = [Shape::d2(1, 1), Shape::d2(63, 65), Shape::d2(66, 34)];

/// Between them, the cells of the table have every matrix with every range and every siting.
fn coding(cell: usize) -> Coding {
    let siting = [Siting::Left, Siting::Center, Siting::TopLeft, Siting::Nearest][(cell + cell / 4) % 4];
    Coding::new(
        [Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020][cell % 3],
        [Range::Limited, Range::Full][cell / 3 % 2],
        siting,
    )
}

/// The row of the format at this place in the list.
pub fn row(device: &dyn Device, index: usize, format: VideoFormat) -> Result<Vec<Option<Outcome>>> {
    let bytes = |bytes: Vec<u8>| Image::new(Format::R8_UINT, Shape::d2(bytes.len() as u32, 1), bytes);
    let check = |column: usize, shape: Shape| {
        let video = Video::new(format, shape.width, shape.height).with_coding(coding(4 * index + column));
        let rgba = [Format::R8G8B8A8_UNORM, Format::R16G16B16A16_UNORM][column % 2];
        let run = |device: &dyn Device| match column {
            0 | 1 => {
                let planes = cases::noise(Format::R8_UINT, Shape::d2(video.bytes() as u32, 1), 1);
                device.decode_video(&Frame::packed(video, planes.data(), None)?, rgba)
            }
            _ => bytes(device.encode_video(&cases::noise(rgba, shape, 1), video)?),
        };
        let expected = run(&Reference)?;
        Outcome::of(&expected, &run(device)?, &expected, true)
    };
    let cell = |column: usize| {
        SHAPES.into_iter().try_fold(Outcome::default(), |outcome, shape| Ok(outcome.and(check(column, shape)?)))
    };
    (0..COLUMNS.len()).map(|column| cell(column).map(Some)).collect()
}
