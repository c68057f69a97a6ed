//! One image's way from a file to a file, which `edit` and `convert` share.

use std::path::Path;

use anyhow::{Context, Result, bail};
use texelkit::{
    Edit, Format, Image, Kind, MipAlpha, Op, Region,
    cpu::Cpu,
    io::{self, Container, Decoded, WriteOptions},
    reference::{self, Difference},
};

use crate::{
    chain::Chain,
    colour::{Colour, Curves, End},
    device::{Choice, Device, Devices},
    hints::{Situation, hints},
    input::Reading,
    terminal,
};

#[derive(clap::Args)]
pub struct Common {
    /// Replace an output that exists.
    #[arg(long)]
    pub force: bool,
    /// Where the work runs.
    #[arg(long, default_value = "auto")]
    pub device: Choice,
    /// Run the reference too, and report the largest difference.
    #[arg(long, conflicts_with = "effect")]
    verify: bool,
    /// Write DDS without a DX10 header.
    #[arg(long)]
    dx9: bool,
    /// Write KTX2 with Zstandard compression.
    #[arg(long)]
    zstd: bool,
    #[arg(long, hide = true, short = 'w', aliases = ["width", "height", "scale", "size"], value_parser = refuse_resizing)]
    resize: Option<String>,
    #[command(flatten)]
    pub chain: Chain,
    #[command(flatten)]
    colour: Colour,
    #[command(flatten)]
    pub reading: Reading,
}

fn refuse_resizing(_: &str) -> Result<String, &'static str> {
    Err("texelkit does not resize; use `texconv -w -h`, `ktx create --width --height` or ImageMagick's `-resize`")
}

pub struct Job<'a> {
    pub common: &'a Common,
    pub devices: &'a Devices,
    pub edit: &'a Edit,
    pub input: &'a Path,
    pub output: &'a Path,
    pub container: Container,
    pub format: Option<Format>,
    pub mips: Option<MipAlpha>,
    /// Whether the file is to stay as it is stored, as far as it can.
    pub editing: bool,
    pub replace: bool,
}

impl Job<'_> {
    /// Runs the job, and adds what there is to say about it to `report`.
    pub fn run(&self, mut decoded: Decoded, report: &mut Vec<String>) -> Result<()> {
        let in_input = || self.input.display().to_string();
        let mut options: WriteOptions = self.write_options(&decoded);
        let stored: Format = decoded.image.format();
        let source: End = End {
            format: stored,
            picture: self.common.reading.assume.is_none() && decoded.container.is_picture(stored),
        };
        let format: Format = self.target_format(stored, &options)?;
        let target: End = End { format, picture: self.container.is_picture(format) };
        let mut notes: Vec<String> = std::mem::take(&mut decoded.notes);

        let mut edit: Edit = self.edit.clone();
        notes.extend(self.straighten(&mut decoded, source, target, &mut edit)?);
        let computes: bool = !edit.ops.is_empty() || self.mips.is_some() || edit.dither;
        // A mark on the file stays with the format that it describes.
        let keeps_meaning: bool = self.editing || decoded.options.srgb && format == stored;
        let curves: Curves =
            self.common.colour.curves(source, target, decoded.options.srgb, keeps_meaning, computes)?;
        notes.extend(hints(&Situation {
            decoded: &decoded,
            job: self,
            source,
            target,
            curves: &curves,
            edit: &edit,
            computes,
        }));
        options.srgb = curves.encode;

        let mut image: Image = decoded.image;
        image.reinterpret(curves.from)?;
        let device: Device<'_> = self.devices.pick(&image, &edit).with_context(in_input)?;
        let run = |device: Device<'_>, image: Image| {
            transform(device, image, &edit, &curves, self.mips).with_context(in_input)
        };
        let expected: Option<Image> = self.common.verify.then(|| run(Device::Reference, image.clone())).transpose()?;
        let mut result: Image = run(device, image)?;
        let difference: Option<Difference> =
            expected.map(|expected| reference::compare(&result, &expected)).transpose()?;
        let exact: bool = edit.ops.is_empty() && [&curves.first, &curves.last].into_iter().all(Option::is_none);
        if let Some(found) =
            difference.as_ref().filter(|found| if exact { found.texels } else { found.beyond_tolerance } > 0)
        {
            bail!(
                "{}: {} is too far from the reference, so nothing is written: {}",
                in_input(),
                device.name(),
                describe(found)
            );
        }

        result.reinterpret(format)?;
        notes.extend(io::write(self.output, self.container, &result, &options)?);
        report.extend(notes.iter().map(|note| format!("note: {}: {note}", in_input())));
        report.push(format!(
            "{} -> {}: {}, {format}, on {}; {}",
            in_input(),
            self.output.display(),
            result.shape(),
            device.name(),
            curves.describe(computes)
        ));
        report.extend(difference.map(|found| format!("verified against the reference: {}", describe(&found))));
        Ok(())
    }

    /// Divides premultiplied colour by alpha on its way into a picture, unless the user's operations see to that.
    fn straighten(&self, decoded: &mut Decoded, source: End, target: End, edit: &mut Edit) -> Result<Option<String>> {
        let handled: bool = edit.ops.iter().any(|op| matches!(op, Op::Premultiply | Op::Unpremultiply));
        let stays_tiff: bool = (decoded.container, self.container) == (Container::Tiff, Container::Tiff);
        if !decoded.image.premultiplied() || handled || stays_tiff {
            return Ok(None);
        }
        if !target.picture || edit.region != Region::ALL {
            return Ok(source
                .picture
                .then(|| "TIFF premultiplies codes, not linear light; they are kept as they are".into()));
        }
        if source.picture {
            decoded.image.reinterpret(source.format.with_kind(Kind::Unorm).unwrap_or(source.format))?;
            Cpu::new().edit(&mut decoded.image, &Edit::new([Op::Unpremultiply]))?;
            decoded.image.reinterpret(source.format)?;
        } else {
            edit.ops.insert(0, Op::Unpremultiply);
        }
        Ok(Some(format!("{} holds straight alpha, so the premultiplied colour is divided by it", self.container)))
    }

    fn write_options(&self, decoded: &Decoded) -> WriteOptions {
        let mut options: WriteOptions = decoded.options.clone();
        options.replace = self.replace;
        options.omit_alpha |= decoded.image.format().fields()[3].is_none();
        options.dx9 = self.common.dx9 || self.editing && options.dx9 && self.common.reading.assume.is_none();
        options.zstd = self.common.zstd || self.editing && options.zstd;
        if self.format.is_some() {
            (options.grey, options.omit_alpha) = (false, false);
        }
        options
    }

    fn target_format(&self, stored: Format, options: &WriteOptions) -> Result<Format> {
        let Some(format) = self.format else {
            let meant: Format = if self.editing { stored } else { self.common.colour.twin_for_meaning(stored) };
            return Ok(self.container.closest(meant, options));
        };
        let closest: Format = self.container.closest(format, options);
        if closest != format {
            bail!("{}: this type of file cannot hold {format}; the closest is {closest}", self.output.display());
        }
        Ok(format)
    }
}

/// Says so before any work is done. The write checks again.
pub fn refuse_existing(output: &Path, replace: bool) -> Result<()> {
    if !replace && output.exists() {
        bail!("{}: {}", output.display(), texelkit::Error::Exists);
    }
    Ok(())
}

pub fn say_all(report: &[String]) {
    report.iter().for_each(|line| terminal::say(line));
}

fn describe(found: &Difference) -> String {
    format!(
        "the largest difference is {} codes ({:.3e}), in {} texels",
        found.largest_codes.unwrap_or(0),
        found.largest,
        found.texels
    )
}

fn transform(
    device: Device<'_>,
    mut image: Image,
    edit: &Edit,
    curves: &Curves,
    mips: Option<MipAlpha>,
) -> Result<Image> {
    let with_ops = |parts: &[&[Op]]| -> Edit {
        let mut part: Edit = edit.clone();
        part.ops = parts.concat();
        part
    };
    let whole: Edit = with_ops(&[curves.first.as_slice(), &edit.ops, curves.last.as_slice()]);
    let Some(alpha) = mips else {
        if curves.from != curves.to {
            return Ok(device.convert(&image, curves.to, &whole)?);
        }
        device.edit(&mut image, &whole)?;
        return Ok(image);
    };
    if curves.from.kind().is_integer() || curves.to.kind().is_integer() {
        bail!("integers have no average to make mips from");
    }
    // The chain is made in floats, so that each mip is quantised once. The top takes the direct way, which keeps bits.
    let top: Image = Image::new(image.format(), image.shape().with_mips(1), image.mip(0).unwrap_or_default().to_vec())?
        .with_premultiplied(image.premultiplied());
    let floats: Image =
        device.convert(&top, Format::R32G32B32A32_FLOAT, &with_ops(&[curves.first.as_slice(), &edit.ops]))?;
    let mut chain: Image =
        device.convert(&floats.with_mips(alpha)?, curves.to, &with_ops(&[curves.last.as_slice()]))?;
    let top: Image = device.convert(&top, curves.to, &whole)?;
    chain.data_mut()[..top.data().len()].copy_from_slice(top.data());
    Ok(chain)
}
