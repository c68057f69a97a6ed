//! Zstandard: by its C library, except on wasm, where that would take a C compiler for the target.

use std::io::{BufRead, Read, Result, Write};

#[cfg(not(target_family = "wasm"))]
pub fn decoder(stored: impl BufRead) -> Result<impl Read> {
    zstd::Decoder::with_buffer(stored)
}

#[cfg(not(target_family = "wasm"))]
pub fn encode(stream: impl Write, bytes: &[u8]) -> Result<()> {
    let mut encoder = zstd::Encoder::new(stream, zstd::DEFAULT_COMPRESSION_LEVEL)?;
    encoder.set_pledged_src_size(Some(bytes.len() as u64))?;
    encoder.include_checksum(true)?;
    encoder.write_all(bytes)?;
    encoder.finish().map(drop)
}

#[cfg(target_family = "wasm")]
pub fn decoder(stored: impl BufRead) -> Result<impl Read> {
    ruzstd::decoding::StreamingDecoder::new(stored).map(Checked).map_err(std::io::Error::other)
}

#[cfg(target_family = "wasm")]
pub fn encode(mut stream: impl Write, bytes: &[u8]) -> Result<()> {
    stream.write_all(&ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest))
}

/// ruzstd leaves the comparing of checksums to its caller.
#[cfg(target_family = "wasm")]
struct Checked<R: Read>(ruzstd::decoding::StreamingDecoder<R, ruzstd::decoding::FrameDecoder>);

#[cfg(target_family = "wasm")]
impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = self.0.read(buffer)?;
        let frame = &self.0.decoder;
        let stated = frame.get_checksum_from_data().filter(|_| count == 0 && !buffer.is_empty());
        if stated.is_some() && stated != frame.get_calculated_checksum() {
            return Err(std::io::Error::other("the data do not match their checksum"));
        }
        Ok(count)
    }
}
