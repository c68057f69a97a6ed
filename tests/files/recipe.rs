//! What the command does, from Rust.

use std::{io::Cursor, sync::Arc};

use texelkit::{
    Alpha, Content, Device, Edit, Error, Files,
    Format::*,
    Mips, Op, Refusal, Shape, Transfer,
    cpu::Cpu,
    gpu::Gpu,
    io::{self, Container, NoteKind},
    recipe::{Curve, Devices, Disk, Recipe},
    reference::Reference,
};

use crate::{Folder, common::*, decode, encode, set_word};

#[test]
fn every_device_gives_the_commands_bytes() {
    let folder = Folder::new();
    folder.put("in.png", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(21, 13), 1));
    folder.expect("convert in.png -o out.ktx2 --mips -f rgb10a2unorm --convert-tf linear", 0, "");
    let devices: [Arc<dyn Device>; 3] = [Arc::new(Reference), Arc::new(Cpu::new()), Arc::new(Gpu::open().unwrap())];
    for device in devices {
        let (mut recipe, mut file) = (Recipe::convert(Container::Ktx2), Cursor::new(Vec::new()));
        (recipe.mips, recipe.format) = (Some(Mips::default()), Some(R10G10B10A2_UNORM));
        (recipe.convert_transfer, recipe.devices) = (Some(Transfer::Linear), Devices::only(device.clone()).into());
        let report = recipe.encode(io::read(folder.path("in.png"), &Default::default()).unwrap(), &mut file).unwrap();
        assert_eq!((report.device, report.curve), (device.describe(), Curve::Decoded));
        assert_eq!(file.into_inner(), std::fs::read(folder.path("out.ktx2")).unwrap());
    }
}

#[test]
fn a_blend_from_a_file_takes_the_picture_that_replaces_its_own() {
    let folder = Folder::new();
    folder.put("first.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff00_0011]));
    let mut blend = Disk.picture(folder.path("first.png").to_str().unwrap()).unwrap();
    blend.picture = row(R8G8B8A8_UNORM, &[0xff00_2200]).into();
    let (recipe, mut file) = (Recipe::edit(Container::Dds, Edit::new([Op::Blend(blend)])), Cursor::new(Vec::new()));
    recipe.encode(row(R8G8B8A8_UNORM, &[0xff00_0000]).into(), &mut file).unwrap();
    assert_eq!(decode(file.get_ref()).unwrap().image.data(), [0, 0x22, 0, 255]);
}

#[test]
fn the_meaning_travels_from_reader_to_writer() {
    let grey = decode(&encode(&row(R16_UNORM, &[0x8080]), Container::Png, |_| ())).unwrap();
    let meaning = grey.meaning;
    assert_eq!(
        (meaning.transfer, meaning.content, meaning.grey, meaning.opaque),
        (Transfer::Srgb, Content::Picture, true, true)
    );
    let mut file = Cursor::new(Vec::new());
    assert_eq!(Recipe::edit(Container::Tiff, identity()).encode(grey, &mut file).unwrap().meaning, meaning);
    assert_eq!(decode(file.get_ref()).unwrap().meaning, meaning);

    // What a caller says of a file counts as if the file had said it.
    let mut data = io::Decoded::from(row(R16G16B16A16_UNORM, &[1]).with_premultiplied(true));
    assert_eq!((data.meaning.transfer, data.meaning.content), (Transfer::Linear, Content::Data));
    assert_eq!(data.meaning.alpha, Alpha::Premultiplied);
    (data.meaning.transfer, data.meaning.content) = (Transfer::Srgb, Content::Color);
    let (meaning, mut file) = (data.meaning, Cursor::new(Vec::new()));
    assert_eq!(Recipe::convert(Container::Ktx2).encode(data, &mut file).unwrap().curve, Curve::CodesKept);
    let mut marked = file.into_inner();
    assert_eq!(decode(&marked).unwrap().meaning, meaning);

    // The descriptor's colour model, primaries (BT.2020), transfer and flags.
    let descriptor = u32::from_le_bytes(marked[48..52].try_into().unwrap()) as usize;
    set_word(&mut marked, descriptor + 12, 0x0001_0401);
    assert_eq!(decode(&marked).unwrap().meaning.primaries, texelkit::Primaries::Bt2020);
}

#[test]
fn notes_and_refusals_are_data_and_only_the_command_names_flags() {
    let folder = Folder::new();
    folder.put("cube.dds", &random_bits(R8G8B8A8_SNORM, Shape::cube(2), 1));
    let run = |recipe: &Recipe| {
        recipe.encode(io::read(folder.path("cube.dds"), &Default::default())?, &mut Cursor::new(Vec::new()))
    };
    let mut recipe = Recipe::convert(Container::Png);
    let kinds: Vec<_> = run(&recipe).unwrap().notes.iter().map(|note| note.kind).collect();
    assert_eq!(kinds, [NoteKind::FirstSurface, NoteKind::NegativesClamped]);
    folder.expect("convert cube.dds -o o.png", 0, "negative values become 0; --op bias");
    recipe.mips = Some(Mips::default());
    assert!(matches!(run(&recipe), Err(Error::Refused { reason: Refusal::NoMips, .. })));

    std::fs::write(folder.path("words.png"), "words").unwrap();
    folder.expect("info words.png", 1, "give --raw");
    folder.expect("info cube.dds --max-size 1", 1, "raise it with --max-size");
    let source = walkdir::WalkDir::new(format!("{}/src", crate::ROOT));
    let library = source.into_iter().filter_entry(|entry| entry.file_name() != "bin").map(Result::unwrap);
    for file in library.filter(|entry| entry.file_type().is_file()) {
        let text = std::fs::read(file.path()).unwrap();
        let names_a_flag = text.windows(3).any(|three| matches!(three, [b'-', b'-', b'a'..=b'z']));
        assert!(!names_a_flag, "{}", file.path().display());
    }
}

#[test]
fn the_help_explains_each_operation() {
    let help = Folder::new().expect("edit --help", 0, "").out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(help.contains("Operations work in linear light"));
    for spelling in texelkit::Op::SPELLINGS {
        assert!(help.contains(&format!("{} {}", spelling.usage, spelling.help)), "{}", spelling.usage);
    }
}
