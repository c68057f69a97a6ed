//! Structs that Rust fills in and WGSL reads.
//!
//! A struct `Name` here is `TkiName` in `shaders/engine`. A test holds each field's name, type and offset to naga's.

use bytemuck::Pod;

/// A WGSL type. A scalar or a vector has no fields.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    pub name: &'static str,
    pub bytes: usize,
    pub fields: &'static [Member],
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    #[cfg(test)]
    pub name: &'static str,
    pub offset: usize,
    pub ty: &'static Type,
}

impl Type {
    /// Each struct starts on a `vec4u` of the job.
    pub fn vectors(&self) -> usize {
        self.bytes.div_ceil(16)
    }
}

pub(crate) trait Parameters: Pod {
    const TYPE: &'static Type;
}

macro_rules! scalars_and_vectors {
    ($($rust:ty => $wgsl:literal),*) => {$(
        impl Parameters for $rust {
            const TYPE: &'static Type = &Type { name: $wgsl, bytes: size_of::<Self>(), fields: &[] };
        }
    )*};
}

scalars_and_vectors!(f32 => "f32", [f32; 2] => "vec2f", [f32; 3] => "vec3f", [f32; 4] => "vec4f");
scalars_and_vectors!(u32 => "u32", [u32; 2] => "vec2u", [u32; 4] => "vec4u", i32 => "i32");

/// Declares structs of parameters. Put wider fields first, because WGSL aligns a vector to its size.
macro_rules! parameters {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident { $($(#[$comment:meta])* $field:ident: $ty:ty),* $(,)? }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        $visibility struct $name { $($(#[$comment])* pub $field: $ty),* }

        impl $crate::op::parameters::Parameters for $name {
            const TYPE: &'static $crate::op::parameters::Type = &$crate::op::parameters::Type {
                name: concat!("Tki", stringify!($name)),
                bytes: size_of::<Self>(),
                fields: &[$($crate::op::parameters::Member {
                    #[cfg(test)]
                    name: stringify!($field),
                    offset: std::mem::offset_of!(Self, $field),
                    ty: <$ty as $crate::op::parameters::Parameters>::TYPE,
                }),*],
            };
        }
    )*};
}
pub(crate) use parameters;

/// The value of any struct of parameters.
#[derive(Clone, Debug)]
pub(crate) struct ParameterBlock {
    pub ty: &'static Type,
    bytes: Vec<u8>,
}

impl ParameterBlock {
    pub fn of<P: Parameters>(parameters: &P) -> Self {
        Self { ty: P::TYPE, bytes: bytemuck::bytes_of(parameters).to_vec() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Appends it to a job's vectors.
    pub fn append_to(&self, vectors: &mut Vec<[u32; 4]>) {
        let start = vectors.len();
        vectors.resize(start + self.ty.vectors(), [0; 4]);
        bytemuck::cast_slice_mut(&mut vectors[start..])[..self.bytes.len()].copy_from_slice(&self.bytes);
    }
}
