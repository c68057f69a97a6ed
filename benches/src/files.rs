//! Everyday files, as whole processes on all cores, beside libvips and OpenEXR.

use anyhow::Result;
use texelkit::Format;

use crate::{folder::Folder, measure::Race};

const SIDE: u32 = 4096;

pub fn run() -> Result<()> {
    println!("\n### Files, {SIDE}²\n");
    println!(
        "| work | against | texelkit, ms | theirs | ratio | our file, MiB | theirs |\n|---|---|---|---|---|---|---|"
    );
    let folder = Folder::with_photo(Format::R8G8B8A8_UNORM_SRGB, SIDE)?;
    folder.run("texelkit convert in.dds -o ours.png")?;
    for (kind, options) in [("jpg", "[Q=90]"), ("png", "[compression=1]")] {
        folder.run(&format!("vips copy ours.png in.{kind}{options}"))?;
        let ours = format!("texelkit edit in.{kind} --op exposure=-1 -o edit#.{kind}");
        let theirs = format!("vips linear in.{kind} edit-peer#.{kind}{options} 0.73 0 --uchar");
        race(&folder, ["edit", kind, "vips"], ours, theirs)?;
    }

    let folder = Folder::with_photo(Format::R16G16B16A16_FLOAT, SIDE)?;
    folder.run("texelkit convert in.dds -o in.raw")?;
    let theirs = format!("openexr-peer in.raw write-peer#.exr {SIDE}");
    race(&folder, ["write", "exr", "OpenEXR"], "texelkit convert in.dds -o write#.exr".into(), theirs)?;
    let ours = "texelkit edit write-peer0.exr --op exposure=-1 -o edit#.exr".into();
    race(&folder, ["edit", "exr", "OpenEXR"], ours, format!("openexr-peer write-peer0.exr edit-peer#.exr {SIDE}"))
}

fn race(folder: &Folder, [verb, kind, peer]: [&str; 3], ours: String, theirs: String) -> Result<()> {
    let Race { seconds, ratio, .. } = Race::run(3, vec![folder.contender(ours), folder.contender(theirs)]);
    let [ours, theirs] = ["", "-peer"].map(|side| folder.mebibytes(&format!("{verb}{side}0.{kind}")));
    println!(
        "| {verb} .{kind} | {peer} | {:.0} | {:.0} | {ratio:.2} | {:.1} | {:.1} |",
        seconds[0] * 1e3,
        seconds[1] * 1e3,
        ours?,
        theirs?
    );
    Ok(())
}
