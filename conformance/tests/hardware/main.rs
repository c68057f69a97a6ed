//! What each kernel costs on an AMD RDNA 2 chip: compiled by Mesa's RADV with no such GPU present, counted, and not run.
//!
//! It prints the benchmark's table, and fails if a count is over its budget. Another release of Mesa gives other counts.

mod kernels;

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use kernels::{Kernel, MARK};

const DRIVER: &str = "/usr/share/vulkan/icd.d/radeon_icd.x86_64.json";

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    instructions: usize,
    loads: usize,
    registers: usize,
}

fn main() -> Result<()> {
    if std::env::var_os("RADV_FORCE_FAMILY").is_some() {
        return kernels::compile_all();
    }
    let (listing, kernels) = (listing()?, kernels::all());
    let sections: Vec<&str> = listing.split(MARK).skip(1).collect();
    ensure!(sections.len() == kernels.len(), "the listing has {} of {} kernels", sections.len(), kernels.len());
    println!("| kernel | vector instructions | loads | registers |\n|---|---|---|---|");
    let (mut over, mut saturations) = (Vec::new(), Vec::new());
    for (Kernel { name, budgets, .. }, section) in kernels.iter().zip(sections) {
        let shaders: Vec<Counts> = section.split("\ndisasm:").skip(1).map(count).collect::<Result<_>>()?;
        let list = |each: fn(&Counts) -> usize| {
            shaders.iter().map(|counts| each(counts).to_string()).collect::<Vec<_>>().join(", ")
        };
        println!("| {name} | {} | {} | {} |", list(|c| c.instructions), list(|c| c.loads), list(|c| c.registers));
        let is_within = shaders.len() == budgets.len()
            && shaders.iter().zip(*budgets).all(|(counts, &[instructions, loads, registers])| {
                counts.instructions <= instructions && counts.loads <= loads && counts.registers <= registers
            });
        over.extend((!budgets.is_empty() && !is_within).then_some(name.as_str()));
        saturations.extend(
            shaders.iter().filter(|_| name.starts_with("`saturation`")).map(|counts| (counts.instructions as f64).ln()),
        );
    }
    let mean = (saturations.iter().sum::<f64>() / saturations.len() as f64).exp();
    println!("\n- `saturation`: geometric mean {mean:.0}");
    println!(
        "- by the makers' figures, memory limits a 4-byte edit below 74 on a Steam Deck, and 162 on an RX 6800 XT"
    );
    ensure!(over.is_empty() && mean <= 80.0, "over budget: {over:?}");
    Ok(())
}

/// The machine code of every kernel, from this program run again on the stand-in for the loader.
fn listing() -> Result<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiler-only");
    std::fs::create_dir_all(&folder)?;
    let loader = Command::new("cc").arg("-print-file-name=libvulkan.so.1").output()?.stdout;
    let built = Command::new("cc")
        .args(["-shared", "-fPIC", "-Wall", "-Werror", "-o"])
        .arg(folder.join("libvulkan.so.1"))
        .arg(format!("-DREAL_LOADER={:?}", String::from_utf8(loader)?.trim()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/hardware/compiler_only.c"))
        .status()?;
    ensure!(built.success(), "the stand-in needs a C compiler and Vulkan's headers");
    let settings =
        [("RADV_FORCE_FAMILY", "navi21"), ("RADV_DEBUG", "shaders,shaderstats,nocache"), ("WGPU_BACKEND", "vulkan")];
    let ran = Command::new(std::env::current_exe()?)
        .envs(settings)
        .env("VK_ICD_FILENAMES", std::env::var_os("RADV_ICD").unwrap_or(DRIVER.into()))
        .env("LD_LIBRARY_PATH", folder)
        .env_remove("WGPU_VALIDATION")
        .output()?;
    let listing = String::from_utf8_lossy(&ran.stderr).into_owned();
    ensure!(ran.status.success(), "RADV failed: {}", listing.lines().last().unwrap_or_default());
    Ok(listing)
}

fn count(shader: &str) -> Result<Counts> {
    let (code, statistics) = shader.split_once("SHADER STATS").context("a shader has no statistics")?;
    let starting = |prefixes: &[&str]| {
        code.lines().filter(|line| prefixes.iter().any(|prefix| line.trim_start().starts_with(prefix))).count()
    };
    let registers = statistics.lines().find_map(|line| line.strip_prefix("VGPRs: ")?.parse().ok());
    let loads = starting(&["buffer_load", "image_load", "global_load", "scratch_load"]);
    let counts =
        Counts { instructions: starting(&["v_"]), loads, registers: registers.context("a shader has no registers")? };
    ensure!(counts.instructions > 0, "a shader has no machine code");
    Ok(counts)
}
