//! "Did you mean" for names that users type.

/// The value of the candidate whose name is most like `typed`, if it is close enough to be what was meant.
pub(crate) fn closest<T>(typed: &str, candidates: impl Iterator<Item = (impl AsRef<str>, T)>) -> Option<T> {
    let likeness = |name: &str| -> f64 {
        // A format named without its kind is most often meant as UNORM, though UINT is the shorter.
        if name.strip_prefix(typed) == Some("unorm") {
            return 1.0;
        }
        let by_edits = strsim::normalized_damerau_levenshtein(typed, name);
        if typed.len() >= 4 && name.starts_with(typed) { 0.7 + by_edits * 0.3 } else { by_edits }
    };
    candidates
        .map(|(name, value)| (likeness(name.as_ref()), value))
        .filter(|(score, _)| *score >= 0.65)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, value)| value)
}

/// The same among formats, of those that have the typed channels and sizes. Any other would misread the bits.
pub(crate) fn closest_format<T>(typed: &str, candidates: impl Iterator<Item = (String, T)>) -> Option<T> {
    closest(typed, candidates.filter(|(name, _)| layout(name) == layout(typed)))
}

/// A folded name up to its last size: `r8g8b8a8` of `r8g8b8a8unorm`.
fn layout(name: &str) -> &str {
    let name = name.split_once("pack").map_or(name, |(before, _)| before);
    name.rfind(|c: char| c.is_ascii_digit()).map_or(name, |last| &name[..=last])
}
