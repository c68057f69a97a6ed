//! Running commands on files.

use std::{path::PathBuf, process::Command};

use anyhow::{Context, Result, ensure};
use texelkit::{
    Format,
    io::{self, Container},
};

use crate::measure::{Contender, photo};

const MIB: f64 = 1024.0 * 1024.0;

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// With the photo as `in.dds`.
    pub fn with_photo(format: Format, side: u32) -> Result<Self> {
        let folder = Self(tempfile::tempdir()?);
        io::write(folder.path("in.dds"), Container::Dds, &photo(format, side)?, &Default::default())?;
        Ok(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn mebibytes(&self, name: &str) -> Result<f64> {
        Ok(self.path(name).metadata()?.len() as f64 / MIB)
    }

    /// Runs a command line here, and returns what it said. Programs beside the benchmark come first.
    pub fn run(&self, line: &str) -> Result<String> {
        let beside = std::env::current_exe()?.with_file_name("");
        let path = std::env::var_os("PATH").unwrap_or_default();
        let mut words = line.split(' ');
        let ran = Command::new(words.next().context("no command")?)
            .args(words)
            .env("PATH", std::env::join_paths([beside].into_iter().chain(std::env::split_paths(&path)))?)
            .current_dir(&self.0)
            .output()
            .with_context(|| format!("cannot run {line}"))?;
        ensure!(ran.status.success(), "{line}: {ran:?}");
        Ok(String::from_utf8(ran.stderr)?)
    }

    pub fn peak_mebibytes(&self, line: &str) -> Result<f64> {
        Ok(self.run(&format!("time -f %M {line}"))?.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0)
    }

    /// The round's number stands for `#`: a new file each time, since replacing one costs both sides more.
    pub fn contender(&self, line: String) -> Contender<'_> {
        let mut rounds = 0_u32..;
        Box::new(move || {
            let line = line.replace('#', &rounds.next().unwrap_or_default().to_string());
            self.run(&line).expect("the command works");
        })
    }
}
