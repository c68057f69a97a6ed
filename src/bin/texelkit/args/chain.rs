//! `--op`, `--effect` and `--set`, in the order that they were given.

use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use clap::ArgMatches;
use clap_lex::OsStrExt;
use texelkit::{
    Alpha, BlendMode, Content, Edge, Edit, Kind, Op, Rounding, Spelling,
    effect::{Effect, TextureValue, Type},
    io::{self},
    recipe::Disk,
};

use crate::advice::Usage;

#[derive(clap::Args)]
#[command(next_help_heading = "Editing")]
pub struct ChainFlags {
    #[arg(long, value_name = "OP", help = "An operation; repeat it for a chain", long_help = op_help())]
    #[arg(value_parser = operation)]
    op: Vec<Operation>,
    /// A WGSL effect, which takes its place in the chain.
    #[arg(long, value_name = "FILE")]
    effect: Vec<PathBuf>,
    /// A parameter of the effect before it: 0.8, 1,2,3, "1,2;3,4", true, 36km/hr or a texture's path.
    #[arg(long, value_name = "NAME=VALUE", requires = "effect")]
    set: Vec<OsString>,
    /// How to round into 16-, 11- and 10-bit floats.
    #[arg(long, value_parser = ["zero", "nearest"], default_value = "zero")]
    round: String,
    /// Quantise colour with an ordered dither.
    #[arg(long)]
    dither: bool,
    /// What filters find beyond the border.
    #[arg(long, default_value = "clamp")]
    edge: EdgeName,
    /// What the input's alpha means to filters and blends [default: what the file says; premultiplied for EXR].
    #[arg(long)]
    alpha: Option<AlphaName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EdgeName {
    Clamp,
    #[value(alias = "repeat")]
    Wrap,
    Mirror,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum AlphaName {
    /// Coverage, which weights the colour.
    Straight,
    /// Coverage that the colour is already multiplied by.
    Premultiplied,
    /// A fourth channel like the others.
    Data,
}

/// One that names a file is read later, since a bad file is no wrong usage.
#[derive(Clone)]
enum Operation {
    Ready(Box<Op>),
    WithFile(String),
}

fn operation(text: &str) -> texelkit::Result<Operation> {
    let name = text.split('=').next().unwrap_or(text).trim();
    let is_it = |spelling: &&Spelling| spelling.name().eq_ignore_ascii_case(name);
    match Op::SPELLINGS.iter().find(is_it) {
        Some(spelling) if spelling.usage.contains("FILE") => Ok(Operation::WithFile(text.into())),
        _ => text.parse().map(Box::new).map(Operation::Ready),
    }
}

impl Operation {
    fn load(&self) -> Result<Op> {
        match self {
            Self::Ready(op) => Ok((**op).clone()),
            Self::WithFile(text) => Op::parse_with(text, &Disk).map_err(|error| match error {
                texelkit::Error::Op(message) => Usage(message).into(),
                other => other.into(),
            }),
        }
    }
}

fn op_help() -> String {
    let entry = |spelling: &Spelling| format!("\n{}\n    {}", spelling.usage, spelling.help);
    let on_integers = Op::SPELLINGS.iter().filter(|spelling| spelling.on_integers.is_some());
    format!(
        "An operation; repeat it for a chain. Operations work in linear light: sRGB is decoded before them and encoded \
         after. They change each value x of RGB, and leave alpha unless they say otherwise, get a fourth number, or \
         filter, move or blend whole texels.\n\
         {}\n\nThe blend modes are: {}.\n\nBetween integer formats there are: {}.",
        Op::SPELLINGS.iter().map(entry).collect::<String>(),
        BlendMode::ALL.iter().map(BlendMode::to_string).collect::<Vec<_>>().join(", "),
        on_integers.map(Spelling::name).collect::<Vec<_>>().join(", ")
    )
}

impl ChainFlags {
    /// `ops` are those of other flags, each with its place on the command line.
    pub fn build(&self, matches: &ArgMatches, mut ops: Vec<(usize, Op)>) -> Result<Edit> {
        let positions = |flag: &str| matches.indices_of(flag).into_iter().flatten();
        let mut effects: Vec<(usize, Effect)> = Vec::new();
        for (position, path) in positions("effect").zip(&self.effect) {
            // A default names a file beside the effect.
            let folder = path.parent().unwrap_or(Path::new("")).to_owned();
            effects.push((position, Effect::load(path)?.with_resolver(move |address| texture(&folder.join(address)))));
        }
        for (position, assignment) in positions("set").zip(&self.set) {
            let owner = effects.iter().rposition(|(start, _)| *start < position).unwrap_or(0);
            set(&mut effects[owner].1, assignment)?;
        }
        for (position, operation) in positions("op").zip(&self.op) {
            ops.push((position, operation.load()?));
        }
        for (position, effect) in effects {
            ops.push((position, effect.op()?));
        }
        ops.sort_by_key(|(position, _)| *position);
        let rounding = if self.round == "nearest" { Rounding::Nearest } else { Rounding::Zero };
        let mut edit = Edit::new(ops.into_iter().map(|(_, op)| op)).with_rounding(rounding).with_dither(self.dither);
        edit.edge = [Edge::Clamp, Edge::Wrap, Edge::Mirror][self.edge as usize];
        edit.alpha = self.alpha.map(|name| [Alpha::Straight, Alpha::Premultiplied, Alpha::Data][name as usize]);
        Ok(edit)
    }
}

fn set(effect: &mut Effect, assignment: &OsStr) -> Result<()> {
    let (name, value) =
        assignment.split_once("=").ok_or_else(|| Usage(format!("--set {} is not NAME=VALUE", assignment.display())))?;
    let name = name.to_string_lossy().trim().to_owned();
    if matches!(effect.parameter(&name)?.ty, Type::Texture(_)) {
        effect.set(&name, texture(Path::new(value)).with_context(|| format!("parameter {name:?}"))?)?;
    } else {
        effect.set_text(&name, &value.to_string_lossy())?;
    }
    Ok(())
}

/// A picture is data here, as masks and normal maps are: 128 reads as about a half.
fn texture(path: &Path) -> texelkit::Result<TextureValue> {
    let decoded = io::read(path, &Default::default())?;
    let mut image = decoded.image;
    if decoded.meaning.content == Content::Picture {
        image.reinterpret(image.format().with_kind(Kind::Unorm).unwrap_or(image.format()))?;
    }
    Ok(image.into())
}
