//! The pages that list things, against the lists.

use texelkit::{Format, Op};

#[test]
fn the_formats_page_is_the_table() {
    let row = |format: &Format| {
        let (webgpu, vulkan) = (format.webgpu().unwrap_or("–".into()), format.vulkan().map_or("–", |(name, _)| name));
        let d3dx = if texelkit::wgsl::for_formats(&[*format]).contains("fn D3DX_") { "yes" } else { "–" };
        format!("| {format} | {} | {webgpu} | {vulkan} | {d3dx} |", format.bytes() * 8)
    };
    assert_table(include_str!("../../docs/formats.md"), "| DXGI", Format::ALL.iter().map(row).collect());
}

#[test]
fn the_command_line_page_has_every_operation() {
    let row = |spelling: &texelkit::Spelling| {
        let (usage, integers) = (spelling.usage.replace('|', "\\|"), spelling.on_integers.unwrap_or("–"));
        format!("| `{usage}` | {} | {integers} |", spelling.help)
    };
    assert_table(include_str!("../../docs/command-line.md"), "| operation", Op::SPELLINGS.iter().map(row).collect());
}

/// DXGI's numbers run to 115, with a few beyond.
#[test]
fn the_formats_page_accounts_for_every_dxgi_format() {
    let page = include_str!("../../docs/formats.md");
    let encodings = || texelkit::io::Encoding::all();
    assert!(encodings().all(|encoding| page.contains(&encoding.to_string())));
    let written: Vec<u32> = Format::ALL
        .iter()
        .map(|format| format.dxgi())
        .chain(encodings().filter_map(|encoding| encoding.dxgi()))
        .collect();
    for number in (1..=115).chain(130..=132).chain(189..=191).filter(|number| !written.contains(number)) {
        assert!(page.contains(&format!("({number})")), "DXGI format {number} is not named");
    }
}

#[track_caller]
fn assert_table(page: &str, heading: &str, expected: Vec<String>) {
    let rows = page.lines().skip_while(|line| !line.starts_with(heading)).skip(2);
    let listed: Vec<&str> = rows.take_while(|line| line.starts_with('|')).collect();
    assert!(listed == expected, "the table should list:\n{}", expected.join("\n"));
}
