//! What follows the pixels: in TGA 2.0, an extension area and developers' fields, which a footer points to.

const SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";
const FOOTER: usize = 26;
/// Places in the extension area.
const COLOUR_TABLE: usize = 482;
const STAMP: usize = 486;
const ROW_TABLE: usize = 490;
const ATTRIBUTES_TYPE: usize = 494;

pub const USEFUL_ALPHA: u8 = 3;
pub const PREMULTIPLIED_ALPHA: u8 = 4;

#[derive(Clone, Debug)]
pub struct Trailer {
    /// Where in the file it begins, which its offsets count from.
    pub start: usize,
    pub bytes: Vec<u8>,
}

impl Trailer {
    fn word(&self, at: usize) -> Option<u32> {
        self.bytes.get(at..)?.first_chunk().copied().map(u32::from_le_bytes)
    }

    /// The place that the offset at `at` points to.
    fn follow(&self, at: usize) -> Option<usize> {
        (self.word(at)? as usize).checked_sub(self.start).filter(|&place| place < self.bytes.len())
    }

    fn footer(&self) -> Option<usize> {
        self.bytes.len().checked_sub(FOOTER).filter(|_| self.bytes.ends_with(SIGNATURE))
    }

    fn extension(&self) -> Option<usize> {
        self.follow(self.footer()?).filter(|&area| area + ATTRIBUTES_TYPE < self.bytes.len())
    }

    /// Below [`USEFUL_ALPHA`], the attribute bits are no alpha.
    pub fn attributes_type(&self) -> Option<u8> {
        Some(self.bytes[self.extension()? + ATTRIBUTES_TYPE])
    }

    /// The same after pixels that end at `start`. A postage stamp is in the pixels' layout, so it may have to go.
    pub fn moved(&self, start: usize, attributes_type: Option<u8>, keeps_stamp: bool) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        let mut offsets: Vec<usize> = self.footer().into_iter().flat_map(|footer| [footer, footer + 4]).collect();
        if let Some(area) = self.extension() {
            bytes[area + ATTRIBUTES_TYPE] = attributes_type.unwrap_or(bytes[area + ATTRIBUTES_TYPE]);
            bytes[area + if keeps_stamp { ROW_TABLE } else { STAMP }..area + ATTRIBUTES_TYPE].fill(0);
            offsets.extend([area + COLOUR_TABLE].into_iter().chain(keeps_stamp.then_some(area + STAMP)));
        }
        if let Some(directory) = self.footer().and_then(|footer| self.follow(footer + 4)) {
            let count = self.word(directory).map_or(0, |word| word as u16);
            offsets.extend((0..usize::from(count)).map(|field| directory + 4 + field * 10));
        }
        for at in offsets.into_iter().filter(|&at| self.word(at).is_some()) {
            bytes[at..at + 4].copy_from_slice(&self.follow(at).map_or(0, |place| (start + place) as u32).to_le_bytes());
        }
        bytes
    }
}
