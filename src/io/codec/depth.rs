//! Depth, with or without a stencil beside it. An image holds one of the two.

use super::foreign::recode;
use crate::{
    Field, Format, Kind,
    format::{load_texel, store_texel},
    io::Container,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    pub bytes: usize,
    depth: Field,
    stencil: Option<Field>,
}

impl Depth {
    pub const D16: Self = Self::new(2, Kind::Unorm, 16, None);
    pub const D24S8: Self = Self::new(4, Kind::Unorm, 24, Some(24));
    pub const D32: Self = Self::new(4, Kind::Float, 32, None);
    pub const D32S8: Self = Self::new(8, Kind::Float, 32, Some(32));

    const fn new(bytes: usize, kind: Kind, bits: u32, stencil_at: Option<u32>) -> Self {
        let stencil =
            if let Some(offset) = stencil_at { Some(Field { kind: Kind::Uint, offset, bits: 8 }) } else { None };
        Self { bytes, depth: Field { kind, offset: 0, bits }, stencil }
    }

    /// KTX2 has the stencil below 24 bits of depth, where Direct3D has it above.
    pub fn laid_out_in(self, container: Container) -> Self {
        match self {
            Self::D24S8 if container == Container::Ktx2 => {
                Self { depth: Field { offset: 8, ..self.depth }, ..Self::new(4, Kind::Unorm, 24, Some(0)) }
            }
            _ => self,
        }
    }

    pub fn has_stencil(&self) -> bool {
        self.stencil.is_some()
    }

    /// The field that an image of this format holds, and the image's own.
    fn held_by(&self, format: Format) -> (Field, Field) {
        let own = format.fields()[0].unwrap_or(self.depth);
        (self.stencil.filter(|_| own.kind.is_integer()).unwrap_or(self.depth), own)
    }

    pub fn decode(&self, stored: &[u8], format: Format, target: &mut [u8]) {
        let (from, to) = self.held_by(format);
        for (texel, bytes) in stored.chunks_exact(self.bytes).zip(target.chunks_exact_mut(format.bytes())) {
            store_texel(recode(from.code(load_texel(texel)), from, to).into(), bytes);
        }
    }

    /// What the texels do not hold comes from an `earlier` surface, or is zero.
    pub fn encode(&self, texels: &[u8], format: Format, earlier: Option<(Self, &[u8])>, stored: &mut [u8]) {
        let (to, from) = self.held_by(format);
        let moved = |texel: u128, from: Field, to: Field| u128::from(recode(from.code(texel), from, to)) << to.offset;
        let before = |index: usize| {
            let Some((old, bytes)) = earlier else { return 0 };
            let texel = load_texel(&bytes[index * old.bytes..][..old.bytes]);
            let stencil = old.stencil.zip(self.stencil).map_or(0, |(from, to)| moved(texel, from, to));
            if old == *self { texel } else { moved(texel, old.depth, self.depth) | stencil }
        };
        for (index, (texel, bytes)) in
            texels.chunks_exact(format.bytes()).zip(stored.chunks_exact_mut(self.bytes)).enumerate()
        {
            store_texel(before(index) & !to.mask() | moved(load_texel(texel), from, to), bytes);
        }
    }
}
