//! Every released flag, alias and value is still taken, whether or not the help lists it.

use crate::{assert_none, recorded_program, table, texelkit};

const FLAGS: &str = include_str!("flags.txt");

/// The parser stops at `--help`, but only if it has taken all that comes before.
fn is_accepted(row: &str) -> bool {
    texelkit().args(row.split_whitespace()).arg("--help").output().unwrap().status.success()
}

fn help(verb: Option<&str>) -> String {
    String::from_utf8(texelkit().args(verb).arg("-h").output().unwrap().stdout).unwrap()
}

/// What the help lists, and the table does not.
fn unlisted(rows: &[String]) -> Vec<String> {
    let overview = help(None);
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let verbs: Vec<&str> = commands.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(verbs.contains(&"convert"), "found no commands in:\n{overview}");
    let mut unlisted: Vec<String> = Vec::new();
    for verb in verbs.into_iter().filter(|verb| !["", "help"].contains(verb)) {
        let listed: Vec<&str> =
            rows.iter().filter_map(|row| row.strip_prefix(verb)).flat_map(|row| row.split([' ', '='])).collect();
        let help = help(Some(verb));
        let entries = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
        let flags = entries.flat_map(|line| {
            line.split([' ', ',', '[']).filter(|word| !word.is_empty()).take_while(|word| word.starts_with('-'))
        });
        let missing = flags.filter(|flag| !listed.contains(flag) && !["-h", "--help"].contains(flag));
        unlisted.extend(missing.map(|flag| format!("flags.txt lacks {verb} {flag}")));
    }
    unlisted
}

#[test]
fn released_flags_are_accepted() {
    let rows = table::rows(FLAGS);
    if recorded_program().is_some() {
        assert_none(&unlisted(&rows));
    }
    let refused: Vec<String> = rows.into_iter().filter(|row| !is_accepted(row)).collect();
    assert_none(&refused);
}

#[test]
fn a_flag_that_the_table_lacks_is_found() {
    assert!(unlisted(&[]).contains(&"flags.txt lacks convert --device".to_owned()));
}

#[test]
fn others_are_not() {
    for row in
        ["paint", "convert --colour", "convert --edge round", "convert --mips=some", "edit --mips", "assemble ring"]
    {
        assert!(!is_accepted(row), "{row}");
    }
}
