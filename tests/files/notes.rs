//! Results that follow the rules and are seldom what was meant. Each gets a note, whose advice works.

use texelkit::{Format::*, Shape, io::Container};

use crate::{Folder, building::png, common::*, encode};

#[test]
fn untagged_grey_that_is_decoded() {
    let folder = Folder::new();
    let note = "untagged grey is decoded as sRGB; for heights or other data give --assign-tf linear";
    folder.put("height.png", &row(R16_UNORM, &[0x8000]));
    folder.put("height.tif", &row(R16_UNORM, &[0x8000]));
    folder.put("mask.png", &row(R8_UNORM, &[0x80]));
    folder.put("colour.png", &row(R16G16B16A16_UNORM, &[0x8000]));
    folder.write("tagged.png", &png(0, 16, 1, &[(b"sRGB", &[0])], &[0x80, 0]));
    folder.expect("convert height.png -o out.dds -f R32_FLOAT", 0, note);
    assert!((values(&folder.get("out.dds"))[0][0] - 0.214).abs() < 1e-3);
    for arguments in ["height.tif -o out.exr", "mask.png -o out.dds -f r16float", "height.png -o out.png --op blur=1"] {
        folder.expect(&format!("convert -y {arguments}"), 0, note);
    }
    for arguments in ["tagged.png", "colour.png", "height.png --assign-tf srgb", "height.png --assign-tf linear"] {
        folder.expect_unsaid(&format!("convert {arguments} -y -o out.dds -f R32_FLOAT"), "untagged");
    }
    assert!((values(&folder.get("out.dds"))[0][0] - 0.5).abs() < 1e-3);
    folder.expect_unsaid("convert height.png -y -o out.dds", "untagged");
}

#[test]
fn a_dds_that_cannot_say_srgb_is_encoded() {
    let folder = Folder::new();
    let note = "taken as linear and encoded, which washes out what was sRGB already; read it with --assign-tf srgb";
    let grey = row(R8G8B8A8_UNORM, &[0xff80_8080]);
    folder.write("legacy.dds", &encode(&grey, Container::Dds, |options| options.dx9 = true));
    folder.put("modern.dds", &grey);
    folder.put("packed.dds", &row(B5G6R5_UNORM, &[0x8410]));
    folder.expect("convert legacy.dds -o dxt1.dds -f dxt1 --dx9", 0, "");
    for input in ["dxt1.dds", "packed.dds", "legacy.dds"] {
        folder.expect(&format!("convert {input} -y -o out.dds -f BC7_UNORM_SRGB"), 0, note);
    }
    assert_eq!(folder.get("out.dds").data()[0], 188);
    for input in ["modern.dds", "legacy.dds --assign-tf linear", "legacy.dds --assign-tf srgb"] {
        folder.expect_unsaid(&format!("convert {input} -y -o out.dds -f BC7_UNORM_SRGB"), "washes");
    }
    assert_eq!(folder.get("out.dds").data()[0], 128);
    folder.expect_unsaid("convert legacy.dds -y -o out.dds -f BC7_UNORM", "washes");
}

#[test]
fn a_blend_that_misses() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM, Shape::d2(8, 8).with_mips(2), 1));
    folder.put("logo.png", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(2, 2), 2));
    let blend = |start: &str, at: &str| format!("{start} in.dds -y -o out.dds --op blend=logo.png,normal,1,{at}");
    folder.expect(&blend("edit", "8,0"), 0, "the blend of 2x2 at 8,0 changes nothing: it lies outside the 8x8 at 0,0");
    assert_eq!(folder.get("out.dds"), folder.get("in.dds"));
    for (start, outside, inside) in [
        ("edit", "-2,3", "-1,3"),
        ("edit --region 4,4,2,2", "2,4", "3,4"),
        ("edit --mip 1", "0,4", "0,3"),
        ("convert --crop 4,4,4,4", "4,0", "3,0"),
        ("convert --resize 16x16", "16,0", "15,0"),
    ] {
        folder.expect(&blend(start, outside), 0, "X,Y place its top left corner");
        folder.expect_unsaid(&blend(start, inside), "outside");
    }
}

#[test]
fn values_beyond_the_largest_float() {
    let folder = Folder::new();
    folder.put("sun.dds", &floats(&[[0.3, 0.3, 120_000.0, 1.0]]));
    folder.put("pit.dds", &floats(&[[-120_000.0, 0.3, 0.3, 1.0]]));
    for (arguments, largest) in [
        ("sun.dds -f BC6H_UF16", "65504, the largest of BC6H_UF16"),
        ("pit.dds -f BC6H_SF16", "65504, the largest of BC6H_SF16"),
        ("sun.dds -f rg11b10ufloat", "64512, the largest of R11G11B10_FLOAT"),
        ("sun.dds -f rgb9e5ufloat --mips", "65408, the largest of R9G9B9E5_SHAREDEXP"),
        ("sun.dds -f rgba16float --round nearest", "65504, the largest of R16G16B16A16_FLOAT"),
    ] {
        let ran = folder.expect(&format!("convert {arguments} -y -o half.dds"), 0, &format!("clamped to {largest}"));
        assert!(ran.err.contains("--op exposure=-1"), "{ran:?}");
    }
    assert_eq!(values(&folder.get("half.dds"))[0][2], 65504.0);
    folder.expect("edit half.dds -o out.dds --op multiply=1e6", 0, "clamped to 65504");
    for arguments in [
        "sun.dds -f BC6H_UF16 --op exposure=-1",
        "sun.dds -f rgba32float",
        "half.dds --op swizzle=bbba",
        "pit.dds -f BC6H_UF16",
    ] {
        folder.expect_unsaid(&format!("convert {arguments} -y -o out.dds"), "clamped");
    }
}

#[test]
fn one_surface_leaves_the_mips_below_it() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM, Shape::cube(8).with_all_mips(), 1));
    let note = "only mip 1 of layer 0 is taken, and the mips below it are dropped; --mips makes a new chain";
    folder.expect("convert in.dds -o out.dds --mip 1", 0, note);
    assert_eq!(folder.get("out.dds").shape(), Shape::d2(4, 4));
    folder.expect("convert in.dds -o out.ktx2 --layer 2", 0, "only mip 0 of layer 2 is taken");
    for arguments in ["out.dds --mip 3", "out.png --mip 1", "out.dds --mip 1 --mips"] {
        folder.expect_unsaid(&format!("convert in.dds -y -o {arguments}"), "dropped");
    }
    assert_eq!(folder.get("out.dds").shape().mips, 3);
}

#[test]
fn only_a_deep_srgb_picture_is_said_to_become_data() {
    let folder = Folder::new();
    let linear = 100_000u32.to_be_bytes();
    folder.put("deep.png", &row(R16G16B16A16_UNORM, &[1, 2]));
    folder.write("linear8.png", &png(2, 8, 1, &[(b"gAMA", &linear)], &[9; 3]));
    folder.write("linear16.png", &png(2, 16, 1, &[(b"gAMA", &linear)], &[9; 6]));
    folder.write("pq.png", &png(2, 16, 1, &[(b"cICP", &[9, 16, 0, 1])], &[9; 6]));
    folder.expect("convert deep.png --resize 2x2 -o nv12.dds -f NV12", 0, "");
    folder.expect("convert deep.png -o out.ktx2 --mips", 0, "a 16-bit picture becomes UNORM");
    for input in ["linear8.png", "linear16.png", "pq.png", "nv12.dds", "deep.png --assign-tf linear"] {
        folder.expect_unsaid(&format!("convert {input} -y -o out.ktx2 --mips"), "16-bit picture");
    }
}
