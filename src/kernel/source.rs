//! The text of the files in `shaders/engine`. On the web it has no comments, which would add 4 KB to a page's download.

#[cfg(not(target_family = "wasm"))]
macro_rules! engine_source {
    ($file:literal) => {
        include_str!(concat!("../../shaders/engine/", $file))
    };
}

#[cfg(target_family = "wasm")]
macro_rules! engine_source {
    ($file:literal) => {{
        const TEXT: &[u8] = include_bytes!(concat!("../../shaders/engine/", $file));
        const PADDED: ([u8; TEXT.len()], usize) = $crate::kernel::source::without_comments(TEXT);
        const CODE: &[u8; PADDED.1] = &{ *PADDED.0.first_chunk().unwrap() };
        const {
            match std::str::from_utf8(CODE) {
                Ok(code) => code,
                Err(_) => panic!("whole lines of UTF-8 are UTF-8"),
            }
        }
    }};
}

pub(super) use engine_source;

/// The lines that are not comments, at the start of an array of the text's length, and their length.
#[cfg(any(target_family = "wasm", test))]
pub(super) const fn without_comments<const LENGTH: usize>(mut text: &[u8]) -> ([u8; LENGTH], usize) {
    let mut code = [0; LENGTH];
    let mut length = 0;
    let mut is_comment = starts_with_comment(text);
    while let [byte, rest @ ..] = text {
        if !is_comment {
            code[length] = *byte;
            length += 1;
        }
        if *byte == b'\n' {
            is_comment = starts_with_comment(rest);
        }
        text = rest;
    }
    (code, length)
}

#[cfg(any(target_family = "wasm", test))]
const fn starts_with_comment(mut text: &[u8]) -> bool {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    matches!(text, [b'/', b'/', ..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_lines_of_comment_go() {
        const TEXT: &str = "// A × B.\n\nfn f() {\n    // Why.\n    a / b; // Stays.\n}\n\n// Last";
        let (code, length) = super::without_comments::<{ TEXT.len() }>(TEXT.as_bytes());
        assert_eq!(&code[..length], b"\nfn f() {\n    a / b; // Stays.\n}\n\n");
    }
}
