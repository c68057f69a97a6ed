//! Lines of text as a format and a chain of operations.

#![no_main]

use texelkit::{Edit, Format, Image, Shape, reference};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let edit: Edit = Edit::new(text.lines().filter_map(|line| line.parse().ok()));
    let named: Option<Format> = text.lines().next().and_then(|line| line.parse().ok());
    let format = named.unwrap_or(Format::ALL[text.len() % Format::ALL.len()]);
    let bytes: Vec<u8> = text.bytes().chain([0xff]).cycle().take(4 * format.bytes()).collect();
    let mut image = Image::new(format, Shape::d2(2, 2), bytes).expect("four texels");
    let before = image.clone();
    if reference::edit(&mut image, &edit).is_err() {
        assert_eq!(image, before);
    }
});
