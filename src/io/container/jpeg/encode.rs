//! Coding the pixels. Strips are coded apart, on several threads, and joined by restart markers.

use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use super::segments::{END, SCAN, segments};
use crate::{Error, Image, Result, Shape, io::container::common::samples::pick, threads};

/// A strip has about this many blocks of 8×8. A restart interval can count 65,535.
const BLOCKS: usize = 1 << 13;

const FRAME: u8 = 0xc0;
const RESTART_INTERVAL: u8 = 0xdd;
const FIRST_RESTART: u8 = 0xd0;

/// A whole file, without subsampling, from an image of one byte a texel or of RGBA.
pub fn in_strips(image: &Image, as_grey: bool, quality: u8) -> Result<Vec<u8>> {
    let Shape { width, height, .. } = image.shape();
    let size = image.format().bytes();
    let (Ok(width), Ok(height)) = (u16::try_from(width), u16::try_from(height)) else {
        return Err(Error::Unsupported(format!("JPEG's sides are at most 65535 pixels, not {width}x{height}")));
    };
    let across = usize::from(width).div_ceil(8);
    let pitch = usize::from(width) * size;
    let block_rows = BLOCKS.div_ceil(across);
    let strips: Vec<&[u8]> = image.data()[..usize::from(height) * pitch].chunks(8 * block_rows * pitch).collect();
    let coded = threads::map(&strips, |strip| {
        let mut file = Vec::new();
        let rows = (strip.len() / pitch) as u16;
        let mut encoder = Encoder::new(&mut file, quality);
        encoder.set_sampling_factor(SamplingFactor::F_1_1);
        let result = match as_grey {
            true => encoder.encode(&pick(strip, size, 1, &[0]), width, rows, ColorType::Luma),
            false => encoder.encode(strip, width, rows, ColorType::Rgba),
        };
        result.map(|()| file).map_err(|error| Error::Unsupported(error.to_string()))
    });
    let files = coded.into_iter().collect::<Result<Vec<Vec<u8>>>>()?;

    let mut joined: Vec<u8> = files[0][..2].to_vec();
    let mut add = |marker: u8, body: &[u8]| {
        joined.extend([&[0xff, marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat())
    };
    for segment in segments(&files[0]).into_iter().filter(|segment| !segment.body.is_empty()) {
        match segment.marker {
            FRAME => {
                let frame = [&segment.body[..1], &height.to_be_bytes(), &segment.body[3..]].concat();
                add(FRAME, &numbered(frame, 5, 3));
            }
            SCAN => {
                add(RESTART_INTERVAL, &((across * block_rows) as u16).to_be_bytes());
                add(SCAN, &numbered(segment.body.into(), 0, 2));
            }
            marker => add(marker, segment.body),
        }
    }
    // Every strip's header is as long as the first's.
    let header = joined.len() - 6;
    for (index, file) in files.iter().enumerate() {
        joined.extend_from_slice(&file[header..file.len() - 2]);
        joined.extend([0xff, if index + 1 < files.len() { FIRST_RESTART + (index % 8) as u8 } else { END }]);
    }
    Ok(joined)
}

/// Numbers the components from 1, as JFIF has it and the crate does not. Their entries follow their count.
fn numbered(mut body: Vec<u8>, count_at: usize, entry_bytes: usize) -> Vec<u8> {
    for number in 1..=body[count_at] {
        body[count_at + 1 + usize::from(number - 1) * entry_bytes] = number;
    }
    body
}
