//! Whether a file's scans hold all of their blocks. The decoder fills in those that are missing and says nothing, so
//! this walks the Huffman codes, which decodes no pixel.

use std::ops::RangeInclusive;

use super::segments::{SCAN, Segment, is_restart};

const LAST: usize = 63;

/// A code's length and symbol, by the 16 bits that it starts.
type Table = Vec<(u8, u8)>;

struct Component {
    id: u8,
    /// Its blocks across and down in a unit of an interleaved scan.
    factors: [usize; 2],
    /// For each block, which coefficients earlier scans have made non-zero.
    history: Vec<u64>,
}

#[derive(Default)]
struct Frame {
    size: [usize; 2],
    progressive: bool,
    components: Vec<Component>,
    /// Four for DC, then four for AC.
    tables: [Table; 8],
    restart_interval: usize,
}

/// A file that this cannot follow passes.
pub fn is_whole(segments: &[Segment<'_>]) -> bool {
    let mut frame = Frame::default();
    for &Segment { marker, body, following } in segments {
        match (marker, body) {
            (0xc0..=0xc2, &[_, h1, h0, w1, w0, _, ref components @ ..]) => {
                frame.size = [[w1, w0], [h1, h0]].map(|side| u16::from_be_bytes(side).into());
                frame.progressive = marker == 0xc2;
                let component = |&[id, factors, _]: &[u8; 3]| Component {
                    id,
                    factors: [factors >> 4, factors & 15].map(|n| n.max(1).into()),
                    history: Vec::new(),
                };
                frame.components = components.as_chunks().0.iter().map(component).collect();
            }
            (0xc4, _) => drop(frame.define_tables(body)),
            (0xdd, &[high, low]) => frame.restart_interval = u16::from_be_bytes([high, low]).into(),
            (SCAN, _) if frame.walk(body, following) == Some(false) => return false,
            _ => {}
        }
    }
    true
}

impl Frame {
    fn define_tables(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some(&name) = body.split_off_first() {
            let mut table = Table::new();
            for (length, &count) in (1..).zip(body.split_off(..16)?) {
                for &symbol in body.split_off(..usize::from(count))? {
                    table.resize((table.len() + (1 << (16 - length))).min(1 << 16), (length, symbol));
                }
            }
            self.tables[usize::from(name >> 4 & 1) * 4 + usize::from(name & 3)] = table;
        }
        Some(())
    }

    /// Whether the scan is whole, if its header makes sense.
    fn walk(&mut self, header: &[u8], data: &[u8]) -> Option<bool> {
        let [_, selectors @ .., first, last, approximation] = header else { return None };
        let member = |&[id, tables]: &[u8; 2]| {
            let index = self.components.iter().position(|component| component.id == id)?;
            let tables = [usize::from(tables >> 4 & 3), 4 + usize::from(tables & 3)].map(|table| &self.tables[table]);
            Some((index, tables))
        };
        let members: Vec<(usize, [&Table; 2])> = selectors.as_chunks().0.iter().map(member).collect::<Option<_>>()?;
        let band = if self.progressive { usize::from(*first)..=usize::from(*last).min(LAST) } else { 0..=LAST };
        let has_dc = *band.start() == 0;
        let refines = self.progressive && approximation >> 4 != 0;
        let band = (*band.start()).max(1)..=*band.end();
        // Motion JPEG leaves out the standard tables.
        if members.iter().any(|(_, [dc, ac])| has_dc && !refines && dc.is_empty() || !band.is_empty() && ac.is_empty())
        {
            return None;
        }
        let alone = if let [(index, _)] = members[..] { Some(self.components[index].factors) } else { None };
        let units_along = |axis: usize| {
            let most = self.components.iter().map(|component| component.factors[axis]).max().unwrap_or(1);
            (self.size[axis] * alone.map_or(1, |factors| factors[axis])).div_ceil(most * 8)
        };
        let units = units_along(0) * units_along(1);
        let interval = if self.restart_interval == 0 { units.max(1) } else { self.restart_interval };
        let mut bits = Bits { data, held: 0, count: 0, blocks_to_skip: 0 };
        let mut walk_unit = |unit: usize| {
            if unit > 0 && unit.is_multiple_of(interval) {
                bits.restart()?;
            }
            for &(index, [dc, ac]) in &members {
                let Component { factors, history, .. } = &mut self.components[index];
                for _ in 0..if alone.is_some() { 1 } else { factors[0] * factors[1] } {
                    if has_dc {
                        let size = if refines { 1 } else { bits.symbol(dc)? & 15 };
                        bits.take(size.into())?;
                    }
                    if !self.progressive {
                        bits.coefficients(ac, &band, &mut 0)?;
                    } else if !band.is_empty() {
                        history.resize(history.len().max(unit + 1), 0);
                        if refines {
                            bits.refinements(ac, &band, &mut history[unit])
                        } else {
                            bits.coefficients(ac, &band, &mut history[unit])
                        }?;
                    }
                }
            }
            Some(())
        };
        Some((0..units).try_for_each(&mut walk_unit).is_some())
    }
}

/// Each method gives `None` where the data runs out or holds no such code.
struct Bits<'a> {
    data: &'a [u8],
    /// From the highest bit down.
    held: u64,
    count: u32,
    /// Those left of a run of blocks that have no new coefficient.
    blocks_to_skip: u32,
}

impl Bits<'_> {
    fn fill(&mut self) {
        while self.count <= 48 {
            let byte = match self.data {
                [0xff, 0, rest @ ..] => (0xff, rest),
                [] | [0xff, ..] => return,
                [byte, rest @ ..] => (*byte, rest),
            };
            self.held |= u64::from(byte.0) << (56 - self.count);
            self.count += 8;
            self.data = byte.1;
        }
    }

    fn take(&mut self, count: u32) -> Option<u32> {
        if self.count < count {
            self.fill();
        }
        self.count = self.count.checked_sub(count)?;
        let taken = self.held >> 32 >> (32 - count);
        self.held <<= count;
        Some(taken as u32)
    }

    fn symbol(&mut self, table: &Table) -> Option<u8> {
        if self.count < 16 {
            self.fill();
        }
        let &(length, symbol) = table.get((self.held >> 48) as usize)?;
        self.take(length.into()).map(|_| symbol)
    }

    fn restart(&mut self) -> Option<()> {
        let at = self.data.windows(2).position(|pair| pair[0] == 0xff && is_restart(pair[1]))?;
        *self = Self { data: &self.data[at + 2..], held: 0, count: 0, blocks_to_skip: 0 };
        Some(())
    }

    /// The zeros before the next coefficient and its size, or `None` within the first at the end of a block.
    fn next_coefficient(&mut self, table: &Table) -> Option<Option<(u32, u32)>> {
        if self.blocks_to_skip == 0 {
            let symbol = u32::from(self.symbol(table)?);
            let zeros = symbol >> 4;
            let size = symbol & 15;
            if size != 0 || zeros == 15 {
                return Some(Some((zeros, size)));
            }
            self.blocks_to_skip = (1 << zeros) + self.take(zeros)?;
        }
        self.blocks_to_skip -= 1;
        Some(None)
    }

    fn coefficients(&mut self, table: &Table, band: &RangeInclusive<usize>, non_zero: &mut u64) -> Option<()> {
        let mut at = *band.start();
        while at <= *band.end()
            && let Some((zeros, size)) = self.next_coefficient(table)?
        {
            self.take(size)?;
            at += zeros as usize + 1;
            *non_zero |= u64::from(size != 0) << (at - 1).min(LAST);
        }
        Some(())
    }

    /// Each coefficient that is non-zero already takes one bit as it is passed.
    fn refinements(&mut self, table: &Table, band: &RangeInclusive<usize>, non_zero: &mut u64) -> Option<()> {
        let mut rest = band.clone();
        while !rest.is_empty() {
            let (mut zeros, size) = self.next_coefficient(table)?.unwrap_or((u32::MAX, 0));
            self.take(size.min(1))?;
            for at in rest.by_ref() {
                if *non_zero >> at & 1 == 1 {
                    self.take(1)?;
                } else if zeros == 0 {
                    *non_zero |= u64::from(size != 0) << at;
                    break;
                } else {
                    zeros -= 1;
                }
            }
        }
        Some(())
    }
}
