//! Messages that may quote a file.

use crate::Error;

/// A codec's message may quote the file, so it is made one line of plain text.
pub(super) fn malformed(cause: impl ToString) -> Error {
    Error::Malformed(plain_text(&cause.to_string()))
}

pub(super) fn plain_text(text: &str) -> String {
    let printable = |c: char| {
        if c.is_whitespace() {
            ' '
        } else if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() {
            c
        } else {
            '?'
        }
    };
    text.trim().chars().take(300).map(printable).collect()
}
