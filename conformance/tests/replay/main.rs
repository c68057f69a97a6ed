//! Holds the command to what the last release did.
//!
//! The files in `released` are recorded, and never edited. To add a row to a table, or after a release, run
//! `TEXELKIT_RECORD=/path/to/the/released/texelkit cargo test -p conformance --test replay`.

mod compare;
mod flags;
mod outcome;
mod table;
mod wgsl;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::{Map, Value};

use crate::outcome::Folder;

/// The released program, if this run is to record it.
fn recorded_program() -> Option<PathBuf> {
    env::var_os("TEXELKIT_RECORD").map(|path| fs::canonicalize(path).expect("TEXELKIT_RECORD names no file"))
}

fn texelkit() -> Command {
    Command::new(recorded_program().unwrap_or_else(conformance::texelkit))
}

/// The text of a file in `released`. A run that records first writes `found` to it.
fn released(name: &str, found: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/replay/released").join(name);
    if recorded_program().is_some() {
        fs::write(&path, found).unwrap();
    }
    fs::read_to_string(path).unwrap()
}

fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{} differences from the release:\n{}", failures.len(), failures.join("\n"));
}

fn replay(table: &str, results: &str) {
    let mut folder = Folder::with_examples();
    let mut outcomes: Map<String, Value> = Map::new();
    for row in table::rows(table) {
        let outcome = folder.run(&row);
        assert!(outcomes.insert(row.clone(), outcome).is_none(), "the table has `{row}` twice");
    }
    // A line for each command, so that a new recording's diff can be read.
    let lines: Vec<String> =
        outcomes.iter().map(|(row, outcome)| format!("{}: {outcome}", Value::from(&**row))).collect();
    let recorded = released(results, &format!("{{\n{}\n}}\n", lines.join(",\n")));
    let recorded: Map<String, Value> = serde_json::from_str(&recorded).unwrap();

    let mut failures: Vec<String> = Vec::new();
    for row in recorded.keys().filter(|row| !outcomes.contains_key(*row)) {
        failures.push(format!("{row}\n    is no longer in the table"));
    }
    for (row, outcome) in &outcomes {
        let difference =
            recorded.get(row).map_or(Some("is not recorded".into()), |then| compare::difference(then, outcome));
        failures.extend(difference.map(|difference| format!("{row}\n    {difference}")));
    }
    assert_none(&failures);
}

#[test]
fn commands_give_the_released_results() {
    replay(include_str!("commands.txt"), "commands.json");
}

/// Apart from the table, since it takes longer than all of that. Releases add to its checks, so the values may change.
#[test]
fn verify_has_the_released_keys() {
    replay("~ verify --json", "verify.json");
}
