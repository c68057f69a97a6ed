//! `texelkit formats`.

use std::process::ExitCode;

use anyhow::Result;
use serde_json::json;
use texelkit::{Format, io::Encoding};

use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// List those that only files have too: blocks, depth and video.
    #[arg(long)]
    all: bool,
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

struct Row {
    name: String,
    dxgi: Option<u32>,
    bits: Option<usize>,
    webgpu: Option<String>,
    vulkan: Option<&'static str>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let of_format = |format: &Format| Row {
        name: format.to_string(),
        dxgi: Some(format.dxgi()),
        bits: Some(format.bytes() * 8),
        webgpu: format.webgpu(),
        vulkan: format.vulkan().map(|(name, _)| name),
    };
    let of_encoding = |encoding: Encoding| Row {
        name: encoding.to_string(),
        dxgi: encoding.dxgi(),
        bits: None,
        webgpu: encoding.webgpu().map(String::from),
        vulkan: encoding.vulkan().map(|(name, _)| name),
    };
    let rows = Format::ALL.iter().map(of_format).chain(Encoding::all().filter(|_| args.all).map(of_encoding));
    if args.json {
        let object = |Row { name, dxgi, bits, webgpu, vulkan }| json!({ "name": name, "dxgi": dxgi, "bits": bits, "webgpu": webgpu, "vulkan": vulkan });
        return terminal::print_json(&rows.map(object).collect());
    }
    let cells = |row: Row| {
        let cells = [Some(row.name), row.bits.map(|bits| bits.to_string()), row.webgpu, row.vulkan.map(String::from)];
        cells.map(|cell| cell.unwrap_or("-".into())).to_vec()
    };
    let heading = ["DXGI", "bits", "WebGPU", "Vulkan"].map(String::from).to_vec();
    terminal::print(&terminal::table(&[heading].into_iter().chain(rows.map(cells)).collect::<Vec<Vec<String>>>()))
}
