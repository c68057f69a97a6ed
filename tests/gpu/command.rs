//! The command on this adapter.

use crate::gpu;

/// Every code and threshold of every format, every operation, and every route.
#[test]
fn the_verify_command_passes() {
    gpu();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_texelkit"))
        .args(["verify", "--device", "gpu"])
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && report.contains("PASSED"),
        "{report}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    assert!(
        report.starts_with("format ")
            && report.contains(&gpu().adapter().get_info().name)
            && !report.contains("Validation"),
        "{report}"
    );
    let textures = report.lines().skip_while(|line| !line.starts_with("texture "));
    let hdr = textures.into_iter().find(|line| line.starts_with("R16G16B16A16_FLOAT ")).unwrap();
    // On GL even a device without features has read-write storage, so no texture is left with write-only.
    assert_eq!(
        hdr.matches(" ok").count(),
        if crate::is_vulkan(gpu()) { 4 } else { 3 },
        "each typed route is checked: {hdr}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_command_reports_a_loss() {
    let folder = tempfile::tempdir().unwrap();
    let edit =
        ["edit", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/images/chart.png"), "-o", "o.png", "--op=invert"];
    let faults = ["lost-at-wait:0", "lost-at-submit:0"].map(|fault| (fault, &edit[..]));
    // `verify` runs the library, the engine and textures in turn.
    let later: Vec<String> =
        (0..12).flat_map(|n| [format!("lost-at-wait:{n}"), format!("lost-at-submit:{n}")]).collect();
    let runs = faults.into_iter().chain(later.iter().map(|fault| (fault.as_str(), &["verify"][..])));
    for (fault, arguments) in runs.filter(|_| crate::is_vulkan(gpu())) {
        let mut command = crate::faults::faulty(env!("CARGO_BIN_EXE_texelkit"), fault);
        let output = command.args(arguments).arg("--device=gpu").current_dir(&folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{fault} {arguments:?}: {said}");
        assert!(said.contains("the GPU failed") && said.lines().count() == 1, "{fault} {arguments:?}: {said}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
