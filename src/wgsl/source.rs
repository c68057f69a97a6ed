//! The text of the files in `shaders`, for kernels. On the web it has no comments or indents, which would add to a page's download.

#[cfg(not(target_family = "wasm"))]
macro_rules! shader {
    ($file:literal) => {
        include_str!(concat!("../../shaders/", $file))
    };
}

#[cfg(target_family = "wasm")]
macro_rules! shader {
    ($file:literal) => {{
        const TEXT: &[u8] = include_bytes!(concat!("../../shaders/", $file));
        const PADDED: ([u8; TEXT.len()], usize) = $crate::wgsl::source::minified(TEXT);
        const CODE: &[u8; PADDED.1] = &{ *PADDED.0.first_chunk().unwrap() };
        const {
            match std::str::from_utf8(CODE) {
                Ok(code) => code,
                Err(_) => panic!("whole lines of UTF-8 are UTF-8"),
            }
        }
    }};
}

pub(crate) use shader;

/// The lines of code without their indents, at the start of an array of the text's length, and their length.
#[cfg(any(target_family = "wasm", test))]
pub(crate) const fn minified<const LENGTH: usize>(mut text: &[u8]) -> ([u8; LENGTH], usize) {
    let mut code = [0; LENGTH];
    let mut length = 0;
    while !text.is_empty() {
        text = text.trim_ascii_start();
        let is_comment = matches!(text, [b'/', b'/', ..]);
        while let [byte, rest @ ..] = text {
            text = rest;
            if !is_comment {
                code[length] = *byte;
                length += 1;
            }
            if *byte == b'\n' {
                break;
            }
        }
    }
    (code, length)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_indents_and_lines_without_code_go() {
        const TEXT: &str = "// A × B.\n\nfn f() {\n    // Why.\n    a / b; // Stays.\n}\n\n// Last";
        let (code, length) = super::minified::<{ TEXT.len() }>(TEXT.as_bytes());
        assert_eq!(&code[..length], b"fn f() {\na / b; // Stays.\n}\n");
    }
}
