//! Values on the host, and how they are typed.

use std::{fmt, str::FromStr};

use super::{TextureValue, Unit};
use crate::{Error, Image, Result};

/// One element of a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    /// A truth value.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A real number.
    Float(f64),
}

/// A value for a parameter.
///
/// Numbers, arrays, arrays of rows, strings and images convert into it. Numeric values also parse: `1,2,3` is a vector,
/// `1,2;3,4` a matrix by rows, `true` a bool and `36km/hr` a value with a unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// One element.
    Scalar(Scalar),
    /// Several elements.
    Vector(Vec<Scalar>),
    /// Rows of one length.
    Matrix(Vec<Vec<Scalar>>),
    /// Members, in order.
    Struct(Vec<Value>),
    /// Text, or a texture's address.
    String(String),
    /// A texture.
    Texture(TextureValue),
    /// A value whose numbers are in a unit.
    Measured(Box<Value>, Unit),
}

impl Value {
    /// This value, in a unit.
    #[must_use]
    pub fn in_unit(self, unit: Unit) -> Self {
        Self::Measured(Box::new(self), unit)
    }

    pub(super) fn type_name(&self) -> String {
        match self {
            Self::Scalar(Scalar::Bool(_)) => "a bool".into(),
            Self::Scalar(Scalar::Int(_)) => "an int".into(),
            Self::Scalar(Scalar::Float(_)) => "a float".into(),
            Self::Vector(elements) => format!("a vector of {}", elements.len()),
            Self::Matrix(rows) => format!("a matrix of {} rows by {}", rows.len(), rows.first().map_or(0, Vec::len)),
            Self::Struct(members) => format!("a struct of {}", members.len()),
            Self::String(_) => "a string".into(),
            Self::Texture(texture) => format!("a {} texture", texture.shape()),
            Self::Measured(value, _) => value.type_name(),
        }
    }

    pub(super) fn parse(text: &str) -> std::result::Result<Self, String> {
        let mut unit: Option<Unit> = None;
        let mut rows: Vec<Vec<Scalar>> = Vec::new();
        for row in text.replace('\u{2212}', "-").split(';') {
            let mut elements: Vec<Scalar> = Vec::new();
            for element in row.split(',') {
                let (scalar, named) = parse_element(element.trim())?;
                if unit.zip(named).is_some_and(|(earlier, named)| earlier != named) {
                    return Err(format!("{text:?} mixes units; give one for all its numbers"));
                }
                unit = unit.or(named);
                elements.push(scalar);
            }
            rows.push(elements);
        }
        let value = match rows.as_slice() {
            [row] if row.len() == 1 => Self::Scalar(row[0]),
            [row] => Self::Vector(row.clone()),
            _ if rows.iter().all(|row| row.len() == rows[0].len()) => Self::Matrix(rows),
            _ => return Err(format!("the rows of {text:?} differ in length")),
        };
        Ok(unit.into_iter().fold(value, Self::in_unit))
    }
}

fn parse_element(text: &str) -> std::result::Result<(Scalar, Option<Unit>), String> {
    if let Ok(truth) = text.to_ascii_lowercase().parse() {
        return Ok((Scalar::Bool(truth), None));
    }
    // No unit is longer than this, so the search stays linear.
    const LONGEST_UNIT: usize = 16;
    let number = |end: usize| -> Option<(Scalar, &str)> {
        let (digits, rest) = text.split_at_checked(end)?;
        Some((digits.parse().map(Scalar::Int).or_else(|_| digits.parse().map(Scalar::Float)).ok()?, rest))
    };
    match (0..=text.len()).rev().take(LONGEST_UNIT).find_map(number) {
        Some((scalar, "")) => Ok((scalar, None)),
        Some((scalar, unit)) => Ok((scalar, Some(Unit::parse(unit)?))),
        None => Err(format!("{text:?} is not a number, true or false; write 1.5, 1,2,3 or 1,2;3,4")),
    }
}

impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text).map_err(Error::Malformed)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
        }
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Vector(elements) => joined(elements, ",").fmt(f),
            Self::Matrix(rows) => joined(rows.iter().map(|row| joined(row, ",")), ";").fmt(f),
            Self::Struct(members) => write!(f, "{{{}}}", joined(members, " ")),
            Self::String(text) => write!(f, "{text:?}"),
            Self::Texture(_) => self.type_name().fmt(f),
            Self::Measured(value, unit) => write!(f, "{value}{unit}"),
        }
    }
}

macro_rules! from_numbers {
    ($($host:ty => $variant:ident),*) => {$(
        impl From<$host> for Scalar {
            fn from(value: $host) -> Self {
                Self::$variant(value.into())
            }
        }

        impl From<$host> for Value {
            fn from(value: $host) -> Self {
                Self::Scalar(value.into())
            }
        }

        impl<const N: usize> From<[$host; N]> for Value {
            fn from(elements: [$host; N]) -> Self {
                Self::Vector(elements.map(Scalar::from).to_vec())
            }
        }

        impl<const COLUMNS: usize, const ROWS: usize> From<[[$host; COLUMNS]; ROWS]> for Value {
            fn from(rows: [[$host; COLUMNS]; ROWS]) -> Self {
                Self::Matrix(rows.map(|row| row.map(Scalar::from).to_vec()).to_vec())
            }
        }
    )*};
}

from_numbers!(bool => Bool, i32 => Int, u32 => Int, f32 => Float, f64 => Float);

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<TextureValue> for Value {
    fn from(texture: TextureValue) -> Self {
        Self::Texture(texture)
    }
}

impl From<Image> for Value {
    fn from(image: Image) -> Self {
        Self::Texture(image.into())
    }
}
