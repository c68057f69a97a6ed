//! Damaged files.

use texelkit::{
    Error, Format, Shape,
    io::{self, Container, ReadOptions},
};

use crate::{Folder, common::*, decode, encode, set_word, survives};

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
