//! `generate BUILT OUT`: the bindings of the wasm modules in one folder, and the crate's tables as JavaScript, into another.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail};
use serde_json::{Map, Value, json};
use texelkit::{BlendMode, Field, Format, Op, wgsl::Tables};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, built, out] = &std::env::args_os().collect::<Vec<_>>()[..] else { bail!("usage: generate BUILT OUT") };
    let built = Path::new(built);
    let out = Path::new(out);
    for module in ["gpu", "effects", "files"] {
        let mut bindgen = Bindgen::new();
        bindgen
            .input_path(built.join(module).with_extension("wasm"))
            .web(true)?
            .omit_default_module_path(false)
            .typescript(true);
        bindgen
            .remove_name_section(true)
            .remove_producers_section(true)
            .reset_state_function(module == "files")
            .generate(out)?;
    }
    let union = |names: Vec<String>| names.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(" | ");
    let types = [
        ("DxgiName", union(Format::ALL.iter().map(Format::to_string).collect())),
        ("WebGpuName", union(Format::ALL.iter().filter_map(|format| format.webgpu()).collect())),
        ("BlendMode", union(BlendMode::ALL.iter().map(BlendMode::to_string).collect())),
    ];
    let types = types.map(|(name, union)| format!("export type {name} = {union};\n")).concat();
    write(out, "catalogue", &catalogue(), &types)?;
    write(out, "library", &json!({ "compact": library(Tables::Compact)?, "indexed": library(Tables::Indexed)? }), "")
}

fn write(out: &Path, name: &str, data: &Value, types: &str) -> Result<()> {
    fs::write(out.join(format!("{name}.js")), format!("export default {data};\n"))?;
    Ok(fs::write(
        out.join(format!("{name}.d.ts")),
        format!("{types}declare const data: unknown;\nexport default data;\n"),
    )?)
}

fn catalogue() -> Value {
    let kind = |kind: texelkit::Kind| format!("{kind:?}").to_lowercase();
    let field = |field: Field| json!({ "kind": kind(field.kind), "offset": field.offset, "bits": field.bits });
    let format = |format: &Format| {
        let fields = format.fields().map(|stored| stored.map(field));
        json!({ "name": format.name(), "webgpu": format.webgpu(), "bytes": format.bytes(), "kind": kind(format.kind()), "fields": fields })
    };
    let operations = Op::SPELLINGS
        .iter()
        .map(|op| json!({ "name": op.name(), "usage": op.usage, "help": op.help, "examples": op.examples }));
    json!({
        "formats": Format::ALL.iter().map(format).collect::<Value>(),
        "operations": operations.collect::<Value>(),
        "blendModes": BlendMode::ALL.iter().map(BlendMode::to_string).collect::<Value>(),
    })
}

/// The library's paragraphs, and the numbers of those that each format needs.
fn library(tables: Tables) -> Result<Value> {
    let paragraphs: Vec<&str> = tables.library().split("\n\n").map(str::trim).collect();
    let mut needs = Map::new();
    for &format in Format::ALL {
        let number = |needed: &str| {
            paragraphs.iter().position(|paragraph| *paragraph == needed).context("the linker changed a paragraph")
        };
        let numbers: Vec<usize> =
            tables.for_formats(&[format]).split_terminator("\n\n").map(number).collect::<Result<_>>()?;
        needs.insert(format.name().into(), numbers.into());
    }
    Ok(json!({ "paragraphs": paragraphs, "needs": needs }))
}
