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

/// The same among formats, of those with a name that has the typed channels and sizes, or is one character longer.
/// Any other would misread the bits.
pub(crate) fn closest_format<T: PartialEq + Copy>(
    typed: &str,
    candidates: impl Iterator<Item = (String, T)>,
) -> Option<T> {
    let candidates: Vec<(String, T)> = candidates.collect();
    let fits =
        |name: &str| layout(name) == layout(typed) || name.strip_prefix(typed).is_some_and(|rest| rest.len() == 1);
    let fitting: Vec<T> = candidates.iter().filter(|(name, _)| fits(name)).map(|(_, format)| *format).collect();
    closest(typed, candidates.into_iter().filter(|(_, format)| fitting.contains(format)))
}

/// A folded name up to its last size: `r8g8b8a8` of `r8g8b8a8unorm`.
fn layout(name: &str) -> &str {
    let name = name.split_once("pack").map_or(name, |(before, _)| before);
    name.rfind(|c: char| c.is_ascii_digit()).map_or(name, |last| &name[..=last])
}
