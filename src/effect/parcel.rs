//! An effect on its way between two wasm modules of one build, so that the one that edits need not hold naga.
//!
//! It serves the npm package, and is no part of the stable API.

use std::sync::Arc;

use super::{Effect, Parameter, TextureValue, Type, Value, add_texture, compile};
use crate::{
    Dimension, Error, Format, Image, Op, Result, Shape,
    op::{
        Domain,
        bound_effect::{Binding, BoundEffect, Code, SharedCode},
    },
};

/// In the order of their declarations.
const DOMAINS: [Domain; 3] = [Domain::Float, Domain::Uint, Domain::Sint];
const DIMENSIONS: [Dimension; 4] = [Dimension::D1, Dimension::D2, Dimension::Cube, Dimension::D3];
const SAMPLER: u32 = u32::MAX;

/// An effect's code and parameters, without its textures.
#[derive(Debug)]
pub struct Parcel {
    /// The name that errors give.
    pub file: String,
    /// The checked WGSL.
    pub text: String,
    /// The domain, the radius, the counts of bindings and places, and then those two and the parameters.
    pub words: Vec<u32>,
}

impl Effect {
    #[doc(hidden)]
    pub fn parcel(&self) -> Result<Parcel> {
        let values =
            self.numeric().map(|parameter| self.value_or_default(parameter)).collect::<Result<Vec<Value>>>()?;
        Ok(Parcel::new(&self.code, values.iter().flat_map(compile::vectors)))
    }

    /// With zeros for its parameters.
    #[doc(hidden)]
    pub fn blank_parcel(&self) -> Parcel {
        let vectors =
            |parameter: &Parameter| if let Type::Matrix { columns, .. } = parameter.ty { columns.into() } else { 1 };
        Parcel::new(&self.code, std::iter::repeat_n([0; 4], self.numeric().map(vectors).sum()))
    }

    fn numeric(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| !matches!(parameter.ty, Type::Struct(_) | Type::Texture(_)))
    }
}

impl Parcel {
    fn new(code: &Code, parameters: impl Iterator<Item = [u32; 4]>) -> Self {
        let head = [code.domain as u32, code.radius.unwrap_or(0), code.bindings.len() as u32, code.places.len() as u32];
        let bindings = code.bindings.iter().map(|binding| match *binding {
            Binding::Texture { dimension, domain } => (domain as u32) << 2 | dimension as u32,
            Binding::Sampler => SAMPLER,
        });
        let words =
            head.into_iter().chain(bindings).chain(code.places.iter().flatten().copied()).chain(parameters.flatten());
        Self { file: code.file.clone(), text: code.text.clone(), words: words.collect() }
    }

    fn open(self) -> Option<BoundEffect> {
        let (&[domain, radius, bindings, places], rest) = self.words.split_first_chunk()?;
        let (bindings, rest) = rest.split_at_checked(bindings as usize)?;
        let (places, parameters) = rest.split_at_checked((places as usize).checked_mul(3)?)?;
        let binding = |&word: &u32| match DOMAINS.get(word as usize >> 2) {
            Some(&domain) => Binding::Texture { dimension: DIMENSIONS[word as usize & 3], domain },
            None => Binding::Sampler,
        };
        let code = Code {
            file: self.file,
            text: self.text,
            domain: *DOMAINS.get(domain as usize)?,
            bindings: bindings.iter().map(binding).collect(),
            radius: (radius > 0).then_some(radius),
            places: places.as_chunks().0.to_vec(),
        };
        Some(BoundEffect {
            code: SharedCode(Arc::new(code)),
            parameters: parameters.as_chunks().0.to_vec(),
            textures: Vec::new(),
        })
    }

    /// The operation, given each texture with its name, in the order of the parameters.
    pub fn op(self, textures: Vec<(String, TextureValue)>) -> Result<Op> {
        let mut bound = self.open().filter(|bound| kinds(bound).count() == textures.len()).ok_or_else(damaged)?;
        let wanted: Vec<(Dimension, Domain)> = kinds(&bound).collect();
        for ((name, texture), (dimension, _)) in textures.into_iter().zip(wanted) {
            if texture.shape().dimension != dimension {
                let reason = format!("a {} texture is no {}", texture.shape(), Type::Texture(Some(dimension)));
                return Err(Error::Parameter { name, reason });
            }
            add_texture(&mut bound, &name, texture)?;
        }
        Ok(Op::Effect(bound))
    }

    /// The operation with stand-ins for its textures, and a format that it can edit.
    pub fn trial(self) -> Result<(Op, Format)> {
        let mut bound = self.open().ok_or_else(damaged)?;
        let stand_in = |(dimension, domain): (Dimension, Domain)| {
            let shape = if dimension == Dimension::Cube { Shape::cube(1) } else { Shape { dimension, ..Shape::d1(1) } };
            Image::zeroed(domain.format(), shape).map(TextureValue::from)
        };
        bound.textures = kinds(&bound).map(stand_in).collect::<Result<_>>()?;
        let format = bound.code.domain.format();
        Ok((Op::Effect(bound), format))
    }
}

fn kinds(bound: &BoundEffect) -> impl Iterator<Item = (Dimension, Domain)> {
    bound.code.bindings.iter().filter_map(|binding| match *binding {
        Binding::Texture { dimension, domain } => Some((dimension, domain)),
        Binding::Sampler => None,
    })
}

fn damaged() -> Error {
    Error::Op("this is not an effect as `with` gave it".into())
}
