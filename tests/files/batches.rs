//! Several files in one run, and the habits of the command line.

use texelkit::{Format::*, Image, Shape};

use crate::{Folder, common::*};

pub fn picture(grey: u128) -> Image {
    row(R8G8B8A8_UNORM_SRGB, &[0xff00_0000 | (grey * 0x01_0101)])
}

pub fn art(names: &[&str]) -> Folder {
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("art/deep")).unwrap();
    names.iter().for_each(|name| folder.put(format!("art/{name}"), &picture(0)));
    folder
}

#[test]
fn a_bad_file_neither_stops_a_batch_nor_hides() {
    let folder = art(&["a.png", "deep/z.png"]);
    ["art/bad.png", "art/notes.txt"].iter().for_each(|name| folder.write(name, b"words"));
    for _ in 0..2 {
        let ran = folder.expect("convert art -o art/out --to dds --force", 1, "2 converted, 1 failed");
        assert!(ran.err.contains("error: art/bad.png: this is not"), "{ran:?}");
    }
    assert_eq!([folder.get("art/out/a.dds"), folder.get("art/out/deep/z.dds")], [picture(0), picture(0)]);
    folder.expect("convert art/a.png art/deep/z.png -o both", 0, "2 converted, 0 failed");
}

#[test]
fn collisions_are_found_before_anything_is_written() {
    let folder = art(&["a.png", "z.png", "z.tga", "deep/a.png"]);
    folder.expect(
        "convert art -o out --to dds",
        1,
        "art/z.tga: another input, art/z.png, would be written to out/z.dds",
    );
    folder.expect("edit art/a.png art/deep/a.png -o out --op invert", 1, "nothing is written");
    assert_eq!(folder.names(), ["art"]);
    folder.put("art/z.tga", &picture(9));
    folder.expect("convert art/z.tga art/z.png -o art --to png --force", 1, "is another of the inputs");
    assert_eq!(folder.get("art/z.png"), picture(0));
}

#[test]
fn a_folder_can_be_converted_into_itself_twice() {
    let folder = art(&["a.png", "deep/z.tga"]);
    let compressed =
        crate::building::legacy_dds(Shape::d2(4, 4), [4, u32::from_le_bytes(*b"DXT1"), 0, 0, 0, 0, 0], &[0; 8]);
    folder.write("art/theirs.dds", &compressed);
    for _ in 0..2 {
        folder.expect("convert art -o art --to dds --force --op invert", 0, "3 converted, 0 failed");
        assert_eq!(folder.read("art/theirs.dds"), compressed);
        assert_eq!([folder.get("art/a.dds"), folder.get("art/deep/z.dds")], [picture(255), picture(255)]);
    }
}

#[test]
fn edit_and_info_take_several_files() {
    let folder = art(&["a.png", "b.dds"]);
    folder.expect("edit art/a.png art/b.dds -o out --op invert", 0, "2 edited");
    assert_eq!([folder.get("out/a.png"), folder.get("out/b.dds")], [picture(255), picture(255)]);
    let listed: serde_json::Value =
        serde_json::from_str(&folder.expect("info art/a.png gone art/b.dds --json", 1, "gone").out).unwrap();
    assert_eq!([&listed[0]["container"], &listed[1]["container"]], ["PNG", "DDS"]);
    assert_eq!(folder.expect("info art/a.png art/b.dds", 0, "").out.matches("container").count(), 2);
}

#[test]
fn raw_rows_may_be_padded() {
    let folder = Folder::new();
    for bytes in [&[1, 2, 0, 0, 3, 4, 0, 0][..], &[1, 2, 0, 0, 3, 4]] {
        folder.write("in.bin", bytes);
        folder.expect("convert in.bin --raw 2x2 --pitch 4 --assume r8unorm -o o.dds -y", 0, "");
        assert_eq!(folder.get("o.dds").data(), [1, 2, 3, 4]);
    }
    folder.expect("info in.bin --raw 2x2 --pitch 1 --assume r8unorm", 1, "whose rows are 2 bytes");
}

#[test]
fn mistaken_flags_get_their_own_message() {
    let folder = art(&["a.png"]);
    for (arguments, code, part) in [
        ("convert art/a.png -o o.ktx2 --zstd 18", 2, "--zstd takes no level"),
        ("edit art/a.png --zstd 18 -o o.ktx2 --op invert", 2, "--zstd takes no level"),
        ("convert art/a.png -o o.dds --mips 4", 2, "takes no count"),
        ("convert art/a.png -o o.dds -f rgba8", 2, "R8G8B8A8_UNORM? For colour, it is R8G8B8A8_UNORM_SRGB"),
        ("convert art/a.png -o o.jpg --quality 0", 2, "1..=100"),
        ("edit - --in-place --op invert", 2, "give -o"),
        ("convert art -o -", 2, "stands for one file"),
        ("convert art/a.png -o o.dds -y --zstd", 0, "--zstd does nothing for DDS"),
        ("convert art/a.png -o o.png -y --dx9", 0, "--dx9 does nothing for PNG"),
        ("convert art/a.png -o o.png -y --quality 9", 0, "--quality does nothing for PNG"),
        ("convert art/a.png -o o.exr -y --dither", 0, "--dither does nothing for R32G32B32A32_FLOAT"),
        ("convert art/a.png -o o.png -y --round nearest", 0, "--round does nothing"),
    ] {
        folder.expect(arguments, code, part);
    }
    assert!(
        !folder
            .expect("convert art/a.png -o o.ktx2 --zstd -f r16float --round nearest --dither", 0, "")
            .err
            .contains("nothing")
    );
}
