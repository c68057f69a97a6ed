//! Damaged files and failing disks.

use std::{
    ffi::OsStr,
    os::unix::{ffi::OsStrExt, fs::PermissionsExt},
};

use texelkit::{
    Error, Format, Shape,
    io::{self, Container, ReadOptions},
};

use crate::{Folder, common::*, decode, encode, set_word};

fn small_files() -> Vec<Vec<u8>> {
    let file = |container, format, shape, variant| {
        encode(&cases::noise(format, shape, 1), container, |options| (options.dx9, options.zstd) = (variant, variant))
    };
    let (flat, srgb) = (Shape::d2(9, 7), Format::R8G8B8A8_UNORM_SRGB);
    let mut files = vec![file(Container::Hdr, Format::R32G32B32_FLOAT, flat, false)];
    files.extend(
        [Container::Png, Container::Jpeg, Container::Tga, Container::Tiff]
            .map(|container| file(container, srgb, flat, false)),
    );
    files.extend(
        [flat, flat.with_all_mips()].map(|shape| file(Container::Exr, Format::R16G16B16A16_FLOAT, shape, false)),
    );
    for (container, variant) in
        [(Container::Dds, false), (Container::Dds, true), (Container::Ktx2, false), (Container::Ktx2, true)]
    {
        files.extend(
            [Shape::cube(4), Shape::d3(3, 2, 4)]
                .map(|shape| file(container, Format::B5G6R5_UNORM, shape.with_all_mips(), variant)),
        );
    }
    files
}

/// An error must be one line of text, and not the net under the codecs.
#[track_caller]
pub fn survives(file: &[u8]) -> bool {
    let message = decode(file).err().map(|error| error.to_string());
    assert!(
        !message.as_ref().is_some_and(|text| text.contains(char::is_control) || text.contains("did not foresee")),
        "{message:?}"
    );
    message.is_none()
}

#[test]
fn damage_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    for file in small_files() {
        assert!(survives(&file));
        let whole_when_cut = (0..file.len()).filter(|&length| survives(&file[..length])).count();
        assert!(whole_when_cut <= 16, "{whole_when_cut} cuts of {:x?} went unnoticed", &file[..4]);
        for _ in 0..1500 {
            let mut damaged = file.clone();
            for _ in 0..random.usize(1..4) {
                let word =
                    [0, 1, 6, 255, 0xffff, 1 << 31, u32::MAX, random.u32(..200), random.u32(..)][random.usize(..9)];
                set_word(
                    &mut damaged,
                    random.usize(..file.len().min(400) - 3) & random.choice([!0, !3]).unwrap(),
                    word,
                );
            }
            survives(&damaged);
        }
    }
}

#[test]
fn the_limit_is_above_real_use_and_can_be_changed() {
    assert!(Shape::d2(16384, 16384).with_all_mips().texels() * 16 < ReadOptions::default().max_size);
    for file in small_files() {
        let mut options = ReadOptions::default();
        options.max_size = 40;
        assert!(
            matches!(io::decode(&mut std::io::Cursor::new(&file), &options), Err(Error::TooLarge { limit: 40, .. })),
            "{:x?}",
            &file[..4]
        );
    }
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(Format::R8_UNORM, Shape::d2(64, 32), 2));
    folder.expect("info in.dds --max-size 1K", 1, "in.dds: the image needs 2048 bytes, over the limit of 1024");
    folder.expect("info in.dds --max-size 2KiB", 0, "");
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
    let mut bomb = crate::ktx2::handmade(9, [1 << 15, 1 << 15], &[], &zeros);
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
    let ran = folder.expect("edit *.dds --in-place --op invert", 0, "紋 \\u{1b}[2J\\n\u{fffd}.dds");
    assert_eq!((ran.err.lines().count(), folder.get(name).data()), (1, &[254][..]));
    folder.expect("convert . -o 'out put' --to png", 0, "1 converted");
    assert!(folder.path("out put").join(name).with_extension("png").exists());
    assert!(!folder.expect("info *.dds", 0, "").out.contains('\x1b'));
    let info: serde_json::Value = serde_json::from_str(&folder.expect("info *.dds --json", 0, "").out).unwrap();
    assert_eq!(info["file"], *name.to_string_lossy());
}

#[test]
fn damage_is_told_in_a_plain_sentence() {
    let said = |file: &[u8]| match decode(file) {
        Err(texelkit::Error::Malformed(message) | texelkit::Error::Unsupported(message)) => message,
        other => panic!("{other:?}"),
    };
    let flipped = |file: &[u8], from_end: usize| {
        let mut damaged = file.to_vec();
        damaged[file.len() - from_end] ^= 0xff;
        damaged
    };
    let picture = |chunks: &[(&[u8; 4], &[u8])]| crate::building::png(0, 8, 1, chunks, &[9]);
    assert_eq!(said(&flipped(&picture(&[]), 13)), "the IDAT chunk is damaged: it does not match its checksum");
    assert_eq!(said(&picture(&[(b"IDAT", &[0xff; 9])])), "the compressed pixels are damaged");
    assert_eq!(said(&picture(&[(b"ODDS", &[])])), "Unrecognized critical chunk: ODDS");

    let image = random_bits(Format::R8_UNORM, Shape::d2(8, 8), 1);
    let mut texture = encode(&image, Container::Ktx2, |options| options.zstd = true);
    assert!(said(&flipped(&texture, 9)).starts_with("the Zstandard data of level 0 are damaged"));
    set_word(&mut texture, 44, 3);
    assert!(said(&texture).starts_with("the zlib data of level 0 are damaged"));
    set_word(&mut texture, 44, 65536);
    assert!(said(&texture).starts_with("supercompression scheme 65536 is not read"));

    let mut photo = encode(&image, Container::Jpeg, |_| ());
    let frame = photo.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    photo[frame + 9] = 0;
    assert!(said(&photo).starts_with("the JPEG data are damaged: ") && !said(&photo).contains('"'), "{}", said(&photo));
}
