//! The flags of the commands that make a new file: `convert`, `assemble` and `split`.

use anyhow::Result;
use clap::{ArgGroup, ArgMatches};
use texelkit::{Alpha, MipAlpha, Mips, io::Container, recipe::Recipe};

use super::{
    common::CommonFlags,
    formats::{FileFormat, container, file_format},
    geometry::GeometryFlags,
};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("resampling").multiple(true))]
pub struct OutputFlags {
    /// The format to write, which may be BC1-7, depth or video [default: the input's, or the closest that the file type holds].
    #[arg(short, long, value_parser = file_format, conflicts_with = "keep_compressed")]
    format: Option<FileFormat>,
    /// The type of file to write [default: by the output's extension; else the input's type].
    #[arg(long, value_name = "EXTENSION", value_parser = container)]
    pub to: Option<Container>,
    /// Make a full mip chain from the top mip.
    #[arg(long, group = "resampling", value_name = "ALPHA", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "by-file")]
    mips: Option<MipAlphaName>,
    /// Scale each mip's alpha so that the same share of its texels passes an alpha test with this threshold.
    #[arg(long, value_name = "THRESHOLD", requires = "mips", value_parser = threshold)]
    keep_coverage: Option<f32>,
    /// Take only one surface, from this mip.
    #[arg(long)]
    mip: Option<u32>,
    /// Take only one surface, from this array layer, cube face or volume slice.
    #[arg(long, visible_alias = "slice")]
    layer: Option<u32>,
    #[command(flatten)]
    pub common: CommonFlags,
    #[command(flatten)]
    geometry: GeometryFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MipAlphaName {
    /// Alpha weights the colour, so that transparent texels do not bleed. It overrules a file that marks alpha as data.
    #[value(alias = "coverage")]
    Weighted,
    /// Alpha is data.
    Independent,
    /// Weighted, unless the file says that its alpha is data.
    #[value(hide = true)]
    ByFile,
}

fn threshold(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|&threshold| threshold > 0.0 && threshold <= 1.0)
        .ok_or("write an alpha above 0 and at most 1")
}

impl OutputFlags {
    /// Each file gets its own container later.
    pub fn recipe(&self, matches: &ArgMatches) -> Result<Recipe> {
        let mut recipe = self.common.complete(Recipe::convert(Container::Raw));
        recipe.edit = self.common.chain.build(matches, self.geometry.ops(matches))?;
        match self.format {
            Some(FileFormat::Format(format)) => recipe.format = Some(format),
            Some(FileFormat::Encoding(encoding)) => recipe.encoding = Some(encoding),
            None => {}
        }
        let may_weight = recipe.edit.alpha.is_none_or(|alpha| alpha == Alpha::Straight);
        recipe.mips = self.mips.map(|name| {
            let mut mips = Mips::from(if name != MipAlphaName::Independent && may_weight {
                MipAlpha::Weighted
            } else {
                MipAlpha::Independent
            });
            mips.filter = self.geometry.filter().unwrap_or(mips.filter);
            mips.edge = recipe.edit.edge;
            mips.keep_coverage = self.keep_coverage;
            mips
        });
        recipe.surface = self.mip.or(self.layer).map(|_| (self.mip.unwrap_or(0), self.layer.unwrap_or(0)));
        Ok(recipe)
    }

    /// Whether `--mips=weighted` was typed, which overrules a file whose alpha is data.
    pub fn weights_any_alpha(&self) -> bool {
        self.mips == Some(MipAlphaName::Weighted)
    }
}
