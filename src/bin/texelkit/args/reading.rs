//! The flags that say how to read a file.

use std::{
    io::{Cursor, Read},
    path::Path,
};

use anyhow::{Context, Result};
use texelkit::{
    Shape,
    io::{self, Decoded, Masks, ReadOptions},
    video::Matrix,
};

use super::{
    formats::{FileFormat, file_format},
    is_stream, numbers,
    video::VideoFlags,
};
use crate::advice::Usage;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadFlags {
    /// Read the stored bits as this format, of the same size.
    #[arg(long, value_name = "FORMAT", value_parser = file_format)]
    assume: Option<FileFormat>,
    /// Read bare texels, blocks or a video frame of this size, in the format that --assume gives.
    #[arg(long, value_name = "WxH[xD]", value_parser = shape, requires = "assume")]
    raw: Option<Shape>,
    /// With --raw, the bytes from the start of one row to the next.
    #[arg(long, visible_alias = "row-pitch", value_name = "BYTES", requires = "raw")]
    pitch: Option<u64>,
    /// The part or layer of an EXR to read, or `stencil` beside depth; `texelkit info` lists them.
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// How to take a legacy DDS file's 10:10:10:2 masks [default: by the writer's tag].
    #[arg(long, value_parser = ["d3dx", "literal"])]
    masks: Option<String>,
    /// The most bytes that a decoded image may take, with K, M, G or T [default: 6G].
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_size: Option<u64>,
    #[command(flatten)]
    pub video: VideoFlags,
}

impl ReadFlags {
    pub fn is_raw(&self) -> bool {
        self.raw.is_some()
    }

    pub fn max_size(&self) -> u64 {
        self.max_size.unwrap_or(ReadOptions::default().max_size)
    }

    pub fn read(&self, path: &Path) -> Result<Decoded> {
        self.read_as(path, self.assume, None)
    }

    /// With the matrix that other flags imply for video.
    pub fn read_implying(&self, path: &Path, matrix: Option<Matrix>) -> Result<Decoded> {
        self.read_as(path, self.assume, matrix)
    }

    /// Without --assume and --raw, for a second file.
    pub fn read_as_stored(&self, path: &Path) -> Result<Decoded> {
        self.read_as(path, None, None)
    }

    fn read_as(&self, path: &Path, assume: Option<FileFormat>, matrix: Option<Matrix>) -> Result<Decoded> {
        let mut options = ReadOptions::default();
        options.max_size = self.max_size();
        options.masks = self.masks.as_deref().map(|masks| if masks == "d3dx" { Masks::D3dx } else { Masks::Literal });
        match (assume, self.raw) {
            (Some(FileFormat::Format(format)), Some(shape)) => options.raw = Some((format, shape)),
            (Some(FileFormat::Encoding(encoding)), Some(shape)) => options.encoded = Some((encoding, shape)),
            (Some(FileFormat::Encoding(encoding)), None) => {
                return Err(Usage(format!("--assume {encoding} is for bare bytes; give --raw WxH")).into());
            }
            _ => {}
        }
        options.video = self.video.options();
        options.video.matrix = options.video.matrix.or(matrix);
        options.row_pitch = self.pitch;
        options.part = self.part.clone();
        // The library turns a codec's panic into an error, which should then be all that is said.
        std::panic::set_hook(Box::new(|_| {}));
        let result = if is_stream(path) { read_stream(&options) } else { io::read(path, &options).map_err(Into::into) };
        drop(std::panic::take_hook());
        let mut decoded = result?;
        if let Some(FileFormat::Format(format)) = assume {
            decoded.reinterpret(format).with_context(|| path.display().to_string())?;
        }
        Ok(decoded)
    }
}

fn read_stream(options: &ReadOptions) -> Result<Decoded> {
    let mut bytes: Vec<u8> = Vec::new();
    let read = std::io::stdin().take(options.max_size).read_to_end(&mut bytes).map_err(texelkit::Error::from);
    read.and_then(|_| io::decode(&mut Cursor::new(bytes), options)).context("standard input")
}

fn shape(text: &str) -> Result<Shape, &'static str> {
    match *numbers(text, &['x', 'X', '×']) {
        [width @ (1..), height @ (1..)] => Ok(Shape::d2(width, height)),
        [width @ (1..), height @ (1..), depth @ (1..)] => Ok(Shape::d3(width, height, depth)),
        _ => Err("write a size like 640x480 or 32x32x32"),
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let upper = text.to_ascii_uppercase();
    let bare = upper.trim().trim_end_matches('B').trim_end_matches('I');
    let power = bare.chars().last().and_then(|unit| "KMGT".find(unit)).map_or(0, |index| index + 1);
    let count: Option<f64> = bare[..bare.len() - power.min(1)].trim().parse().ok();
    count
        .filter(|count| *count >= 0.0)
        .map(|count| (count * 1024f64.powi(power as i32)) as u64)
        .ok_or("write a size like 512M or 20G")
}
