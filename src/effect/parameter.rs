//! What a shader expects.

use std::fmt;

use super::{Unit, Value};
use crate::Dimension;

/// The type of one element in a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// `bool`.
    Bool,
    /// `i32`.
    I32,
    /// `u32`.
    U32,
    /// `f32`.
    F32,
}

/// The type of a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Type {
    /// One element.
    Scalar(Element),
    /// This many elements.
    Vector(Element, u8),
    /// A matrix. WGSL's `matCxR` has R rows and C columns.
    Matrix {
        /// The type of each element.
        element: Element,
        /// The number of rows.
        rows: u8,
        /// The number of columns.
        columns: u8,
    },
    /// Members, each with its own modifiers.
    Struct(Vec<Parameter>),
    /// Text. WGSL has no such type; it is here for hosts that use the casts on their own.
    String,
    /// A texture of one kind, or of any.
    Texture(Option<Dimension>),
}

/// A parameter of an effect, or a member of one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name.
    pub name: String,
    /// The type.
    pub ty: Type,
    /// `SasNormalize`: whether a float vector is scaled to length 1 when it is assigned.
    pub normalize: bool,
    /// `SasUnits`: the unit that the shader expects.
    pub unit: Unit,
    /// `Default`: the value that it has until it is set.
    pub default: Option<Value>,
}

impl Parameter {
    /// A parameter with no modifier and no default.
    pub fn new(name: &str, ty: Type) -> Self {
        Self { name: name.to_owned(), ty, normalize: false, unit: Unit::NONE, default: None }
    }

    /// A struct's members; none for other types.
    pub(super) fn members(&self) -> &[Parameter] {
        if let Type::Struct(members) = &self.ty { members } else { &[] }
    }

    /// This parameter and all the members below it, depth first, each with its dotted path as its name.
    pub(super) fn flattened(&self) -> Vec<Parameter> {
        let below = self.members().iter().flat_map(Self::flattened);
        let qualified = below.map(|member| Self { name: format!("{}.{}", self.name, member.name), ..member });
        std::iter::once(self.clone()).chain(qualified).collect()
    }
}

impl Type {
    /// How many elements it has, unless there is an object in it.
    pub(super) fn elements(&self) -> Option<usize> {
        match self {
            Self::Scalar(_) => Some(1),
            Self::Vector(_, length) => Some((*length).into()),
            Self::Matrix { rows, columns, .. } => Some(usize::from(*rows) * usize::from(*columns)),
            Self::Struct(members) => members.iter().map(|member| member.ty.elements()).sum(),
            Self::String | Self::Texture(_) => None,
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bool => "bool",
            Self::I32 => "i32",
            Self::U32 => "u32",
            Self::F32 => "f32",
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Scalar(element) => element.to_string(),
            Self::Vector(element, length) => format!("vec{length}<{element}>"),
            Self::Matrix { element, rows, columns } => format!("mat{columns}x{rows}<{element}>"),
            Self::Struct(_) => "struct".into(),
            Self::String => "string".into(),
            Self::Texture(None) => "texture".into(),
            Self::Texture(Some(Dimension::D1)) => "texture_1d".into(),
            Self::Texture(Some(Dimension::D2)) => "texture_2d".into(),
            Self::Texture(Some(Dimension::D3)) => "texture_3d".into(),
            Self::Texture(Some(Dimension::Cube)) => "texture_cube".into(),
        })
    }
}
