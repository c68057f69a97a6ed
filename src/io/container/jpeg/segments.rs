//! A file as its marked segments.

pub const START: [u8; 2] = [0xff, 0xd8];
pub const END: u8 = 0xd9;
pub const SCAN: u8 = 0xda;

pub struct Segment<'a> {
    pub marker: u8,
    pub body: &'a [u8],
    /// The bytes up to the next segment: a scan's coded data, or after the end all the rest.
    pub following: &'a [u8],
}

pub fn is_restart(marker: u8) -> bool {
    (0xd0..=0xd7).contains(&marker)
}

/// Where the next segment's marker starts.
fn next_marker(bytes: &[u8]) -> Option<usize> {
    bytes.windows(2).position(|pair| pair[0] == 0xff && !matches!(pair[1], 0 | 1 | 0xff) && !is_restart(pair[1]))
}

/// The first picture's segments, as far as they are whole.
pub fn segments(file: &[u8]) -> Vec<Segment<'_>> {
    let mut segments: Vec<Segment<'_>> = Vec::new();
    let mut rest = file.get(START.len()..).unwrap_or_default();
    while let Some(at) = next_marker(rest) {
        let marker = rest[at + 1];
        let after = &rest[at + 2..];
        if marker == END {
            segments.push(Segment { marker, body: &[], following: after });
            break;
        }
        let length = after.first_chunk().map_or(usize::MAX, |length| u16::from_be_bytes(*length).max(2).into());
        let Some((counted, after)) = after.split_at_checked(length) else { break };
        let following;
        (following, rest) = after.split_at(next_marker(after).unwrap_or(after.len()));
        segments.push(Segment { marker, body: &counted[2..], following });
    }
    segments
}
