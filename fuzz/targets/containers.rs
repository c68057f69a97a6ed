//! Any bytes as a file. What is read must survive being written and read again.

#![no_main]

use std::io::Cursor;

use texelkit::io::{self, Container, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.max_size = 1 << 20;
    if let Ok(decoded) = io::decode(&mut Cursor::new(bytes), &options) {
        let mut file = Cursor::new(Vec::new());
        io::encode(&mut file, Container::Dds, &decoded.image, &Default::default()).expect("DDS holds every image");
        assert_eq!(io::decode(&mut file, &options).expect("our own file").image, decoded.image);
    }
});
