//! All 2³² floats through each distinct channel encoder.

use anyhow::Result;
use rayon::prelude::*;
use texelkit::{
    Edit, Field, Format, Image, Kind, Op, Rounding, Shape, Swizzle,
    reference::{self, Channel, Color},
};

use super::{cases, checks::Outcome, probe::Probe, subject::Subject};
use crate::terminal;

const SIDE: u32 = 2048;
const BATCH: u32 = SIDE * SIDE;
const RUN: u32 = 128;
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
            let new = field.bits < 32 && !seen.contains(&(field.kind, field.bits, rounding));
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

pub fn run(subject: &Subject) -> Result<Vec<(String, Outcome)>> {
    let device = subject.device();
    let probe = match subject {
        Subject::Gpu(gpu) => {
            let function = "fn probe(v: vec4u) -> vec4u {
                return vec4u(tk_srgb_pack_bits(v.x), tk_srgb_pack_bits(v.y), tk_srgb_pack_bits(v.z), tk_srgb_pack_bits(v.w));
            }";
            Some(Probe::new(gpu, &format!("{}{function}", subject.tables().library()))?)
        }
        _ => None,
    };
    let sweeps = sweeps();
    let progress = terminal::progress(sweeps.len() as u64 * u64::from(BATCHES), false);
    let mut floats = Image::zeroed(Format::R32_FLOAT, Shape::d2(SIDE, SIDE))?;
    let mut outcomes: Vec<(String, Outcome)> = Vec::new();
    for sweep in sweeps {
        let suffix = if sweep.second {
            if probe.is_some() { " (library)" } else { " (fused)" }
        } else if sweep.rounding == Rounding::Nearest {
            " (nearest)"
        } else {
            ""
        };
        let names: Vec<String> =
            sweep.fields.iter().map(|field| format!("{:?} {}{suffix}", field.kind, field.bits)).collect();
        progress.set_message(names.join(", "));
        let edit = Edit::new([Op::Swizzle([Swizzle::R; 4])]).with_rounding(sweep.rounding);
        let mut totals = vec![Outcome::default(); names.len()];
        for first in (0..BATCHES).map(|batch| batch * BATCH) {
            (floats.data_mut().as_chunks_mut().0.iter_mut().zip(first..=u32::MAX))
                .for_each(|(bytes, bits)| *bytes = bits.to_le_bytes());
            let packed: Image = match probe.as_ref().filter(|_| sweep.second) {
                Some(probe) => {
                    let codes = probe.run(&bytemuck::pod_collect_to_vec(floats.data()))?;
                    Image::new(sweep.format, floats.shape(), bytemuck::cast_slice(&codes).to_vec())?
                }
                None if sweep.second => {
                    let wide = device.convert(&floats, Format::R32G32B32A32_FLOAT, &edit)?;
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
    let format = packed.format();
    let channel = Channel::new(field.kind, field.bits).ok();
    let expected = |bits: u32| match channel {
        Some(channel) => channel.pack(f32::from_bits(bits), rounding),
        None => reference::pack(format, Color::Float([f32::from_bits(bits); 4]), rounding).unwrap_or(0) as u32,
    };
    let (shift, mask): (u32, u32) =
        if channel.is_some() { (field.offset, (1 << field.bits) - 1) } else { (0, u32::MAX) };
    let mismatches = |(index, run): (usize, &[u8])| {
        let start = first + index as u32 * RUN;
        // Every rule is monotonic, so a run whose ends share an answer has it throughout.
        let shared = Some(expected(start)).filter(|&code| code == expected(start + (RUN - 1)));
        let mut wrong: Vec<(u32, u32, u32)> = Vec::new();
        for (bytes, offset) in run.chunks_exact(format.bytes()).zip(0..RUN) {
            let texel: u32 = match *bytes {
                [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
                [a, b] => u16::from_le_bytes([a, b]).into(),
                _ => bytes[0].into(),
            };
            let got = texel >> shift & mask;
            let right = shared.unwrap_or_else(|| expected(start + offset));
            if got != right {
                wrong.push((start + offset, got, right));
            }
        }
        wrong
    };
    let runs = packed.data().par_chunks_exact(RUN as usize * format.bytes());
    let wrong: Vec<(u32, u32, u32)> = runs.enumerate().flat_map_iter(mismatches).collect();
    let first = wrong.first().map(|(bits, got, expected)| format!("{bits:#010x} gave {got:#x}, not {expected:#x}"));
    Outcome { checked: packed.shape().texels(), wrong: wrong.len() as u64, first, place: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_code_in_the_middle_of_a_run_is_found() {
        let first = 0.5f32.to_bits();
        let field = Format::R8_UNORM.fields()[0].unwrap();
        let mut packed = Image::new(Format::R8_UNORM, Shape::d2(RUN, 2), vec![128; 2 * RUN as usize]).unwrap();
        assert_eq!(judge(&packed, first, field, Rounding::Zero).wrong, 0);
        packed.data_mut()[0x90] = 127;
        assert_eq!(judge(&packed, first, field, Rounding::Zero).first.unwrap(), "0x3f000090 gave 0x7f, not 0x80");
    }
}
