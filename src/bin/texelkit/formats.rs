//! `texelkit formats`.

use std::process::ExitCode;

use anyhow::Result;
use serde_json::json;
use texelkit::Format;

use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let vulkan = |format: &Format| format.vulkan().map(|(name, _)| name.to_owned());
    if args.json {
        let object = |format: &Format| json!({ "name": format.name(), "dxgi": format.dxgi(), "bits": format.bytes() * 8, "webgpu": format.webgpu(), "vulkan": vulkan(format) });
        return terminal::print_json(&Format::ALL.iter().map(object).collect());
    }
    let row = |format: &Format| {
        let [webgpu, vulkan] = [format.webgpu(), vulkan(format)].map(|name| name.unwrap_or("-".into()));
        vec![format.to_string(), (format.bytes() * 8).to_string(), webgpu, vulkan]
    };
    let heading = ["DXGI", "bits", "WebGPU", "Vulkan"].map(String::from).to_vec();
    terminal::print(&terminal::table(
        &[heading].into_iter().chain(Format::ALL.iter().map(row)).collect::<Vec<Vec<String>>>(),
    ))
}
