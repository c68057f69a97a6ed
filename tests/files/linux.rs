//! What needs Bash or Linux: pipes, limits, links, permissions and the Vulkan loader.

use std::{
    ffi::OsStr,
    os::unix::{
        ffi::OsStrExt,
        fs::{MetadataExt, PermissionsExt},
    },
};

use texelkit::{
    Format,
    Format::*,
    Image, Shape,
    io::{self, Container},
};

use crate::{
    Folder, Ran,
    batches::{art, picture},
    command::grey_picture,
    common::*,
    encode, set_word,
};

impl Folder {
    /// `expect`, with arguments that Bash expands.
    #[track_caller]
    fn expect_in_shell(&self, arguments: &str, code: i32, part: &str) -> Ran {
        let ran = self.shell(&format!("texelkit {arguments}"));
        assert!(ran.code == Some(code) && ran.err.contains(part), "{arguments}: expected {code} and {part:?}: {ran:?}");
        ran
    }
}

const NO_ADAPTER: &str = "WGPU_BACKEND=vulkan VK_ICD_FILENAMES=/nonexistent VK_DRIVER_FILES=/nonexistent";

#[test]
fn without_an_adapter_only_the_gpu_and_effects_fail() {
    let folder = Folder::new();
    folder.put("in.png", &grey_picture());
    std::fs::write(folder.path("e.wgsl"), "fn edit(c: vec4f, p: vec3u) -> vec4f { return c; }").unwrap();
    let run = |flags: &str| folder.shell(&format!("{NO_ADAPTER} texelkit edit in.png -o out.png --force {flags}"));
    assert_eq!(run("--op invert").code, Some(0));
    for (flags, part) in
        [("--op invert --device gpu", "no usable GPU adapter"), ("--effect e.wgsl", "effects need an adapter")]
    {
        assert!(matches!(run(flags), Ran { code: Some(1), err, .. } if err.contains(part)), "{flags}");
    }
}

#[test]
fn huge_claims_are_refused_in_little_memory_and_time() {
    let folder = Folder::new();
    let claim = |container, format, configure: fn(&mut io::WriteOptions), size_at: usize| {
        let mut file = encode(&row(format, &[0]), container, configure);
        [size_at, size_at + 4].into_iter().for_each(|at| set_word(&mut file, at, 30_000));
        file
    };
    let mut png = Vec::new();
    png::Encoder::new(&mut png, 30_000, 30_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0x78, 0x9c])
        .unwrap();
    // Honest, and within the limit, but not within this machine's means.
    let zeros = zstd::encode_all(std::io::Read::take(std::io::repeat(0), 1 << 30), 1).unwrap();
    let mut bomb = crate::building::handmade_ktx2(9, [1 << 15, 1 << 15], &[], &zeros);
    set_word(&mut bomb, 44, 2);
    for (file, part) in [
        (claim(Container::Dds, Format::R32_UINT, |_| (), 12), "cut short"),
        (claim(Container::Ktx2, Format::R32_UINT, |_| (), 20), "cannot hold"),
        (claim(Container::Ktx2, Format::R32_UINT, |options| options.zstd = true, 20), "cannot hold"),
        (b"#?RADIANCE\n\n-Y 20000 +X 20000\n".to_vec(), "claims a larger image"),
        ([0, 0, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 128, 0, 128, 32, 8].to_vec(), "claims a larger image"),
        (png, "claims a larger image"),
        (bomb, "out of memory"),
    ] {
        std::fs::write(folder.path("in"), file).unwrap();
        let ran = folder.shell("ulimit -v 400000 -t 10; texelkit convert in -o out.dds --device cpu");
        assert!(
            ran.code == Some(1)
                && ran.err.starts_with("error: in: ")
                && ran.err.contains(part)
                && ran.err.lines().count() == 1,
            "{ran:?}"
        );
    }
}

#[test]
fn a_failed_or_killed_write_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    let image = random_bits(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(256, 256), 3);
    for name in ["a.dds", "a.ktx2", "a.png", "a.tga", "a.tif"] {
        folder.put(name, &image);
        // With the signal ignored, a write past the size limit fails as it does on a full disk.
        let full = folder.shell(&format!("trap '' XFSZ; ulimit -f 64; texelkit edit {name} --in-place --op invert"));
        assert!(full.code == Some(1) && full.err.starts_with(&format!("error: {name}: File too large")), "{full:?}");
        assert_eq!(folder.get(name), image);
    }
    assert_eq!(folder.names().len(), 5);
    assert_eq!(folder.shell("ulimit -f 64 -c 0; exec texelkit edit a.dds --in-place --op invert").code, None);
    assert_eq!(folder.get("a.dds"), image);

    // Root may write anywhere, unless it gives that right up.
    let unprivileged = "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override --inh-caps=-dac_override)";
    let locked = folder.shell(&format!(
        "chmod 555 .; {unprivileged} texelkit edit a.dds --in-place --op invert; status=$?; chmod 755 .; exit $status"
    ));
    assert!(locked.code == Some(1) && locked.err.starts_with("error: a.dds: Permission denied"), "{locked:?}");
    assert_eq!(folder.get("a.dds"), image);
}

#[test]
fn replacing_keeps_links_and_permissions() {
    let folder = Folder::new();
    folder.put("a.dds", &row(Format::R8_UNORM, &[1]));
    assert_eq!(
        folder
            .shell("chmod 640 a.dds && ln -s a.dds link.dds && texelkit edit a.dds -o link.dds --force --op invert")
            .code,
        Some(0)
    );
    assert_eq!(folder.get("a.dds").data(), [254]);
    assert!(
        folder.path("link.dds").is_symlink()
            && folder.path("a.dds").metadata().unwrap().permissions().mode() & 0o777 == 0o640
    );
}

#[test]
fn any_path_works_and_reaches_the_terminal_as_text() {
    let folder = Folder::new();
    let name = OsStr::from_bytes(b"\xe7\xb4\x8b \x1b[2J\n\xff.dds");
    folder.put(name, &row(Format::R8_UNORM, &[1]));
    let ran = folder.expect_in_shell("edit *.dds --in-place --op invert", 0, "紋 \\u{1b}[2J\\n\u{fffd}.dds");
    assert_eq!((ran.err.lines().count(), folder.get(name).data()), (1, &[254][..]));
    folder.expect("convert . -o 'out put' --to png", 0, "1 converted");
    assert!(folder.path("out put").join(name).with_extension("png").exists());
    assert!(!folder.expect_in_shell("info *.dds", 0, "").out.contains('\x1b'));
    let info: serde_json::Value =
        serde_json::from_str(&folder.expect_in_shell("info *.dds --json", 0, "").out).unwrap();
    assert_eq!(info["file"], *name.to_string_lossy());
}

#[test]
fn a_blur_that_runs_out_of_memory_is_an_error() {
    let folder = Folder::new();
    folder.put("in.dds", &Image::zeroed(R8_UNORM, Shape::d2(3240, 3240)).unwrap());
    let command = "texelkit convert in.dds -o out.dds --device cpu --op blur=256 --op blur=256";
    let ran = folder.shell(&format!("ulimit -d 70000; RAYON_NUM_THREADS=1 {command}"));
    assert!(ran.code == Some(1) && ran.err.contains("memory"), "{ran:?}");
    assert_eq!(folder.names(), ["in.dds"]);
}

#[test]
fn of_edits_at_once_each_is_applied_or_fails() {
    let folder = Folder::new();
    folder.put("a.dds", &texelkit::Image::zeroed(R8_UINT, Shape::d2(512, 512)).unwrap());
    let edit = "texelkit edit a.dds --in-place -q --device reference --op add=1 && echo done";
    let ran = folder.shell(&format!("for n in 1 2 3 4 5 6; do ({edit}) & done; wait"));
    assert_eq!(usize::from(folder.get("a.dds").data()[0]), ran.out.lines().count(), "{ran:?}");
    assert_eq!(ran.out.lines().count() + ran.err.matches("has changed since").count(), 6, "{ran:?}");
    // A script's own lock on the file does not stop it.
    assert_eq!(folder.shell("flock a.dds texelkit edit a.dds --in-place --op add=1").code, Some(0));
}

#[test]
fn extended_attributes_stay() {
    let folder = Folder::new();
    folder.put("a.dds", &row(R8_UINT, &[10]));
    xattr::set(folder.path("a.dds"), "user.origin", b"scan 7").unwrap();
    folder.expect("edit a.dds --in-place --op add=1", 0, "");
    assert_eq!(xattr::get(folder.path("a.dds"), "user.origin").unwrap().unwrap(), b"scan 7");
}

#[test]
fn hard_links_get_a_note() {
    let folder = Folder::new();
    folder.put("a.dds", &row(R8_UINT, &[10]));
    std::fs::hard_link(folder.path("a.dds"), folder.path("link.dds")).unwrap();
    folder.expect("edit a.dds --in-place --op add=1", 0, "other hard links keep the old contents");
    assert_eq!([folder.get("a.dds").data(), folder.get("link.dds").data()], [[11], [10]]);
    assert_eq!(folder.path("a.dds").metadata().unwrap().nlink(), 1);
    assert!(!folder.expect("edit a.dds --in-place --op add=1", 0, "").err.contains("note"));

    std::fs::hard_link(folder.path("a.dds"), folder.path("second.dds")).unwrap();
    let mut options = io::WriteOptions::default();
    options.replace = true;
    let notes = io::write(folder.path("a.dds"), Container::Dds, &row(R8_UINT, &[0]), &options).unwrap();
    assert!(notes.concat().contains("hard links"), "{notes:?}");
}

#[test]
fn a_read_only_file_stays_and_a_private_one_is_never_public() {
    let folder = Folder::new();
    let image = random_bits(R8_UNORM, Shape::d2(512, 512), 1);
    folder.put("a.dds", &image);
    folder.shell("chmod 444 a.dds");
    folder.expect("edit a.dds --in-place --op invert --force", 1, "a.dds: the file is read-only");
    assert_eq!(folder.get("a.dds"), image);
    // Killed halfway, it leaves its temporary file.
    folder.shell("chmod 600 a.dds; umask 0; ulimit -f 64 -c 0; exec texelkit edit a.dds --in-place --op invert");
    let modes: Vec<u32> =
        folder.names().iter().map(|name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777).collect();
    assert_eq!(modes, [0o600; 2]);
}

#[test]
fn links_are_followed_and_a_file_is_edited_once() {
    let folder = art(&["a.png", "deep/z.png"]);
    folder.shell("mkdir work; ln -s ../art/deep work/linked; ln -s ../art/deep work/again; ln -s . work/circle; ln -s gone work/dead.png");
    folder.expect("convert work -o out --to dds", 0, "work/circle: the link leads");
    assert_eq!(folder.get("out/linked/z.dds"), picture(0));
    folder.expect("edit work art/a.png art/../art/a.png --in-place --op invert", 0, "2 edited, 0 failed");
    assert_eq!([folder.get("art/a.png"), folder.get("art/deep/z.png")], [picture(255), picture(255)]);
}

#[test]
fn pipes_and_short_flags() {
    let folder = art(&["a.png"]);
    let ran = folder.expect_in_shell(
        "convert - -o - --to ktx2 -q <art/a.png | texelkit edit - -o - --op invert --quiet >b.ktx2",
        0,
        "",
    );
    assert_eq!((ran.err.as_str(), folder.get("b.ktx2")), ("", picture(255)));
    assert!(folder.expect_in_shell("info - <b.ktx2", 0, "").out.contains("KTX2"));
    folder.expect("convert art/a.png -o b.ktx2 -q", 1, "the file exists");
    folder.expect("convert art/a.png -o b.ktx2 -y", 0, "");

    folder.put("noise.png", &cases::noise(R8G8B8A8_UNORM_SRGB, Shape::d2(32, 32), 1));
    let size = |flag: &str| {
        folder.expect(&format!("convert noise.png -o o.jpg -y {flag}"), 0, "");
        folder.read("o.jpg").len()
    };
    assert!(size("--quality 30") < size("") && size("") == size("--quality 95"));
}

#[test]
fn a_pipe_that_has_a_path_is_read_by_its_content() {
    let folder = Folder::new();
    folder.write("really.png", &encode(&row(R16_SINT, &[5]), Container::Dds, |_| ()));
    let info: serde_json::Value =
        serde_json::from_str(&folder.expect_in_shell("info <(cat really.png) --json", 0, "").out).unwrap();
    assert_eq!([&info["container"], &info["format"], &info["dimension"]], ["DDS", "R16_SINT", "2d"]);
}
