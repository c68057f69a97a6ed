//! Between a file's strips or tiles and interleaved little-endian samples of whole bytes.

use std::borrow::Cow;

use super::{
    codec::{Compression, Rows},
    directory::{Directory, Flavour},
    float24, tags,
};
use crate::{
    Error, Result, Shape,
    format::{load_texel, store_texel},
    io::{
        codec::bits,
        container::common::{Input, WriteSeek},
        malformed,
    },
};

const DIFFERENCES: u64 = 2;
const FLOAT_DIFFERENCES: u64 = 3;

#[derive(Clone, Copy, Debug)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    pub samples: usize,
    pub bits: usize,
    pub planar: bool,
    pub tiled: bool,
    /// A strip's or tile's width and height.
    pub piece: [usize; 2],
    pub codec: Compression,
    pub predictor: u64,
}

impl Raster {
    pub fn of(directory: &Directory) -> Result<Self> {
        let side = |tag: u16| directory.number(tag).map(|side| side.min(u32::MAX.into()) as usize);
        let [width, height] = [tags::WIDTH, tags::HEIGHT].map(|tag| side(tag).unwrap_or(0));
        Shape::d2(width as u32, height as u32).check()?;
        let depths = directory.numbers(tags::BITS);
        let tile = side(tags::TILE_WIDTH).zip(side(tags::TILE_HEIGHT));
        let samples = side(tags::SAMPLES).unwrap_or(1);
        let bits = side(tags::BITS).unwrap_or(1);
        if depths.iter().take(samples).any(|&depth| depth != bits as u64) {
            return Err(Error::Unsupported(format!("TIFF whose samples differ in depth ({depths:?}) is not read")));
        }
        let codec = Compression::of(directory.number(tags::COMPRESSION).unwrap_or(1))?;
        let strip_rows = side(tags::STRIP_ROWS).filter(|&rows| rows > 0).unwrap_or(height).min(height);
        let piece: [usize; 2] = tile.unwrap_or((width, strip_rows)).into();
        let predictor = directory.number(tags::PREDICTOR).filter(|_| codec.has_predictor()).unwrap_or(1).max(1);
        let fits_codec =
            if codec.is_fax() { (samples, bits) == (1, 1) } else { codec != Compression::Jpeg || bits == 8 };
        let fits_predictor = predictor == 1 || predictor <= FLOAT_DIFFERENCES && bits.is_multiple_of(8);
        if !(1..=0xffff).contains(&samples)
            || !matches!(bits, 1..=32 | 64)
            || !fits_codec
            || !fits_predictor
            || piece.contains(&0)
        {
            return Err(malformed(format!(
                "{samples} samples of {bits} bits, in pieces of {piece:?} with {codec:?} and predictor {predictor}, are not read"
            )));
        }
        let planar = samples > 1 && directory.number(tags::PLANAR) == Some(2);
        Ok(Self { width, height, samples, bits, planar, tiled: tile.is_some(), piece, codec, predictor })
    }

    /// The bytes that a sample has outside the file.
    pub fn sample_size(&self) -> usize {
        self.bits.div_ceil(8).next_power_of_two()
    }

    /// The samples of a pixel that one piece holds.
    fn together(&self) -> usize {
        if self.planar { 1 } else { self.samples }
    }

    fn pitch(&self) -> usize {
        (self.piece[0] * self.together() * self.bits).div_ceil(8)
    }

    /// Each piece's first sample, left and top, in the file's order.
    fn pieces(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let Self { width, height, piece: [across, down], .. } = *self;
        (0..self.samples).step_by(self.together()).flat_map(move |plane| {
            (0..height)
                .step_by(down)
                .flat_map(move |top| (0..width).step_by(across).map(move |left| [plane, left, top]))
        })
    }

    /// For each run of bytes that a row of a piece shares with the whole picture: its place in each, and its length.
    fn runs(&self, [plane, left, y]: [usize; 3]) -> impl Iterator<Item = (usize, usize, usize)> + use<> {
        let size = self.sample_size();
        let pixels = self.piece[0].min(self.width - left);
        let pixel = size * self.samples;
        let start = ((y * self.width + left) * self.samples + plane) * size;
        let (count, length) = if self.planar { (pixels, size) } else { (1, pixels * pixel) };
        (0..count).map(move |index| (index * size, start + index * pixel, length))
    }

    pub fn read(&self, file: &[u8], directory: &Directory, input: &Input<'_>) -> Result<Vec<u8>> {
        let product = |factors: [usize; 4]| factors.iter().fold(1, |product: u64, &n| product.saturating_mul(n as u64));
        let either = |a: u16, b: u16| directory.numbers(if directory.has(a) { a } else { b });
        let offsets = either(tags::TILE_OFFSETS, tags::STRIP_OFFSETS);
        let counts = either(tags::TILE_BYTES, tags::STRIP_BYTES);
        input.check_ratio(
            product([self.width.max(self.piece[0]), self.height, self.samples, self.bits]) / 8,
            self.codec.ratio(),
        )?;
        let mut samples = input.buffer(product([self.width, self.height, self.samples, self.sample_size()]))?;
        let mut piece = input.buffer((self.pitch() * self.piece[1].min(self.height)) as u64)?;
        if offsets.contains(&0) {
            let code = self.no_data(directory);
            let size = self.sample_size();
            samples.chunks_exact_mut(size).for_each(|sample| store_texel(code.into(), sample));
        }
        let reversed = directory.number(tags::FILL_ORDER) == Some(2) && self.codec != Compression::Jpeg;
        for (index, [plane, left, top]) in self.pieces().enumerate() {
            let offset = *offsets.get(index).ok_or_else(|| malformed("the table of strips or tiles is cut short"))?;
            let count = counts.get(index).copied().unwrap_or(u64::MAX);
            // GDAL leaves out tiles that hold nothing.
            if (offset, count) == (0, 0) {
                continue;
            }
            input.check_span(offset, 1)?;
            let count = if count == 0 || self.codec == Compression::None { piece.len() as u64 } else { count };
            let mut data: Cow<'_, [u8]> =
                file[offset as usize..offset.saturating_add(count).min(input.length) as usize].into();
            if reversed {
                data.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            let bytes = &mut piece[..self.pitch() * self.piece[1].min(self.height - top)];
            self.codec.decode(&data, Rows { bytes, width: self.piece[0], pitch: self.pitch() }, directory)?;
            for (row, y) in bytes.chunks_exact_mut(self.pitch()).zip(top..) {
                let row = self.decode_row(row, directory.flavour);
                for (from, to, length) in self.runs([plane, left, y]) {
                    samples[to..to + length].copy_from_slice(&row[from..from + length]);
                }
            }
        }
        Ok(samples)
    }

    /// The code that GDAL gives the tiles that it leaves out.
    fn no_data(&self, directory: &Directory) -> u64 {
        let value: f64 = directory.text(tags::NO_DATA).parse().unwrap_or(0.0);
        match (directory.number(tags::SAMPLE_FORMAT), self.bits) {
            (Some(tags::FLOAT), 16) => half::f16::from_f64(value).to_bits().into(),
            (Some(tags::FLOAT), 24) => float24::pack(value as f32).into(),
            (Some(tags::FLOAT), 32) => (value as f32).to_bits().into(),
            (Some(tags::FLOAT), _) => value.to_bits(),
            _ => value as i64 as u64 & (u64::MAX >> (64 - self.bits)),
        }
    }

    /// Adds each number to the one a pixel before it, or takes that away.
    fn accumulate(&self, row: &mut [u8], size: usize, forwards: bool) {
        let count = row.len() / size;
        let step = self.together() * size;
        for index in self.together()..count {
            let at = size * if forwards { index } else { count - 1 - index + self.together() };
            let before = load_texel(&row[at - step..][..size]);
            let here = load_texel(&row[at..][..size]);
            store_texel(if forwards { here + before } else { here.wrapping_sub(before) }, &mut row[at..][..size]);
        }
    }

    fn decode_row<'a>(&self, row: &'a mut [u8], flavour: Flavour) -> Cow<'a, [u8]> {
        let stored = self.bits / 8;
        let size = self.sample_size();
        if !self.bits.is_multiple_of(8) {
            return bits::unpack(row, self.bits).flat_map(|code| code.to_le_bytes().into_iter().take(size)).collect();
        }
        if self.predictor == FLOAT_DIFFERENCES {
            // The row holds all the highest bytes, then all the next.
            self.accumulate(row, 1, true);
            let planes = row.to_vec();
            let count = row.len() / stored;
            row.iter_mut()
                .enumerate()
                .for_each(|(at, byte)| *byte = planes[(stored - 1 - at % stored) * count + at / stored]);
        } else if flavour.big_endian {
            row.chunks_exact_mut(stored).for_each(<[u8]>::reverse);
        }
        if self.predictor == DIFFERENCES {
            self.accumulate(row, stored, true);
        }
        if stored == size {
            Cow::Borrowed(row)
        } else {
            row.as_chunks().0.iter().flat_map(|&[a, b, c]| [a, b, c, 0]).collect()
        }
    }

    fn encode_row(&self, row: &[u8], flavour: Flavour, piece: &mut Vec<u8>) {
        let stored = self.bits / 8;
        let size = self.sample_size();
        let start = piece.len();
        if !self.bits.is_multiple_of(8) {
            return bits::pack(row.chunks_exact(size).map(|sample| load_texel(sample) as u32), self.bits, piece);
        }
        if self.predictor == FLOAT_DIFFERENCES {
            piece.extend((0..stored).rev().flat_map(|byte| row.iter().skip(byte).step_by(size)));
            return self.accumulate(&mut piece[start..], 1, false);
        }
        if stored == size {
            piece.extend(row)
        } else {
            piece.extend(row.chunks_exact(size).flat_map(|sample| &sample[..stored]))
        }
        if self.predictor == DIFFERENCES {
            self.accumulate(&mut piece[start..], stored, false);
        }
        if flavour.big_endian {
            piece[start..].chunks_exact_mut(stored).for_each(<[u8]>::reverse);
        }
    }

    /// Writes the pieces at the stream's position, and describes them in the directory.
    pub fn write(&self, stream: &mut dyn WriteSeek, samples: &[u8], directory: &mut Directory) -> Result<()> {
        let mut offsets: Vec<u64> = Vec::new();
        let mut counts: Vec<u64> = Vec::new();
        let mut position = stream.stream_position()?;
        let mut row: Vec<u8> = vec![0; self.piece[0] * self.together() * self.sample_size()];
        for [plane, left, top] in self.pieces() {
            let mut piece: Vec<u8> = Vec::new();
            for y in top..self.height.min(top + self.piece[1]) {
                for (to, from, length) in self.runs([plane, left, y]) {
                    row[to..to + length].copy_from_slice(&samples[from..from + length]);
                }
                self.encode_row(&row, directory.flavour, &mut piece);
            }
            if self.tiled {
                piece.resize(self.pitch() * self.piece[1], 0);
            }
            let data = self.codec.encode(piece, self.pitch())?;
            stream.write_all(&data)?;
            offsets.push(position);
            counts.push(data.len() as u64);
            position += data.len() as u64;
        }
        let numbers = [
            (tags::WIDTH, self.width),
            (tags::HEIGHT, self.height),
            (tags::SAMPLES, self.samples),
            (tags::PLANAR, 1 + usize::from(self.planar)),
            (if self.tiled { tags::TILE_HEIGHT } else { tags::STRIP_ROWS }, self.piece[1]),
        ];
        let wanted = [
            (self.tiled, tags::TILE_WIDTH, self.piece[0]),
            (self.predictor > 1, tags::PREDICTOR, self.predictor as usize),
        ];
        let wanted = wanted.into_iter().filter(|entry| entry.0).map(|(_, tag, number)| (tag, number));
        numbers.into_iter().chain(wanted).for_each(|(tag, number)| directory.set(tag, &[number as u64]));
        directory.set(tags::COMPRESSION, &[self.codec.number()]);
        directory.set(tags::BITS, &vec![self.bits as u64; self.samples]);
        directory.set(if self.tiled { tags::TILE_OFFSETS } else { tags::STRIP_OFFSETS }, &offsets);
        directory.set(if self.tiled { tags::TILE_BYTES } else { tags::STRIP_BYTES }, &counts);
        Ok(())
    }
}
