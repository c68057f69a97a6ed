//! The command on this adapter.

use texelkit::wgpu::{DownlevelFlags, TextureFormat, TextureFormatFeatureFlags as Flags};

use crate::gpu;

const CHART: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/images/chart.png");

/// Every code and threshold of every format, every operation, and every route.
#[test]
fn the_verify_command_passes() {
    gpu();
    let output = std::process::Command::new(crate::texelkit()).args(["verify", "--device", "gpu"]).output().unwrap();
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
    let cells = |table: &str, name: &str| -> Vec<bool> {
        let mut rows = report.lines().skip_while(|line| !line.starts_with(table));
        let row = rows.find_map(|line| line.strip_prefix(name)?.strip_prefix("  ")).unwrap();
        row.split_whitespace().map(|cell| cell == "ok").collect()
    };
    // An adapter that cannot meet WebGPU's table of formats is not held to it. Where it has read-write storage, no texture is
    // then left with write-only.
    let adapter = gpu().adapter();
    let is_held = adapter.get_downlevel_capabilities().flags.contains(DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT);
    let has_write_only =
        |format| is_held || !adapter.get_texture_format_features(format).flags.contains(Flags::STORAGE_READ_WRITE);
    let hdr = cells("texture ", "R16G16B16A16_FLOAT");
    assert_eq!(hdr, [true, has_write_only(TextureFormat::Rgba16Float), true, true], "each typed route is checked");

    let has_alias = crate::has_alias(gpu(), texelkit::Format::R8G8B8A8_UNORM_SRGB);
    assert_eq!(cells("format ", "R8G8B8A8_UNORM_SRGB"), [true, true, true, has_alias, true]);
    let routes = [true, has_alias, true, true, has_write_only(TextureFormat::Rgba8Unorm), true, true];
    for row in ["mips", "mips (triangle)", "mips (coverage)", "one texture into the next"] {
        assert_eq!(cells("sequence ", row), routes, "{row}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_command_reports_a_loss() {
    let folder = tempfile::tempdir().unwrap();
    let edit = ["edit", CHART, "-o", "o.png", "--op=invert"];
    let faults = ["lost-at-wait:0", "lost-at-submit:0"].map(|fault| (fault, &edit[..]));
    // `verify` runs the library, the engine and textures in turn.
    let later: Vec<String> =
        (0..12).flat_map(|n| [format!("lost-at-wait:{n}"), format!("lost-at-submit:{n}")]).collect();
    let runs = faults.into_iter().chain(later.iter().map(|fault| (fault.as_str(), &["verify"][..])));
    for (fault, arguments) in runs.filter(|_| crate::is_vulkan(gpu())) {
        let mut command = crate::faults::faulty(crate::texelkit(), fault);
        let output = command.args(arguments).arg("--device=gpu").current_dir(&folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{fault} {arguments:?}: {said}");
        assert!(said.contains("the GPU failed") && said.lines().count() == 1, "{fault} {arguments:?}: {said}");
        let asks_for_a_report = String::from_utf8_lossy(&output.stdout).contains("in a bug report:\n  texelkit: ");
        assert_eq!(asks_for_a_report, arguments == ["verify"], "{fault} {arguments:?}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

/// Mesa's trace lists what lavapipe asks of the driver below it. There is a dispatch for each mip.
#[test]
fn lavapipe_does_not_compile_for_each_dispatch() {
    if !crate::is_vulkan(gpu()) || !gpu().adapter().get_info().name.starts_with("llvmpipe") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        let mut command = std::process::Command::new(crate::texelkit());
        command.env_remove("TEXELKIT_AS_HARDWARE");
        let output = command.args(arguments).env("GALLIUM_TRACE", "trace").current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    let files = [
        ("a.cube", "LUT_1D_SIZE 2\n0 0 0\n1 0.5 1\n"),
        (
            "a.wgsl",
            "struct Params {
                 /// Default = 2
                 n: u32,
             }
             fn edit(c: vec4f, pos: vec3u) -> vec4f {
                 var d = c;
                 for (var i = 0u; i < params.n; i++) { d *= d; }
                 return d;
             }",
        ),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    run(&["convert", CHART, "-o", "a.dds", "--mips", "--device=cpu"]);
    for step in ["--op=blur=2", "--op=convolve=1,2,1", "--op=blend=a.dds", "--op=lut=a.cube", "--effect=a.wgsl"] {
        run(&["edit", "a.dds", "-o", "b.dds", "--force", "--device=gpu", "--region=64,64,64,64", "--op=hue=1", step]);
        let trace = std::fs::read(folder.path().join("trace")).unwrap();
        let [compiles, dispatches] = ["'create_compute_state'", "'launch_grid'"]
            .map(|call| String::from_utf8_lossy(&trace).matches(call).count());
        assert!(compiles <= 3 && dispatches >= 6, "{step}: {compiles} compiles for {dispatches} dispatches");
    }
}
