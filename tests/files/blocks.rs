//! Block compression.

use texelkit::{
    Format::*,
    Image, Shape,
    io::{self, Container, Effort, Encoding},
};

use crate::{
    Folder,
    block_samples::*,
    building::{handmade_ktx2, metadata},
    common::*,
    decode, encode,
};

#[test]
fn more_effort_is_nearer() {
    let image = sample(R8G8B8A8_UNORM_SRGB);
    let quality = |effort| {
        let file = encode(&image, Container::Dds, |options| {
            (options.encoding, options.effort) = (Some(Encoding::BC7_UNORM_SRGB), effort)
        });
        psnr(&decode(&file).unwrap().image, &image)
    };
    assert!(quality(Effort::Fast) < quality(Effort::Normal) && quality(Effort::Normal) < quality(Effort::Best));
}

#[test]
fn an_edit_compresses_only_the_blocks_that_it_changes() {
    let folder = Folder::new();
    folder.put("in.png", &sample(R8G8B8A8_UNORM_SRGB));
    for (name, flags, size) in [
        ("a.dds", "BC7_UNORM_SRGB", 16),
        ("b.dds", "dxt1 --dx9", 8),
        ("c.ktx2", "bc6h", 16),
        ("d.ktx2", "BC5_UNORM", 16),
    ] {
        folder.expect(&format!("convert in.png -o {name} -f {flags}"), 0, "not multiples of 4");
        let before = folder.read(name);
        folder.expect(&format!("edit {name} --in-place --op invert"), 1, "give --keep-compressed");
        folder.expect(&format!("edit {name} -y -o plain.dds --op invert"), 0, "--keep-compressed keeps its blocks");
        folder.expect(&format!("edit {name} --in-place --keep-compressed --op exposure=0"), 0, "");
        assert!(folder.read(name) == before, "{name}");

        folder.expect(
            &format!("edit {name} --in-place --keep-compressed --region 59,2,2,1 --op fill=1,0,1"),
            0,
            "2 of 192 blocks",
        );
        let after = folder.read(name);
        let blocks = |file: &[u8]| file[file.len() - 192 * size..].chunks(size).map(<[u8]>::to_vec).collect::<Vec<_>>();
        let changed: Vec<usize> = (0..192).filter(|&at| blocks(&before)[at] != blocks(&after)[at]).collect();
        assert_eq!((changed, metadata(&after)), (vec![14, 15], metadata(&before)), "{name}");
    }
}

#[test]
fn blocks_are_copied_between_containers() {
    let folder = Folder::new();
    folder.put("in.dds", &cases::noise(R8G8B8A8_UNORM, Shape::cube(12).with_all_mips(), 1));
    folder.expect("convert in.dds -o a.dds -f BC3_UNORM", 0, "BC3_UNORM");
    folder.expect("convert a.dds -o b.ktx2 --keep-compressed --zstd", 0, "BC3_UNORM");
    folder.expect("convert b.ktx2 -o c.dds --keep-compressed", 0, "BC3_UNORM");
    assert!(folder.read("a.dds") == folder.read("c.dds"));
    folder.expect("convert a.dds -o d.dds --keep-compressed --assign-tf srgb", 0, "BC3_UNORM_SRGB");
    assert!(folder.read("a.dds")[148..] == folder.read("d.dds")[148..]);

    folder.expect("convert a.dds -o face.raw --keep-compressed --layer 5 --mip 3", 0, "BC3_UNORM");
    assert!(folder.read("face.raw").len() == 16 && folder.read("a.dds").ends_with(&folder.read("face.raw")));
    folder.expect("convert a.dds -o one-bit.dds -f BC1_UNORM", 0, "one bit of alpha");
    folder.expect("assemble array a.dds one-bit.dds -o x.dds --keep-compressed", 1, "one-bit.dds: it is BC1_UNORM");

    // Without alpha, BC1's fourth colour is black. In DDS it would be transparent.
    folder.write("rgb.ktx2", &handmade_ktx2(131, [4, 4], &[], &[0, 0, 255, 255, 255, 255, 255, 0x55]));
    folder.expect("convert rgb.ktx2 -o rgba.dds --keep-compressed", 0, "1 of 1 blocks");
    assert_eq!(folder.get("rgba.dds"), folder.get("rgb.ktx2"));
    folder.write("up.ktx2", &handmade_ktx2(139, [4, 4], &["KTXorientation\0ru\0"], &[200, 10, 0x49, 2, 0, 0, 0, 0]));
    folder.expect("convert up.ktx2 -o down.dds --keep-compressed", 0, "BC4_UNORM");
    assert_eq!(folder.get("down.dds"), folder.get("up.ktx2"));
    let before = folder.read("up.ktx2");
    folder.expect("edit up.ktx2 --in-place --keep-compressed --op exposure=0", 0, "");
    assert!(folder.read("up.ktx2").ends_with(&before[before.len() - 8..]));

    folder.write("etc.ktx2", &handmade_ktx2(147, [4, 4], &[], &[0; 8]));
    folder.expect("edit etc.ktx2 --in-place --keep-compressed --op invert", 1, "only plain BC1 to BC7");
    folder.expect("convert in.dds -o x.png -f BC7_UNORM", 1, "PNG cannot hold BC7_UNORM; write .dds");
    folder.expect("convert in.dds -o x.dds -f BC7_UNORM --dx9", 1, "without a DX10 header cannot hold BC7_UNORM");
    folder.expect("convert in.dds -o x.dds -f bc7", 2, "For colour, it is BC7_UNORM_SRGB");
}

#[test]
fn progress_counts_every_block() {
    #[derive(Debug, Default)]
    struct Heard(std::sync::Mutex<Vec<[u64; 2]>>);
    impl io::Progress for Heard {
        fn advance(&self, done: u64, total: u64) {
            self.0.lock().unwrap().push([done, total]);
        }
    }
    let (heard, mut recipe) =
        (std::sync::Arc::new(Heard::default()), texelkit::recipe::Recipe::convert(Container::Raw));
    recipe.encoding = Some(Encoding::BC4_UNORM);
    recipe.progress = Some(heard.clone());
    recipe.encode(io::read(scene(), &Default::default()).unwrap(), &mut std::io::Cursor::new(Vec::new())).unwrap();
    let heard = heard.0.lock().unwrap();
    assert!(heard.is_sorted() && heard.last() == Some(&[9000; 2]), "{heard:?}");
}

#[test]
fn a_line_becomes_a_picture_one_texel_high() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM, Shape::d1(8).with_layers(2), 1));
    for name in ["out.dds", "out.ktx2"] {
        let ran = folder.expect(&format!("convert in.dds -o {name} -f BC7_UNORM"), 0, "has no 1D textures");
        assert!(ran.err.contains(&format!("{name}: 8x1, 2 layers, BC7_UNORM")), "{ran:?}");
        assert_eq!(folder.get(name).shape(), Shape::d2(8, 1).with_layers(2));
    }
}

#[test]
fn the_colour_under_an_alpha_of_data_counts_in_full() {
    let folder = Folder::new();
    let image = cut_out(|alpha| alpha == 0);
    folder.put("in.png", &image);
    let quality = |flags: &str| {
        folder.expect(&format!("convert in.png -y -o out.dds -f BC7_UNORM_SRGB {flags}"), 0, "");
        psnr(&folder.get("out.dds"), &image)
    };
    assert!(quality("--alpha data") > quality(""));
}

/// The largest difference in red, green or blue after signed BC6H, as a share of what `allowed` gives for the texel.
fn signed_error(texel: impl Fn(f32, f32) -> [f32; 3], allowed: impl Fn(&[f64]) -> f64) -> f64 {
    let texels = (0..32 * 32).map(|index| texel((index % 32) as f32, (index / 32) as f32));
    let halves: Vec<[half::f16; 4]> = texels.map(|[r, g, b]| [r, g, b, 1.0].map(half::f16::from_f32)).collect();
    let image = Image::new(R16G16B16A16_FLOAT, Shape::d2(32, 32), bytemuck::cast_slice(&halves).to_vec()).unwrap();
    let result = decode(&compressed(&image, Container::Dds, Encoding::BC6H_SF16)).unwrap().image;
    let error = |(got, expected): ([f64; 4], [f64; 4])| {
        (0..3).map(|channel| (got[channel] - expected[channel]).abs()).fold(0.0, f64::max) / allowed(&expected[..3])
    };
    values(&result).into_iter().zip(values(&image)).map(error).fold(0.0, f64::max)
}

#[test]
fn signed_blocks_hold_values_that_pass_through_zero() {
    // Each changes by at most 0.1 a texel, so that a flat block would be within 0.15.
    let normal = |x: f32, y: f32| {
        let [across, down] = [(x * 0.2).sin() * 0.5, (y * 0.2 + 1.0).cos() * 0.5];
        [across, down, (1.0 - across * across - down * down).sqrt()]
    };
    let one_quadrant = |x: f32, y: f32| normal(x, y).map(f32::abs);
    let distance = |x: f32, y: f32| [((x - 15.0).hypot(y - 17.0) - 9.0) * 0.07; 3];
    let errors =
        [signed_error(normal, |_| 0.15), signed_error(one_quadrant, |_| 0.15), signed_error(distance, |_| 0.15)];
    assert!(errors.iter().all(|&error| error <= 1.0), "{errors:?}");

    // A sun does not take the precision of the sky in its block.
    let sky = |x: f32, y: f32| if x + y < 9.0 { [50_000.0, 40_000.0, 30_000.0] } else { [0.2, 0.3, 0.5] };
    let error = signed_error(sky, |texel| texel[1] * 0.1);
    assert!(error <= 1.0, "{error}");
}

#[test]
fn info_gives_the_stored_format_and_bytes_first() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::cube(8).with_mips(2), 1));
    folder.expect("convert in.dds -o a.dds -f BC7_UNORM_SRGB", 0, "");
    folder.expect("convert in.dds -o a.ktx2 -f BC7_UNORM_SRGB", 0, "");
    folder.write("etc.ktx2", &handmade_ktx2(147, [4, 4], &[], &[0; 8]));
    for (name, format, bytes) in [
        ("a.dds", "BC7_UNORM_SRGB, read as R8G8B8A8_UNORM_SRGB", "480, read as 1920"),
        ("a.ktx2", "BC7_UNORM_SRGB, read as R8G8B8A8_UNORM_SRGB", "480, read as 1920"),
        ("etc.ktx2", "ETC2_R8G8B8_UNORM_BLOCK, read as R8G8B8A8_UNORM", "8, read as 64"),
        ("in.dds", "R8G8B8A8_UNORM_SRGB", "1920"),
    ] {
        let text = folder.expect(&format!("info {name}"), 0, "").out;
        let fact = |name: &str| text.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim();
        assert_eq!([fact("format"), fact("bytes")], [format, bytes]);
    }
    let json: serde_json::Value = serde_json::from_str(&folder.expect("info a.dds --json", 0, "").out).unwrap();
    assert!(json["format"] == "R8G8B8A8_UNORM_SRGB" && json["bytes"] == 1920 && json["stored_bytes"] == 480, "{json}");
}
