//! The compression of one strip or tile.

use std::io::{Read, Write};

use hayro_ccitt::EncodingMode;
use weezl::BitOrder;
use zune_jpeg::zune_core::{bytestream::ZCursor, options::DecoderOptions};

use super::{directory::Directory, tags};
use crate::{Error, Result, io::malformed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compression {
    None,
    /// Group 3's runs, with each row starting at a byte.
    Huffman,
    Fax3,
    Fax4,
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
    Zstandard,
}

const NUMBERS: [(u64, Compression); 11] = [
    (1, Compression::None),
    (2, Compression::Huffman),
    (3, Compression::Fax3),
    (4, Compression::Fax4),
    (5, Compression::Lzw),
    (7, Compression::Jpeg),
    (8, Compression::Deflate),
    (32946, Compression::Deflate),
    (32773, Compression::PackBits),
    (50000, Compression::Zstandard),
    (34926, Compression::Zstandard),
];

/// The rows to decode into.
pub struct Rows<'a> {
    pub bytes: &'a mut [u8],
    pub width: usize,
    pub pitch: usize,
}

fn cut_short() -> Error {
    malformed("the file is cut short: a strip or tile lacks some of its rows")
}

impl Compression {
    pub fn of(number: u64) -> Result<Self> {
        let name = match number {
            6 => "old JPEG".into(),
            32771 => "CCITT in words".into(),
            32809 => "ThunderScan".into(),
            34676 | 34677 => "LogLuv".into(),
            33003 | 33005 | 34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            50002 | 52546 => "JPEG XL".into(),
            _ => format!("number {number}"),
        };
        let known = NUMBERS.iter().find(|(known, _)| *known == number).map(|(_, codec)| *codec);
        known.ok_or_else(|| {
            Error::Unsupported(format!("TIFF's compression {name} is not read; save it with LZW or ZIP"))
        })
    }

    pub fn number(self) -> u64 {
        NUMBERS.iter().find(|(_, codec)| *codec == self).map_or(1, |(number, _)| *number)
    }

    pub fn is_fax(self) -> bool {
        matches!(self, Self::Huffman | Self::Fax3 | Self::Fax4)
    }

    pub fn is_written(self) -> bool {
        !self.is_fax() && self != Self::Jpeg
    }

    pub fn has_predictor(self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Zstandard)
    }

    /// The most that one byte decodes to. LZW and deflate reach about a third of theirs.
    pub fn ratio(self) -> u64 {
        if self.is_fax() || self == Self::Zstandard { 32 << 10 } else { 4096 }
    }

    /// Whatever the data holds beyond these rows is ignored.
    pub fn decode(self, data: &[u8], rows: Rows<'_>, directory: &Directory) -> Result<()> {
        let mut fill = |reader: &mut dyn Read| {
            let is_short = |error: &std::io::Error| error.kind() == std::io::ErrorKind::UnexpectedEof;
            reader.read_exact(rows.bytes).map_err(|error| if is_short(&error) { cut_short() } else { malformed(error) })
        };
        match self {
            Self::None => fill(&mut &*data),
            Self::Deflate => fill(&mut flate2::bufread::ZlibDecoder::new(data)),
            Self::Zstandard => fill(&mut crate::io::codec::zstandard::decoder(data)?),
            Self::Lzw => decode_lzw(data, rows.bytes),
            Self::PackBits => unpack_runs(data, rows.bytes).ok_or_else(cut_short),
            Self::Jpeg => decode_jpeg(data, rows, directory.bytes(tags::JPEG_TABLES)),
            Self::Huffman | Self::Fax3 | Self::Fax4 => self.decode_fax(data, rows, directory),
        }
    }

    fn decode_fax(self, data: &[u8], rows: Rows<'_>, directory: &Directory) -> Result<()> {
        struct Painter<'a>(std::slice::ChunksExactMut<'a, u8>, u32);
        impl hayro_ccitt::Decoder for Painter<'_> {
            fn push_row(&mut self, changes: &[u32]) {
                let Some(row) = self.0.next() else { return };
                for black in changes.chunks(2) {
                    let end = black.get(1).map_or(self.1, |&end| end.min(self.1));
                    (black[0]..end).for_each(|x| row[x as usize / 8] |= 0x80 >> (x % 8));
                }
            }
        }
        let settings = hayro_ccitt::DecodeSettings {
            columns: rows.width as u32,
            rows: (rows.bytes.len() / rows.pitch) as u32,
            end_of_block: self != Self::Huffman,
            end_of_line: self == Self::Fax3,
            rows_are_byte_aligned: self == Self::Huffman,
            encoding: match self {
                Self::Fax4 => EncodingMode::Group4,
                Self::Fax3 if directory.number(tags::FAX_OPTIONS).unwrap_or(0) & 1 == 1 => EncodingMode::Group3_2D,
                _ => EncodingMode::Group3_1D,
            },
            strict: true,
            cancel: None,
        };
        rows.bytes.fill(0);
        let mut painter = Painter(rows.bytes.chunks_exact_mut(rows.pitch), settings.columns);
        hayro_ccitt::decode(data, &mut painter, &settings).map_err(malformed)?;
        if painter.0.len() == 0 { Ok(()) } else { Err(cut_short()) }
    }

    /// For a codec that [is written](Self::is_written).
    pub fn encode(self, rows: Vec<u8>, pitch: usize) -> Result<Vec<u8>> {
        Ok(match self {
            Self::None => rows,
            Self::Lzw => {
                weezl::encode::Encoder::with_tiff_size_switch(BitOrder::Msb, 8).encode(&rows).map_err(malformed)?
            }
            Self::PackBits => rows.chunks(pitch).flat_map(pack_runs).collect(),
            Self::Zstandard => {
                let mut packed = Vec::new();
                crate::io::codec::zstandard::encode(&mut packed, &rows).map(|()| packed)?
            }
            _ => {
                let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
                encoder.write_all(&rows)?;
                encoder.finish()?
            }
        })
    }
}

fn decode_lzw(mut data: &[u8], mut rows: &mut [u8]) -> Result<()> {
    // Before TIFF 6 the codes ran from the lowest bit, which the first one gives away.
    let mut decoder = match data {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut stalls: u32 = 0;
    while !rows.is_empty() {
        let step = decoder.decode_bytes(data, rows);
        data = &data[step.consumed_in..];
        rows = &mut rows[step.consumed_out..];
        // A step may only move a word into the decoder's own buffer.
        stalls = if step.consumed_in + step.consumed_out == 0 { stalls + 1 } else { 0 };
        match step.status {
            Err(error) if !rows.is_empty() => return Err(malformed(error)),
            _ if stalls > 2 => return Err(cut_short()),
            _ => {}
        }
    }
    Ok(())
}

fn unpack_runs(mut data: &[u8], mut rows: &mut [u8]) -> Option<()> {
    while !rows.is_empty() {
        let code = *data.split_off_first()? as i8;
        let count = if code == i8::MIN { 0 } else { rows.len().min(usize::from(code.unsigned_abs()) + 1) };
        let run = rows.split_off_mut(..count)?;
        match code {
            i8::MIN => {}
            0.. => run.copy_from_slice(data.split_off(..count)?),
            _ => run.fill(*data.split_off_first()?),
        }
    }
    Some(())
}

fn pack_runs(mut row: &[u8]) -> Vec<u8> {
    let mut packed: Vec<u8> = Vec::new();
    while !row.is_empty() {
        let (is_run, count) = crate::io::codec::bits::next_run(&row[..row.len().min(128)]);
        packed.push(if is_run { 1u8.wrapping_sub(count as u8) } else { count as u8 - 1 });
        packed.extend(&row[..if is_run { 1 } else { count }]);
        row = &row[count..];
    }
    packed
}

/// The samples come out as they are coded, since the directory says what they mean.
fn decode_jpeg(data: &[u8], rows: Rows<'_>, tables: Option<&[u8]>) -> Result<()> {
    let stream = match tables.and_then(|tables| tables.split_last_chunk::<2>()) {
        Some((tables, _)) => [tables, data.get(2..).ok_or_else(cut_short)?].concat(),
        None => data.to_vec(),
    };
    let mut decoder = zune_jpeg::JpegDecoder::new(ZCursor::new(stream));
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    decoder.set_options(options);
    decoder.decode_headers().map_err(malformed)?;
    decoder.set_options(decoder.input_colorspace().map_or(options, |space| options.jpeg_set_out_colorspace(space)));
    let width = decoder.dimensions().map_or(0, |size| size.0);
    let size = decoder.output_buffer_size().unwrap_or(0);
    // A last strip or tile may be coded at the full height of the others.
    if width != rows.width || size < rows.bytes.len() || size / rows.pitch > usize::from(u16::MAX).min(data.len() * 512)
    {
        return Err(malformed("a JPEG strip or tile is not of the size that the directory gives"));
    }
    let samples = decoder.decode().map_err(malformed)?;
    rows.bytes.copy_from_slice(samples.get(..rows.bytes.len()).ok_or_else(cut_short)?);
    Ok(())
}
