//! Direct3D's DXSAS rules for getting a host's value into a shader's parameter.

use super::{Element, Parameter, Scalar, TextureValue, Type, Unit, Value};
use crate::{Error, Result};

/// Finds the texture that an address stands for.
pub type Resolver<'a> = dyn Fn(&str) -> Result<TextureValue> + Send + Sync + 'a;

/// The result of a cast, or the rule that it breaks.
type Ruled<T> = std::result::Result<T, String>;

/// An element with the unit that it was given in.
type Given = (Scalar, Option<Unit>);

impl Parameter {
    /// Casts a value to this parameter's type, and applies the modifiers. It needs no GPU.
    ///
    /// ```
    /// use texelkit::effect::{Element, Parameter, Type, Value};
    /// let mut speed = Parameter::new("speed", Type::Vector(Element::F32, 2));
    /// speed.unit = "m/sec".parse()?;
    /// assert_eq!(speed.cast(&"36km/hr".parse()?, None)?, Value::from([10.0, 10.0]));
    /// # Ok::<(), texelkit::Error>(())
    /// ```
    pub fn cast(&self, value: &Value, resolver: Option<&Resolver<'_>>) -> Result<Value> {
        cast(self, value, None, resolver).map_err(|rule| Error::Parameter {
            name: self.name.clone(),
            reason: format!("cannot cast {} to {}: {rule}", value.type_name(), self.ty),
        })
    }
}

const OBJECTS_STAND_APART: &str = "an object never casts to or from a scalar, vector, matrix or struct";

fn cast(to: &Parameter, value: &Value, unit: Option<Unit>, resolver: Option<&Resolver<'_>>) -> Ruled<Value> {
    match (value, &to.ty) {
        (Value::Measured(value, unit), _) => cast(to, value, Some(*unit), resolver),
        (Value::String(_), Type::String) => Ok(value.clone()),
        (Value::String(address), Type::Texture(_)) => {
            let resolver = resolver.ok_or("there is no resolver for the address")?;
            let texture = resolver(address).map_err(|error| format!("the address does not resolve: {error}"))?;
            cast(to, &Value::Texture(texture), None, None)
        }
        (Value::Texture(texture), Type::Texture(kind)) if kind.is_none_or(|kind| kind == texture.shape().dimension) => {
            Ok(value.clone())
        }
        (Value::Texture(_), Type::Texture(_) | Type::String) => Err("objects must be of the same type".into()),
        (Value::String(_) | Value::Texture(_), _) | (_, Type::String | Type::Texture(_)) => {
            Err(OBJECTS_STAND_APART.into())
        }
        (Value::Struct(given), Type::Struct(members)) => {
            if members.len() > given.len() {
                return Err("the target may not have more members".into());
            }
            let pair = |(member, value): (&Parameter, &Value)| {
                cast(member, value, unit, resolver).map_err(|rule| format!("member {:?}: {rule}", member.name))
            };
            members.iter().zip(given).map(pair).collect::<Ruled<Vec<Value>>>().map(Value::Struct)
        }
        _ => fill(to, &mut select(value, unit, &to.ty)?.into_iter()),
    }
}

/// The elements of `value` that make up a numeric target, in row order.
fn select(value: &Value, unit: Option<Unit>, ty: &Type) -> Ruled<Vec<Given>> {
    let wanted = ty.elements().ok_or("the target struct must be all numeric")?;
    let mut given: Vec<Option<Given>> = Vec::new();
    flatten(value, unit, &mut given);
    // A matrix of one row or one column counts as a vector.
    let source_grid: Option<(usize, usize)> = match value {
        Value::Matrix(rows) if rows.iter().any(|row| row.len() != rows[0].len()) => {
            return Err("its rows differ in length".into());
        }
        Value::Matrix(rows) if rows.len() > 1 && rows[0].len() > 1 => Some((rows.len(), rows[0].len())),
        _ => None,
    };
    let target_grid: Option<(usize, usize)> = match *ty {
        Type::Matrix { rows: rows @ 2.., columns: columns @ 2.., .. } => Some((rows.into(), columns.into())),
        _ => None,
    };
    let chosen: Vec<Option<Given>> = match (value, source_grid, target_grid) {
        (Value::Scalar(_), ..) => vec![given[0]; wanted],
        _ if matches!(ty, Type::Scalar(_)) => {
            vec![Some(given.into_iter().flatten().next().ok_or("it has no numeric element")?)]
        }
        (_, Some((rows, columns)), Some((wanted_rows, wanted_columns))) => {
            if wanted_rows > rows || wanted_columns > columns {
                return Err("the target matrix may not be larger either way".into());
            }
            given.chunks(columns).take(wanted_rows).flat_map(|row| &row[..wanted_columns]).copied().collect()
        }
        (_, Some(_), _) | (Value::Vector(_) | Value::Matrix(_), _, Some(_)) if given.len() != wanted => {
            return Err(format!("the element counts must be equal, not {} and {wanted}", given.len()));
        }
        _ if given.len() < wanted => return Err(format!("the target may not be longer: it has {wanted} elements")),
        _ => given[..wanted].to_vec(),
    };
    Ok(chosen.into_iter().collect::<Option<Vec<Given>>>().ok_or("the leading elements must be numeric")?)
}

/// Appends a value's elements, with `None` for each object.
fn flatten(value: &Value, unit: Option<Unit>, into: &mut Vec<Option<Given>>) {
    let given = |scalar: &Scalar| Some((*scalar, unit));
    match value {
        Value::Scalar(scalar) => into.push(given(scalar)),
        Value::Vector(elements) => into.extend(elements.iter().map(given)),
        Value::Matrix(rows) => into.extend(rows.iter().flatten().map(given)),
        Value::Struct(members) => members.iter().for_each(|member| flatten(member, unit, into)),
        Value::Measured(value, unit) => flatten(value, Some(*unit), into),
        Value::String(_) | Value::Texture(_) => into.push(None),
    }
}

/// Builds a numeric target from as many elements as it has.
fn fill(to: &Parameter, given: &mut impl Iterator<Item = Given>) -> Ruled<Value> {
    let mut take = |count: u8, element: Element| -> Ruled<Vec<Scalar>> {
        given.take(count.into()).map(|(scalar, unit)| cast_element(in_unit(scalar, unit, to.unit)?, element)).collect()
    };
    match to.ty {
        Type::Scalar(element) => Ok(Value::Scalar(take(1, element)?[0])),
        Type::Vector(Element::F32, length @ 2..=4) if to.normalize => {
            normalized(&take(length, Element::F32)?).map(Value::Vector)
        }
        Type::Vector(element, length) => take(length, element).map(Value::Vector),
        Type::Matrix { element, rows, columns } => {
            (0..rows).map(|_| take(columns, element)).collect::<Ruled<_>>().map(Value::Matrix)
        }
        _ => to.members().iter().map(|member| fill(member, given)).collect::<Ruled<_>>().map(Value::Struct),
    }
}

impl Scalar {
    fn number(self) -> f64 {
        match self {
            Self::Bool(truth) => u8::from(truth).into(),
            Self::Int(number) => number as f64,
            Self::Float(number) => number,
        }
    }
}

fn in_unit(scalar: Scalar, given: Option<Unit>, expected: Unit) -> Ruled<Scalar> {
    match given {
        Some(unit) if unit != expected && unit != Unit::NONE => {
            unit.convert(scalar.number(), expected).map(Scalar::Float)
        }
        _ => Ok(scalar),
    }
}

fn cast_element(scalar: Scalar, element: Element) -> Ruled<Scalar> {
    let number = scalar.number();
    Ok(match element {
        Element::Bool => Scalar::Bool(number != 0.0),
        Element::F32 => Scalar::Float((number as f32).into()),
        _ if number.is_nan() => return Err("NaN has no integer value".into()),
        Element::I32 => Scalar::Int((number as i32).into()),
        Element::U32 => Scalar::Int((number as u32).into()),
    })
}

fn normalized(elements: &[Scalar]) -> Ruled<Vec<Scalar>> {
    let length = elements.iter().map(|element| element.number().powi(2)).sum::<f64>().sqrt();
    if !length.is_normal() {
        return Err("SasNormalize cannot scale a zero or non-finite vector to length 1".into());
    }
    elements.iter().map(|element| cast_element(Scalar::Float(element.number() / length), Element::F32)).collect()
}
