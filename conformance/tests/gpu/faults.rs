//! A Vulkan driver that fails: `faulty_driver.c` stands between wgpu and the real one, in a process of its own.

use std::{path::Path, process::Command, sync::OnceLock};

use texelkit::{Error, Format, Shape};

use crate::{
    after_on,
    api::{
        Gpu, Route,
        wgpu::{self, TextureUsages as Usage},
    },
    common::*,
    gpu, is_vulkan, upload,
};

/// A program that will load the stand-in.
pub fn faulty(program: impl AsRef<Path>, fault: &str) -> Command {
    static FOLDER: OnceLock<std::path::PathBuf> = OnceLock::new();
    let folder = FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("faulty-driver-{}", crate::VERSION));
        std::fs::create_dir_all(&folder).unwrap();
        let loader = Command::new("cc").arg("-print-file-name=libvulkan.so.1").output().unwrap().stdout;
        let built = Command::new("cc")
            .args(["-shared", "-fPIC", "-Wall", "-Werror", "-o"])
            .arg(folder.join("libvulkan.so.1"))
            .arg(format!("-DREAL_LOADER={:?}", String::from_utf8(loader).unwrap().trim()))
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/gpu/faulty_driver.c"))
            .status();
        assert!(built.unwrap().success());
        folder
    });
    let mut command = Command::new(program.as_ref());
    command.env("LD_LIBRARY_PATH", folder).env("TEXELKIT_FAULT", fault).env_remove("WGPU_VALIDATION");
    command
}

/// Runs the calling test again under each fault, where it then runs `check`.
fn under(faults: &[&str], check: impl FnOnce(Gpu)) {
    under_with(faults, &[], check);
}

/// The same with more variables in its environment.
pub fn under_with(faults: &[&str], variables: &[(&str, &str)], check: impl FnOnce(Gpu)) {
    if std::env::var_os("TEXELKIT_FAULT").is_some() {
        return check(Gpu::open().unwrap());
    }
    for fault in faults.iter().filter(|_| is_vulkan(gpu())) {
        let mut test = faulty(std::env::current_exe().unwrap(), fault);
        test.envs(variables.iter().copied());
        let output = test.args(["--exact", std::thread::current().name().unwrap()]).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && report.contains("1 passed"), "{fault}: {output:?}");
    }
}

#[track_caller]
fn assert_failed<T: std::fmt::Debug>(result: texelkit::Result<T>) {
    assert!(matches!(result, Err(Error::Device(_))), "{result:?}");
}

#[test]
fn the_blocking_helper_reports_a_loss() {
    under(&["lost-at-wait:0", "lost-at-wait:3", "lost-at-submit:0", "lost-at-submit:3"], |gpu| {
        let gpu =
            Gpu::from(crate::api::Editor::new(gpu.adapter(), gpu.device(), gpu.queue()).unwrap().with_scratch_limit(0));
        // The second round meets a device that is lost already.
        for format in [Format::R8G8B8A8_UNORM, Format::R8_UNORM].repeat(2) {
            let mut image = random_bits(format, Shape::d2(512, 512), 1);
            assert_failed(gpu.edit(&mut image, &ops(&["saturation=2"])));
            assert_failed(gpu.convert(&image, Format::R16_FLOAT, &ops(&[])));
        }
    });
}

#[test]
fn a_readback_reports_a_loss() {
    under(&["lost-at-wait:0", "lost-at-submit:0"], |gpu| {
        let texture = upload(gpu.editor(), &row(Format::R8_UNORM, &[1]));
        for _ in 0..2 {
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            let readback = gpu.editor().edit(&mut encoder, &texture, &ops(&["invert"]));
            let readback = readback.and_then(|()| gpu.editor().read(&mut encoder, &texture));
            gpu.queue().submit([encoder.finish()]);
            assert_failed(readback.and_then(|readback| readback.wait()));
        }
    });
}

#[test]
fn waiting_and_awaiting_report_a_loss() {
    under(&["lost-at-wait:0", "lost-at-submit:0"], |gpu| {
        let texture = upload(gpu.editor(), &row(Format::R8_UNORM, &[1]));
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        let readback = gpu.editor().read(&mut encoder, &texture).unwrap();
        gpu.queue().submit([encoder.finish()]);
        assert_failed(gpu.wait());
        // The work may have ended before the loss.
        assert!(matches!(pollster::block_on(readback), Ok(_) | Err(Error::Device(_))));
    });
}

/// What is made on a lost device is invalid, and would make the caller's `finish` panic.
#[test]
fn nothing_is_recorded_after_a_loss() {
    let gpu = crate::other_gpu();
    let (editor, image) = (gpu.editor(), row(Format::R8G8B8A8_UNORM, &[1]));
    let (texture, mut encoder) = (upload(editor, &image), gpu.device().create_command_encoder(&Default::default()));
    gpu.device().destroy();
    assert_failed(editor.edit(&mut encoder, &texture, &ops(&["invert"])));
    assert_failed(editor.read(&mut encoder, &texture));
    assert_failed(editor.write(&texture, &image));
    assert_failed(editor.create_texture("late", image.format(), image.shape(), Usage::empty()));
    encoder.finish();
}

/// The texture is 256 MiB, and the allocator takes memory in blocks of up to 128 MiB besides.
#[test]
fn a_new_alias_needs_little_more_than_its_own_memory() {
    under(&["memory:480"], |gpu| {
        let create =
            || gpu.editor().create_texture("large", Format::R8G8B8A8_UNORM, Shape::d2(8192, 8192), Usage::empty());
        let texture = create().unwrap();
        assert_eq!(texture.route(), Route::Alias);
        assert_failed(create());
        let small = random_bits(Format::R8_UNORM, Shape::d2(4, 4), 1);
        assert_eq!(after_on(&gpu, gpu.editor(), &upload(gpu.editor(), &small), |_| Ok(())), small);
    });
}

#[test]
fn an_upload_without_memory_is_an_error() {
    under(&["memory:480"], |gpu| {
        let image = texelkit::Image::zeroed(Format::R32G32_UINT, Shape::d2(8192, 4096)).unwrap();
        let texture = gpu.editor().create_texture("large", image.format(), image.shape(), Usage::empty()).unwrap();
        assert_failed(gpu.editor().write(&texture, &image));
    });
}

/// As on the Metal devices that lack read-write textures.
#[test]
fn without_read_write_storage_edits_take_the_portable_route() {
    under(&["no-storage:0"], |gpu| {
        let flags = gpu.adapter().get_texture_format_features(wgpu::TextureFormat::R32Uint).flags;
        assert!(!flags.contains(wgpu::TextureFormatFeatureFlags::STORAGE_READ_WRITE));
        for format in [Format::R32_UINT, Format::B8G8R8X8_UNORM, Format::R10G10B10A2_UNORM] {
            let (mut image, edit) = (random_bits(format, Shape::d2(9, 9), 1), ops(&["swizzle=grba"]));
            let (texture, expected) = (upload(gpu.editor(), &image), edited(&image, &edit));
            assert_eq!(texture.route(), Route::Portable);
            let got = after_on(&gpu, gpu.editor(), &texture, |encoder| gpu.editor().edit(encoder, &texture, &edit));
            gpu.edit(&mut image, &edit).unwrap();
            assert_eq!([&got, &image], [&expected; 2]);
        }
    });
}
