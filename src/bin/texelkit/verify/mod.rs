//! `texelkit verify`.

mod cases;
mod checks;
mod editing;
mod exhaustive;
mod probe;
mod report;
mod routes;
mod sequences;
mod subject;
mod video;

use std::process::ExitCode;

use anyhow::Result;
use checks::Outcome;
use serde_json::{Value, json};
use subject::Subject;
use texelkit::{
    Device, Edit, Format, Op, Rounding,
    gpu::{Editor, Route},
    video::VideoFormat,
};

use crate::{args::DeviceName, terminal};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texelkit verify\n  WGPU_BACKEND=gl texelkit verify --device gpu --json")]
pub struct Args {
    /// What to verify; `auto` is an adapter if there is one, else the CPU path.
    #[arg(long, default_value = "auto")]
    device: DeviceName,
    /// Instead, sweep all 2^32 floats through each channel encoder. This takes minutes.
    #[arg(long)]
    exhaustive: bool,
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

/// Outcomes by row and column. A cell is empty where its check does not apply.
struct Table {
    title: &'static str,
    columns: &'static [&'static str],
    rows: Vec<(String, Vec<Option<Outcome>>)>,
}

impl Table {
    fn of_one_column(title: &'static str, columns: &'static [&'static str; 1], rows: Vec<(String, Outcome)>) -> Self {
        Self { title, columns, rows: rows.into_iter().map(|(name, outcome)| (name, vec![Some(outcome)])).collect() }
    }

    fn cells(&self) -> impl Iterator<Item = (&str, &str, &Outcome)> {
        self.rows.iter().flat_map(|(row, cells)| {
            self.columns
                .iter()
                .zip(cells)
                .filter_map(move |(column, cell)| Some((row.as_str(), *column, cell.as_ref()?)))
        })
    }

    fn text(&self) -> String {
        let cell = |cell: &Option<Outcome>| match cell {
            None => "-".into(),
            Some(Outcome { wrong: 0, .. }) => "ok".into(),
            Some(Outcome { wrong, checked, .. }) => format!("{wrong} of {checked} differ"),
        };
        let heading: Vec<String> = [self.title].iter().chain(self.columns).map(ToString::to_string).collect();
        let rows =
            self.rows.iter().map(|(name, cells)| [name.clone()].into_iter().chain(cells.iter().map(cell)).collect());
        terminal::table(&[heading].into_iter().chain(rows).collect::<Vec<Vec<String>>>())
    }

    fn json(&self) -> Value {
        let object = |(name, check, outcome): (&str, &str, &Outcome)| json!({ "name": name, "check": check, "checked": outcome.checked, "differing": outcome.wrong, "first": outcome.first, "at": outcome.place });
        self.cells().map(object).collect()
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let subject = &Subject::open(args.device)?;
    let (tables, built_ins) = match subject.guarding(|| Ok((tables(subject, args)?, built_ins(subject)?))) {
        Ok(checked) => checked,
        Err(error) => {
            if args.json {
                let system = report::system_json(subject);
                terminal::print_json(&json!({ "passed": false, "error": error.to_string(), "system": system }))?;
            } else {
                terminal::print(&report::text(subject, &[]))?;
            }
            return Err(error);
        }
    };

    let device = subject.device();
    let driver = subject.driver();
    let mismatch = first_mismatch(&tables);
    if args.json {
        terminal::print_json(&json!({
            "device": device.describe(),
            "driver": driver,
            "passed": mismatch.is_none(),
            "first_mismatch": mismatch,
            "checks": tables.iter().map(|table| (table.title, table.json())).collect::<Value>(),
            "built_ins": built_ins.as_ref().map(Table::json),
            "system": report::system_json(subject),
        }))?;
    } else {
        let checked: u64 = tables.iter().flat_map(Table::cells).map(|(.., outcome)| outcome.checked).sum();
        let summary: String = mismatch
            .as_ref()
            .map_or(format!("PASSED: {checked} results agree with the reference"), |first| format!("FAILED: {first}"));
        let mut text: Vec<String> = tables.iter().chain(&built_ins).map(Table::text).collect();
        text.extend(mismatch.is_some().then(|| report::text(subject, &tables) + "\n"));
        let device = terminal::plain(&device.describe());
        let driver = terminal::plain(&driver);
        terminal::print(&format!("{}\ndevice: {device}\ndriver: {driver}\n{summary}", text.join("\n")))?;
    }
    Ok(terminal::status(mismatch.is_none()))
}

fn tables(subject: &Subject, args: &Args) -> Result<Vec<Table>> {
    if args.exhaustive {
        return Ok(vec![Table::of_one_column("encoder", &["all floats"], exhaustive::run(subject)?)]);
    }
    let formats = formats(subject, Format::ALL, &|formats| subject.tables().for_formats(formats))?;
    let mut tables = vec![formats, operations(subject.device())?];
    tables.extend(routes(subject)?);
    tables.push(video(subject.device())?);
    Ok(tables)
}

fn built_ins(subject: &Subject) -> Result<Option<Table>> {
    let Subject::Gpu(gpu) = subject else { return Ok(None) };
    Ok(Some(Table::of_one_column("this driver's built-in", &["against Direct3D's rules"], checks::built_ins(gpu)?)))
}

fn first_mismatch(tables: &[Table]) -> Option<String> {
    let (row, column, outcome) = tables.iter().flat_map(Table::cells).find(|(.., outcome)| outcome.wrong > 0)?;
    Some(format!("{row}, {column}: {}", outcome.first.as_deref().unwrap_or_default()))
}

/// On a GPU, pack and unpack are checked twice: in the engine, and in the WGSL that `library` gives.
fn formats(subject: &Subject, formats: &[Format], library: &dyn Fn(&[Format]) -> String) -> Result<Table> {
    let device = subject.device();
    let portable = match subject {
        Subject::Gpu(gpu) => Some(Editor::new(gpu.adapter(), gpu.device(), gpu.queue())?.with_route(Route::Portable)),
        _ => None,
    };
    let progress = terminal::progress(formats.len() as u64, false);
    let mut table = Table {
        title: "format",
        columns: &["pack", "unpack", "edit", "alias route", "portable route"],
        rows: Vec::new(),
    };
    for &format in formats {
        progress.set_message(format.name());
        let in_library = |pack: Option<Rounding>| match subject {
            Subject::Gpu(gpu) => checks::library(gpu, &library(&[format]), format, pack),
            _ => Ok(Outcome::default()),
        };
        let mut pack = Outcome::default();
        for &rounding in cases::roundings(format) {
            pack = pack.and(in_library(Some(rounding))?).and(checks::conversion(
                device,
                &cases::colors(format),
                format,
                rounding,
            )?);
        }
        let unpack = in_library(None)?.and(checks::conversion(
            device,
            &cases::texels(format),
            cases::wide(format),
            Rounding::Zero,
        )?);
        let mut cells =
            vec![Some(pack), Some(unpack), Some(checks::edit(device, format, &cases::mixing_edit(format))?)];
        if let (Subject::Gpu(gpu), Some(portable)) = (subject, &portable) {
            cells.push(routes::created(gpu, gpu.editor(), Route::Alias, format)?);
            cells.push(routes::created(gpu, portable, Route::Portable, format)?);
        }
        cells.resize(table.columns.len(), None);
        table.rows.push((format.to_string(), cells));
        progress.inc(1);
    }
    progress.finish_and_clear();
    Ok(table)
}

fn routes(subject: &Subject) -> Result<Vec<Table>> {
    let Subject::Gpu(plain) = subject else {
        let places = [Some(editing::Target::Image(subject.device()))];
        return Ok(vec![editing(&places)?, sequences(&places)?]);
    };
    let featured = &routes::open_with_features()?;
    subject::guarding(featured, || {
        let formats = Format::ALL.iter().filter(|format| format.to_wgpu().is_some());
        let typed = routes::Typed { plain, featured };
        let progress = terminal::progress(formats.clone().count() as u64, false);
        let row = |format: &Format| {
            progress.inc(1);
            Ok((format.to_string(), typed.check(*format)?))
        };
        let rows = formats.map(row).collect::<Result<_>>()?;
        progress.finish_and_clear();

        let [plain, featured] = [plain, featured].map(|gpu| editing::cramped(gpu, Route::Alias));
        let plain = &plain?;
        let featured = &featured?;
        let typed = routes::Typed { plain, featured };
        let portable = editing::cramped(plain, Route::Portable)?;
        Ok(vec![
            Table { title: "texture", columns: routes::TYPED, rows },
            editing(&editing::places(&typed, &portable, editing::FORMATS)?)?,
            sequences(&editing::places(&typed, &portable, sequences::FORMATS)?)?,
        ])
    })
}

fn editing(places: &[Option<editing::Target<'_>>]) -> Result<Table> {
    let edits = editing::edits();
    let progress = terminal::progress(edits.len() as u64 + 1, false);
    let row = |edit: Option<&Edit>| {
        progress.inc(1);
        Ok((edit.map_or("stats", |edit| edit.ops[0].name()).to_owned(), editing::row(places, edit)?))
    };
    let rows = edits.iter().map(Some).chain([None]).map(row).collect::<Result<_>>()?;
    progress.finish_and_clear();
    Ok(Table { title: "editing", columns: editing::COLUMNS, rows })
}

fn sequences(places: &[Option<editing::Target<'_>>]) -> Result<Table> {
    let progress = terminal::progress(sequences::ROWS.len() as u64, false);
    let row = |(name, check): (&str, _)| {
        progress.inc(1);
        Ok((name.to_owned(), sequences::row(places, check)?))
    };
    let rows = sequences::ROWS.into_iter().map(row).collect::<Result<_>>()?;
    progress.finish_and_clear();
    Ok(Table { title: "sequence", columns: editing::COLUMNS, rows })
}

fn video(device: &dyn Device) -> Result<Table> {
    let row = |(index, &format): (usize, &VideoFormat)| Ok((format.to_string(), video::row(device, index, format)?));
    Ok(Table {
        title: "video",
        columns: video::COLUMNS,
        rows: VideoFormat::ALL.iter().enumerate().map(row).collect::<Result<_>>()?,
    })
}

fn operations(device: &dyn Device) -> Result<Table> {
    let named = |ops: &[&str], suffix: &str| -> Vec<(String, Op)> {
        let entry = |text: &&str| {
            let op = cases::op(text);
            let is_alone = ops.iter().filter(|other| other.split('=').next() == Some(op.name())).count() == 1;
            (format!("{}{suffix}", if is_alone { op.name() } else { text }), op)
        };
        ops.iter().map(entry).collect()
    };
    let groups = [
        (
            [named(&cases::FLOAT_OPS, ""), editing::painting()].concat(),
            [Format::R16G16B16A16_UNORM, Format::R32G32B32A32_FLOAT],
        ),
        (named(&cases::INTEGER_OPS, " (integers)"), [Format::R10G10B10A2_UINT, Format::R32G32B32A32_SINT]),
    ];
    let mut table = Table { title: "operation", columns: &["packed", "32-bit"], rows: Vec::new() };
    for (ops, formats) in groups {
        for (name, op) in ops {
            let edit = Edit::new([op]);
            let cells = formats.iter().map(|&format| checks::edit(device, format, &edit).map(Some));
            table.rows.push((name, cells.collect::<Result<_>>()?));
        }
    }
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_shader_fails() {
        let gpu = Subject::open(DeviceName::Gpu).unwrap();
        let check = |library: &dyn Fn(&[Format]) -> String| {
            first_mismatch(&[formats(&gpu, &[Format::R8_UNORM], library).unwrap()])
        };
        assert_eq!(check(&texelkit::wgsl::for_formats), None);

        // Rounds a half down.
        let wrong = |formats: &[Format]| {
            texelkit::wgsl::for_formats(formats).replace("(1u << (30u - bits))", "((1u << (30u - bits)) - 1u)")
        };
        let report = check(&wrong).expect("the mistake went unnoticed");
        assert!(
            report.starts_with("R8_UNORM, pack: 0x") && report.ends_with("3f000000 gave 0x7f, not 0x80"),
            "{report}"
        );
    }
}
