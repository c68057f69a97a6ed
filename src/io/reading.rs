//! Reading a file or a stream.

use std::{
    fs::File,
    io::{BufReader, Cursor, ErrorKind, Read, Seek},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
    sync::Arc,
};

use super::{
    container::{
        self,
        common::{Input, ReadSeek},
    },
    decoded::Decoded,
    disk::Stamp,
    options::ReadOptions,
    text::malformed,
};
use crate::{Error, Result};

/// Reads a file, whose content decides its type.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Decoded> {
    read_file(path.as_ref(), options).map_err(|error| error.in_file(path.as_ref()))
}

/// Reads a whole stream, from its start.
pub fn decode(stream: &mut (impl Read + Seek), options: &ReadOptions) -> Result<Decoded> {
    read_stream(stream, options)
}

fn read_file(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        let mut decoded = read_stream(&mut file, options)?;
        decoded.stamp = Stamp::new(path, &metadata).map(Arc::new);
        return Ok(decoded);
    }
    // A pipe cannot seek.
    let mut bytes: Vec<u8> = Vec::new();
    file.take(options.max_size).read_to_end(&mut bytes)?;
    read_stream(&mut Cursor::new(bytes), options)
}

fn read_stream(stream: &mut dyn ReadSeek, options: &ReadOptions) -> Result<Decoded> {
    let mut buffered = BufReader::new(stream);
    let mut input = Input::new(&mut buffered, options)?;
    // The codecs are other people's code, facing files that anyone may have made.
    let (contents, metadata) = catch_unwind(AssertUnwindSafe(|| container::read(&mut input)))
        .unwrap_or_else(|_| Err(malformed("the file is damaged in a way that its decoder did not foresee")))
        .map_err(|error| match error {
            Error::Io(error) if error.kind() == ErrorKind::UnexpectedEof => malformed("the file is cut short"),
            other => other,
        })?;
    Ok(Decoded::of_file(contents, metadata, input))
}
