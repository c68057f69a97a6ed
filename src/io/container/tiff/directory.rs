//! A directory of tagged values, which stay in the file's byte order.

use std::collections::BTreeMap;

use super::tags;
use crate::{Result, format::load_texel, io::malformed};

const SHORT: u16 = 3;
const LONG: u16 = 4;
const RATIONAL: u16 = 5;
const POINTER: u16 = 13;
const LONG8: u16 = 16;
const POINTER8: u16 = 18;
/// An image's directory, EXIF's within it, and interoperability's within that.
const DEEPEST: u32 = 3;

#[derive(Clone, Copy, Debug, Default)]
pub struct Flavour {
    pub big_endian: bool,
    /// BigTIFF, whose offsets have 64 bits.
    pub wide: bool,
}

impl Flavour {
    pub fn number(self, bytes: &[u8]) -> u64 {
        let big = || bytes.iter().fold(0, |number: u64, &byte| number << 8 | u64::from(byte));
        if self.big_endian { big() } else { load_texel(bytes) as u64 }
    }

    pub fn bytes(self, number: u64, size: usize) -> Vec<u8> {
        if self.big_endian { number.to_be_bytes()[8 - size..].to_vec() } else { number.to_le_bytes()[..size].to_vec() }
    }

    fn offset_size(self) -> usize {
        if self.wide { 8 } else { 4 }
    }

    fn count_size(self) -> usize {
        if self.wide { 8 } else { 2 }
    }

    /// The start of a file whose first directory is at `first`.
    pub fn header(self, first: u64) -> Vec<u8> {
        let words: &[u64] = if self.wide { &[43, 8, 0] } else { &[42] };
        let mut header = if self.big_endian { b"MM" } else { b"II" }.to_vec();
        header.extend(words.iter().flat_map(|&word| self.bytes(word, 2)));
        [header, self.bytes(first, self.offset_size())].concat()
    }
}

fn value_size(kind: u16) -> Option<usize> {
    match kind {
        1 | 2 | 6 | 7 | 129 => Some(1),
        3 | 8 => Some(2),
        4 | 9 | 11 | 13 => Some(4),
        5 | 10 | 12 | 16..=18 => Some(8),
        _ => None,
    }
}

#[derive(Clone, Debug)]
enum Value {
    /// Of this type.
    Plain(u16, Vec<u8>),
    Directory(Directory),
}

#[derive(Clone, Debug)]
pub struct Directory {
    pub flavour: Flavour,
    values: BTreeMap<u16, Value>,
}

struct Parser<'a> {
    file: &'a [u8],
    flavour: Flavour,
    /// Entries may all point to the same bytes, so there is a bound on what they add up to.
    budget: usize,
    /// The tags whose values lie outside the file or are of no known type.
    unreadable: Vec<u16>,
}

/// The first image of a file.
pub struct First {
    pub directory: Directory,
    pub has_next: bool,
    pub unreadable: Vec<u16>,
}

pub fn parse(file: &[u8]) -> Result<First> {
    let flavour =
        Flavour { big_endian: file.starts_with(b"MM"), wide: file.get(2..4).is_some_and(|id| id.contains(&43)) };
    let mut parser = Parser { file, flavour, budget: file.len().saturating_mul(4), unreadable: Vec::new() };
    let first = parser.number(flavour.offset_size() as u64, flavour.offset_size());
    let (directory, next) =
        first.and_then(|at| parser.directory(at, 1)).ok_or_else(|| malformed("the file is cut short"))?;
    Ok(First { directory, has_next: next != 0, unreadable: parser.unreadable })
}

impl<'a> Parser<'a> {
    fn span(&mut self, at: u64, length: usize) -> Option<&'a [u8]> {
        let span = self.file.get(usize::try_from(at).ok()?..)?.get(..length)?;
        self.budget = self.budget.checked_sub(length)?;
        Some(span)
    }

    fn number(&mut self, at: u64, size: usize) -> Option<u64> {
        Some(self.flavour.number(self.span(at, size)?))
    }

    /// With the offset of the next.
    fn directory(&mut self, at: u64, depth: u32) -> Option<(Directory, u64)> {
        let flavour = self.flavour;
        let word = self.flavour.offset_size();
        let count = usize::try_from(self.number(at, flavour.count_size())?).ok()?;
        let start = at + flavour.count_size() as u64;
        let entries = self.span(start, count.checked_mul(4 + 2 * word)?)?;
        let mut directory = Directory::new(flavour);
        for entry in entries.chunks_exact(4 + 2 * word) {
            let tag = flavour.number(&entry[..2]) as u16;
            match self.value(tag, entry, depth) {
                Some(value) => drop(directory.values.entry(tag).or_insert(value)),
                None => self.unreadable.push(tag),
            }
        }
        Some((directory, self.number(start + entries.len() as u64, word).unwrap_or(0)))
    }

    fn value(&mut self, tag: u16, entry: &'a [u8], depth: u32) -> Option<Value> {
        let flavour = self.flavour;
        let kind = self.flavour.number(&entry[2..4]) as u16;
        let (count, place) = entry[4..].split_at(flavour.offset_size());
        let count = usize::try_from(flavour.number(count)).ok()?;
        let size = value_size(kind)?;
        let length = count.checked_mul(size)?;
        let bytes = place.get(..length).or_else(|| self.span(flavour.number(place), length))?;
        if tag == tags::SUB_IMAGES || !(tags::DIRECTORIES.contains(&tag) || matches!(kind, POINTER | POINTER8)) {
            return Some(Value::Plain(kind, bytes.to_vec()));
        }
        let at = (count == 1 && depth < DEEPEST).then(|| flavour.number(bytes))?;
        Some(Value::Directory(self.directory(at, depth + 1)?.0))
    }
}

impl Directory {
    pub fn new(flavour: Flavour) -> Self {
        Self { flavour, values: BTreeMap::new() }
    }

    pub fn has(&self, tag: u16) -> bool {
        self.values.contains_key(&tag)
    }

    pub fn bytes(&self, tag: u16) -> Option<&[u8]> {
        if let Value::Plain(_, bytes) = self.values.get(&tag)? { Some(bytes) } else { None }
    }

    /// Empty if the tag is absent.
    pub fn numbers(&self, tag: u16) -> Vec<u64> {
        let Some(Value::Plain(kind, bytes)) = self.values.get(&tag) else { return Vec::new() };
        bytes.chunks_exact(value_size(*kind).unwrap_or(1)).map(|number| self.flavour.number(number)).collect()
    }

    pub fn number(&self, tag: u16) -> Option<u64> {
        self.numbers(tag).first().copied()
    }

    /// Empty if the tag is absent.
    pub fn text(&self, tag: u16) -> &str {
        self.bytes(tag).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default().trim_end_matches('\0').trim()
    }

    pub fn ratios<const N: usize>(&self, tag: u16) -> Option<[f32; N]> {
        let ratio = |pair: &[u8]| self.flavour.number(&pair[..4]) as f32 / self.flavour.number(&pair[4..]) as f32;
        self.bytes(tag)?.chunks_exact(8).map(ratio).collect::<Vec<f32>>().try_into().ok()
    }

    pub fn remove(&mut self, tags: &[u16]) {
        self.values.retain(|tag, _| !tags.contains(tag));
    }

    /// In the smallest type that holds them.
    pub fn set(&mut self, tag: u16, numbers: &[u64]) {
        let (kind, size) = match numbers.iter().max() {
            None => return self.remove(&[tag]),
            Some(..=0xffff) => (SHORT, 2),
            Some(..=0xffff_ffff) => (LONG, 4),
            Some(_) => (LONG8, 8),
        };
        self.values
            .insert(tag, Value::Plain(kind, numbers.iter().flat_map(|&n| self.flavour.bytes(n, size)).collect()));
    }

    pub fn set_ratio(&mut self, tag: u16, ratio: [u64; 2]) {
        self.values.insert(tag, Value::Plain(RATIONAL, ratio.map(|part| self.flavour.bytes(part, 4)).concat()));
    }

    /// Appends the values and then the directory to `tail`, which lies at `base` in the file, and gives its offset.
    pub fn write(&self, flavour: Flavour, base: u64, tail: &mut Vec<u8>) -> u64 {
        let word = flavour.offset_size();
        let append = |tail: &mut Vec<u8>, bytes: &[u8]| {
            let at = (base + tail.len() as u64).next_multiple_of(2);
            tail.resize((at - base) as usize, 0);
            tail.extend(bytes);
            at
        };
        let mut entries = flavour.bytes(self.values.len() as u64, flavour.count_size());
        for (&tag, value) in &self.values {
            let (kind, mut bytes) = match value {
                Value::Plain(kind, bytes) => (*kind, bytes.clone()),
                Value::Directory(inner) => {
                    let kind = if flavour.wide {
                        POINTER8
                    } else if tags::DIRECTORIES.contains(&tag) {
                        LONG
                    } else {
                        POINTER
                    };
                    (kind, flavour.bytes(inner.write(flavour, base, tail), word))
                }
            };
            let count = bytes.len() / value_size(kind).unwrap_or(1);
            if bytes.len() > word {
                bytes = flavour.bytes(append(tail, &bytes), word);
            }
            bytes.resize(word, 0);
            let head = [(tag.into(), 2), (kind.into(), 2), (count as u64, word)];
            entries.extend(head.into_iter().flat_map(|(number, size)| flavour.bytes(number, size)).chain(bytes));
        }
        append(tail, &[entries, vec![0; word]].concat())
    }
}
