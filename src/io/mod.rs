//! Files to images and back.
//!
//! Reading and writing keep codes as they are and apply no curve. DDS, KTX2 and raw texels need the feature `io`; the
//! other containers need `pictures`.
//!
//! ```
//! use texelkit::{Format, Image, Shape, io::{self, Container}};
//! let image = Image::zeroed(Format::R11G11B10_FLOAT, Shape::cube(4).with_all_mips())?;
//! let mut file = std::io::Cursor::new(Vec::new());
//! io::encode(&mut file, Container::Ktx2, &image, &Default::default())?;
//! assert_eq!(io::decode(&mut file, &Default::default())?.image, image);
//! # Ok::<(), texelkit::Error>(())
//! ```

mod atomic;
mod compressed;
mod container;
mod dds;
#[cfg(feature = "pictures")]
mod exr;
mod foreign;
mod input;
mod ktx2;
mod orient;
#[cfg(feature = "pictures")]
mod picture;
#[cfg(feature = "pictures")]
mod radiance;
#[cfg(feature = "pictures")]
mod tiff;

use std::{
    fs::File,
    io::{BufReader, Cursor, Read, Seek, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

pub use container::Container;
use input::Input;

use crate::{Error, Format, Image, Kind, Result, Shape};

/// How to take the 10:10:10:2 masks of a legacy DDS header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Masks {
    /// With red and blue exchanged, as D3DX wrote them.
    D3dx,
    /// As they stand, as GIMP and NVIDIA's tools write them.
    Literal,
}

/// How to read a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most bytes that the decoded image may take. The default is 6 GiB.
    pub max_size: u64,
    /// Overrides the guess that is made from the writer's tag.
    pub masks: Option<Masks>,
    /// Reads the file as bare texels, laid out as in an [`Image`].
    pub raw: Option<(Format, Shape)>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_size: 6 << 30, masks: None, raw: None }
    }
}

/// How to write a file. A container ignores the options of others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Whether [`write()`] may replace a file that exists.
    pub replace: bool,
    /// DDS: leave out the DX10 header.
    pub dx9: bool,
    /// KTX2: compress each level with Zstandard.
    pub zstd: bool,
    /// Whether the values are sRGB codes although the format is not an sRGB one. Only KTX2 can record that.
    pub srgb: bool,
    /// Pictures and EXR: leave alpha out, if every texel is opaque.
    pub omit_alpha: bool,
    /// Pictures: store one channel, if every texel is grey.
    pub grey: bool,
}

/// A file's image, and what else there is to know about the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The texels. An 8-bit picture is `R8G8B8A8_UNORM_SRGB`, and a 16-bit one `R16G16B16A16_UNORM`.
    pub image: Image,
    /// The type of the file, by its content.
    pub container: Container,
    /// How the file stores its texels, in words.
    pub stored_as: String,
    /// Whether the texels were decoded from a block-compressed or subsampled format, which cannot be written.
    pub decompressed: bool,
    /// Whether the file has pages, frames, parts, levels or channels that were not read.
    pub partial: bool,
    /// The options that write a file most like this one.
    pub options: WriteOptions,
    /// One line for each thing that was ambiguous or dropped.
    pub notes: Vec<String>,
}

impl Decoded {
    fn new(image: Image, container: Container, stored_as: impl ToString) -> Self {
        let stored_as: String = stored_as.to_string();
        Self {
            image,
            container,
            stored_as,
            decompressed: false,
            partial: false,
            options: WriteOptions::default(),
            notes: Vec::new(),
        }
    }
}

/// Reads a file, whose content decides its type.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Decoded> {
    let open = |path: &Path| -> Result<Decoded> {
        let mut file: File = File::open(path)?;
        if file.metadata()?.is_file() {
            return decode(&mut file, options);
        }
        // A pipe cannot seek.
        let mut bytes: Vec<u8> = Vec::new();
        (&mut file).take(options.max_size).read_to_end(&mut bytes)?;
        decode(&mut Cursor::new(bytes), options)
    };
    open(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
}

/// Reads a whole stream, from its start.
pub fn decode(stream: &mut (impl Read + Seek), options: &ReadOptions) -> Result<Decoded> {
    let mut buffered: BufReader<&mut dyn input::Source> = BufReader::new(stream);
    let mut input: Input<'_> = Input::new(&mut buffered, options)?;
    // The codecs are other people's code, facing files that anyone may have made.
    let mut decoded: Decoded = catch_unwind(AssertUnwindSafe(|| decode_input(&mut input)))
        .unwrap_or_else(|_| Err(malformed("the file is damaged in a way that its decoder did not foresee")))
        .map_err(|error| match error {
            Error::Io(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => malformed("the file is cut short"),
            other => other,
        })?;
    (decoded.notes, decoded.partial) = (input.notes, input.partial);
    Ok(decoded)
}

fn decode_input(input: &mut Input<'_>) -> Result<Decoded> {
    if let Some((format, shape)) = input.options.raw {
        let needed: u64 = shape.texels().saturating_mul(format.bytes() as u64);
        if needed != input.length {
            return Err(malformed(format!("{shape} in {format} is {needed} bytes, but the file has {}", input.length)));
        }
        let mut image: Image = input.allocate(format, shape)?;
        input.reader.read_exact(image.data_mut())?;
        return Ok(Decoded::new(image, Container::Raw, format));
    }
    match Container::detect(&input.head()?)? {
        Container::Dds => dds::read(input),
        Container::Ktx2 => ktx2::read(input),
        #[cfg(feature = "pictures")]
        Container::Exr => exr::read(input),
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::read(input),
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::read(input),
        #[cfg(feature = "pictures")]
        other => picture::read(input, other),
        #[cfg(not(feature = "pictures"))]
        other => Err(needs_pictures(other)),
    }
}

/// Writes a file through a temporary one, so that any failure leaves an earlier file whole.
///
/// It returns a line for each thing that the container could not keep.
pub fn write(
    path: impl AsRef<Path>,
    container: Container,
    image: &Image,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    atomic::write(path.as_ref(), options.replace, |file| encode(file, container, image, options))
        .map_err(|error| error.in_file(path.as_ref()))
}

/// Writes to the start of a stream. The format must be one that the container [holds](Container::closest).
///
/// It returns a line for each thing that the container could not keep.
pub fn encode(
    stream: &mut (impl Write + Seek),
    container: Container,
    image: &Image,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    let (format, shape): (Format, Shape) = (image.format(), image.shape());
    let closest: Format = container.closest(format, options);
    if closest != format {
        return Err(Error::Unsupported(format!(
            "{} cannot hold {format}; the closest is {closest}",
            container.title(options)
        )));
    }
    if !container.holds_shape(&shape) {
        return Err(Error::Unsupported(format!("{container} cannot hold {shape}; pick one mip and layer")));
    }
    let mut notes: Vec<String> = Vec::new();
    let is_ktx2: bool = container == Container::Ktx2;
    if options.srgb && format.kind() != Kind::Srgb && !is_ktx2 && !container.is_picture(format) {
        notes.push(format!("{container} cannot mark {format} as sRGB; read it with --assign-tf srgb"));
    }
    // EXR needs no mark: its readers assume it.
    let marks: bool =
        is_ktx2 || matches!(container, Container::Exr | Container::Tiff) || container == Container::Dds && !options.dx9;
    if image.premultiplied() && !marks {
        notes.push(format!("{} has no mark for premultiplied alpha", container.title(options)));
    }
    let stream: &mut dyn input::Sink = stream;
    match container {
        Container::Raw => stream.write_all(image.data())?,
        Container::Dds => dds::write(stream, image, options, &mut notes)?,
        Container::Ktx2 => ktx2::write(stream, image, options)?,
        #[cfg(feature = "pictures")]
        Container::Exr => exr::write(stream, image, options)?,
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::write(stream, image, &mut notes)?,
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::write(stream, image, options)?,
        #[cfg(feature = "pictures")]
        other => picture::write(stream, other, image, options, &mut notes)?,
        #[cfg(not(feature = "pictures"))]
        other => return Err(needs_pictures(other)),
    }
    stream.flush()?;
    Ok(notes)
}

#[cfg(not(feature = "pictures"))]
fn needs_pictures(container: Container) -> Error {
    Error::Unsupported(format!("{container} needs texelkit's `pictures` feature"))
}

/// A codec's message may quote the file, so it is made one line of plain text.
fn malformed(cause: impl ToString) -> Error {
    Error::Malformed(plain_text(&cause.to_string()))
}

fn plain_text(text: &str) -> String {
    let printable = |c: char| {
        if c.is_whitespace() {
            ' '
        } else if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() {
            c
        } else {
            '?'
        }
    };
    text.trim().chars().take(300).map(printable).collect()
}
