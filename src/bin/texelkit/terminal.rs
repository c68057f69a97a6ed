//! Output. File names and metadata may hold control characters, which must not reach a terminal.

use std::{
    io::Write,
    process::ExitCode,
    sync::{LazyLock, OnceLock},
};

use anyhow::Result;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// One line, with control characters and direction overrides written as escapes.
pub fn plain(text: &str) -> String {
    let escaped = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if escaped(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// A line on stderr. There is nowhere to report its failure.
pub fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{}", plain(line));
}

pub fn say_all(lines: &[String]) {
    lines.iter().for_each(|line| say(line));
}

pub fn error(error: &anyhow::Error) {
    say(&format!("error: {}", crate::advice::for_error(error)));
}

pub fn print(text: &str) -> Result<ExitCode> {
    writeln!(std::io::stdout(), "{}", text.trim_end())?;
    Ok(ExitCode::SUCCESS)
}

pub fn print_json(value: &serde_json::Value) -> Result<ExitCode> {
    print(&format!("{value:#}"))
}

/// Rows with their columns aligned.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let line = |row: &Vec<String>| -> String {
        let cells: String =
            row.iter().enumerate().map(|(column, cell)| format!("{:1$}  ", plain(cell), width(column))).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

/// It shows only on a terminal.
pub fn progress(steps: u64, quiet: bool) -> ProgressBar {
    if quiet {
        return ProgressBar::hidden();
    }
    let style =
        ProgressStyle::with_template("{bar:30} {pos}/{len} {eta} {wide_msg}").unwrap_or(ProgressStyle::default_bar());
    static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
    BARS.add(ProgressBar::new(steps).with_style(style).with_finish(ProgressFinish::AndClear))
}

/// A bar that appears once there are blocks to compress, under a batch's if there is one, and goes when it is dropped.
#[derive(Debug)]
pub struct Blocks {
    quiet: bool,
    bar: OnceLock<ProgressBar>,
}

impl Blocks {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, bar: OnceLock::new() }
    }
}

impl texelkit::io::Progress for Blocks {
    fn advance(&self, done: u64, total: u64) {
        self.bar.get_or_init(|| progress(total, self.quiet).with_message("blocks")).set_position(done);
    }
}

pub fn status(success: bool) -> ExitCode {
    if success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
