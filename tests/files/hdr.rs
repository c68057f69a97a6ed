//! PQ, HLG and primaries in files.

use texelkit::{Format::*, Primaries, Transfer};

use crate::{Folder, building::png, common::*, decode};

fn tags(folder: &Folder, name: &str) -> (Transfer, Primaries) {
    let meaning = decode(&folder.read(name)).unwrap().meaning;
    (meaning.transfer, meaning.primaries)
}

#[track_caller]
fn assert_rgb(folder: &Folder, name: &str, expected: [f64; 3]) {
    let got = values(&folder.get(name))[0];
    assert!((0..3).all(|at| (got[at] - expected[at]).abs() < 0.005), "{name}: {got:?}");
}

#[test]
fn tags_supply_the_defaults_and_are_written_back() {
    let folder = Folder::new();
    // 100 cd/m².
    folder.write("pq.png", &png(2, 16, 1, &[(b"cICP", &[9, 16, 0, 1])], &[0x82, 0x11].repeat(3)));
    folder.expect("convert pq.png -o light.exr", 0, "converted from PQ to linear");
    assert_rgb(&folder, "light.exr", [100.0 / 203.0; 3]);
    assert_eq!(tags(&folder, "light.exr"), (Transfer::Linear, Primaries::Bt2020));
    folder.expect("compare pq.png light.exr", 0, "");
    folder.expect("convert light.exr -o back.png --convert-tf pq", 0, "converted from linear to PQ");
    assert_eq!(
        (folder.get("back.png"), tags(&folder, "back.png")),
        (folder.get("pq.png"), (Transfer::Pq, Primaries::Bt2020))
    );

    folder.expect(
        "convert pq.png -o shot.png --white 100 --convert-tf srgb --convert-primaries bt709",
        0,
        "--op tonemap",
    );
    assert_rgb(&folder, "shot.png", [1.0; 3]);
    assert_eq!(tags(&folder, "shot.png"), (Transfer::Srgb, Primaries::Bt709));
    folder.expect("convert pq.png -o hlg.ktx2 -f rgb10a2unorm --convert-tf hlg", 0, "from PQ to HLG");
    assert_rgb(&folder, "hlg.ktx2", [0.63; 3]);
    assert_eq!(tags(&folder, "hlg.ktx2"), (Transfer::Hlg, Primaries::Bt2020));
    folder.expect("convert pq.png -o x.dds -f rgba8unorm-srgb --convert-tf pq", 2, "a PQ result contradicts");

    folder.expect("edit pq.png --in-place --op multiply=10", 0, "PQ applied both ways");
    assert_rgb(&folder, "pq.png", [0.7518; 3]);
    assert_eq!(tags(&folder, "pq.png"), (Transfer::Pq, Primaries::Bt2020));
}

#[test]
fn mips_of_pq_are_averaged_in_light() {
    let folder = Folder::new();
    folder.put("in.dds", &row(R16_UNORM, &[0, 0xffff]));
    folder.expect("convert in.dds -o out.ktx2 --assign-tf pq --mips", 0, "both ways");
    // 5,000 cd/m².
    assert!((values(&folder.get("out.ktx2"))[2][0] - 0.9265).abs() < 1e-4);
}

#[test]
fn primaries_are_converted_in_light_in_every_type_of_file() {
    let folder = Folder::new();
    folder.put("red.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff00_00ff]));
    folder.expect("convert red.png -o p3.png --convert-primaries p3", 0, "both ways");
    assert_eq!(
        (folder.get("p3.png").data(), tags(&folder, "p3.png").1),
        (&[234, 51, 35, 255][..], Primaries::DisplayP3)
    );
    folder.expect("convert red.png -o p3.dds -f rgba8unorm --convert-primaries p3", 0, "DDS cannot mark its primaries");
    assert_eq!(folder.get("p3.dds").data(), [234, 51, 35, 255]);
    folder.expect("convert p3.dds -y -o x.png --convert-primaries bt709", 0, "--assign-primaries says otherwise");

    for name in ["red.exr", "red.hdr", "red.ktx2"] {
        folder.expect(
            &format!(
                "convert red.png -o {name} --convert-tf linear {}",
                if name == "red.ktx2" { "-f rgba16float" } else { "" }
            ),
            0,
            "",
        );
        folder.expect(&format!("edit {name} --in-place --convert-primaries acescg"), 0, "");
        assert_rgb(&folder, name, [0.613, 0.070, 0.021]);
        assert_eq!(tags(&folder, name).1, Primaries::AcesCg, "{name}");
        folder.expect(&format!("edit {name} --in-place --convert-primaries bt709"), 0, "");
        assert_eq!(tags(&folder, name).1, Primaries::Bt709, "{name}");
    }
    folder.expect("edit red.png --in-place --convert-primaries p3 --mip 0", 1, "all of it must be converted");
    folder.write("odd.png", &png(2, 8, 1, &[(b"cICP", &[22, 13, 0, 1])], &[9; 3]));
    folder.expect("convert odd.png -o y.png --convert-primaries bt709", 1, "--assign-primaries says which");
}

#[test]
fn primaries_are_converted_inside_a_chains_own_curves() {
    let folder = Folder::new();
    folder.put("red.dds", &row(R32G32B32A32_FLOAT, &[0x3f80_0000 << 96 | 0x3f80_0000]));
    folder.expect("convert red.dds -o pq.dds --op linear-to-pq --convert-primaries bt2020", 0, "");
    folder.expect("convert pq.dds -o wide.dds --op pq-to-linear", 0, "");
    assert_rgb(&folder, "wide.dds", [0.6274, 0.0691, 0.0164]);
    folder.expect(
        "convert pq.dds -o back.dds --op pq-to-linear --assign-primaries bt2020 --convert-primaries bt709",
        0,
        "",
    );
    assert_rgb(&folder, "back.dds", [1.0, 0.0, 0.0]);
}

#[test]
fn each_of_ktx2s_names_for_hlg_and_pq_is_read() {
    let folder = Folder::new();
    folder.put("in.ktx2", &row(R16G16B16A16_UNORM, &[0xffff_8000_8000_8000]));
    let mut file = folder.read("in.ktx2");
    let transfer_at = usize::from(file[48]) + 14;
    for (number, transfer) in [(9, Transfer::Hlg), (19, Transfer::Hlg), (11, Transfer::Pq)] {
        file[transfer_at] = number;
        folder.write("tagged.ktx2", &file);
        assert_eq!(tags(&folder, "tagged.ktx2").0, transfer, "{number}");
        folder.expect("convert tagged.ktx2 -y -o a.exr", 0, &format!("converted from {transfer} to linear"));
        folder.expect(&format!("convert in.ktx2 -y -o b.exr --assign-tf {transfer}"), 0, "");
        assert_eq!(folder.get("a.exr"), folder.get("b.exr"));
        folder.expect("edit tagged.ktx2 --in-place --op exposure=-1", 0, "both ways");
        assert_eq!(folder.read("tagged.ktx2")[transfer_at], number);
    }
}

#[test]
fn a_curve_is_not_converted_in_part_of_a_file() {
    let folder = Folder::new();
    folder.put("in.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff80_8080; 2]));
    folder.put("deep.png", &row(R16_UNORM, &[0x8080; 2]));
    folder.put("in.ktx2", &random_bits(R16_UNORM, texelkit::Shape::cube(2).with_all_mips(), 1));
    for arguments in [
        "deep.png --convert-tf linear --region 0,0,1,1",
        "in.png --convert-tf linear --region 0,0,1,1",
        "in.ktx2 --convert-tf srgb --region 0,0,1,1",
        "in.ktx2 --convert-tf srgb --mip 1",
        "in.ktx2 --convert-tf srgb --layer 1",
    ] {
        folder.expect(&format!("edit {arguments} --in-place"), 1, "all of it must be converted");
    }
    folder.expect("edit in.png --in-place --convert-tf srgb --region 0,0,1,1 --op exposure=0", 0, "");
    folder.expect("edit deep.png --in-place --convert-tf linear --region 0,0,2,1", 0, "decoded");
    assert_rgb(&folder, "deep.png", [0.216; 3]);
}
