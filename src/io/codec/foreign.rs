//! Texel layouts that files have and DXGI lacks, and the format that each is widened to.

use crate::{
    Field, Format, Kind, Rounding,
    format::{load_texel, store_texel},
    reference::Channel,
};

/// The allowed format that loses least of these fields, and is then the smallest.
pub fn best_holder(fields: [Option<Field>; 4], allowed: fn(Format) -> bool) -> Format {
    let cost = |format: Format| {
        let pairs = || fields.into_iter().zip(format.fields()).filter_map(|(ours, theirs)| Some((ours?, theirs)));
        let held = || pairs().filter_map(|(ours, theirs)| Some((ours, theirs?)));
        let same_codes = held().all(|(ours, theirs)| (ours.kind, ours.bits) == (theirs.kind, theirs.bits));
        let keeps = same_codes || held().all(|(ours, theirs)| covers(theirs, ours));
        let precision: u32 = if keeps { 0 } else { held().map(|(_, theirs)| theirs.bits).min().unwrap_or(0) };
        let other_kinds = held().filter(|(ours, theirs)| ours.kind != theirs.kind).count();
        let moved = held().any(|(ours, theirs)| ours.offset != theirs.offset);
        let missing = pairs().count() - held().count();
        let unusual = format.layout().padding != 0 || format.fields()[0].is_some_and(|red| red.offset != 0);
        (missing, !keeps, u32::MAX - precision, other_kinds, !same_codes, format.bytes(), unusual, moved)
    };
    Format::ALL
        .iter()
        .copied()
        .filter(|&format| allowed(format))
        .min_by_key(|&format| cost(format))
        .unwrap_or(Format::R32G32B32A32_FLOAT)
}

/// Whether each code of `narrow` has a code of its own in `wide`, which has a whole number of bytes.
fn covers(wide: Field, narrow: Field) -> bool {
    match (wide.kind, narrow.kind) {
        _ if !wide.bits.is_multiple_of(8) => false,
        (Kind::Float, Kind::SharedExp) => true,
        (Kind::Snorm, Kind::Unorm) => wide.bits > narrow.bits,
        (a, b) if a == b => wide.bits >= narrow.bits,
        (Kind::Float, _) => wide.bits == 32,
        _ => false,
    }
}

/// The code in one field that is nearest in value to this code of another.
pub fn recode(code: u32, from: Field, to: Field) -> u32 {
    if (from.kind, from.bits) == (to.kind, to.bits) {
        return code;
    }
    Channel::of(to).pack(Channel::of(from).unpack(code), Rounding::Nearest)
}

/// A layout in a file. Channels may share a field, as grey does.
#[derive(Clone, Copy, Debug)]
pub struct ForeignLayout {
    pub bytes: usize,
    fields: [Option<Field>; 4],
    pub format: Format,
}

impl ForeignLayout {
    /// `None` if there is no field, or one is impossible or lies outside the texel.
    pub fn new(bytes: usize, fields: [Option<Field>; 4]) -> Option<Self> {
        let possible = |field: &Field| {
            Channel::new(field.kind, field.bits).is_ok() && (field.offset + field.bits) as usize <= bytes * 8
        };
        if !(1..=16).contains(&bytes) || fields == [None; 4] || !fields.iter().flatten().all(possible) {
            return None;
        }
        let same = Format::ALL.iter().copied().find(|format| format.bytes() == bytes && format.fields() == fields);
        Some(Self { bytes, fields, format: same.unwrap_or_else(|| best_holder(fields, |_| true)) })
    }

    /// Interleaved samples of one size: grey, grey and alpha, RGB or RGBA, then any that are ignored. It is read as RGBA.
    #[cfg(feature = "pictures")]
    pub fn samples(kind: Kind, bits: u32, used: u32, stored: u32) -> Option<Self> {
        let sample = |kind: Kind, index: u32| Some(Field { kind, offset: index * bits, bits });
        let color = |index: u32| sample(kind, if used < 3 { 0 } else { index });
        let alpha_kind = if kind == Kind::Srgb { Kind::Unorm } else { kind };
        let alpha = sample(alpha_kind, used.checked_sub(1)?).filter(|_| used.is_multiple_of(2));
        Self::new((stored * bits / 8) as usize, [color(0), color(1), color(2), alpha])
    }

    /// Whether the file's bytes are already texels of [`format`](Self::format).
    pub fn is_native(&self) -> bool {
        self.format.bytes() == self.bytes && self.format.fields() == self.fields
    }

    /// The way back, to the nearest codes. `None` if grey has got colour, or a channel that the layout lacks a value.
    pub fn narrow(&self, source: &[u8]) -> Option<Vec<u8>> {
        let layout = self.format.layout();
        let absent = |channel: usize, field: Field| {
            Channel::of(field).pack(if channel == 3 { 1.0 } else { 0.0 }, Rounding::Nearest)
        };
        let mut target: Vec<u8> = vec![0; source.len() / layout.bytes * self.bytes];
        for (from, to) in source.chunks_exact(layout.bytes).zip(target.chunks_exact_mut(self.bytes)) {
            let wide: u128 = load_texel(from);
            let mut texel: u128 = 0;
            let mut placed: u128 = 0;
            for (channel, from) in layout.present() {
                let Some(to) = self.fields[channel] else {
                    (from.code(wide) == absent(channel, from)).then_some(())?;
                    continue;
                };
                let code = u128::from(recode(from.code(wide), from, to)) << to.offset;
                if (texel ^ code) & placed & to.mask() != 0 {
                    return None;
                }
                texel |= code;
                placed |= to.mask();
            }
            // Unused bits are set, for readers that take them for alpha.
            store_texel(texel | !placed, to);
        }
        Some(target)
    }

    /// Converts as many texels as `target` has room for.
    pub fn widen(&self, source: &[u8], target: &mut [u8]) {
        if self.is_native() {
            return target.copy_from_slice(&source[..target.len()]);
        }
        let layout = self.format.layout();
        let opaque: u128 = match (self.fields[3], layout.fields[3]) {
            (None, Some(alpha)) => u128::from(Channel::of(alpha).pack(1.0, Rounding::Nearest)) << alpha.offset,
            _ => 0,
        };
        let pairs: Vec<(Field, Field)> =
            self.fields.into_iter().zip(layout.fields).filter_map(|(from, to)| from.zip(to)).collect();
        let is_plain = |&(from, to): &(Field, Field)| from == to && from.bits == 8;
        if (self.bytes, layout.bytes, pairs.len()) == (3, 4, 3) && pairs.iter().all(is_plain) {
            let pixels = source.as_chunks().0.iter().zip(target.as_chunks_mut().0);
            return pixels.for_each(|(&[r, g, b], texel)| *texel = [r, g, b, (opaque >> 24) as u8]);
        }
        for (from, to) in source.chunks_exact(self.bytes).zip(target.chunks_exact_mut(layout.bytes)) {
            let texel = load_texel(from);
            let place =
                |&(from, to): &(Field, Field)| -> u128 { u128::from(recode(from.code(texel), from, to)) << to.offset };
            store_texel(pairs.iter().map(place).sum::<u128>() | opaque, to);
        }
    }
}
