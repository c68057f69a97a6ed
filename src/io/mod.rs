//! Files to images and back.
//!
//! Reading and writing keep codes as they are and apply no curve. DDS, KTX and raw texels need the feature `io`; the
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
#[cfg(feature = "pictures")]
mod bits;
#[cfg(feature = "compress")]
mod blocks;
mod colour_space;
mod compressed;
mod container;
mod dds;
mod decoded;
mod depth;
mod eac;
mod encoding;
#[cfg(feature = "pictures")]
mod exr;
mod foreign;
mod input;
#[cfg(feature = "pictures")]
mod jpeg;
mod kept;
mod ktx2;
mod mobile;
mod note;
mod options;
mod orient;
mod output;
mod packed;
#[cfg(feature = "pictures")]
mod palette;
#[cfg(feature = "pictures")]
mod png;
#[cfg(feature = "pictures")]
mod radiance;
mod raw;
#[cfg(feature = "pictures")]
mod samples;
mod stamp;
mod text;
#[cfg(feature = "pictures")]
mod tga;
#[cfg(feature = "pictures")]
mod tiff;
mod zstandard;

use std::{
    fs::File,
    io::{BufReader, Cursor, Read, Seek, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
    sync::Arc,
};

pub use container::Container;
pub use decoded::Decoded;
pub use encoding::Encoding;
pub(crate) use encoding::Scheme;
pub(crate) use foreign::best_holder;
use input::Input;
pub(crate) use kept::Original;
pub use note::{Note, NoteKind};
pub use options::{Effort, Masks, Progress, ReadOptions, VideoOptions, WriteOptions};
pub(crate) use output::{Output, Sink};
pub(crate) use packed::{Packed, surfaces};
pub(crate) use stamp::Stamp;
use text::{malformed, plain_text};

use crate::{Alpha, Content, Dimension, Error, Image, Kind, Primaries, Result, Shape, Transfer, reference};

/// Reads a file, whose content decides its type.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Decoded> {
    let open = |path: &Path| -> Result<Decoded> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            let mut decoded = decode(&mut file, options)?;
            decoded.stamp = Stamp::new(path, &metadata).map(Arc::new);
            return Ok(decoded);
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
    Ok(decoded.finish(input))
}

fn decode_input(input: &mut Input<'_>) -> Result<Decoded> {
    if let Some((format, shape)) = input.options.raw {
        return raw::read(input, format, shape);
    }
    if let Some((encoding, shape)) = input.options.encoded {
        return raw::read_encoded(input, encoding, shape);
    }
    match Container::detect(&input.head()?)? {
        Container::Dds => dds::read(input),
        Container::Ktx2 => ktx2::read(input),
        Container::Ktx => ktx2::read_first_version(input),
        #[cfg(feature = "pictures")]
        Container::Exr => exr::read(input),
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::read(input),
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::read(input),
        #[cfg(feature = "pictures")]
        Container::Png => png::read(input),
        #[cfg(feature = "pictures")]
        Container::Jpeg => jpeg::read(input),
        #[cfg(feature = "pictures")]
        Container::Tga | Container::Raw => tga::read(input),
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
    let fill = |mut file: &mut dyn Sink| encode(&mut file, container, image, options);
    let (mut lines, notes) = write_atomically(path.as_ref(), options.replace, None, fill)?;
    lines.extend(notes.into_iter().map(|note| note.text));
    Ok(lines)
}

pub(crate) fn write_atomically<T>(
    path: &Path,
    replace: bool,
    read: Option<&Stamp>,
    fill: impl FnOnce(&mut dyn Sink) -> Result<T>,
) -> Result<(T, Vec<Note>)> {
    atomic::write(path, replace, read, |file| fill(file)).map_err(|error| error.in_file(path))
}

/// Writes to the start of a stream. The format must be one that the container [holds](Container::closest), or that the options'
/// encoding [needs](Encoding::format_for).
///
/// It returns a line for each thing that the container could not keep.
pub fn encode(
    stream: &mut (impl Write + Seek),
    container: Container,
    image: &Image,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    let meaning = &options.meaning(image);
    let output = Output {
        stream,
        image,
        meaning,
        options,
        original: None,
        retagged: false,
        is_stated: false,
        alpha_hides: meaning.alpha == Alpha::Straight,
        earlier: None,
        progress: None,
        notes: Vec::new(),
    };
    Ok(encode_output(output, container)?.into_iter().map(|note| note.text).collect())
}

/// The shape that a new file gives the image. Neither Direct3D nor KTX2 has blocks in 1D, or depth in a volume.
pub(crate) fn stored_shape(output: &Output<'_>, container: Container) -> Result<Shape> {
    let shape = output.image.shape();
    let is_new_texture = matches!(container, Container::Dds | Container::Ktx2) && output.original.is_none();
    match (output.options.encoding.filter(|_| is_new_texture), shape.dimension) {
        (Some(encoding), Dimension::D1) if encoding.has_blocks() => Ok(Shape { dimension: Dimension::D2, ..shape }),
        (Some(encoding), Dimension::D3) if encoding.is_depth() => Err(Error::Unsupported(format!(
            "{container} cannot hold a volume ({shape}) of {encoding}; pick one slice, or write {}",
            output.image.format()
        ))),
        _ => Ok(shape),
    }
}

pub(crate) fn encode_output(mut output: Output<'_>, container: Container) -> Result<Vec<Note>> {
    let stored = stored_shape(&output, container)?;
    if stored != output.image.shape() {
        output.note(format!("{container} has no 1D textures of blocks, so this one is written as {stored}"));
        let image = &Image::new(output.image.format(), stored, output.image.data().to_vec())?;
        return encode_output(Output { stream: output.stream, image, ..output }, container);
    }
    let format = output.image.format();
    let shape = output.image.shape();
    let options = output.options;
    let closest = match options.encoding {
        Some(encoding) => encoding.check_held_by(container).map(|()| encoding.format_for(format))?,
        None => container.closest(format, options),
    };
    let is_video = matches!(options.encoding, Some(Encoding::Video(_)));
    // What was read can be written back, also in formats that a new file does not get.
    if closest != format && !is_video && (output.original.is_none() || options.dx9) {
        return Err(Error::Unsupported(format!(
            "{} cannot hold {format}; the closest is {closest}",
            options.encoding.map_or(container.title(options), |encoding| encoding.to_string())
        )));
    }
    if !container.holds_shape(&shape) {
        return Err(Error::Unsupported(format!("{container} cannot hold {shape}; pick one mip and layer")));
    }
    if !is_video || output.meaning.transfer.hdr_ops(Transfer::WHITE).is_some() {
        note_missing_marks(&mut output, container);
    }
    let original = output.original;
    match container {
        Container::Raw => raw::write(&mut output, original.and_then(Original::kept))?,
        Container::Dds => dds::write(&mut output, original.and_then(Original::kept))?,
        Container::Ktx2 => ktx2::write(&mut output, original.and_then(Original::kept))?,
        Container::Ktx => return Err(Error::Unsupported("KTX 1 is only read; write KTX2".into())),
        #[cfg(feature = "pictures")]
        Container::Exr => exr::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(feature = "pictures")]
        Container::Hdr => radiance::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(feature = "pictures")]
        Container::Tiff => tiff::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(feature = "pictures")]
        Container::Png => png::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(feature = "pictures")]
        Container::Jpeg => jpeg::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(feature = "pictures")]
        Container::Tga => tga::write(&mut output, original.and_then(Original::kept))?,
        #[cfg(not(feature = "pictures"))]
        other => return Err(needs_pictures(other)),
    }
    output.stream.flush()?;
    Ok(output.notes)
}

/// Notes what the values mean that the file will not say.
fn note_missing_marks(output: &mut Output<'_>, container: Container) {
    use Container::{Dds, Exr, Hdr, Jpeg, Ktx2, Png, Raw, Tga, Tiff};
    let format = output.image.format();
    let meaning = *output.meaning;
    let options = output.options;
    // EXR needs no mark, since its readers assume it, and TGA has one only sometimes.
    let marks_alpha = matches!(container, Ktx2 | Exr | Tiff | Tga)
        || container == Dds
            && (!options.dx9 || output.original.is_some_and(|original| original.meaning.alpha == meaning.alpha));
    if meaning.alpha == Alpha::Premultiplied && !marks_alpha {
        output.note(format!("{} has no mark for premultiplied alpha", container.title(options)));
    }
    let marks_data = container == Dds && !options.dx9;
    let is_opaque = || output.image.texels().all(|texel| reference::unpack(format, texel).values()[3] == 1.0);
    let loses_mark = meaning.alpha == Alpha::Data && !marks_data && !matches!(container, Raw | Jpeg | Hdr);
    if loses_mark && !is_opaque() {
        let text = format!("{} has no mark for alpha that is data", container.title(options));
        output.notes.push(NoteKind::DataAlphaUnmarked.says(text));
    }
    let has_descriptor = container == Ktx2 && !options.encoding.is_some_and(Encoding::is_depth);
    if has_descriptor || output.original.is_some() && container.is_picture(format) && !output.retagged {
        return;
    }
    let has_tags = container == Png && colour_space::to_cicp(meaning.transfer, meaning.primaries).is_some();
    match meaning.transfer {
        Transfer::Srgb if format.kind() != Kind::Srgb && !container.is_picture(format) => {
            let stored = options.encoding.map_or(format.to_string(), |encoding| encoding.to_string());
            output.note_as(NoteKind::SrgbUnmarked, format!("{container} cannot mark {stored} as sRGB"));
        }
        Transfer::Linear if meaning.content == Content::Picture && container != Png => {
            output
                .note(format!("{container} cannot mark its codes as linear, so other programs will take them as sRGB"));
        }
        Transfer::Pq | Transfer::Hlg if !has_tags => {
            output.note_as(NoteKind::HdrUnmarked, format!("{container} cannot mark its codes as {}", meaning.transfer))
        }
        _ => {}
    }
    let is_new = output.new_primaries().is_some_and(|primaries| primaries != Primaries::Bt709);
    if is_new && !has_tags && !matches!(container, Exr | Hdr) {
        output.note(format!("{container} cannot mark its primaries as {}", meaning.primaries));
    }
}

#[cfg(not(feature = "pictures"))]
fn needs_pictures(container: Container) -> Error {
    Error::Unsupported(format!("{container} needs texelkit's `pictures` feature"))
}
