//! `texelkit info`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use serde_json::{Value, json};
use texelkit::{
    Dimension, Kind, Transfer,
    effect::{Effect, Parameter},
    io::Decoded,
};

use crate::{advice, input::Reading, terminal};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texelkit info sky.ktx2 --json\n  texelkit info vignette.wgsl")]
pub struct Args {
    /// An image, or an effect whose name ends in .wgsl.
    file: PathBuf,
    /// Print JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let is_effect = args.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wgsl"));
    let (value, rows) = if is_effect { effect(args)? } else { image(args)? };
    if args.json { terminal::print_json(&value) } else { terminal::print(&terminal::table(&rows)) }
}

fn image(args: &Args) -> Result<(Value, Vec<Vec<String>>)> {
    let decoded = args.reading.read(&args.file)?;
    let notes: Vec<String> = decoded.typed_notes().iter().map(advice::for_note).collect();
    let Decoded { image, container, stored_as, meaning, .. } = decoded;
    let shape = image.shape();
    let srgb = meaning.transfer == Transfer::Srgb || container.is_picture(image.format());
    let (dimension, depth, layers): (&str, u32, u32) = match shape.dimension {
        Dimension::D1 => ("1d", 1, shape.layers),
        Dimension::D2 => ("2d", 1, shape.layers),
        Dimension::Cube => ("cube", 1, shape.layers),
        Dimension::D3 => ("3d", shape.layers, 1),
    };
    let value = json!({
        "file": args.file.to_string_lossy(),
        "container": container.to_string(),
        "stored_as": stored_as,
        "format": image.format().name(),
        "srgb": srgb,
        "dimension": dimension,
        "width": shape.width,
        "height": shape.height,
        "depth": depth,
        "layers": layers,
        "mips": shape.mips,
        "premultiplied": image.premultiplied(),
        "bytes": image.data().len(),
        "notes": notes,
    });
    let facts: [(&str, String); 6] = [
        ("file", args.file.display().to_string()),
        ("container", format!("{container}, {stored_as}")),
        (
            "format",
            format!(
                "{}{}",
                image.format(),
                if srgb && image.format().kind() != Kind::Srgb { ", holding sRGB codes" } else { "" }
            ),
        ),
        ("shape", shape.to_string()),
        ("premultiplied", if image.premultiplied() { "yes" } else { "no" }.into()),
        ("bytes", image.data().len().to_string()),
    ];
    let lines = facts.into_iter().chain(notes.into_iter().map(|note| ("note", note)));
    Ok((value, lines.map(|(name, fact)| vec![name.to_owned(), fact]).collect()))
}

fn effect(args: &Args) -> Result<(Value, Vec<Vec<String>>)> {
    let effect = Effect::load(&args.file)?;
    let default = |parameter: &Parameter| parameter.default.as_ref().map(ToString::to_string);
    let object = |parameter: &Parameter| {
        json!({
            "name": parameter.name,
            "type": parameter.ty.to_string(),
            "unit": parameter.unit.to_string(),
            "normalize": parameter.normalize,
            "default": default(parameter),
        })
    };
    let row = |parameter: &Parameter| {
        let ty = format!("{}{}", parameter.ty, if parameter.normalize { ", normalized" } else { "" });
        vec![parameter.name.clone(), ty, parameter.unit.to_string(), default(parameter).unwrap_or_default()]
    };
    let value = json!({ "file": args.file.to_string_lossy(), "parameters": effect.parameters().iter().map(object).collect::<Value>() });
    let heading = ["parameter", "type", "unit", "default"].map(String::from).to_vec();
    Ok((value, [heading].into_iter().chain(effect.parameters().iter().map(row)).collect()))
}
