//! Keys and values, and the two that say how to see the texels.

use std::collections::BTreeMap;

use crate::{
    Dimension, Edit, Field, Format, Image, Kind, Op, Result, Swizzle,
    io::{
        NoteKind,
        codec::foreign::best_holder,
        container::common::{Input, orient},
    },
    reference,
};

const ORIENTATION: &str = "KTXorientation";
const SWIZZLE: &str = "KTXswizzle";
const LANES: [Swizzle; 4] = [Swizzle::R, Swizzle::G, Swizzle::B, Swizzle::A];
const WRITER: [&str; 2] = ["KTXwriter", "KTXwriterScParams"];
/// Those that hold only for the format that they were written with.
const OF_THE_FORMAT: [&str; 5] =
    [SWIZZLE, "KTXglFormat", "KTXdxgiFormat__", "KTXmetalPixelFormat", "KTXastcDecodeMode"];

#[derive(Clone, Debug, Default)]
pub struct Keys(BTreeMap<Vec<u8>, Vec<u8>>);

impl Keys {
    pub fn parse(mut bytes: &[u8], number: fn([u8; 4]) -> u32) -> Self {
        let mut keys = Self::default();
        while let Some((length, rest)) = bytes.split_first_chunk()
            && let Some(entry) = rest.get(..number(*length) as usize)
        {
            if let Some(end) = entry.iter().position(|&byte| byte == 0) {
                keys.0.insert(entry[..end].into(), entry[end + 1..].into());
            }
            bytes = rest.get(entry.len().next_multiple_of(4)..).unwrap_or_default();
        }
        keys
    }

    /// With us as the writer, as the specification asks.
    pub fn into_bytes(mut self, same_format: bool) -> Vec<u8> {
        let stale = WRITER.iter().chain(OF_THE_FORMAT.iter().filter(|_| !same_format));
        stale.for_each(|key| drop(self.0.remove(key.as_bytes())));
        self.0.insert(WRITER[0].into(), concat!("texelkit v", env!("CARGO_PKG_VERSION"), "\0").into());
        let mut bytes: Vec<u8> = Vec::new();
        for (key, value) in self.0 {
            bytes.extend([&((key.len() + 1 + value.len()) as u32).to_le_bytes()[..], &key, &[0], &value].concat());
            bytes.resize(bytes.len().next_multiple_of(4), 0);
        }
        bytes
    }

    fn text(&self, key: &str) -> &str {
        self.0
            .get(key.as_bytes())
            .and_then(|value| str::from_utf8(value).ok())
            .unwrap_or_default()
            .trim_end_matches('\0')
    }

    /// The axes that do not run right, down and in.
    pub fn flipped(&self, image: &Image) -> [bool; 3] {
        let value = self.text(ORIENTATION);
        let is_volume = image.shape().dimension == Dimension::D3;
        [value.contains('l'), value.contains('u'), is_volume && value.contains('o')]
    }

    pub fn swizzle(&self) -> Option<[Swizzle; 4]> {
        Swizzle::pattern(self.text(SWIZZLE)).filter(|_| self.text(SWIZZLE) != "rgba")
    }

    /// Whether they neither flip nor swizzle it.
    pub fn are_neutral_for(&self, image: &Image) -> bool {
        self.flipped(image) == [false; 3] && self.swizzle().is_none()
    }

    /// The stored texels as they are meant to be seen.
    pub fn apply(&self, mut image: Image, input: &mut Input<'_>) -> Result<Image> {
        let names = self.0.keys().map(|key| String::from_utf8_lossy(key));
        let dropped: Vec<_> =
            names.filter(|key| ![ORIENTATION, SWIZZLE].iter().chain(&WRITER).any(|known| known == key)).collect();
        if !dropped.is_empty() {
            input.note_as(NoteKind::SetAside, format!("metadata is dropped: {}", dropped.join(", ")));
        }
        let axes = self.flipped(&image);
        if axes != [false; 3] {
            orient::flip(&mut image, axes);
            input
                .note_as(NoteKind::SetAside, "KTXorientation is applied: the texels are flipped to run right and down");
        }
        let Some(pattern) = self.swizzle() else { return Ok(image) };
        let widest = image.format().fields().into_iter().flatten().min_by_key(|field| u32::MAX - field.bits);
        let alpha = widest
            .map(|field| Field { kind: if field.kind == Kind::Srgb { Kind::Unorm } else { field.kind }, ..field });
        let format = best_holder([widest, widest, widest, alpha], |_| true);
        input.check_limit(image.shape().texels().saturating_mul(format.bytes() as u64))?;
        input.note_as(NoteKind::SetAside, format!("KTXswizzle is applied: read as {format}"));
        if image.format().layout().present().any(|(channel, _)| !pattern.contains(&LANES[channel])) {
            input.note_as(NoteKind::Lost, "the channels that KTXswizzle hides are dropped");
        }
        swizzled(&image, format, pattern)
    }
}

fn swizzled(image: &Image, format: Format, pattern: [Swizzle; 4]) -> Result<Image> {
    reference::convert(image, format, &Edit::new([Op::Swizzle(pattern)]))
}

/// The texels in `stored` that `pattern` shows as this image, if there are any.
pub fn unswizzled(image: &Image, stored: Format, pattern: [Swizzle; 4]) -> Result<Option<Image>> {
    let shown_in = |channel: usize| pattern.iter().position(|&source| source == LANES[channel]);
    let hidden = |channel: usize| if channel == 3 { Swizzle::One } else { Swizzle::Zero };
    let inverse = [0, 1, 2, 3].map(|channel| shown_in(channel).map_or(hidden(channel), |lane| LANES[lane]));
    let texels = swizzled(image, stored, inverse)?;
    Ok((swizzled(&texels, image.format(), pattern)?.data() == image.data()).then_some(texels))
}
