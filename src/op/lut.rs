//! Colour look-up tables, and Adobe's and Resolve's `.cube` files.

use std::{fmt, sync::Arc};

use super::texture_value::{TextureSource, TextureValue};
use crate::{Error, Format, Image, Result, Shape};

const MOST_1D: u32 = 65536;
const MOST_3D: u32 = 256;

/// The entries in a row of the image that holds them.
pub(crate) const ROW: usize = 4096;

/// Video levels, as Resolve scales them: 10-bit black and white.
const VIDEO: [f32; 2] = [64.0 / 1023.0, 940.0 / 1023.0];

/// A 1D table, a 3D one, or a 1D one before a 3D one. Clones share it.
///
/// The first is interpolated linearly and the second in tetrahedra. Values outside a table's domain are clamped to it.
///
/// ```
/// use texelkit::{Edit, Format, Image, Lut, Op, Shape, reference};
/// let negative = Lut::from_cube("LUT_1D_SIZE 2\n1 1 1\n0 0 0\n")?;
/// let mut image = Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1, 1), vec![10, 20, 30, 40])?;
/// reference::edit(&mut image, &Edit::new([Op::Lut(negative)]))?;
/// assert_eq!(image.data(), [245, 235, 225, 40]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Lut {
    pub(crate) curves: Option<Table>,
    pub(crate) cube: Option<Table>,
    /// Both tables' entries in `R32G32B32A32_FLOAT`. In the cube, red runs fastest.
    entries: Arc<Image>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Table {
    /// The entries along an axis.
    pub size: u32,
    /// The index of its first entry.
    pub first: u32,
    /// The colours at its first and last entry.
    pub domain: [[f32; 3]; 2],
}

impl Lut {
    /// Reads the text of a `.cube` file, with up to 65,536 entries in 1D and 256³ in 3D. An error names the line.
    pub fn from_cube(file: impl AsRef<[u8]>) -> Result<Self> {
        let text = text_of(file.as_ref());
        let mut cube = Cube::default();
        for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
            cube.read(line).map_err(|fault| Error::Malformed(format!("line {number}: {fault}")))?;
        }
        cube.finish()
    }

    pub(crate) fn entry(&self, index: u32) -> [f32; 4] {
        bytemuck::pod_read_unaligned(&self.entries.data()[index as usize * 16..][..16])
    }

    pub(crate) fn texture(&self) -> TextureValue {
        TextureValue(TextureSource::Image(self.entries.clone()))
    }
}

impl fmt::Debug for Lut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lut").field("curves", &self.curves).field("cube", &self.cube).finish_non_exhaustive()
    }
}

/// Titles and comments come in any encoding, and the rest is ASCII. So UTF-16 only has to lose its zeros.
fn text_of(bytes: &[u8]) -> String {
    let body = [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"].iter().find_map(|mark| bytes.strip_prefix(*mark));
    let kept: Vec<u8> = body.unwrap_or(bytes).iter().copied().filter(|byte| !matches!(byte, 0 | 0x1a)).collect();
    String::from_utf8_lossy(&kept).into_owned()
}

/// What a file has said so far. Pairs are for the 1D table and the 3D one.
#[derive(Default)]
struct Cube {
    sizes: [Option<u32>; 2],
    ranges: [Option<[f32; 2]>; 2],
    domain: [Option<[f32; 3]>; 2],
    /// Whether its input, and its output, are in video levels.
    video: [bool; 2],
    entries: Vec<[f32; 4]>,
}

impl Cube {
    fn read(&mut self, line: &str) -> std::result::Result<(), String> {
        let line = line.split('#').next().unwrap_or_default().trim();
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if keyword.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) {
            let [r, g, b] = numbers(line)?;
            match self.expected() {
                0 => return Err("values come before LUT_1D_SIZE or LUT_3D_SIZE".into()),
                count if self.entries.len() == count => return Err(format!("the size allows only {count} entries")),
                _ => self.entries.push([r, g, b, 0.0]),
            }
            return Ok(());
        }
        let size = |most: u32| match rest.trim().parse() {
            Ok(size) if (2..=most).contains(&size) => Ok(Some(size)),
            _ => Err(format!("{keyword} must be a whole number from 2 to {most}")),
        };
        match keyword.to_ascii_uppercase().as_str() {
            "" => {}
            title if title.starts_with("TITLE") => {}
            _ if !self.entries.is_empty() && keyword.to_ascii_uppercase().ends_with("_SIZE") => {
                return Err(format!("{} comes after the values have begun", excerpt(keyword)));
            }
            "LUT_1D_SIZE" => self.sizes[0] = size(MOST_1D)?,
            "LUT_3D_SIZE" => self.sizes[1] = size(MOST_3D)?,
            "LUT_1D_INPUT_RANGE" => self.ranges[0] = Some(numbers(rest)?),
            "LUT_3D_INPUT_RANGE" => self.ranges[1] = Some(numbers(rest)?),
            "DOMAIN_MIN" => self.domain[0] = Some(numbers(rest)?),
            "DOMAIN_MAX" => self.domain[1] = Some(numbers(rest)?),
            "LUT_IN_VIDEO_RANGE" => self.video[0] = true,
            "LUT_OUT_VIDEO_RANGE" => self.video[1] = true,
            other if is_remark(other) => {}
            _ => return Err(format!("{:?} is no keyword of a .cube file, and no finite number", excerpt(keyword))),
        }
        Ok(())
    }

    fn expected(&self) -> usize {
        let [line, side] = self.sizes.map(|size| size.unwrap_or(0) as usize);
        line + side.pow(3)
    }

    fn finish(mut self) -> Result<Lut> {
        let expected = self.expected();
        let found = self.entries.len();
        if expected == 0 {
            return Err(Error::Malformed("this is no .cube file: it has no LUT_1D_SIZE or LUT_3D_SIZE".into()));
        }
        if found != expected {
            return Err(Error::Malformed(format!("the table has {found} entries, and its size needs {expected}")));
        }
        let curves = self.table(0)?;
        let cube = self.table(1)?;
        if self.video[1] {
            let last = cube.map_or(0, |cube| cube.first as usize);
            self.entries[last..].as_flattened_mut().iter_mut().for_each(|value| *value = from_video(*value));
        }
        let shape = Shape::d2(found.min(ROW) as u32, found.div_ceil(ROW) as u32);
        self.entries.resize(shape.texels() as usize, [0.0; 4]);
        let entries = Image::new(Format::R32G32B32A32_FLOAT, shape, bytemuck::cast_slice(&self.entries).to_vec())?;
        Ok(Lut { curves, cube, entries: entries.into() })
    }

    fn table(&self, which: usize) -> Result<Option<Table>> {
        let Some(size) = self.sizes[which] else { return Ok(None) };
        let first = if which == 1 { self.sizes[0].unwrap_or(0) } else { 0 };
        // What the file says of its input is about the table that comes first.
        let end = |end: usize| {
            let stated = self.ranges[which].map(|range| [range[end]; 3]).or(self.domain[end].filter(|_| first == 0));
            let color = stated.unwrap_or([end as f32; 3]);
            if self.video[0] && first == 0 { color.map(from_video) } else { color }
        };
        let domain @ [low, high] = [end(0), end(1)];
        if !(0..3).all(|channel| (1e-20..f32::MAX).contains(&(high[channel] - low[channel]))) {
            return Err(Error::Malformed(format!("the domain's minimum {low:?} must be below its maximum {high:?}")));
        }
        Ok(Some(Table { size, first, domain }))
    }
}

/// Whether an unknown keyword only describes the table, as `BMD_TITLE` does. Any other might change it.
fn is_remark(keyword: &str) -> bool {
    const ENDINGS: [&str; 9] =
        ["TITLE", "NAME", "VERSION", "CREATOR", "AUTHOR", "COMMENT", "COPYRIGHT", "DESCRIPTION", "DATE"];
    let last_word = keyword.rsplit('_').next().unwrap_or(keyword);
    ENDINGS.iter().any(|ending| last_word.eq_ignore_ascii_case(ending))
}

fn from_video(level: f32) -> f32 {
    (level - VIDEO[0]) / (VIDEO[1] - VIDEO[0])
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

fn numbers<const N: usize>(text: &str) -> std::result::Result<[f32; N], String> {
    let mut words = text.split_whitespace();
    let read = [(); N].map(|()| words.next().and_then(|word| word.parse().ok()).unwrap_or(f32::NAN));
    if words.next().is_some() || !read.iter().all(|number| number.is_finite()) {
        return Err(format!("expected {N} finite numbers with spaces between, not {:?}", excerpt(text.trim())));
    }
    Ok(read)
}
