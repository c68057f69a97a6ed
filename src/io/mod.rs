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
mod decoded;
#[cfg(feature = "pictures")]
mod exr;
mod foreign;
mod input;
mod ktx2;
mod note;
mod options;
mod orient;
#[cfg(feature = "pictures")]
mod picture;
#[cfg(feature = "pictures")]
mod radiance;
mod text;
#[cfg(feature = "pictures")]
mod tiff;

use std::{
    fs::File,
    io::{BufReader, Cursor, Read, Seek, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

pub use container::Container;
pub use decoded::Decoded;
use input::Input;
pub(crate) use input::Sink;
pub use note::{Note, NoteKind};
pub use options::{Masks, ReadOptions, WriteOptions};
use text::{malformed, plain_text};

use crate::{Alpha, Error, Image, Kind, Meaning, Result, Transfer};

/// Reads a file, whose content decides its type.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Decoded> {
    let open = |path: &Path| -> Result<Decoded> {
        let mut file = File::open(path)?;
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
    let mut input = Input::new(&mut buffered, options)?;
    // The codecs are other people's code, facing files that anyone may have made.
    let decoded = catch_unwind(AssertUnwindSafe(|| decode_input(&mut input)))
        .unwrap_or_else(|_| Err(malformed("the file is damaged in a way that its decoder did not foresee")))
        .map_err(|error| match error {
            Error::Io(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => malformed("the file is cut short"),
            other => other,
        })?;
    Ok(decoded.finish(input.notes, input.partial))
}

fn decode_input(input: &mut Input<'_>) -> Result<Decoded> {
    if let Some((format, shape)) = input.options.raw {
        let needed = shape.texels().saturating_mul(format.bytes() as u64);
        if needed != input.length {
            return Err(malformed(format!("{shape} in {format} is {needed} bytes, but the file has {}", input.length)));
        }
        let mut image = input.allocate(format, shape)?;
        input.reader.read_exact(image.data_mut())?;
        return Ok(image.into());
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
    write_atomically(path.as_ref(), options.replace, |mut file| encode(&mut file, container, image, options))
}

pub(crate) fn write_atomically<T>(
    path: &Path,
    replace: bool,
    fill: impl FnOnce(&mut dyn Sink) -> Result<T>,
) -> Result<T> {
    atomic::write(path, replace, |file| fill(file)).map_err(|error| error.in_file(path))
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
    let notes = encode_meaning(stream, container, image, &options.meaning(image), options)?;
    Ok(notes.into_iter().map(|note| note.text).collect())
}

/// Of the options, it heeds only those that say how to store.
pub(crate) fn encode_meaning(
    stream: &mut dyn Sink,
    container: Container,
    image: &Image,
    meaning: &Meaning,
    options: &WriteOptions,
) -> Result<Vec<Note>> {
    let (format, shape) = (image.format(), image.shape());
    let closest = container.closest(format, options);
    if closest != format {
        return Err(Error::Unsupported(format!(
            "{} cannot hold {format}; the closest is {closest}",
            container.title(options)
        )));
    }
    if !container.holds_shape(&shape) {
        return Err(Error::Unsupported(format!("{container} cannot hold {shape}; pick one mip and layer")));
    }
    let mut notes: Vec<Note> = Vec::new();
    let is_ktx2 = container == Container::Ktx2;
    if meaning.transfer == Transfer::Srgb && format.kind() != Kind::Srgb && !is_ktx2 && !container.is_picture(format) {
        notes.push(NoteKind::SrgbUnmarked.says(format!("{container} cannot mark {format} as sRGB")));
    }
    // EXR needs no mark: its readers assume it.
    let marks =
        is_ktx2 || matches!(container, Container::Exr | Container::Tiff) || container == Container::Dds && !options.dx9;
    if meaning.alpha == Alpha::Premultiplied && !marks {
        notes.push(Note::other(format!("{} has no mark for premultiplied alpha", container.title(options))));
    }
    match container {
        Container::Raw => stream.write_all(image.data())?,
        Container::Dds => dds::write(stream, image, meaning, options, &mut notes)?,
        Container::Ktx2 => ktx2::write(stream, image, meaning, options)?,
        #[cfg(feature = "pictures")]
        Container::Exr => exr::write(stream, image, meaning)?,
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::write(stream, image, &mut notes)?,
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::write(stream, image, meaning)?,
        #[cfg(feature = "pictures")]
        other => picture::write(stream, other, image, meaning, &mut notes)?,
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
