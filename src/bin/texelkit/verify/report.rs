//! What a bug report needs: the build, the machine, the driver, and each check that failed.

use serde_json::Value;

use super::{Table, subject::Subject};
use crate::terminal;

/// A broken driver fails hundreds of checks, and the first few tell why.
const MOST_FAILURES_SHOWN: usize = 20;

/// The variables that choose the adapter, the shader compiler and our kernels.
const VARIABLE_PREFIXES: [&str; 2] = ["WGPU_", "TEXELKIT_AS_"];

/// Facts by name.
fn system(subject: &Subject) -> Vec<(&'static str, String)> {
    let mut facts = vec![
        ("texelkit", env!("CARGO_PKG_VERSION").to_owned()),
        ("platform", format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH)),
        ("device", subject.device().describe()),
    ];
    if let Subject::Gpu(gpu) = subject {
        let info = gpu.adapter().get_info();
        facts.extend([
            ("adapter", format!("vendor {:#06x}, device {:#06x}, {:?}", info.vendor, info.device, info.device_type)),
            ("driver", subject.driver()),
        ]);
    }
    let variables = std::env::vars_os().map(|(name, value)| format!("{}={}", name.display(), value.display()));
    let mut variables: Vec<String> =
        variables.filter(|variable| VARIABLE_PREFIXES.iter().any(|prefix| variable.starts_with(prefix))).collect();
    variables.sort();
    facts.push(("environment", if variables.is_empty() { "none".into() } else { variables.join(" ") }));
    facts
}

pub fn system_json(subject: &Subject) -> Value {
    system(subject).into_iter().collect()
}

fn failures(tables: &[Table]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for table in tables {
        for (row, column, outcome) in table.cells().filter(|(.., outcome)| outcome.wrong > 0) {
            let counts = format!("{} of {} differ", outcome.wrong, outcome.checked);
            let first = outcome.first.as_deref().unwrap_or_default();
            let place = outcome.place.as_ref().map_or(String::new(), |place| format!(", at {place}"));
            lines.push(format!("{} {row}, {column}: {counts}; {first}{place}", table.title));
        }
    }
    lines
}

/// `tables` is empty if an error ended the checks.
pub fn text(subject: &Subject, tables: &[Table]) -> String {
    let mut failures = failures(tables);
    let left_out = failures.len().saturating_sub(MOST_FAILURES_SHOWN);
    failures.truncate(MOST_FAILURES_SHOWN);
    failures.extend((left_out > 0).then(|| format!("and {left_out} more, which --json lists")));
    let facts = system(subject).into_iter().map(|(name, value)| format!("{name}: {value}"));
    let lines = facts.chain(failures.into_iter().map(|failure| format!("failed: {failure}")));
    let indented: String = lines.map(|line| format!("\n  {}", terminal::plain(&line))).collect();
    format!("Please put these lines in a bug report:{indented}")
}

#[cfg(test)]
mod tests {
    use texelkit::{Format, Image, Shape};

    use super::{super::checks::Outcome, *};
    use crate::args::DeviceName;

    #[test]
    fn a_report_has_the_machine_and_where_each_check_went_wrong() {
        let expected = Image::zeroed(Format::R8_UNORM, Shape::d2(3, 2)).unwrap();
        let mut got = expected.clone();
        got.data_mut()[4] = 9;
        let outcome = |got| Outcome::of(&expected, got, &expected, true).unwrap();
        let mut rows = vec![("right".to_owned(), outcome(&expected))];
        rows.extend((0..22).map(|row| (format!("row{row}"), outcome(&got))));
        let text = text(&Subject::open(DeviceName::Gpu).unwrap(), &[Table::of_one_column("format", &["pack"], rows)]);
        for part in [
            concat!("texelkit: ", env!("CARGO_PKG_VERSION")),
            std::env::consts::OS,
            "adapter: vendor 0x",
            "\n  driver: ",
            "\n  environment: ",
            "failed: format row19, pack: 1 of 6 differ; 0x00 gave 0x09, not 0x00, at texel 4 of 3x2 in R8_UNORM",
            "and 2 more",
        ] {
            assert!(text.contains(part), "{text}\nlacks {part}");
        }
        assert!(!text.contains("right") && !text.contains("row20"), "{text}");
    }
}
