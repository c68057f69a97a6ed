//! The command as a process, on all cores, and how the CPU path scales.

use std::hint::black_box;

use anyhow::Result;
use texelkit::{Edit, Format, Format::*, cpu::Cpu};

use crate::{
    folder::Folder,
    measure::{Contender, Race, photo},
};

const PAIRS: [(Format, Format); 3] = [
    (R16G16B16A16_FLOAT, R8G8B8A8_UNORM_SRGB),
    (R8G8B8A8_UNORM, R10G10B10A2_UNORM),
    (R32G32B32A32_FLOAT, R11G11B10_FLOAT),
];

#[cfg(feature = "peers")]
pub fn against(peer: fn(&std::path::Path, &std::path::Path, Format) -> Result<()>) -> Result<()> {
    println!(
        "\n### The command, 4096², DDS to DDS\n\n| from | to | texelkit, ms | DirectXTex, ms | ratio |\n|---|---|---|---|---|"
    );
    for (from, to) in PAIRS {
        let folder = Folder::with_photo(from, 4096)?;
        let mut outputs = (0..).map(|round| folder.path(&format!("theirs{round}.dds")));
        let contenders: Vec<Contender<'_>> = vec![
            folder.contender(format!("texelkit convert in.dds -f {to} -o ours#.dds")),
            Box::new(|| {
                peer(&folder.path("in.dds"), &outputs.next().unwrap_or_default(), to).expect("DirectXTex converts")
            }),
        ];
        let Race { seconds, ratio, .. } = Race::run(7, contenders);
        println!("| {from} | {to} | {:.0} | {:.0} | {ratio:.2} |", seconds[0] * 1e3, seconds[1] * 1e3);
    }
    Ok(())
}

pub fn scale() -> Result<()> {
    const TEN_TIMES: u32 = 12_953;
    println!(
        "\n### Scale\n\n| from | to | input + output at 8192², MiB | the command's peak, MiB | time per texel, {TEN_TIMES}² over 4096² |\n|---|---|---|---|---|"
    );
    for (from, to) in PAIRS {
        let peak =
            Folder::with_photo(from, 8192)?.peak_mebibytes(&format!("texelkit convert in.dds -f {to} -o out.dds"))?;

        let images = [photo(from, 4096)?, photo(from, TEN_TIMES)?];
        let convert = |image| -> Contender<'_> {
            Box::new(move || {
                drop(black_box(Cpu::new().convert(image, to, &Edit::default()).expect("texelkit converts")))
            })
        };
        let growth = Race::run(7, images.iter().map(convert).collect()).ratio / 10.0;
        println!("| {from} | {to} | {} | {peak:.0} | {growth:.2} |", (from.bytes() + to.bytes()) * 64);
    }
    Ok(())
}

pub fn mips() -> Result<()> {
    println!("\n### Mips, sRGB8 at 4096²\n");
    println!(
        "| device | `--mips`, ms | an edit, ms | times as long | peak, MiB | an edit's | input + output |\n|---|---|---|---|---|---|---|"
    );
    let folder = Folder::with_photo(R8G8B8A8_UNORM_SRGB, 4096)?;
    for device in ["cpu", "gpu"] {
        let edit = format!("texelkit edit in.dds --op exposure=-1 --device {device} -o {device}-edit#.dds");
        let mips = format!("texelkit convert in.dds --mips --device {device} -o {device}-mips#.dds");
        let (peak, plain_peak) = (folder.peak_mebibytes(&mips)?, folder.peak_mebibytes(&edit)?);
        let files = folder.mebibytes("in.dds")? + folder.mebibytes(&format!("{device}-mips#.dds"))?;
        let Race { seconds, ratio, .. } = Race::run(7, vec![folder.contender(edit), folder.contender(mips)]);
        println!(
            "| {device} | {:.0} | {:.0} | {ratio:.2} | {peak:.0} | {plain_peak:.0} | {files:.0} |",
            seconds[1] * 1e3,
            seconds[0] * 1e3
        );
    }
    Ok(())
}
