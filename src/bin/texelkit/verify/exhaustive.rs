//! All 2³² floats through each distinct channel encoder.

use anyhow::Result;
use rayon::prelude::*;
use texelkit::{
    Edit, Field, Format, Image, Kind, Op, Rounding, Shape, Swizzle,
    reference::{self, Channel, Color},
};

use super::{cases, checks::Outcome, probe::Probe};
use crate::{device::Device, terminal};

const SIDE: u32 = 2048;
const BATCH: u32 = SIDE * SIDE;
const BATCHES: u32 = u32::MAX / BATCH + 1;

/// A format, and those of its channels whose encoder no earlier sweep has.
struct Sweep {
    format: Format,
    rounding: Rounding,
    fields: Vec<Field>,
    /// sRGB has a second encoder on each device: in the binding-free WGSL library, and in the CPU's fused loops.
    second: bool,
}

fn sweeps() -> Vec<Sweep> {
    let mut formats: Vec<Format> = Format::ALL.iter().copied().filter(|format| !format.kind().is_integer()).collect();
    formats.sort_by_key(|format| (format.kind() != Kind::Srgb, format.bytes()));
    let mut seen: Vec<(Kind, u32, Rounding)> = Vec::new();
    let mut sweeps: Vec<Sweep> = Vec::new();
    for (format, &rounding) in
        formats.into_iter().flat_map(|format| cases::roundings(format).iter().map(move |rounding| (format, rounding)))
    {
        let is_new = |field: &Field| {
            let new: bool = field.bits < 32 && !seen.contains(&(field.kind, field.bits, rounding));
            seen.push((field.kind, field.bits, rounding));
            new
        };
        let fields: Vec<Field> = format.fields().into_iter().flatten().filter(is_new).collect();
        if !fields.is_empty() {
            sweeps.push(Sweep { format, rounding, fields, second: false });
        }
    }
    sweeps.insert(1, Sweep { fields: sweeps[0].fields[..1].to_vec(), second: true, ..sweeps[0] });
    sweeps
}

pub fn run(device: Device<'_>) -> Result<Vec<(String, Outcome)>> {
    let probe: Option<Probe<'_>> = match device {
        Device::Gpu(gpu) => {
            let function: &str = "fn probe(v: vec4u) -> vec4u {
                return vec4u(tk_srgb_pack_bits(v.x), tk_srgb_pack_bits(v.y), tk_srgb_pack_bits(v.z), tk_srgb_pack_bits(v.w));
            }";
            Some(Probe::new(gpu, &format!("{}{function}", texelkit::wgsl::library()))?)
        }
        _ => None,
    };
    let sweeps: Vec<Sweep> = sweeps();
    let progress: indicatif::ProgressBar = terminal::progress(sweeps.len() as u64 * u64::from(BATCHES));
    let mut floats: Image = Image::zeroed(Format::R32_FLOAT, Shape::d2(SIDE, SIDE))?;
    let mut outcomes: Vec<(String, Outcome)> = Vec::new();
    for sweep in sweeps {
        let suffix: &str = if sweep.second {
            if probe.is_some() { " (library)" } else { " (fused)" }
        } else if sweep.rounding == Rounding::Nearest {
            " (nearest)"
        } else {
            ""
        };
        let names: Vec<String> =
            sweep.fields.iter().map(|field| format!("{:?} {}{suffix}", field.kind, field.bits)).collect();
        progress.set_message(names.join(", "));
        let edit: Edit = Edit::new([Op::Swizzle([Swizzle::R; 4])]).with_rounding(sweep.rounding);
        let mut totals: Vec<Outcome> = vec![Outcome::default(); names.len()];
        for first in (0..BATCHES).map(|batch| batch * BATCH) {
            (floats.data_mut().as_chunks_mut().0.iter_mut().zip(first..=u32::MAX))
                .for_each(|(bytes, bits)| *bytes = bits.to_le_bytes());
            let packed: Image = match probe.as_ref().filter(|_| sweep.second) {
                Some(probe) => {
                    let codes: Vec<[u32; 4]> = probe.run(&bytemuck::pod_collect_to_vec(floats.data()))?;
                    Image::new(sweep.format, floats.shape(), bytemuck::cast_slice(&codes).to_vec())?
                }
                None if sweep.second => {
                    let wide: Image = device.convert(&floats, Format::R32G32B32A32_FLOAT, &edit)?;
                    device.convert(&wide, sweep.format, &Edit::default())?
                }
                None => device.convert(&floats, sweep.format, &edit)?,
            };
            for (total, field) in totals.iter_mut().zip(&sweep.fields) {
                *total = std::mem::take(total).and(judge(&packed, first, *field, sweep.rounding));
            }
            progress.inc(1);
        }
        outcomes.extend(names.into_iter().zip(totals));
    }
    progress.finish_and_clear();
    Ok(outcomes)
}

/// Checks one field of the texels that were packed from the floats whose bits count up from `first`.
fn judge(packed: &Image, first: u32, field: Field, rounding: Rounding) -> Outcome {
    let (format, channel): (Format, Option<Channel>) = (packed.format(), Channel::new(field.kind, field.bits).ok());
    let mismatch = |(index, bytes): (usize, &[u8])| -> Option<(u32, u32, u32)> {
        let (bits, texel): (u32, u32) =
            (first + index as u32, bytes.iter().rev().fold(0, |texel, &byte| texel << 8 | u32::from(byte)));
        let (got, expected): (u32, u32) = match channel {
            Some(channel) => (field.code(texel.into()), channel.pack(f32::from_bits(bits), rounding)),
            None => {
                (texel, reference::pack(format, Color::Float([f32::from_bits(bits); 4]), rounding).unwrap_or(0) as u32)
            }
        };
        (got != expected).then_some((bits, got, expected))
    };
    let wrong: Vec<(u32, u32, u32)> =
        packed.data().par_chunks_exact(format.bytes()).enumerate().filter_map(mismatch).collect();
    let first: Option<String> =
        wrong.first().map(|(bits, got, expected)| format!("{bits:#010x} gave {got:#x}, not {expected:#x}"));
    Outcome { checked: packed.shape().texels(), wrong: wrong.len() as u64, first }
}
