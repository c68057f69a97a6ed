//! The tables' syntax, which the top of `commands.txt` describes.

pub fn rows(table: &str) -> Vec<String> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).flat_map(expand).collect()
}

fn expand(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else { return vec![line.into()] };
    let (choices, after) = rest.split_once('}').expect("a brace is left open");
    choices.split('|').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

#[test]
fn braces_give_every_combination() {
    assert_eq!(rows("# no\n\n{a|b} x{1|2}\nc"), ["a x1", "a x2", "b x1", "b x2", "c"]);
}
