//! The command as a process, on all cores, and how the CPU path scales.

use std::{
    hint::black_box,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, ensure};
use texelkit::{
    Edit, Format,
    Format::*,
    cpu::Cpu,
    io::{self, Container},
};

use crate::measure::{Contender, Race, photo};

const PAIRS: [(Format, Format); 3] = [
    (R16G16B16A16_FLOAT, R8G8B8A8_UNORM_SRGB),
    (R8G8B8A8_UNORM, R10G10B10A2_UNORM),
    (R32G32B32A32_FLOAT, R11G11B10_FLOAT),
];

/// A folder with an input file in it.
struct Files {
    folder: tempfile::TempDir,
    input: PathBuf,
}

impl Files {
    fn new(format: Format, side: u32) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let input = folder.path().join("in.dds");
        io::write(&input, Container::Dds, &photo(format, side)?, &Default::default())?;
        Ok(Self { folder, input })
    }

    /// Runs `texelkit convert` after the words of `wrapper`, and returns what it said.
    fn convert(&self, wrapper: &[&str], output: &Path, to: Format) -> Result<String> {
        let texelkit = std::env::current_exe()?.with_file_name("texelkit");
        let mut words = wrapper.iter().map(Path::new).chain([texelkit.as_path(), Path::new("convert"), &self.input]);
        let ran = Command::new(words.next().unwrap_or(&texelkit))
            .args(words)
            .args(["-f", to.name(), "-o"])
            .arg(output)
            .output()?;
        ensure!(ran.status.success(), "{ran:?}");
        Ok(String::from_utf8(ran.stderr)?)
    }
}

#[cfg(feature = "peers")]
pub fn against(peer: fn(&Path, &Path, Format) -> Result<()>) -> Result<()> {
    println!(
        "\n### The command, 4096², DDS to DDS\n\n| from | to | texelkit, ms | DirectXTex, ms | ratio |\n|---|---|---|---|---|"
    );
    for (from, to) in PAIRS {
        let files = Files::new(from, 4096)?;
        // A new file each time, since replacing one costs both sides more.
        let names = |side: &'static str| (0..).map(move |round| format!("{side}{round}.dds"));
        let (mut ours, mut theirs) = (names("ours"), names("theirs"));
        let output = |name: Option<String>| files.folder.path().join(name.unwrap_or_default());
        let contenders: Vec<Contender<'_>> = vec![
            Box::new(|| drop(files.convert(&[], &output(ours.next()), to).expect("texelkit converts"))),
            Box::new(|| peer(&files.input, &output(theirs.next()), to).expect("DirectXTex converts")),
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
        let files = Files::new(from, 8192)?;
        let said = files.convert(&["time", "-f", "%M"], &files.folder.path().join("out.dds"), to)?;
        let peak = said.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0;
        drop(files);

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
