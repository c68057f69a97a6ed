//! Files from other projects' test suites, in the folder that `TEXELKIT_CORPUS` names. Its `SOURCES.tsv` has a row for
//! each file, and `NAME.expected.*` is its publisher's decode of `NAME.*`. They run only with `--include-ignored`.

use std::path::{Path, PathBuf};

use texelkit::{Dimension, Format, Image, Kind, Shape, io, reference};

use crate::{Folder, building::metadata, common::*, set_word, survives};

fn corpus() -> PathBuf {
    std::env::var_os("TEXELKIT_CORPUS").expect("TEXELKIT_CORPUS names the corpus's folder").into()
}

/// Each row's columns, for the rows whose role starts so.
fn rows(corpus: &Path, role: &str) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(corpus.join("SOURCES.tsv")).unwrap();
    let rows: Vec<Vec<String>> = table.lines().map(|line| line.split('\t').map(String::from).collect()).collect();
    let chosen: Vec<_> = rows.into_iter().filter(|row| row[12].starts_with(role)).collect();
    assert!(!chosen.is_empty());
    chosen
}

fn read(path: PathBuf) -> Image {
    io::read(path, &Default::default()).unwrap().image
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn every_input_converts_and_can_be_edited() {
    let corpus = corpus();
    let folder = Folder::new();
    for row in rows(&corpus, "input") {
        let path = corpus.join(&row[0]);
        let (image, [width, height, mips]) =
            (read(path.clone()), [5, 6, 8].map(|column| row[column].parse::<u32>().unwrap()));
        let size = if row[13].contains("orientation=6") { (height, width, mips) } else { (width, height, mips) };
        assert_eq!((image.shape().width, image.shape().height, image.shape().mips), size, "{}", row[0]);
        for output in ["out.dds", "out.ktx2", "out.png"] {
            folder.expect(&format!("convert '{}' -o {output} --force", path.display()), 0, "curve applied");
        }
        assert_eq!(folder.get("out.dds"), image, "{}", row[0]);
        let output = format!("edited.{}", path.extension().unwrap().display());
        folder.expect(&format!("edit '{}' -o {output} --force --op swizzle=rgba", path.display()), 0, "");
        assert_eq!(
            (folder.get(&output).format(), folder.get(&output).shape()),
            (image.format(), image.shape()),
            "{}",
            row[0]
        );
    }
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn an_edit_that_changes_nothing_keeps_everything_or_names_the_loss() {
    let corpus = corpus();
    let folder = Folder::new();
    // For each note, the lines of metadata that it excuses.
    let texels: &[&str] = &["DDS ", "\\xabKTX", "descriptor", "KTXswizzle"];
    let excuses: [(&str, &[&str]); 7] = [
        ("the output is not compressed", texels),
        ("the header", &["DDS "]),
        ("as a palette", &["DDS "]),
        ("interlaced rows", &["IHDR"]),
        ("stored as Deflate", &["Compression", "JPEGTables"]),
        ("take the place of", &["channels"]),
        ("stored with ZIP", &["compression", "chunkCount", "dwaCompressionLevel"]),
    ];
    for row in rows(&corpus, "input") {
        let (before, name) = (std::fs::read(corpus.join(&row[0])).unwrap(), &row[0]);
        folder.write("before", &before);
        let said = folder.expect("edit before -o - --op swizzle=rgba >after", 0, "").err;
        assert!(name.ends_with(".jpg") || folder.get("after") == folder.get("before"), "{name}");
        let excused: Vec<&str> =
            excuses.iter().filter(|(note, _)| said.contains(note)).flat_map(|(_, lines)| *lines).copied().collect();
        let [before, after] = [before, folder.read("after")].map(|file| {
            metadata(&file)
                .into_iter()
                .filter(|line| !excused.iter().any(|start| line.starts_with(start)))
                .collect::<Vec<_>>()
        });
        assert_eq!(after, before, "{name}: {said}");
    }
}

/// Values as the publishers' pictures hold them: sRGB codes as they are, and for image-dds signed values biased
/// and premultiplied ones divided.
fn as_published(mut image: Image, clamp: bool, straighten: bool) -> Vec<[f64; 4]> {
    let format = image.format();
    if format.kind() == Kind::Srgb {
        image.reinterpret(format.with_kind(Kind::Unorm).unwrap()).unwrap();
    }
    let shown = |mut rgba: [f64; 4]| {
        if format.kind() == Kind::Snorm {
            rgba = [0, 1, 2, 3].map(|c| if c == 3 && format.fields()[3].is_none() { 1.0 } else { rgba[c] * 0.5 + 0.5 });
        }
        if format.fields()[0].is_some() && format.fields()[1].is_none() {
            rgba = [rgba[0], rgba[0], rgba[0], rgba[3]];
        }
        if image.premultiplied() && straighten && rgba[3] > 0.0 {
            rgba = [rgba[0] / rgba[3], rgba[1] / rgba[3], rgba[2] / rgba[3], rgba[3]];
        }
        rgba.map(|value| if clamp { value.clamp(0.0, 1.0) } else { value })
    };
    values(&image).into_iter().map(shown).collect()
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn every_input_matches_its_publishers_decode() {
    let corpus = corpus();
    for row in rows(&corpus, "expected for ") {
        let (ours, theirs) = (read(corpus.join(&row[12]["expected for ".len()..])), read(corpus.join(&row[0])));
        let tolerance = match theirs.format() {
            // JPEG leaves the inverse transform and the chroma filter to the decoder.
            _ if row[12].ends_with(".jpg") => 4.0 / 255.0,
            Format::R8G8B8A8_UNORM_SRGB | Format::R8G8B8A8_UNORM => 1.0 / 255.0,
            Format::R16G16B16A16_UNORM => 1.0 / 65535.0,
            _ => 0.0,
        };
        let (Shape { width, height, dimension, .. }, pitch) = (ours.shape(), theirs.shape().width);
        let expected = as_published(theirs, false, false);
        // A cube is published as a cross.
        let corners = if dimension == Dimension::Cube {
            &[(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)][..]
        } else {
            &[(0, 0)]
        };
        for (&(column, line), face) in corners.iter().zip(0..) {
            for (got, n) in as_published(ours.surface(0, face).unwrap(), tolerance > 0.0, row[0].starts_with("dds"))
                .into_iter()
                .zip(0..)
            {
                let expected = expected[((line * height + n / width) * pitch + column * width + n % width) as usize];
                // `ktx extract` misreads this format's denormals, infinities and NaNs; vectors.tsv covers those.
                let misread = |x: f64| {
                    ours.format() == Format::R11G11B10_FLOAT
                        && tolerance == 0.0
                        && !(2f64.powi(-14)..65536.0).contains(&x)
                        && x != 0.0
                };
                let agrees = |c: usize| {
                    got[c] == expected[c]
                        || (got[c] - expected[c]).abs() <= tolerance
                        || got[c].is_nan() && expected[c].is_nan()
                };
                assert!(
                    (0..4).all(|c| agrees(c) || misread(got[c])),
                    "{}: texel {n} is {got:?}, not {expected:?}",
                    row[0]
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn files_that_hold_the_same_picture_agree() {
    let corpus = corpus();
    let mean_squared =
        |a: &str, b: &str| reference::compare(&read(corpus.join(a)), &read(corpus.join(b))).unwrap().mean_squared;
    assert_eq!(mean_squared("dds/tony-tony_mc_mapface.dds", "ktx2/bevy-tony_mc_mapface.ktx2"), 0.0);
    assert_eq!(mean_squared("dds/imagedds-DX9_R10G10B10A2_UNORM.dds", "dds/imagedds-DX10_R10G10B10A2_UNORM.dds"), 0.0);
    assert!(mean_squared("dds/oiioimg-dds_rgb10a2.dds", "dds/oiioimg-dds_abgr8.dds") < 0.005);
    assert!(mean_squared("other/exifex-Landscape_1.jpg", "other/exifex-Landscape_6.jpg") < 0.005);
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn a_photo_one_stop_down() {
    let corpus = corpus();
    let (folder, path) = (Folder::new(), corpus.join("photos/skimage-coffee.png"));
    folder.expect(&format!("edit '{}' -o out.png --op exposure=-1 --device gpu", path.display()), 0, "on GPU");
    assert_close(&folder.get("out.png"), &edited(&read(path), &ops(&["exposure=-1"])), "coffee");
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn every_file_survives_damage() {
    let corpus = corpus();
    let mut random = fastrand::Rng::with_seed(2);
    for row in rows(&corpus, "input") {
        let file = std::fs::read(corpus.join(&row[0])).unwrap();
        assert!(!survives(&file[..file.len() / 2]) || row[0].ends_with(".tga"), "{}", row[0]);
        for _ in 0..12 {
            let mut damaged = file.clone();
            set_word(
                &mut damaged,
                random.usize(..file.len().min(160) / 4) * 4,
                random.choice([0, 1, 0xffff, 1 << 31, u32::MAX]).unwrap(),
            );
            survives(&damaged);
        }
    }
}

#[test]
#[ignore = "needs the corpus that TEXELKIT_CORPUS names"]
fn a_photo_survives_block_compression() {
    let corpus = corpus();
    let (folder, photo) = (Folder::new(), corpus.join("photos/skimage-coffee.png"));
    for (format, least) in [("BC7_UNORM_SRGB", 40.0), ("BC1_UNORM_SRGB", 33.0)] {
        folder.expect(&format!("convert '{}' -y -o out.dds -f {format}", photo.display()), 0, "codes kept");
        let psnr = crate::block_samples::psnr(&folder.get("out.dds"), &read(photo.clone()));
        println!("{format}: {psnr:.1} dB");
        assert!(psnr > least, "{format}: {psnr}");
    }
}
