//! An effect's text: its encoding, its tokens, and the limits on it.

use crate::{Error, Result};

pub(super) const MOST_BYTES: usize = 256 << 10;
/// These keep the recursion of naga and of the drivers' compilers within a thread's stack.
const MOST_NESTING: usize = 32;
const MOST_OPERATORS: usize = 256;
const MOST_ELSE_IFS: usize = 64;

pub(super) struct Source<'a> {
    pub file: &'a str,
    pub text: &'a str,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub at: usize,
    /// The brackets of any kind that are open around it.
    pub depth: usize,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| is_word_part(c) && !c.is_ascii_digit())
    }

    pub fn is_comment(&self) -> bool {
        self.text.starts_with("//") || self.text.starts_with("/*")
    }
}

fn is_word_part(c: char) -> bool {
    c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii() && !c.is_whitespace()
}

/// UTF-8, or UTF-16 as Windows saves it, with or without a byte-order mark.
pub(super) fn decode(file: &str, bytes: &[u8]) -> Result<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| -> std::result::Result<String, String> {
        let (pairs, odd) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16(&units).ok().filter(|_| odd.is_empty()).ok_or_else(String::new)
    };
    let decoded = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => Err(String::new()),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec())
            .map_err(|error| String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]).into_owned()),
    };
    decoded.map_err(|good| {
        Source { file, text: &good }.error(good.len(), "this is not UTF-8 or UTF-16 text; save it as UTF-8")
    })
}

impl<'a> Source<'a> {
    pub fn error(&self, at: usize, message: impl Into<String>) -> Error {
        let [line, column] = self.places([at]).next().unwrap_or_default().map(|count| count as usize);
        Error::Effect { file: self.file.to_owned(), line, column, message: message.into() }
    }

    /// The line and column of each offset. The offsets must not fall.
    pub fn places(&self, offsets: impl IntoIterator<Item = usize>) -> impl Iterator<Item = [u32; 2]> {
        let mut place = [1, 1];
        let mut passed = 0;
        offsets.into_iter().map(move |offset| {
            let offset = self.text.floor_char_boundary(offset);
            for c in self.text[std::mem::replace(&mut passed, offset)..offset].chars() {
                place = if c == '\n' { [place[0] + 1, 1] } else { [place[0], place[1] + 1] };
            }
            place
        })
    }

    /// Words, numbers, comments and single marks.
    pub fn tokens(&self) -> Result<Vec<Token<'a>>> {
        if self.text.len() > MOST_BYTES {
            return Err(self.error(0, format!("an effect may be at most {} KiB", MOST_BYTES >> 10)));
        }
        let mut tokens: Vec<Token<'a>> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        let mut rest = self.text.trim_start();
        while let Some(first) = rest.chars().next() {
            let at = self.text.len() - rest.len();
            let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
            let length = match first {
                '/' if rest.starts_with("//") => {
                    run(&|c| !matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}'))
                }
                '/' if rest.starts_with("/*") => {
                    block_comment(rest).ok_or_else(|| self.error(at, "this comment is never closed"))?
                }
                '0'..='9' => run(&|c| c == '.' || c.is_ascii_alphanumeric()),
                _ => run(&is_word_part).max(first.len_utf8()),
            };
            if matches!(first, ')' | ']' | '}') {
                open.pop();
            }
            tokens.push(Token { text: &rest[..length], at, depth: open.len() });
            if matches!(first, '(' | '[' | '{') {
                open.push(at);
            }
            if open.len() > MOST_NESTING {
                return Err(self.error(at, format!("brackets may nest at most {MOST_NESTING} deep")));
            }
            rest = rest[length..].trim_start();
        }
        self.check_chains(&tokens)?;
        Ok(tokens)
    }

    /// Long chains of operators or of `else if` nest as deeply as brackets do.
    fn check_chains(&self, tokens: &[Token<'_>]) -> Result<()> {
        let mut operators: usize = 0;
        let mut else_ifs: usize = 0;
        let mut previous: &str = "";
        for token in tokens.iter().filter(|token| !token.is_comment()) {
            match token.text {
                "}" if token.depth == 0 => (operators, else_ifs) = (0, 0),
                ";" | "{" | "}" => operators = 0,
                "if" if previous == "else" => else_ifs += 1,
                "-" if matches!(previous, "," | "(") => {}
                "=" if previous == "=" => operators += 1,
                "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "!" | "~" | "<" | ">" | "." | "[" => operators += 1,
                _ => {}
            }
            if operators > MOST_OPERATORS {
                return Err(self.error(token.at, format!("a statement may have at most {MOST_OPERATORS} operators")));
            }
            if else_ifs > MOST_ELSE_IFS {
                return Err(self.error(token.at, format!("a function may have at most {MOST_ELSE_IFS} `else if`s")));
            }
            previous = token.text;
        }
        Ok(())
    }
}

/// The length of the comment that `text` starts with. WGSL's block comments nest.
fn block_comment(text: &str) -> Option<usize> {
    let mut at: usize = 2;
    let mut depth: usize = 1;
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
