//! Reads an effect's parameters from naga's module, and their annotations from the comments.

use naga::{ImageClass, ImageDimension, Module, ScalarKind, TypeInner};

use super::{
    Element, Parameter, Scalar, Type, Unit, Value,
    isolate::{Isolated, prefixed},
    source::{Source, Token},
};
use crate::{
    Dimension, Result,
    op::{Domain, bound_effect::Binding},
    suggest::closest,
};

/// Nested structs multiply, so these bound the work before it is done.
const MOST_MEMBERS: usize = 200;
const MOST_STRUCT_NESTING: usize = 8;

pub(super) struct Reflector<'a> {
    pub source: &'a Source<'a>,
    pub isolated: &'a Isolated<'a>,
    pub module: &'a Module,
}

impl Reflector<'_> {
    fn named<T>(&self, name: &Option<String>, wanted: &str, found: T) -> Option<T> {
        (name.as_deref() == Some(&prefixed(wanted))).then_some(found)
    }

    /// The type of colour that `edit` takes and returns.
    pub fn domain(&self) -> Result<Domain> {
        let vector = |ty: naga::Handle<naga::Type>| match self.module.types[ty].inner {
            TypeInner::Vector { size, scalar } if scalar.width == 4 => Some((size as u8, domain(scalar.kind)?)),
            _ => None,
        };
        let signature = |edit: &naga::Function| -> Option<Domain> {
            let [color, pos]: &[naga::FunctionArgument; 2] = edit.arguments.as_slice().try_into().ok()?;
            let result: &naga::FunctionResult = edit.result.as_ref()?;
            let (length, domain) = vector(color.ty)?;
            (length == 4 && vector(result.ty)? == (4, domain) && vector(pos.ty)? == (3, Domain::Uint)).then_some(domain)
        };
        let edit = self.module.functions.iter().find_map(|(_, f)| self.named(&f.name, "edit", f));
        edit.and_then(signature).ok_or_else(|| {
            let message =
                "an effect needs `fn edit(color: vec4f, pos: vec3u) -> vec4f`, or the same with vec4u or vec4i";
            self.source.error(self.isolated.declared.get("edit").copied().unwrap_or(0), message)
        })
    }

    pub fn params(&self) -> Option<&naga::Type> {
        self.module.types.iter().find_map(|(_, ty)| self.named(&ty.name, "Params", ty))
    }

    /// The members of `Params`.
    pub fn numeric_parameters(&self) -> Result<Vec<Parameter>> {
        let Some(&at) = self.isolated.declared.get("Params") else { return Ok(Vec::new()) };
        match self.params().map(|ty| self.ty(ty, at, 0, &mut 0)).transpose()? {
            Some(Type::Struct(members)) => Ok(members),
            _ => Err(self.source.error(at, "`Params` must be a struct")),
        }
    }

    fn ty(&self, ty: &naga::Type, at: usize, depth: usize, seen: &mut usize) -> Result<Type> {
        *seen += 1;
        if *seen > MOST_MEMBERS || depth > MOST_STRUCT_NESTING {
            let message = format!("`Params` may have {MOST_MEMBERS} members in all, nested {MOST_STRUCT_NESTING} deep");
            return Err(self.source.error(at, message));
        }
        let ours: Option<Type> = match ty.inner {
            TypeInner::Scalar(scalar) => element(scalar).map(Type::Scalar),
            TypeInner::Vector { size, scalar } => element(scalar).map(|element| Type::Vector(element, size as u8)),
            TypeInner::Matrix { columns, rows, scalar } => {
                element(scalar).map(|element| Type::Matrix { element, rows: rows as u8, columns: columns as u8 })
            }
            TypeInner::Struct { ref members, .. } => {
                let owner = ty.name.as_deref().and_then(|name| name.strip_prefix(&prefixed(""))).unwrap_or_default();
                let member = |member: &naga::StructMember| -> Result<Parameter> {
                    let name = member.name.as_deref().unwrap_or_default();
                    let at: usize = self.isolated.annotations.get(&(owner, name)).map_or(at, |(at, _)| *at);
                    self.annotated(
                        owner,
                        Parameter::new(name, self.ty(&self.module.types[member.ty], at, depth + 1, seen)?),
                    )
                };
                Some(Type::Struct(members.iter().map(member).collect::<Result<_>>()?))
            }
            _ => None,
        };
        ours.ok_or_else(|| {
            self.source.error(at, "a parameter is an f32, i32, u32 or bool, or a vector, matrix or struct of those")
        })
    }

    pub fn texture(&self, name: &str) -> Result<(Parameter, Binding)> {
        let variable =
            self.module.global_variables.iter().find_map(|(_, variable)| self.named(&variable.name, name, variable));
        if let Some(&TypeInner::Image { dim, arrayed: false, class: ImageClass::Sampled { kind, multi: false } }) =
            variable.map(|variable| &self.module.types[variable.ty].inner)
            && let Some(domain) = domain(kind)
        {
            let dimension = match dim {
                ImageDimension::D1 => Dimension::D1,
                ImageDimension::D2 => Dimension::D2,
                ImageDimension::D3 => Dimension::D3,
                ImageDimension::Cube => Dimension::Cube,
            };
            let parameter = self.annotated("", Parameter::new(name, Type::Texture(Some(dimension))))?;
            return Ok((parameter, Binding::Texture { dimension, domain }));
        }
        let message = "an effect's texture is a texture_1d, texture_2d, texture_3d or texture_cube";
        Err(self.source.error(self.isolated.declared.get(name).copied().unwrap_or(0), message))
    }

    /// Applies each `/// Key = value` before a declaration. Other lines are prose.
    fn annotated(&self, owner: &str, mut parameter: Parameter) -> Result<Parameter> {
        const KEYS: [&str; 3] = ["default", "sasnormalize", "sasunits"];
        let lines: &[Token<'_>] =
            self.isolated.annotations.get(&(owner, parameter.name.as_str())).map_or(&[], |(_, lines)| lines);
        let mut default_at: usize = 0;
        for line in lines {
            let Some((key, text)) = line.text[3..].split_once('=') else { continue };
            let key = key.trim().to_ascii_lowercase();
            let text = text.trim().trim_end_matches(';').trim_matches(['"', '\u{201c}', '\u{201d}']);
            let fault = |message: String| self.source.error(line.at, message);
            match key.as_str() {
                "default" => {
                    default_at = line.at;
                    parameter.default = Some(parameter.read(text).map_err(fault)?);
                }
                "sasnormalize" => match Value::parse(text) {
                    Ok(Value::Scalar(Scalar::Bool(normalize))) => parameter.normalize = normalize,
                    _ => return Err(fault(format!("SasNormalize is \"True\" or \"False\", not {text:?}"))),
                },
                "sasunits" => parameter.unit = Unit::parse(text).map_err(fault)?,
                _ if !key.contains(' ') && closest(&key, KEYS.into_iter().zip(KEYS)).is_some() => {
                    return Err(fault("unknown annotation; there are Default, SasNormalize and SasUnits".into()));
                }
                _ => {}
            }
            if parameter.unit.is_for_hosts_only() {
                return Err(fault("a shader takes angles in rad; a host may then give them in deg".into()));
            }
        }
        if let Some(default) = parameter.default.as_ref().filter(|_| parameter.ty.elements().is_some()) {
            parameter.cast(default, None).map_err(|error| self.source.error(default_at, error.to_string()))?;
        }
        Ok(parameter)
    }
}

fn element(scalar: naga::Scalar) -> Option<Element> {
    match scalar {
        naga::Scalar::BOOL => Some(Element::Bool),
        naga::Scalar::I32 => Some(Element::I32),
        naga::Scalar::U32 => Some(Element::U32),
        naga::Scalar::F32 => Some(Element::F32),
        _ => None,
    }
}

fn domain(kind: ScalarKind) -> Option<Domain> {
    match kind {
        ScalarKind::Float => Some(Domain::Float),
        ScalarKind::Uint => Some(Domain::Uint),
        ScalarKind::Sint => Some(Domain::Sint),
        _ => None,
    }
}
