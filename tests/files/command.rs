use texelkit::{Format, Format::*, Image, Shape, io::Container};

use crate::{Folder, common::*, encode};

pub fn grey_picture() -> Image {
    row(R8G8B8A8_UNORM_SRGB, &[0xff80_8080, 0xffff_ffff])
}

fn red_code(image: &Image) -> u32 {
    image.format().fields()[0].unwrap().code(image.texels().next().unwrap())
}

#[test]
fn edit_runs_on_each_device_and_says_which() {
    let folder = Folder::new();
    folder.put("in.png", &grey_picture());
    for (device, name) in
        [("gpu", "on GPU "), ("cpu", "on CPU ["), ("auto", "on CPU ["), ("reference", "on the reference")]
    {
        let ran =
            folder.expect(&format!("edit in.png -o {device}.png --op exposure=-1 --device {device} --verify"), 0, name);
        assert!(ran.err.contains("the largest difference is 0 codes") && ran.out.is_empty(), "{ran:?}");
        assert_eq!(folder.get(format!("{device}.png")).data(), [92, 92, 92, 255, 188, 188, 188, 255]);
    }
}

/// The table in docs/command-line.md. Each input holds the code 128, or the value 0.5.
#[test]
fn the_colour_rule() {
    let folder = Folder::new();
    folder.put("8.png", &grey_picture());
    folder.put("16.png", &row(R16G16B16A16_UNORM, &[0xffff_8080_8080_8080]));
    folder.put("srgb.dds", &grey_picture());
    folder.put("unorm.dds", &row(R8G8B8A8_UNORM, &[0xff80_8080]));
    folder.put("uint.dds", &row(R8G8B8A8_UINT, &[0xff80_8080]));
    folder.put("float.dds", &row(R16G16_FLOAT, &[0x3800]));
    let linear_128: u32 = 0x3e5d_0a89;
    for (arguments, format, code, curve) in [
        ("srgb.dds -o o.dds -f R8G8B8A8_UNORM", R8G8B8A8_UNORM, 55, true),
        ("unorm.dds -o o.ktx2 -f rgba8unorm-srgb", R8G8B8A8_UNORM_SRGB, 188, true),
        ("8.png -o o.dds", R8G8B8A8_UNORM_SRGB, 128, false),
        ("16.png -o o.dds -f bgra8unorm-srgb", B8G8R8A8_UNORM_SRGB, 128, false),
        ("srgb.dds -o o.tga", R8G8B8A8_UNORM_SRGB, 128, false),
        ("srgb.dds -o o.png -f rgba16unorm", R16G16B16A16_UNORM, 0x8080, false),
        ("8.png -o o.dds -f r32float", R32_FLOAT, linear_128, true),
        ("16.png -o o.exr", R32G32B32A32_FLOAT, linear_128, true),
        ("8.png -o o.dds -f R10G10B10_XR_BIAS_A2_UNORM", R10G10B10_XR_BIAS_A2_UNORM, 494, true),
        ("float.dds -o o.tga", R8G8B8A8_UNORM_SRGB, 188, true),
        ("float.dds -o o.png", R16G16B16A16_UNORM, 48192, true),
        ("8.png -o o.dds -f rg8unorm", R8G8_UNORM, 128, false),
        ("8.png -o o.dds -f rg8snorm --op unbias", R8G8_SNORM, 0, false),
        ("8.png -o o.dds -f r16uint", R16_UINT, 128, false),
        ("unorm.dds -o o.png", R8G8B8A8_UNORM_SRGB, 128, false),
        ("uint.dds -o o.png", R8G8B8A8_UNORM_SRGB, 128, false),
        ("8.png -o o.dds -f r32float --assign-tf linear", R32_FLOAT, (128f32 / 255.0).to_bits(), false),
        ("8.png -o o.dds -f r8unorm --convert-tf linear", R8_UNORM, 55, true),
        ("8.png -o o.png --assign-tf linear --op exposure=-1", R8G8B8A8_UNORM_SRGB, 64, false),
        ("unorm.dds -o o.dds -f rgba8unorm-srgb --assign-tf srgb", R8G8B8A8_UNORM_SRGB, 128, false),
        ("8.png -o o.dds --assign-tf linear", R8G8B8A8_UNORM, 128, false),
        ("8.png -o o.dds --convert-tf linear", R8G8B8A8_UNORM, 55, true),
        ("unorm.dds -o o.dds --assign-tf srgb", R8G8B8A8_UNORM_SRGB, 128, false),
        ("8.png -o o.png --assume rgba8unorm --op exposure=-1", R8G8B8A8_UNORM_SRGB, 64, false),
        ("unorm.dds -o o.png --convert-tf srgb", R8G8B8A8_UNORM_SRGB, 188, true),
        ("float.dds -o o.tga --convert-tf linear", R8G8B8A8_UNORM_SRGB, 128, false),
        ("uint.dds -o o.dds --assume rgba8unorm -f r16unorm", R16_UNORM, 0x8080, false),
    ] {
        folder.expect(
            &format!("convert {arguments} --force --verify"),
            0,
            if curve { "; sRGB curve applied" } else { "; no curve applied" },
        );
        let output = folder.get(arguments.split(' ').nth(2).unwrap());
        assert_eq!((output.format(), red_code(&output)), (format, code), "{arguments}");
    }
    folder.expect("edit 16.png --in-place --op exposure=-1", 0, "linear light");
    assert_eq!(red_code(&folder.get("16.png")) / 257, 92);
    folder.expect("convert float.dds -o marked.ktx2 -f r16unorm --convert-tf srgb", 0, "encoded");
    folder.expect("convert marked.ktx2 -o unmarked.dds -f r16unorm", 0, "cannot mark R16_UNORM as sRGB");
    folder.expect("compare marked.ktx2 float.dds --tolerance 0.001", 0, "");
    folder.expect("convert marked.ktx2 -o back.dds -f r8unorm", 0, "decoded");
    assert_eq!(folder.get("back.dds").data(), [128]);
}

#[test]
fn shape_and_premultiplied_survive_and_flags_pick_a_surface() {
    let folder = Folder::new();
    let image = random_bits(B8G8R8A8_UNORM, Shape::cube(8).with_layers(12).with_mips(3), 1).with_premultiplied(true);
    folder.put("a.dds", &image);
    folder.expect("convert a.dds -o b.ktx2 --zstd", 0, "");
    folder.expect("convert b.ktx2 -o c.dds", 0, "");
    assert_eq!(folder.get("c.dds"), image);
    folder.expect("convert b.ktx2 -o d.dds --mip 1 --layer 7", 0, "");
    assert_eq!(folder.get("d.dds"), image.surface(1, 7).unwrap());
    folder.expect("convert b.ktx2 -o e.png", 0, "--mip and --layer pick another");
    folder.expect("convert b.ktx2 -o f.png --layer 12", 1, "b.ktx2: there is no layer or slice 12");

    folder.expect("edit b.ktx2 --in-place --region 2,2,4,4 --op fill=1", 0, "");
    assert_eq!(
        folder.get("b.ktx2"),
        edited(&image, &ops(&["fill=1"]).in_region(texelkit::Region::ALL.rect(2, 2, 4, 4)))
    );
    folder.expect("edit b.ktx2 -o flat.png --op invert", 1, "use `texelkit convert`");
}

#[test]
fn a_picture_gets_straight_alpha_before_the_operations() {
    let folder = Folder::new();
    folder.put("in.dds", &row(R8G8B8A8_UNORM, &[0x3300_0a33]).with_premultiplied(true));
    folder.expect("convert in.dds -o out.png --op invert", 0, "straight alpha");
    assert_eq!(folder.get("out.png").data(), [0, 205, 255, 0x33]);
    folder.put("in.tif", &folder.get("in.dds"));
    folder.expect("convert in.tif -o codes.png", 0, "straight alpha");
    assert_eq!(folder.get("codes.png").data(), [255, 50, 0, 0x33]);
    folder.expect("convert out.png -o out.exr", 0, "--op premultiply");
    folder.expect("convert out.exr -o back.png", 0, "--op unpremultiply");
}

#[test]
fn editing_in_place_refuses_to_lose_a_page() {
    let folder = Folder::new();
    let mut encoder = tiff::encoder::TiffEncoder::new(std::fs::File::create(folder.path("two.tif")).unwrap()).unwrap();
    [1, 2].iter().for_each(|page| encoder.write_image::<tiff::encoder::colortype::Gray8>(1, 1, &[*page]).unwrap());
    folder.expect("edit two.tif --in-place --op invert", 1, "only the first page");
    folder.expect("edit two.tif --in-place --op invert --force", 0, "only the first page");
}

#[test]
fn mips_are_quantised_once() {
    let folder = Folder::new();
    // Level by level, 1.5 and 0.5 would round up to 2 and 1, and their mean up again to 2.
    folder.put("in.dds", &row(R8_UNORM, &[1, 2, 0, 1]));
    folder.expect("convert in.dds -o out.dds --mips", 0, "3 mips");
    assert_eq!(folder.get("out.dds").data(), [1, 2, 0, 1, 2, 1, 1]);
    folder.put("in.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff00_0000, 0xffff_ffff]));
    folder.expect("convert in.png --mips=independent -o out.ktx2 --device gpu --verify", 0, "");
    assert_eq!(folder.get("out.ktx2").mip(1).unwrap(), [188, 188, 188, 255]);
}

#[test]
fn raw_texels_and_content_over_extension() {
    let folder = Folder::new();
    std::fs::write(folder.path("in.bin"), [0, 0xf8, 0x1f, 0]).unwrap();
    folder.expect("convert in.bin --raw 2x1 --assume B5G6R5_UNORM -o out.raw -f rgba8unorm", 0, "");
    assert_eq!(std::fs::read(folder.path("out.raw")).unwrap(), [255, 0, 0, 255, 0, 0, 255, 255]);
    folder.expect("convert in.bin --raw 3x1 --assume B5G6R5_UNORM -o x.dds", 1, "6 bytes, but the file has 4");
    std::fs::write(folder.path("really.png"), encode(&row(R16_SINT, &[5]), Container::Dds, |_| ())).unwrap();
    let info: serde_json::Value = serde_json::from_str(&folder.expect("info really.png --json", 0, "").out).unwrap();
    assert_eq!([&info["container"], &info["format"], &info["dimension"]], ["DDS", "R16_SINT", "2d"]);
}

#[test]
fn compare_measures_and_sets_the_exit_code() {
    let folder = Folder::new();
    folder.put("a.png", &grey_picture());
    folder.put("b.dds", &row(R8G8B8A8_UNORM_SRGB, &[0xff80_8080, 0xfdff_ffff]));
    folder.put("data.dds", &row(R8G8B8A8_UNORM, &[0xff80_8080, 0xffff_ffff]));
    folder.put("small.dds", &row(R8_UNORM, &[0]));
    let report: serde_json::Value =
        serde_json::from_str(&folder.expect("compare a.png b.dds --json --diff d.png", 1, "").out).unwrap();
    assert_eq!([&report["differing_texels"], &report["largest_difference_in_codes"]], [1, 2]);
    assert!((report["psnr"].as_f64().unwrap() - 10.0 * (8.0 * 255.0 * 255.0 / 4.0f64).log10()).abs() < 1e-3);
    assert_eq!(folder.get("d.png").data(), [0, 0, 0, 255, 255, 255, 255, 255]);
    folder.expect("compare a.png b.dds --tolerance 2", 0, "");
    folder.expect("compare a.png b.dds --tolerance 1", 1, "");
    folder.expect("compare a.png data.dds", 0, "");
    folder.put("bgra.dds", &row(B8G8R8A8_UNORM_SRGB, &[0xff80_8080, 0xffff_fffc]));
    folder.expect("compare a.png bgra.dds --tolerance 2", 1, "");
    folder.expect("compare bgra.dds a.png --tolerance 3", 0, "");
    ["red.dds", "red.png"].iter().for_each(|name| folder.put(name, &row(R8_UNORM, &[7, 9])));
    folder.expect("compare red.dds red.png", 0, "");
    folder.expect("compare a.png small.dds", 1, "the shapes differ");
}

#[test]
fn effects_take_their_place_and_their_settings() {
    let folder = Folder::new();
    folder.put("in.dds", &row(R32_FLOAT, &[1f32.to_bits().into()]));
    folder.put("mask.png", &row(R8G8B8A8_UNORM_SRGB, &[51]));
    let source = "struct Params {\n/// SasUnits = \"mm\"\n/// Default = 1\ndepth: f32 }\n/// Default = mask.png\nvar mask: texture_2d<f32>;
        fn edit(c: vec4f, p: vec3u) -> vec4f { return c * params.depth + textureLoad(mask, p.xy, 0).r; }";
    std::fs::write(folder.path("e.wgsl"), source).unwrap();
    folder.expect("edit in.dds -o out.dds --op add=1 --effect e.wgsl --set depth=0.4cm --op multiply=10 --effect e.wgsl --set mask=in.dds", 0, "on GPU");
    assert_eq!(values(&folder.get("out.dds"))[0][0], 83.0);
    assert_eq!(
        folder.expect("info e.wgsl", 0, "").out.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>(),
        ["depth", "f32", "mm", "1"]
    );
    folder.expect("edit in.dds -o x.dds --effect e.wgsl --set deep=1", 1, "has: depth, mask");
    folder.expect("edit in.dds -o x.dds --effect e.wgsl --set mask=gone.png", 1, "gone.png");
}

#[test]
fn wrong_usage_exits_with_two_and_a_failure_with_one() {
    let folder = Folder::new();
    folder.put("in.png", &grey_picture());
    folder.put("int.dds", &row(R8_UINT, &[1]));
    for (arguments, code, part) in [
        ("edit in.png -o o.png", 2, "nothing to do"),
        ("edit in.png --op invert", 2, "--output"),
        ("edit in.png -o o.png --op exposur=1", 2, "did you mean exposure"),
        ("convert in.png -o o.gif", 2, "none of: dds"),
        ("convert in.png -o o.dds -f rgba8unrom", 2, "did you mean R8G8B8A8_UNORM"),
        ("convert in.png -o o.dds -f astc-4x4-unorm", 2, "ktx create"),
        ("convert in.png -o o.dds --width 4", 2, "convert --resize WxH"),
        ("convert in.png -o o.dds -f bgra8unorm-srgb --convert-tf linear", 2, "contradicts"),
        ("convert in.png -o o.png --mips", 2, "PNG has no mips"),
        ("convert in.png int.dds -o o.dds", 2, "-o is a folder"),
        ("convert gone.png -o o.dds", 1, if cfg!(windows) { "(os error 2)" } else { "gone.png: No such file" }),
        ("convert in.png -o in.png", 1, "in.png: the file exists; --force"),
        ("convert in.png -o o.png -f B5G6R5_UNORM", 1, "the closest is R8G8B8A8_UNORM"),
        ("convert int.dds -o o.dds -f r8unorm", 1, "--assume"),
        ("edit int.dds -o o.dds --op gamma=2", 1, "int.dds: gamma has no meaning"),
        ("edit in.png -o o.png --op invert --region 1,0,2,1", 1, "leaves mip 0"),
    ] {
        folder.expect(arguments, code, part);
    }
    assert_eq!(folder.names(), ["in.png", "int.dds"]);
}

#[test]
fn listings() {
    let folder = Folder::new();
    assert_eq!(folder.expect("formats", 0, "").out.lines().count(), 1 + Format::ALL.len());
    assert_eq!(folder.expect("wgsl", 0, "").out, texelkit::wgsl::library());
    let indexed = folder.expect("wgsl -f bgra8unorm-srgb --tables indexed", 0, "").out;
    assert!(indexed.contains("array<u32, 256>") && naga::front::wgsl::parse_str(&indexed).is_ok());
    assert!(folder.expect("completions bash", 0, "").out.contains("--assign-tf"));
    assert!(folder.expect("edit --help", 0, "").out.contains("tonemap=reinhard|aces"));
    let report: serde_json::Value =
        serde_json::from_str(&folder.expect("verify --device cpu --json", 0, "").out).unwrap();
    assert_eq!((&report["passed"], report["checks"]["format"].as_array().unwrap().len()), (&true.into(), 54 * 3));
}
