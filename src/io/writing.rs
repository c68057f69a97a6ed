//! Writing a file or a stream, once it is clear that the container can hold the image.

use std::{
    io::{Seek, Write},
    path::Path,
};

use super::{
    codec::Encoding,
    container::{
        self, Metadata,
        common::{Output, WriteSeek},
    },
    disk::write_atomically,
    file_type::Container,
    marks,
    note::Note,
    options::WriteOptions,
};
use crate::{Alpha, Dimension, Error, Image, Result, Shape, Transfer};

/// Writes a file through a temporary one, so that any failure leaves an earlier file whole.
///
/// It returns a line for each thing that the container could not keep.
pub fn write(
    path: impl AsRef<Path>,
    container: Container,
    image: &Image,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    write_file(path.as_ref(), container, image, options)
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
    write_stream(stream, container, image, options)
}

fn write_file(path: &Path, container: Container, image: &Image, options: &WriteOptions) -> Result<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    let notes = write_atomically(path, options.replace, None, &mut |file| {
        lines = write_stream(file, container, image, options)?;
        Ok(())
    })?;
    lines.extend(notes.into_iter().map(|note| note.text));
    Ok(lines)
}

fn write_stream(
    stream: &mut dyn WriteSeek,
    container: Container,
    image: &Image,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    let meaning = &options.meaning(image);
    let output = Output {
        stream,
        container,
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
    Ok(encode_output(output, None)?.into_iter().map(|note| note.text).collect())
}

/// The shape that a new file gives the image.
pub(crate) fn stored_shape(output: &Output<'_>) -> Result<Shape> {
    let container = output.container;
    let shape = output.image.shape();
    let is_new_texture = container.capabilities().has_gpu_limits && output.original.is_none();
    match (output.options.encoding.filter(|_| is_new_texture), shape.dimension) {
        (Some(encoding), Dimension::D1) if encoding.has_blocks() => Ok(Shape { dimension: Dimension::D2, ..shape }),
        (Some(encoding), Dimension::D3) if encoding.is_depth() => Err(Error::Unsupported(format!(
            "{container} cannot hold a volume ({shape}) of {encoding}; pick one slice, or write {}",
            output.image.format()
        ))),
        _ => Ok(shape),
    }
}

/// `metadata` is that of the file which this is an edit of.
pub(crate) fn encode_output(mut output: Output<'_>, metadata: Option<&Metadata>) -> Result<Vec<Note>> {
    let stored = stored_shape(&output)?;
    if stored != output.image.shape() {
        output.note(format!("{} has no 1D textures of blocks, so this one is written as {stored}", output.container));
        let image = &Image::new(output.image.format(), stored, output.image.data().to_vec())?;
        return encode_output(Output { stream: output.stream, image, ..output }, metadata);
    }
    check_fit(&output)?;
    if !is_video(&output) || output.meaning.transfer.hdr_ops(Transfer::WHITE).is_some() {
        marks::note_missing(&mut output);
    }
    container::write(&mut output, metadata)?;
    output.stream.flush()?;
    Ok(output.notes)
}

fn is_video(output: &Output<'_>) -> bool {
    matches!(output.options.encoding, Some(Encoding::Video(_)))
}

fn check_fit(output: &Output<'_>) -> Result<()> {
    let Output { container, image, options, .. } = *output;
    let format = image.format();
    let shape = image.shape();
    let closest = match options.encoding {
        Some(encoding) => container.check_holds(encoding).map(|()| encoding.format_for(format))?,
        None => container.closest(format, options),
    };
    // What was read can be written back, also in formats that a new file does not get.
    if closest != format && !is_video(output) && (output.original.is_none() || options.dx9) {
        let holder = options.encoding.map_or(container.title(options), |encoding| encoding.to_string());
        return Err(Error::Unsupported(format!("{holder} cannot hold {format}; the closest is {closest}")));
    }
    if !container.holds_shape(&shape) {
        return Err(Error::Unsupported(format!("{container} cannot hold {shape}; pick one mip and layer")));
    }
    Ok(())
}
