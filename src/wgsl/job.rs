//! What a dispatch is told, as the host lays it out. `shaders/engine/job.wgsl` has the shader's side.

use bytemuck::{Pod, Zeroable};

use crate::image::Block;

/// The size of a job with its numbers, and where those start, in words.
pub(crate) const JOB_WORDS: usize = 1024;
pub(crate) const NUMBERS_AT: usize = size_of::<Job>() / 4;
pub(crate) const MOST_NUMBERS: usize = (JOB_WORDS - NUMBERS_AT) / 4;

/// `TkiSide`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Side {
    pub origin: [u32; 3],
    pub start: u32,
    pub extent: [u32; 3],
    pub row_pitch: u32,
    pub slice_pitch: u32,
    pub padding: [u32; 3],
}

/// `TkiJob`, up to its numbers.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Job {
    origin: [u32; 3],
    mip: u32,
    size: [u32; 3],
    padding: u32,
    src: Side,
    dst: Side,
}

impl Job {
    pub fn new(Block { mip, origin, size }: Block, src: Side, dst: Side) -> Self {
        Self { origin, mip, size, padding: 0, src, dst }
    }

    pub fn block(&self) -> Block {
        Block { mip: self.mip, origin: self.origin, size: self.size }
    }

    pub fn with_block(self, block: Block) -> Self {
        Self::new(block, self.src, self.dst)
    }
}

#[cfg(all(test, feature = "effects"))]
mod tests {
    use super::*;

    #[test]
    fn the_layouts_are_nagas() {
        let text = include_str!("../../shaders/engine/job.wgsl");
        let structs = format!("const TKI_NUMBERS = 1;{}", &text[..text.find("@group").unwrap()]);
        let module = naga::front::wgsl::parse_str(&structs).unwrap();
        let layout = |name: &str| {
            let (_, ty) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
            let naga::TypeInner::Struct { members, span } = &ty.inner else { panic!("{name} is no struct") };
            let offsets = members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize));
            (offsets.collect::<Vec<_>>(), *span as usize)
        };
        macro_rules! offsets {
            ($type:ty: $($field:ident)*) => { vec![$((stringify!($field), std::mem::offset_of!($type, $field))),*] };
        }
        assert_eq!(layout("TkiSide"), (offsets!(Side: origin start extent row_pitch slice_pitch), size_of::<Side>()));
        let job = [offsets!(Job: origin mip size src dst), vec![("numbers", NUMBERS_AT * 4)]].concat();
        assert_eq!(layout("TkiJob"), (job, size_of::<Job>() + 16));
    }
}
