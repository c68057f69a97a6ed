//! Depth and stencil.

use texelkit::{
    Format::*,
    Shape,
    io::{self, Container, Encoding},
};

use crate::{Folder, building::handmade_ktx2, common::*, encode, set_word};

/// Two texels under this DXGI number.
fn dds(number: u32, texels: [u128; 2]) -> Vec<u8> {
    let mut file = encode(&row(if number < 23 { R32G32_UINT } else { R32_UINT }, &texels), Container::Dds, |_| ());
    set_word(&mut file, 128, number);
    file
}

const D24S8: [u128; 2] = [0x0740_0000, 0x80ff_ffff];
const D32S8: [u128; 2] = [0xaabb_cc07_3e80_0000, 0x80_3f80_0000];

#[test]
fn depth_is_red_and_the_stencil_a_part() {
    let folder = Folder::new();
    let in_ktx2 = [
        handmade_ktx2(129, [2, 1], &[], &[7, 0, 0, 0x40, 0x80, 255, 255, 255]),
        handmade_ktx2(130, [2, 1], &[], row(R32G32_UINT, &D32S8).data()),
    ];
    for file in [44, 45, 46]
        .map(|number| dds(number, D24S8))
        .into_iter()
        .chain([19, 20, 21].map(|number| dds(number, D32S8)))
        .chain(in_ktx2)
    {
        folder.write("in", &file);
        folder.expect("convert in -y -o out.dds", 0, "only the depth is written");
        assert_close(&folder.get("out.dds"), &row(R32_FLOAT, &[0x3e80_0000, 0x3f80_0000]), "depth");
        folder.expect("convert in -y -o out.dds --part stencil", 0, "only the stencil");
        assert_eq!(folder.get("out.dds"), row(R8_UINT, &[7, 0x80]));
    }
    folder.write("stencil.dds", &dds(47, D24S8));
    assert_eq!(folder.get("stencil.dds"), row(R8_UINT, &[7, 0x80]));
    folder.expect("convert stencil.dds -o out.png --part depth", 0, "no curve applied");
    assert_eq!(folder.get("out.png").texels().next().unwrap() as u16, 0x4000);
    folder.expect("info stencil.dds --part colour", 1, "the file has: depth, stencil");
}

#[test]
fn editing_one_leaves_the_others_bits() {
    let folder = Folder::new();
    for (number, before, halved, raised) in [
        (44, D24S8, [0x0720_0000, 0x8080_0000], [0x0920_0000, 0x8280_0000]),
        (20, D32S8, [0xaabb_cc07_3e00_0000, 0x80_3f00_0000], [0xaabb_cc09_3e00_0000, 0x82_3f00_0000]),
    ] {
        folder.write("in.dds", &dds(number, before));
        folder.expect("edit in.dds --in-place --op multiply=0.5", 0, "");
        assert_eq!(folder.read("in.dds"), dds(number, halved));
        folder.expect("edit in.dds --in-place --part stencil --op add=2", 0, "");
        assert_eq!(folder.read("in.dds"), dds(number, raised));
    }
}

#[test]
fn every_24_bit_depth_comes_back_from_its_float() {
    let channel = texelkit::reference::Channel::new(texelkit::Kind::Unorm, 24).unwrap();
    assert!((0..1 << 24).all(|code| channel.pack(channel.unpack(code), Default::default()) == code));
}

#[test]
fn each_is_written_to_both_containers() {
    let folder = Folder::new();
    folder.write("in.dds", &dds(45, D24S8));
    folder.expect("convert in.dds -o a.ktx2 -f D24_UNORM_S8_UINT", 0, "D24_UNORM_S8_UINT");
    assert!(folder.read("a.ktx2").ends_with(&[7, 0, 0, 0x40, 0x80, 255, 255, 255]));
    folder.expect("convert a.ktx2 -o b.ktx2 -f depth32float-stencil8", 0, "D32_FLOAT_S8X24_UINT");
    folder.expect("convert b.ktx2 -o c.dds -f R24G8_TYPELESS", 0, "");
    assert_eq!(folder.read("c.dds"), folder.read("in.dds"));

    folder.expect("convert in.dds -o flipped.dds -f d24s8 --op flip=x", 0, "only the depth is written");
    folder.expect("convert in.dds -o mips.dds -f d24s8 --mips", 0, "only the depth is written");
    folder.expect("convert mips.dds -o stencil.dds --part stencil", 0, "");
    assert_eq!(folder.get("stencil.dds").data(), [0; 3]);
    folder.expect("assemble array in.dds a.ktx2 -o both.dds -f d24s8", 1, "a.ktx2: it is D24_UNORM_S8_UINT in KTX2");

    folder.put("grey.png", &row(R8_UNORM, &[51]));
    for (name, dxgi, vulkan, bytes) in [("d16", 55, 124, &[0x33; 2][..]), ("d32", 40, 126, &0.2f32.to_le_bytes())] {
        folder.expect(&format!("convert grey.png -y -o out.dds -f {name}"), 0, "no curve applied");
        folder.expect(&format!("convert out.dds -y -o out.ktx2 -f {name}"), 0, "");
        let (dds, ktx2) = (folder.read("out.dds"), folder.read("out.ktx2"));
        assert!(dds[128] == dxgi && ktx2[12] == vulkan && dds.ends_with(bytes) && ktx2.ends_with(bytes), "{name}");
        assert_eq!(folder.get("out.ktx2"), folder.get("out.dds"));
    }
}

#[test]
fn ktx2_gives_depth_no_colour_space() {
    let folder = Folder::new();
    folder.put("in.png", &row(R8_UNORM, &[51]));
    for flags in ["d16", "d32", "d24s8", "d32s8", "d16 --assign-primaries p3"] {
        folder.expect(&format!("convert in.png -y -o out.ktx2 -f {flags}"), 0, "");
        let file = folder.read("out.ktx2");
        let reader = ktx2::Reader::new(&file).unwrap();
        let descriptor = reader.basic_dfd().unwrap();
        assert_eq!((descriptor.color_primaries, descriptor.transfer_function), (None, None), "{flags}");
    }
    folder.expect("convert in.png -y -o out.ktx2 -f d16 --convert-tf srgb", 0, "KTX2 cannot mark D16_UNORM as sRGB");
}

#[test]
fn a_volume_cannot_be_depth() {
    let folder = Folder::new();
    let volume = random_bits(R16_UNORM, Shape::d3(2, 2, 2), 1);
    folder.put("in.dds", &volume);
    for output in ["out.dds -f d16", "out.ktx2 -f d32", "out.ktx2 -f d24s8"] {
        folder.expect(&format!("convert in.dds -o {output}"), 1, "cannot hold a volume (2x2x2) of");
    }
    assert_eq!(folder.names(), ["in.dds"]);
    folder.expect("convert in.dds -o slice.dds -f d16 --slice 1", 0, "");
    folder.expect("convert in.dds -o out.raw -f d16", 0, "");
    let mut options = io::WriteOptions::default();
    options.encoding = Some(Encoding::D16_UNORM);
    assert_error(io::write(folder.path("out.dds"), Container::Dds, &volume, &options), "cannot hold a volume");
}
