//! Your own WGSL as an operation, with Direct3D's rules for casting its parameters.
//!
//! An effect is code that runs on your GPU: trust it as you would trust code.
//!
//! ```
//! use texelkit::{Edit, Op, effect::Effect};
//! let mut effect = Effect::new("tint.wgsl", "
//!     struct Params {
//!         /// Default = 1
//!         tint: vec3f,
//!     }
//!     fn edit(color: vec4f, pos: vec3u) -> vec4f { return vec4f(color.rgb * params.tint, color.a); }
//! ")?;
//! effect.set("tint", [1.0, 0.8, 0.6])?;
//! let edit = Edit::new([Op::Exposure(1.0), effect.op()?]);
//! # assert_eq!(edit.ops[1].name(), "effect");
//! # Ok::<(), texelkit::Error>(())
//! ```

mod cast;
mod compile;
mod isolate;
mod message;
mod parameter;
#[cfg(target_family = "wasm")]
mod parcel;
mod portable;
mod reflect;
mod source;
mod units;
mod value;

use std::{collections::HashMap, fmt, io::Read, path::Path, sync::Arc};

pub use cast::Resolver;
pub use parameter::{Element, Parameter, Type};
#[cfg(target_family = "wasm")]
#[doc(hidden)]
pub use parcel::Parcel;
pub use units::Unit;
pub use value::{Scalar, Value};

pub use crate::op::{TextureValue, bound_effect::BoundEffect};
use crate::{
    Dimension, Error, Op, Result,
    op::{
        Domain,
        bound_effect::{Binding, SharedCode},
    },
};

/// A checked effect, and the values that its parameters have so far.
#[derive(Clone)]
pub struct Effect {
    code: SharedCode,
    /// With every member listed after its struct, under its dotted path.
    parameters: Vec<Parameter>,
    /// The cast value of each parameter that is not a struct.
    values: HashMap<String, Value>,
    resolver: Option<Arc<Resolver<'static>>>,
}

impl Effect {
    /// Checks an effect's WGSL. `name` is the file name that errors give.
    pub fn new(name: &str, wgsl: &str) -> Result<Self> {
        let text = wgsl.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let (code, parameters) = compile::compile(&source::Source { file: name, text: &text })?;
        let parameters: Vec<Parameter> = parameters.iter().flat_map(Parameter::flattened).collect();
        let mut effect: Self =
            Self { code: SharedCode(Arc::new(code)), parameters, values: HashMap::new(), resolver: None };
        // Backwards, so that a struct's default overrides its members'.
        for parameter in effect.parameters.clone().iter().rev().filter(|parameter| parameter.ty.elements().is_some()) {
            parameter.default.iter().try_for_each(|default| effect.set(&parameter.name, default.clone()))?;
        }
        Ok(effect)
    }

    /// Reads an effect from a file in UTF-8 or UTF-16.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path: &Path = path.as_ref();
        let mut bytes: Vec<u8> = Vec::new();
        // More than the limit in any encoding, so that a cut file is still refused for its size.
        let enough = source::MOST_BYTES as u64 * 2 + 4;
        std::fs::File::open(path)
            .and_then(|file| file.take(enough).read_to_end(&mut bytes))
            .map_err(|error| Error::from(error).in_file(path))?;
        let name = path.display().to_string();
        Self::new(&name, &source::decode(&name, &bytes)?)
    }

    /// Sets what turns a string into a texture.
    #[must_use]
    pub fn with_resolver(self, resolver: impl Fn(&str) -> Result<TextureValue> + Send + Sync + 'static) -> Self {
        Self { resolver: Some(Arc::new(resolver)), ..self }
    }

    /// The members of `Params`, then the textures. A struct is followed by its members, named `outer.inner`.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The parameter or member of this name. The error lists those that there are.
    pub fn parameter(&self, name: &str) -> Result<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name).ok_or_else(|| {
            let known: Vec<&str> = self.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
            let list = if known.is_empty() { "none".into() } else { known.join(", ") };
            Error::Parameter { name: name.to_owned(), reason: format!("unknown; {} has: {list}", self.code.file) }
        })
    }

    /// What a parameter or member has been set to, after its cast. A struct has no value of its own.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.values.get(name)
    }

    /// Casts a value to a parameter's type and keeps it. On an error the earlier value stays.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let parameter = self.parameter(name)?;
        let value = parameter.cast(&value.into(), self.resolver.as_deref())?;
        let mut pending = vec![(name.to_owned(), parameter, value)];
        let mut leaves: Vec<(String, Value)> = Vec::new();
        while let Some((path, parameter, value)) = pending.pop() {
            match value {
                Value::Struct(values) => pending.extend(
                    parameter
                        .members()
                        .iter()
                        .zip(values)
                        .map(|(member, value)| (format!("{path}.{}", member.name), member, value)),
                ),
                leaf => leaves.push((path, leaf)),
            }
        }
        self.values.extend(leaves);
        Ok(())
    }

    /// Like [`set`](Self::set), for what a user typed: an address for a texture, else a [`Value`] to parse.
    pub fn set_text(&mut self, name: &str, text: &str) -> Result<()> {
        let value =
            self.parameter(name)?.read(text).map_err(|reason| Error::Parameter { name: name.to_owned(), reason })?;
        self.set(name, value)
    }

    /// The effect with its present values, for an [`Edit`](crate::Edit). Other values later compile nothing.
    pub fn op(&self) -> Result<Op> {
        let mut bound: BoundEffect =
            BoundEffect { code: self.code.clone(), parameters: Vec::new(), textures: Vec::new() };
        for parameter in self.parameters.iter().filter(|parameter| !matches!(parameter.ty, Type::Struct(_))) {
            let value = self.value_or_default(parameter)?;
            bound.parameters.extend(compile::vectors(&value));
            if let Value::Texture(texture) = value {
                add_texture(&mut bound, &parameter.name, texture)?;
            }
        }
        Ok(Op::Effect(bound))
    }

    fn value_or_default(&self, parameter: &Parameter) -> Result<Value> {
        match (self.values.get(&parameter.name), &parameter.default) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some(address)) => parameter.cast(address, self.resolver.as_deref()),
            (None, None) => Err(Error::Parameter {
                name: parameter.name.clone(),
                reason: format!("it has no value, and no default in {}", self.code.file),
            }),
        }
    }
}

fn add_texture(bound: &mut BoundEffect, name: &str, texture: TextureValue) -> Result<()> {
    let binding = bound.code.bindings[bound.textures.len()];
    check_texture(&texture, binding).map_err(|reason| Error::Parameter { name: name.to_owned(), reason })?;
    bound.textures.push(texture);
    Ok(())
}

impl Parameter {
    fn read(&self, text: &str) -> std::result::Result<Value, String> {
        if self.ty.elements().is_some() { Value::parse(text) } else { Ok(text.into()) }
    }
}

/// What WGSL's texture types ask beyond the kind.
fn check_texture(texture: &TextureValue, binding: Binding) -> std::result::Result<(), String> {
    let Binding::Texture { dimension, domain } = binding else { return Ok(()) };
    let single: u32 = if dimension == Dimension::Cube { 6 } else { 1 };
    if dimension != Dimension::D3 && texture.shape().layers != single {
        return Err(format!("{} is an array, and the effect takes one texture", texture.shape()));
    }
    if Domain::of(texture.format().kind()) != domain {
        return Err(format!(
            "the effect reads it as a {}, which {} does not hold",
            domain.vector_type(),
            texture.format()
        ));
    }
    Ok(())
}

impl fmt::Debug for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effect").field("file", &self.code.file).field("values", &self.values).finish_non_exhaustive()
    }
}
