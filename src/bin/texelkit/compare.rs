//! `texelkit compare`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result};
use serde_json::json;
use texelkit::{
    Edit, Field, Format, Image, Kind, Op, Rounding, Shape, Swizzle,
    cpu::Cpu,
    io::{self, Container, Decoded, WriteOptions},
    reference::{self, Channel, Difference},
};

use crate::{Usage, input::Reading, terminal};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  texelkit compare ours.dds golden.png --tolerance 1 --diff where.png")]
pub struct Args {
    /// An image. --assume and --raw apply to this one.
    a: PathBuf,
    /// Another. Against a flat picture, only a texture's first surface is compared.
    b: PathBuf,
    /// The largest difference that exits with 0: in codes of the coarser format, or between float formats in values.
    #[arg(long, default_value_t = 0.0, value_parser = tolerance)]
    tolerance: f64,
    /// Write a picture of the first surface's differences, with the largest as white.
    #[arg(long, value_name = "FILE")]
    diff: Option<PathBuf>,
    /// Replace that picture if it exists.
    #[arg(long)]
    force: bool,
    /// Print JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|tolerance| *tolerance >= 0.0).ok_or("write a number of at least 0")
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let container: Option<Container> =
        args.diff.as_ref().map(Container::from_path).transpose().map_err(|error| Usage(error.to_string()))?;
    let (a, b): (Decoded, Decoded) = (args.reading.read(&args.a)?, args.reading.read_as_stored(&args.b)?);
    let (a, b): (Image, Image) = (as_seen_by(&a, &b)?, as_seen_by(&b, &a)?);
    let found: Difference =
        reference::compare(&a, &b).with_context(|| format!("{} and {}", args.a.display(), args.b.display()))?;
    if let Some((path, container)) = args.diff.as_ref().zip(container) {
        write_diff(path, container, [&a, &b], args.force)?;
    }

    let peak: f64 = match a.format().fields()[0] {
        Some(red) if red.kind.is_integer() => 2f64.powi(red.bits as i32) - 1.0,
        _ => 1.0,
    };
    let psnr: f64 = 10.0 * (peak * peak / found.mean_squared).log10();
    let codes: Option<u64> = largest_in_codes([&a, &b]);
    let measure: f64 = codes.map_or(found.largest, |codes| codes as f64);
    // Bits can differ where no value does, as in the X byte. That passes any tolerance but 0.
    let within: bool = found.texels == 0 || args.tolerance > 0.0 && measure <= args.tolerance;
    let total: u64 = a.shape().texels();
    if args.json {
        terminal::print_json(&json!({
            "texels": total,
            "differing_texels": found.texels,
            "largest_difference": found.largest,
            "largest_difference_in_codes": codes,
            "psnr": psnr,
            "within_tolerance": within,
        }))?;
    } else {
        let codes: String = codes.map_or(String::new(), |codes| format!(" ({codes} codes)"));
        terminal::print(&format!(
            "differing texels    {} of {total}\nlargest difference  {}{codes}\nPSNR                {psnr:.2} dB",
            found.texels, found.largest as f32
        ))?;
    }
    Ok(terminal::status(within))
}

/// An image as the colour rule would have it mean, next to the other file.
fn as_seen_by(ours: &Decoded, other: &Decoded) -> Result<Image> {
    let (shape, other_shape): (Shape, Shape) = (ours.image.shape(), other.image.shape());
    let other_is_flat: bool =
        (other_shape.layers, other_shape.mips) == (1, 1) && !other.container.holds_shape(&Shape::cube(1));
    let mut image: Image =
        if other_is_flat && shape != other_shape { ours.image.surface(0, 0)? } else { ours.image.clone() };
    let (format, other_format): (Format, Format) = (image.format(), other.image.format());
    let (picture, other_is_picture): (bool, bool) =
        (ours.container.is_picture(format), other.container.is_picture(other_format));
    let twin = |kind: Kind| format.with_kind(kind).unwrap_or(format);
    let same_codes: bool =
        format == other_format && (picture || other_is_picture || ours.options.srgb == other.options.srgb);
    let mut ops: Vec<Op> = Vec::new();
    match other_format.kind() {
        _ if same_codes || !picture && !ours.options.srgb => {}
        Kind::Uint | Kind::Sint if picture => image.reinterpret(twin(Kind::Uint))?,
        Kind::Unorm | Kind::Snorm if picture && !other_is_picture && !other.options.srgb => {
            image.reinterpret(twin(Kind::Unorm))?
        }
        _ if format.kind() == Kind::Srgb => {}
        _ => ops.push(Op::SrgbToLinear),
    }
    let format: Format = if ops.is_empty() { image.format() } else { Format::R32G32B32A32_FLOAT };
    // A one-channel format is written to a picture as grey.
    if ours.options.grey && other_format.fields()[0].is_some() && other_format.fields()[1].is_none() {
        ops.push(Op::Swizzle([Swizzle::R, Swizzle::Zero, Swizzle::Zero, Swizzle::A]));
    }
    Ok(if ops.is_empty() { image } else { Cpu::new().convert(&image, format, &Edit::new(ops))? })
}

/// The largest difference when both are quantised as the coarser format is, unless both are float formats.
fn largest_in_codes([a, b]: [&Image; 2]) -> Option<u64> {
    let first_field = |format: &Format| format.fields().into_iter().flatten().next();
    let with_codes = [a.format(), b.format()].into_iter().filter(|format| !format.kind().is_float());
    let coarser: Format = with_codes.min_by_key(|format| first_field(format).map(|field| field.bits))?;
    let fields: [Option<Field>; 4] = coarser.fields().map(|field| field.or(first_field(&coarser)));
    let rank = |field: Option<Field>, value: f64| -> Option<i64> {
        let Field { kind, bits, .. } = field?;
        let code: i64 = Channel::new(kind, bits).ok()?.pack(value as f32, Rounding::Nearest).into();
        Some(match kind {
            Kind::Uint | Kind::Sint => value.round() as i64,
            Kind::Snorm => code << (64 - bits) >> (64 - bits),
            _ => code,
        })
    };
    let gap = |(ours, theirs): (u128, u128)| -> Option<u64> {
        let [x, y]: [[f64; 4]; 2] =
            [reference::unpack(a.format(), ours).values(), reference::unpack(b.format(), theirs).values()];
        (0..4)
            .filter(|&c| x[c] != y[c])
            .filter_map(|c| Some(rank(fields[c], x[c])?.abs_diff(rank(fields[c], y[c])?)))
            .max()
    };
    let differing = a.texels().zip(b.texels()).filter(|(ours, theirs)| ours != theirs || a.format() != b.format());
    Some(differing.filter_map(gap).max().unwrap_or(0))
}

fn write_diff(path: &Path, container: Container, [a, b]: [&Image; 2], force: bool) -> Result<()> {
    let (a, b): (Image, Image) = (a.surface(0, 0)?, b.surface(0, 0)?);
    let gap = |(ours, theirs): (u128, u128)| -> f64 {
        let pairs = reference::unpack(a.format(), ours)
            .values()
            .into_iter()
            .zip(reference::unpack(b.format(), theirs).values());
        pairs.map(|(x, y)| if x.is_nan() != y.is_nan() { f64::INFINITY } else { (x - y).abs() }).fold(0.0, f64::max)
    };
    let gaps: Vec<f64> = a.texels().zip(b.texels()).map(gap).collect();
    let largest: f64 = gaps.iter().copied().filter(|gap| gap.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
    let picture: Image =
        Image::new(Format::R8_UNORM, a.shape(), gaps.iter().map(|gap| (gap / largest * 255.0).ceil() as u8).collect())?;
    let mut options: WriteOptions = WriteOptions::default();
    options.replace = force;
    io::write(
        path,
        container,
        &Cpu::new().convert(&picture, container.closest(picture.format(), &options), &Edit::default())?,
        &options,
    )?;
    Ok(())
}
