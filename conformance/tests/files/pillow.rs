//! Files that Pillow makes or checks.

use std::process::Command;

use texelkit::{Format::*, io::Container};

use crate::{Folder, assert_noted, common::*, decode, encode};

impl Folder {
    /// Runs a script that has Pillow's `Image`. `PYTHON` may name the interpreter.
    #[track_caller]
    pub fn python(&self, script: &str) {
        let interpreter = std::env::var_os("PYTHON").unwrap_or("/usr/bin/python3".into());
        let script = format!("from PIL import Image\n{script}");
        let output = Command::new(interpreter).args(["-c", &script]).current_dir(self.path(".")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn tiff_in_fax_and_jpeg_compression_is_read() {
    let folder = Folder::new();
    folder.python(
        "picture = Image.effect_noise((67, 21), 90).convert('1')
picture.save('plain.png')
for codec in ['group3', 'group4', 'tiff_ccitt', 'packbits']: picture.save(codec + '.tif', compression=codec)
picture.save('2d.tif', compression='group3', tiffinfo={292: 1})
Image.new('YCbCr', (20, 20), (128, 128, 128)).save('jpeg.tif', compression='jpeg')",
    );
    for name in ["group3", "group4", "tiff_ccitt", "packbits", "2d"] {
        assert_eq!(folder.get(format!("{name}.tif")), folder.get("plain.png"), "{name}");
    }
    assert_eq!(folder.get("jpeg.tif").data(), [128, 128, 128, 255].repeat(400));
}

#[test]
fn a_jpeg_whose_scan_ends_early_says_so() {
    let folder = Folder::new();
    folder.python(
        "picture = Image.merge('RGB', [Image.effect_noise((75, 50), 40) for _ in range(3)])
picture.save('plain.jpg')
picture.save('progressive.jpg', progressive=True)
picture.convert('L').save('grey.jpg', progressive=True, quality=98)",
    );
    let ours = encode(&folder.get("plain.jpg"), Container::Jpeg, |_| ());
    for file in [ours, folder.read("plain.jpg"), folder.read("progressive.jpg"), folder.read("grey.jpg")] {
        assert_eq!(decode(&file).unwrap().notes, [""; 0]);
        for missing in [3, 40] {
            assert_noted(&decode(&[&file[..file.len() - 2 - missing], &[0xff, 0xd9]].concat()).unwrap(), "made up");
        }
    }
}

#[test]
fn a_flip_keeps_the_palette() {
    let folder = Folder::new();
    folder.python("image = Image.new('P', (5, 1))\nimage.putpalette(range(12))\nimage.putdata([0, 1, 2, 2, 3])\nimage.save('in.png', bits=2)");
    folder.expect("edit in.png --in-place --op flip=x", 0, "");
    folder.python("image = Image.open('in.png')\nassert (list(image.getdata()), image.getpalette()[:12]) == ([3, 2, 2, 1, 0], list(range(12)))");
}

#[test]
fn a_jpeg_of_many_strips_is_whole_to_other_readers() {
    let folder = Folder::new();
    for mode in ["RGB", "L"] {
        folder.python(&format!(
            "down, round = Image.linear_gradient('L'), Image.radial_gradient('L')\n\
             Image.merge('RGB', [down, round, down]).resize((1003, 5001)).convert('{mode}').save('in.png')"
        ));
        folder.expect("convert in.png -y -o out.jpg", 0, "");
        folder.python(&format!(
            "from PIL import ImageChops\nout = Image.open('out.jpg')\nassert out.mode == '{mode}'\n\
             assert max(ImageChops.difference(out, Image.open('in.png')).tobytes()) < 6"
        ));
        assert!(!folder.expect("convert out.jpg -y -o back.png", 0, "").err.contains("made up"));
    }
}

#[test]
fn tiff_keeps_its_exif_directory() {
    let folder = Folder::new();
    folder
        .python("Image.new('RGB', (3, 2)).save('a.tif', tiffinfo={34665: {33437: 2.8, 36867: '2020:01:02 03:04:05'}})");
    folder.expect("edit a.tif --in-place --op invert", 0, "");
    folder.python("assert Image.open('a.tif').getexif().get_ifd(34665) == {33437: 2.8, 36867: '2020:01:02 03:04:05'}");
    folder.expect("edit a.tif -o a.png --op invert", 0, "metadata is dropped: EXIF");
}

#[test]
fn a_jpegs_components_are_numbered_from_one() {
    let folder = Folder::new();
    folder.put("out.jpg", &row(R8G8B8A8_UNORM_SRGB, &[0xff20_4080; 9]));
    folder
        .python("image = Image.open('out.jpg'); image.load(); assert [layer[0] for layer in image.layer] == [1, 2, 3]");
}
