//! `texelkit info`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Result;
use serde_json::{Value, json};
use texelkit::{
    Content, Dimension, Kind, Transfer,
    effect::{Effect, Parameter},
    io::Decoded,
};

use crate::{advice, args::ReadFlags, terminal};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texelkit info sky.ktx2 --json\n  texelkit info vignette.wgsl")]
pub struct Args {
    /// Images, effects whose names end in .wgsl, or - for standard input.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Print JSON: an object, or for several files an array of them.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let describe = |file: &Path| {
        let is_effect = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wgsl"));
        if is_effect { effect(file) } else { image(file, &args.reading) }
    };
    if let [file] = args.files.as_slice() {
        let (value, rows) = describe(file)?;
        return if args.json { terminal::print_json(&value) } else { terminal::print(&terminal::table(&rows)) };
    }
    let described = args.files.iter().filter_map(|file| describe(file).inspect_err(terminal::error).ok());
    let (values, tables): (Vec<Value>, Vec<String>) =
        described.map(|(value, rows)| (value, terminal::table(&rows))).unzip();
    let status = terminal::status(values.len() == args.files.len());
    if args.json { terminal::print_json(&values.into()) } else { terminal::print(&tables.join("\n")) }.map(|_| status)
}

fn image(file: &Path, reading: &ReadFlags) -> Result<(Value, Vec<Vec<String>>)> {
    let decoded = reading.read(file)?;
    let notes: Vec<String> = decoded.typed_notes().iter().map(advice::for_note).collect();
    let stored_format = decoded.encoding().map_or(decoded.stored_as.clone(), |encoding| encoding.to_string());
    let Decoded { image, container, stored_as, stored_bytes, meaning, parts, .. } = decoded;
    let shape = image.shape();
    let srgb =
        meaning.is_taken_as_srgb() || container.is_picture(image.format()) && meaning.content != Content::Picture;
    let (dimension, depth, layers): (&str, u32, u32) = match shape.dimension {
        Dimension::D1 => ("1d", 1, shape.layers),
        Dimension::D2 => ("2d", 1, shape.layers),
        Dimension::Cube => ("cube", 1, shape.layers),
        Dimension::D3 => ("3d", shape.layers, 1),
    };
    let value = json!({
        "file": file.to_string_lossy(),
        "container": container.to_string(),
        "stored_as": stored_as,
        "format": image.format().name(),
        "srgb": srgb,
        "transfer": meaning.transfer.to_string(),
        "primaries": meaning.primaries.to_string(),
        "dimension": dimension,
        "width": shape.width,
        "height": shape.height,
        "depth": depth,
        "layers": layers,
        "mips": shape.mips,
        "premultiplied": image.premultiplied(),
        "stored_bytes": stored_bytes,
        "bytes": image.data().len(),
        "parts": parts,
        "notes": notes,
    });
    let format_before = stored_bytes.map_or(String::new(), |_| format!("{stored_format}, read as "));
    let bytes_before = stored_bytes.map_or(String::new(), |bytes| format!("{bytes}, read as "));
    let facts: [(&str, String); 6] = [
        ("file", file.display().to_string()),
        ("container", format!("{container}, {stored_as}")),
        (
            "format",
            format!(
                "{format_before}{}{}",
                image.format(),
                if srgb && image.format().kind() != Kind::Srgb { ", holding sRGB codes" } else { "" }
            ),
        ),
        ("shape", shape.to_string()),
        ("premultiplied", if image.premultiplied() { "yes" } else { "no" }.into()),
        ("bytes", format!("{bytes_before}{}", image.data().len())),
    ];
    let lines = facts
        .into_iter()
        .chain(
            matches!(meaning.transfer, Transfer::Pq | Transfer::Hlg)
                .then(|| ("transfer", meaning.transfer.to_string())),
        )
        .chain((parts.len() > 1).then(|| ("parts", parts.join(", "))))
        .chain(notes.into_iter().map(|note| ("note", note)));
    Ok((value, lines.map(|(name, fact)| vec![name.to_owned(), fact]).collect()))
}

fn effect(file: &Path) -> Result<(Value, Vec<Vec<String>>)> {
    let effect = Effect::load(file)?;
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
    let value = json!({ "file": file.to_string_lossy(), "parameters": effect.parameters().iter().map(object).collect::<Value>() });
    let heading = ["parameter", "type", "unit", "default"].map(String::from).to_vec();
    Ok((value, [heading].into_iter().chain(effect.parameters().iter().map(row)).collect()))
}
