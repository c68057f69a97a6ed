//! The flags that say what video's codes mean.

use texelkit::{
    io::VideoOptions,
    video::{Matrix, Range, Siting},
};

#[derive(clap::Args)]
#[command(next_help_heading = "Video, read or written")]
pub struct VideoFlags {
    /// The weights in luma [default: bt601 for DDS and up to 1024x576, bt2020 for PQ and HLG, else bt709].
    #[arg(long, ignore_case = true)]
    matrix: Option<MatrixName>,
    /// The codes that are used [default: limited].
    #[arg(long, ignore_case = true)]
    range: Option<RangeName>,
    /// Where chroma lies among its pixels [default: left; nearest for DDS].
    #[arg(long, ignore_case = true)]
    siting: Option<SitingName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MatrixName {
    #[value(aliases = ["bt.601", "601"])]
    Bt601,
    #[value(aliases = ["bt.709", "709"])]
    Bt709,
    #[value(aliases = ["bt.2020", "2020", "bt2020nc"])]
    Bt2020,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RangeName {
    #[value(alias = "tv")]
    Limited,
    #[value(alias = "pc")]
    Full,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SitingName {
    Left,
    #[value(alias = "centre")]
    Center,
    #[value(alias = "topleft")]
    TopLeft,
    Nearest,
}

impl VideoFlags {
    pub fn options(&self) -> VideoOptions {
        let mut options = VideoOptions::default();
        options.matrix = self.matrix.map(|name| [Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020][name as usize]);
        options.range = self.range.map(|name| [Range::Limited, Range::Full][name as usize]);
        options.siting =
            self.siting.map(|name| [Siting::Left, Siting::Center, Siting::TopLeft, Siting::Nearest][name as usize]);
        options
    }
}
