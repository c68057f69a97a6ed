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
