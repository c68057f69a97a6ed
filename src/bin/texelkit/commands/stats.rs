//! `texelkit stats`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::{Context, Result};
use serde_json::{Value, json};
use texelkit::{Bins, ChannelStatistics, Format, Kind, Statistics, io::NoteKind, recipe::Devices};

use crate::{
    args::{DeviceName, ReadFlags, RegionFlags},
    terminal,
};

const NAMES: [&str; 4] = ["red", "green", "blue", "alpha"];
const COLUMNS: usize = 64;
const ROWS: usize = 4;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texelkit stats frame.exr\n  texelkit stats sky.ktx2 --mip 2 --layer 4 --json")]
pub struct Args {
    /// An image, or - for standard input. One mip is measured: the top one, unless --mip says otherwise.
    file: PathBuf,
    /// Print JSON, with all 256 bins.
    #[arg(long)]
    json: bool,
    /// Where the work runs.
    #[arg(long, default_value = "auto")]
    device: DeviceName,
    #[command(flatten)]
    selection: RegionFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let decoded = args.reading.read(&args.file)?;
    let name = args.file.display().to_string();
    for note in decoded.typed_notes().iter().filter(|note| note.kind != NoteKind::SetAside) {
        terminal::say(&format!("note: {name}: {note}"));
    }
    let image = decoded.image;
    let found = Devices::new(args.device.into()).measure(&image, &args.selection.region()).context(name.clone())?;
    if args.json {
        return terminal::print_json(&as_json(image.format(), &found));
    }
    let values =
        if image.format().kind() == Kind::Srgb { "colour decoded to linear light" } else { "values as stored" };
    let heading = format!("{}: {} texels of {}; {values}", terminal::plain(&name), found.texels, image.format());
    let histograms = channels(&found).map(|(name, channel)| drawn(name, &channel.histogram, found.bins));
    terminal::print(&format!("{heading}\n\n{}{}", table(image.format(), &found), histograms.collect::<String>()))
}

fn channels(found: &Statistics) -> impl Iterator<Item = (&'static str, &ChannelStatistics)> {
    NAMES.into_iter().zip(&found.channels).filter_map(|(name, channel)| Some((name, channel.as_ref()?)))
}

fn as_json(format: Format, found: &Statistics) -> Value {
    let channel = |(name, ChannelStatistics { min, max, mean, nans, infinities, histogram, .. }): (
        &'static str,
        &ChannelStatistics,
    )| {
        (
            name,
            json!({ "min": min, "max": max, "mean": mean, "nans": nans, "infinities": infinities, "histogram": histogram[..] }),
        )
    };
    let bins = match found.bins {
        Bins::Stops { first } => json!({ "scale": "stops", "first": first }),
        _ => json!({ "scale": "codes" }),
    };
    json!({ "format": format.name(), "texels": found.texels, "bins": bins, "channels": channels(found).map(channel).collect::<Value>() })
}

fn table(format: Format, found: &Statistics) -> String {
    let number = |value: Option<f64>| match value {
        None => "-".into(),
        Some(value) if format.kind().is_integer() => format!("{}", (value * 1000.0).round() / 1000.0),
        Some(value) => format!("{:?}", value as f32),
    };
    let row = |(name, channel): (&str, &ChannelStatistics)| {
        let counts = [channel.nans, channel.infinities].map(|count| count.to_string());
        [name.to_owned()]
            .into_iter()
            .chain([channel.min, channel.max, channel.mean].map(number))
            .chain(counts)
            .collect()
    };
    let heading: Vec<String> = ["", "minimum", "maximum", "mean", "NaN", "infinite"].map(String::from).into();
    terminal::table(&[heading].into_iter().chain(channels(found).map(row)).collect::<Vec<_>>())
}

/// Heights go by the square root, so that one crowded bin does not flatten the rest. A bin with anything in it shows.
fn drawn(name: &str, histogram: &[u64; 256], bins: Bins) -> String {
    const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let counts: Vec<u64> = histogram.chunks(256 / COLUMNS).map(|bins| bins.iter().sum()).collect();
    let most = counts.iter().copied().fold(1, u64::max) as f64;
    let line = |row: usize| {
        let height = |count: u64| ((count as f64 / most).sqrt() * (8 * ROWS) as f64).ceil() as usize;
        let bars: String = counts.iter().map(|&count| EIGHTHS[height(count).saturating_sub(8 * row).min(8)]).collect();
        format!("{:6}│{}\n", if row + 1 == ROWS { name } else { "" }, bars.trim_end())
    };
    let [low, middle, high] = match bins {
        Bins::Stops { first: -16 } => ["≤ 2^-16", "1", "≥ 2^16"].map(String::from),
        Bins::Stops { first } => [0, 16, 32].map(|stops| format!("2^{}", first + stops)),
        _ => ["lowest code", "", "highest"].map(String::from),
    };
    let bars: String = (0..ROWS).rev().map(line).collect();
    let half = COLUMNS / 2;
    format!("\n{bars}      └{}\n       {low:half$}{middle:8}{high:>rest$}\n", "─".repeat(COLUMNS), rest = half - 8)
}
