//! Replacing a file: what of it stays, and what happens when two edits meet.

use std::io::Cursor;

use texelkit::{
    Format::*,
    io::{self, Container},
    recipe::Recipe,
};

use crate::{
    Folder,
    building::{metadata, png},
    common::*,
    decode, encode,
};

#[test]
fn raw_rows_keep_their_pitch_and_padding() {
    let folder = Folder::new();
    for (size, before, after) in [
        ("2x2", &[1, 2, 77, 88, 3, 4, 99, 66][..], &[2, 3, 77, 88, 4, 5, 99, 66][..]),
        ("2x2", &[1, 2, 77, 88, 3, 4], &[2, 3, 77, 88, 4, 5]),
        ("1x1x2", &[1, 2, 77, 88, 3, 4, 99, 66], &[2, 2, 77, 88, 4, 4, 99, 66]),
    ] {
        let input = format!("in.raw --raw {size} --pitch 4 --assume r8uint --op add=1");
        folder.write("in.raw", before);
        folder.expect(&format!("edit {input} -y -o copy.raw"), 0, "");
        folder.expect(&format!("edit {input} --in-place"), 0, "");
        assert_eq!(folder.read("in.raw"), after, "{size}");
        // A new file's rows are tight.
        assert_eq!(folder.read("copy.raw"), if size == "2x2" { &[2, 3, 4, 5][..] } else { &[2, 4] }, "{size}");
    }
    folder.expect("convert in.raw --raw 2x2 --pitch 4 --assume r8uint -o tight.raw", 0, "");
    assert_eq!(folder.read("tight.raw"), [2, 2, 4, 4]);
}

#[test]
fn an_assumed_format_does_not_reach_the_header() {
    let folder = Folder::new();
    let texel = |format| row(format, &[0xff30_2010]);
    for (name, file) in [
        ("a.dds", encode(&texel(R8G8B8A8_UNORM_SRGB), Container::Dds, |_| ())),
        ("legacy.dds", encode(&texel(B8G8R8A8_UNORM), Container::Dds, |options| options.dx9 = true)),
        ("a.ktx2", encode(&texel(R8G8B8A8_UNORM_SRGB), Container::Ktx2, |_| ())),
        ("marked.ktx2", encode(&texel(R16G16_UNORM), Container::Ktx2, |options| options.srgb = true)),
        ("a.exr", encode(&texel(R32_FLOAT), Container::Exr, |_| ())),
        ("a.png", png(6, 8, 1, &[(b"sRGB", &[0])], &[0x10, 0x20, 0x30, 0xff])),
    ] {
        for (flags, added) in [
            ("R8G8B8A8_UINT --op add=1", 0x01_0101),
            ("R32_UINT --op add=1", 1),
            ("R8G8B8A8_UNORM --op multiply=2", 0x30_2010),
        ] {
            folder.write(name, &file);
            folder.expect(&format!("edit {name} --in-place --assume {flags}"), 0, "");
            assert_eq!(metadata(&folder.read(name)), metadata(&file), "{name} {flags}");
            let format = decode(&file).unwrap().image.format();
            assert_eq!(folder.get(name), row(format, &[0xff30_2010 + added]), "{name} {flags}");
        }
    }
    folder.expect("convert a.dds -o blocks.dds -f BC7_UNORM", 0, "");
    let before = folder.read("blocks.dds");
    folder.expect("edit blocks.dds --in-place --keep-compressed --assume rgba8unorm-srgb --op invert", 0, "BC7_UNORM,");
    assert_eq!(metadata(&folder.read("blocks.dds")), metadata(&before));
    folder.expect("convert a.dds -o retyped.dds --assume R8G8B8A8_UINT", 0, "");
    assert_eq!(folder.get("retyped.dds").format(), R8G8B8A8_UINT);

    folder.expect("edit a.dds -o new.dds --assume R8G8B8A8_UINT --op add=1", 0, "");
    assert_eq!(folder.get("new.dds").format(), R8G8B8A8_UINT);
    // Linear codes cannot stay in an sRGB format.
    folder.expect("edit a.dds --in-place --assume rgba8unorm --assign-tf srgb --convert-tf linear", 0, "");
    assert_eq!(folder.get("a.dds").format(), R8G8B8A8_UNORM);

    // A program that names the format gets it.
    let mut decoded = decode(&folder.read("a.dds")).unwrap();
    decoded.reinterpret(R32_UINT).unwrap();
    let mut recipe = Recipe::edit(Container::Dds, ops(&["add=1"]));
    recipe.format = Some(R32_UINT);
    assert_eq!(recipe.encode(decoded, &mut Cursor::new(Vec::new())).unwrap().format, R32_UINT);
}

#[test]
fn a_file_that_changed_since_it_was_read_is_not_replaced() {
    let folder = Folder::new();
    let path = folder.path("a.dds");
    let mut recipe = Recipe::edit(Container::Dds, ops(&["add=1"]));
    recipe.replace = true;
    folder.put("a.dds", &row(R8_UINT, &[10]));
    let stale = io::read(&path, &Default::default()).unwrap();
    folder.expect("edit a.dds --in-place --op add=5", 0, "");
    assert_error(recipe.write(stale.clone(), &path), "a.dds: the file has changed since it was read");
    assert_eq!(folder.get("a.dds").data(), [15]);
    assert_eq!(folder.names(), ["a.dds"]);
    recipe.write(stale, folder.path("other.dds")).unwrap();

    // Saving twice is no conflict.
    let fresh = io::read(&path, &Default::default()).unwrap();
    recipe.write(fresh.clone(), &path).unwrap();
    recipe.write(fresh, &path).unwrap();
    assert_eq!(folder.get("a.dds").data(), [16]);
}
