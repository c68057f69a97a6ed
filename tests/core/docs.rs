//! The pages that list things, against the lists.

use texelkit::{Format, Op};

#[test]
fn the_formats_page_is_the_table() {
    let row = |format: &Format| {
        let (webgpu, vulkan) = (format.webgpu().unwrap_or("–".into()), format.vulkan().map_or("–", |(name, _)| name));
        let d3dx = if texelkit::wgsl::for_formats(&[*format]).contains("fn D3DX_") { "yes" } else { "–" };
        format!("| {format} | {} | {webgpu} | {vulkan} | {d3dx} |", format.bytes() * 8)
    };
    let expected: Vec<String> = Format::ALL.iter().map(row).collect();
    let page = include_str!("../../docs/formats.md").lines().skip_while(|line| !line.starts_with("| DXGI")).skip(2);
    let listed: Vec<&str> = page.take_while(|line| line.starts_with('|')).collect();
    assert!(listed == expected, "docs/formats.md should list:\n{}", expected.join("\n"));
}

#[test]
fn the_command_line_page_has_every_operation() {
    for usage in Op::USAGE {
        assert!(
            include_str!("../../docs/command-line.md").contains(&format!("`{}`", usage.replace('|', "\\|"))),
            "{usage}"
        );
    }
}
