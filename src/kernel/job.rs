//! What a dispatch is told, as the host lays it out. `shaders/engine/job.wgsl` has the shader's side.

use bytemuck::{Pod, Zeroable};

use crate::image::Block;

/// The size of a job with its parameters, and where those start, in words.
pub const JOB_WORDS: usize = 1024;
pub const PARAMETERS_AT: usize = size_of::<Job>() / 4;
/// The `vec4u`s of parameters that it has room for.
pub const MOST_VECTORS: usize = (JOB_WORDS - PARAMETERS_AT) / 4;

/// `TkiSide`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Side {
    pub origin: [u32; 3],
    pub start: u32,
    pub extent: [u32; 3],
    pub row_pitch: u32,
    pub slice_pitch: u32,
    pub padding: [u32; 3],
}

impl Side {
    /// For a binding that holds a whole mip of this extent.
    pub fn whole(extent: [u32; 3]) -> Self {
        Self { extent, ..Self::default() }
    }
}

/// `TkiJob`, up to its parameters.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Job {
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
pub mod tests {
    use super::*;

    /// The names and offsets of a struct's members, with their types, and its size.
    pub fn layout<'a>(module: &'a naga::Module, name: &str) -> (Vec<(&'a str, usize)>, Vec<String>, usize) {
        use naga::common::wgsl::TypeContext;
        let found = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name));
        let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, ty)| &ty.inner) else {
            panic!("the kernel has no struct {name}")
        };
        let offsets = members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize));
        let types = members.iter().map(|member| module.to_ctx().type_to_string(member.ty));
        (offsets.collect(), types.collect(), *span as usize)
    }

    #[test]
    fn the_layouts_are_nagas() {
        let text = include_str!("../../shaders/engine/job.wgsl");
        let structs = format!("const TKI_PARAMETERS = 1;{}", &text[..text.find("@group").unwrap()]);
        let module = naga::front::wgsl::parse_str(&structs).unwrap();
        let layout = |name: &str| {
            let (offsets, _, size) = layout(&module, name);
            (offsets, size)
        };
        macro_rules! offsets {
            ($type:ty: $($field:ident)*) => { vec![$((stringify!($field), std::mem::offset_of!($type, $field))),*] };
        }
        assert_eq!(layout("TkiSide"), (offsets!(Side: origin start extent row_pitch slice_pitch), size_of::<Side>()));
        let job = [offsets!(Job: origin mip size src dst), vec![("parameters", PARAMETERS_AT * 4)]].concat();
        assert_eq!(layout("TkiJob"), (job, size_of::<Job>() + 16));
    }
}
