//! The flags that say how to read a file, and the parsers of flags' values.

use std::{
    io::{Cursor, Read},
    path::Path,
};

use anyhow::{Context, Result};
use texelkit::{
    Format, Region, Shape,
    io::{self, Container, Decoded, Encoding, Masks, ReadOptions},
    recipe::Choice,
    video::Matrix,
};

use crate::{advice::Usage, video::VideoFlags};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Read the stored bits as this format, of the same size.
    #[arg(long, value_name = "FORMAT", value_parser = stored)]
    assume: Option<Stored>,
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

/// What -f and --assume name.
#[derive(Clone, Copy)]
pub enum Stored {
    Format(Format),
    Encoding(Encoding),
}

impl Reading {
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

    fn read_as(&self, path: &Path, assume: Option<Stored>, matrix: Option<Matrix>) -> Result<Decoded> {
        let mut options = ReadOptions::default();
        options.max_size = self.max_size();
        options.masks = self.masks.as_deref().map(|masks| if masks == "d3dx" { Masks::D3dx } else { Masks::Literal });
        match (assume, self.raw) {
            (Some(Stored::Format(format)), Some(shape)) => options.raw = Some((format, shape)),
            (Some(Stored::Encoding(encoding)), Some(shape)) => options.encoded = Some((encoding, shape)),
            (Some(Stored::Encoding(encoding)), None) => {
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
        if let Some(Stored::Format(format)) = assume {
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

#[derive(clap::Args)]
pub struct Selection {
    /// Only this rectangle; an edit without --mip takes the same area of every mip.
    #[arg(long, value_name = "X,Y,W,H", value_parser = rect)]
    region: Option<[u32; 4]>,
    /// Only this mip.
    #[arg(long)]
    mip: Option<u32>,
    /// Only this array layer, cube face or volume slice.
    #[arg(long, visible_alias = "slice")]
    layer: Option<u32>,
}

impl Selection {
    pub fn region(&self) -> Region {
        let region = self.region.map_or(Region::ALL, |[x, y, width, height]| Region::ALL.rect(x, y, width, height));
        let region = self.mip.into_iter().fold(region, Region::mip);
        self.layer.into_iter().fold(region, |region, layer| region.layers(layer..layer.saturating_add(1)))
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum DeviceName {
    /// The faster for the job.
    Auto,
    /// An adapter, even a software one. WGPU_BACKEND picks the back end.
    Gpu,
    /// SIMD and threads.
    Cpu,
    /// The plain scalar definition.
    Reference,
}

impl From<DeviceName> for Choice {
    fn from(name: DeviceName) -> Self {
        match name {
            DeviceName::Auto => Self::Auto,
            DeviceName::Gpu => Self::Gpu,
            DeviceName::Cpu => Self::Cpu,
            DeviceName::Reference => Self::Reference,
        }
    }
}

pub fn stored(name: &str) -> Result<Stored, String> {
    name.parse().map(Stored::Format).or_else(|_| name.parse().map(Stored::Encoding)).map_err(|unknown| {
        let lower = name.to_ascii_lowercase();
        let bare = lower.trim_start_matches("dxgi_format_").trim_start_matches("vk_format_");
        if ["astc", "etc", "eac", "uastc", "pvrtc"].iter().any(|family| bare.starts_with(family)) {
            return "texelkit reads ASTC and ETC but writes only BC1-7; use ctt or `ktx create` on its output".into();
        }
        let is_encoding =
            ["bc", "dxt", "d1", "d2", "d3", "depth", "nv", "p0", "y", "i4"].iter().any(|start| bare.starts_with(start));
        let error = if is_encoding { unknown } else { name.parse::<Format>().err().unwrap_or(unknown) }.to_string();
        let twin = error.strip_suffix('?').and_then(|text| text.rsplit(' ').next()).map(|near| format!("{near}_SRGB"));
        let twin = twin.filter(|twin| twin.parse::<Format>().is_ok() || twin.parse::<Encoding>().is_ok());
        let twin = twin.map_or(String::new(), |twin| format!(" For colour, it is {twin}."));
        format!("{error}{twin} (`texelkit formats{}` lists them)", if is_encoding { " --all" } else { "" })
    })
}

/// For where only a texel format will do.
pub fn format(name: &str) -> Result<Format, String> {
    match stored(name)? {
        Stored::Format(format) => Ok(format),
        Stored::Encoding(encoding) => Err(format!("{encoding} is a format of files, and has no texels of its own")),
    }
}

pub fn container(extension: &str) -> texelkit::Result<Container> {
    Container::from_extension(extension.trim_start_matches('.'))
}

fn numbers(text: &str, separators: &[char]) -> Vec<u32> {
    text.split(separators).map(|number| number.trim().parse().ok()).collect::<Option<_>>().unwrap_or_default()
}

fn shape(text: &str) -> Result<Shape, &'static str> {
    match *numbers(text, &['x', 'X', '×']) {
        [width @ (1..), height @ (1..)] => Ok(Shape::d2(width, height)),
        [width @ (1..), height @ (1..), depth @ (1..)] => Ok(Shape::d3(width, height, depth)),
        _ => Err("write a size like 640x480 or 32x32x32"),
    }
}

fn rect(text: &str) -> Result<[u32; 4], &'static str> {
    let rect: Option<[u32; 4]> = numbers(text, &[',']).try_into().ok();
    rect.filter(|rect| !rect[2..].contains(&0)).ok_or("write X,Y,WIDTH,HEIGHT, with a width and height above 0")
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

/// Whether the path stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
