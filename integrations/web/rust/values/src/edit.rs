//! Operations and their options.

use js_sys::Array;
use texelkit::{Alpha, Blend, Dab, Edge, Edit, Error, Files, Op, Region, Rounding, Stroke, TextureValue};
use wasm_bindgen::prelude::*;

use crate::{Fields, Result, Thrown};

const OPTIONS: [&str; 7] = ["region", "rounding", "dither", "edge", "alpha", "landing", "files"];

/// What differs between the GPU and the reference.
pub trait Host {
    fn picture(&self, value: &JsValue) -> Result<TextureValue>;

    fn effect(&self, bound: Fields<'_>) -> Result<Op>;
}

pub fn region(value: &JsValue) -> Result<Region> {
    let fields = Fields(value).only(&["rect", "mip", "layers"])?;
    let mut region = Region::ALL;
    if let Some([x, y, width, height]) = fields.wholes("rect")? {
        region = region.rect(x, y, width, height);
    }
    if let Some([first, end]) = fields.wholes("layers")? {
        region = region.layers(first..end);
    }
    Ok(fields.whole("mip")?.into_iter().fold(region, Region::mip))
}

pub fn edit(host: &dyn Host, ops: &JsValue, options: &JsValue) -> Result<Edit> {
    let options = Fields(options).only(&OPTIONS)?;
    let files = Named::new(host, &options.get("files").unwrap_or_default())?;
    let ops = ops.dyn_ref::<Array>().ok_or_else(|| Thrown::new("the operations must be an array"))?;
    let mut edit = Edit::new(ops.iter().map(|value| op(host, &files, &value)).collect::<Result<Vec<Op>>>()?);
    edit.region = region(&options.get("region").unwrap_or_default())?;
    edit.rounding =
        options.choice("rounding", &[("zero", Rounding::Zero), ("nearest", Rounding::Nearest)])?.unwrap_or_default();
    edit.edge = options
        .choice("edge", &[("clamp", Edge::Clamp), ("wrap", Edge::Wrap), ("mirror", Edge::Mirror)])?
        .unwrap_or_default();
    edit.alpha = options.choice(
        "alpha",
        &[("straight", Alpha::Straight), ("premultiplied", Alpha::Premultiplied), ("data", Alpha::Data)],
    )?;
    edit.dither = options.flag("dither")?;
    edit.landing = options.wholes("landing")?;
    Ok(edit)
}

fn op(host: &dyn Host, files: &Named, value: &JsValue) -> Result<Op> {
    let fields = Fields(value);
    match (value.as_string(), fields.items("stroke")?) {
        (Some(text), _) => Ok(Op::parse_with(&text, files)?),
        (_, Some(dabs)) => {
            let mut stroke = Stroke::new(dabs.iter().map(dab).collect::<Result<Vec<Dab>>>()?);
            stroke.mode = fields
                .only(&["stroke", "mode", "stamp"])?
                .text("mode")?
                .map_or(Ok(stroke.mode), |mode| mode.parse())?;
            stroke.stamp = fields.get("stamp").map(|stamp| host.picture(&stamp)).transpose()?;
            Ok(Op::Stroke(stroke))
        }
        _ if fields.get("parcel").is_some() => host.effect(fields),
        _ => Err(Thrown::new("an operation is a string, `{ stroke: dabs }`, or what an effect's `with` gives")),
    }
}

fn dab(value: &JsValue) -> Result<Dab> {
    let fields = Fields(value).only(&["x", "y", "radius", "color", "hardness", "flow"])?;
    let [x, y, radius] = ["x", "y", "radius"].map(|name| fields.required(name, Fields::number));
    let dab = Dab::new([x?, y?], radius?, fields.required("color", Fields::numbers)?);
    Ok(dab.with_hardness(fields.number("hardness")?.unwrap_or(1.0)).with_flow(fields.number("flow")?.unwrap_or(1.0)))
}

/// The option `files`: text for `lut`, and pictures for `blend`.
#[derive(Default)]
struct Named {
    texts: Vec<(String, String)>,
    pictures: Vec<(String, Blend)>,
}

impl Named {
    fn new(host: &dyn Host, files: &JsValue) -> Result<Self> {
        let mut named = Self::default();
        for name in Fields(files).names() {
            let file = Fields(files).get(&name).unwrap_or_default();
            match file.as_string() {
                Some(text) => named.texts.push((name, text)),
                None => {
                    let mut blend = Blend::new(host.picture(&file)?);
                    blend.premultiplied = Fields(&file).flag("premultiplied")?;
                    named.pictures.push((name, blend));
                }
            }
        }
        Ok(named)
    }
}

fn find<T: Clone>(files: &[(String, T)], name: &str, kind: &str) -> texelkit::Result<T> {
    let found = files.iter().find(|file| file.0 == name).map(|file| file.1.clone());
    found.ok_or_else(|| Error::Op(format!("the option `files` has no {kind} named {name:?}")))
}

impl Files for Named {
    fn bytes(&self, name: &str) -> texelkit::Result<Vec<u8>> {
        find(&self.texts, name, "text").map(String::into_bytes)
    }

    fn picture(&self, name: &str) -> texelkit::Result<Blend> {
        find(&self.pictures, name, "picture")
    }
}
