//! What must be added to WGSL that naga accepts for a browser to accept it too, with the meaning that naga gives it.

use std::{collections::HashSet, ops::Range};

use super::source::Token;

/// An effect has no memory that threads share, so these do nothing. A browser refuses them where threads may diverge.
pub(super) const BARRIERS: [&str; 3] = ["workgroupBarrier", "storageBarrier", "textureBarrier"];

/// From the loosest to the tightest, as in C.
const LEVELS: [(Class, &[&str]); 10] = [
    (Class::Logical, &["||"]),
    (Class::Logical, &["&&"]),
    (Class::Bitwise, &["|"]),
    (Class::Bitwise, &["^"]),
    (Class::Bitwise, &["&"]),
    (Class::Comparison, &["==", "!="]),
    (Class::Comparison, &["<", ">", "<=", ">="]),
    (Class::Shift, &["<<", ">>"]),
    (Class::Arithmetic, &["+", "-"]),
    (Class::Arithmetic, &["*", "/", "%"]),
];

const JOINED: [&str; 21] = [
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "->", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=",
];

/// What stands between expressions, besides assignments.
const SEPARATORS: [&str; 15] =
    [",", ";", ":", "{", "}", "@", "->", "++", "--", "return", "if", "while", "switch", "case", "const_assert"];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Logical,
    Bitwise,
    Comparison,
    Shift,
    Arithmetic,
}

struct Operator {
    level: usize,
    tokens: Range<usize>,
}

/// The text to put before and after each token.
pub(super) struct Additions(pub Vec<[String; 2]>);

impl Additions {
    /// Elsewhere naga compiles the text, so it stays as its author wrote it.
    pub fn for_this_target(code: &[Token<'_>]) -> Self {
        let mut additions = Self(vec![Default::default(); code.len()]);
        if cfg!(any(target_family = "wasm", test)) {
            let templates = template_marks(code);
            additions.parenthesise(code, &templates);
            additions.defer_bitcasts(code, &templates);
        }
        additions
    }

    /// What is added later goes outside.
    fn wrap(&mut self, tokens: Range<usize>, before: &str, after: &str) {
        if !tokens.is_empty() {
            self.0[tokens.start][0].insert_str(0, before);
            self.0[tokens.end - 1][1].push_str(after);
        }
    }

    /// WGSL gives no precedence to mixes such as `a && b || c` and `a + b & c`.
    fn parenthesise(&mut self, code: &[Token<'_>], templates: &HashSet<usize>) {
        // For each open bracket, where its expression began and the operators so far.
        let mut open: Vec<(usize, Vec<Operator>)> = vec![(0, Vec::new())];
        let mut index = 0;
        let mut follows_operand = false;
        while index < code.len() {
            let is_template = templates.contains(&index);
            let (text, count) = if is_template { (code[index].text, 1) } else { joined(code, index) };
            let end = index + count;
            let level = LEVELS.iter().position(|(_, marks)| !is_template && marks.contains(&text));
            let closes = matches!(text, ")" | "]") || is_template && text == ">";
            let separates = SEPARATORS.contains(&text) || level.is_none() && text.ends_with('=');
            if (closes || separates)
                && let Some((start, operators)) = open.pop()
            {
                self.group(start..index, &operators);
            }
            if !closes && (separates || is_template || matches!(text, "(" | "[")) {
                open.push((end, Vec::new()));
            } else if let Some((level, (_, operators))) = level.filter(|_| follows_operand).zip(open.last_mut()) {
                operators.push(Operator { level, tokens: index..end });
            }
            follows_operand = closes || !separates && !text.starts_with(|c: char| c != '_' && c.is_ascii_punctuation());
            index = end;
        }
    }

    /// Gives the level of the expression's outermost operator.
    fn group(&mut self, tokens: Range<usize>, operators: &[Operator]) -> Option<usize> {
        let (at, outer) = operators.iter().enumerate().rev().min_by_key(|(_, operator)| operator.level)?;
        let sides = [
            (tokens.start..outer.tokens.start, &operators[..at]),
            (outer.tokens.end..tokens.end, &operators[at + 1..]),
        ];
        for (tokens, operators) in sides {
            let Some(inner) = self.group(tokens.clone(), operators) else { continue };
            let is_allowed = match (LEVELS[outer.level].0, LEVELS[inner].0) {
                (Class::Logical | Class::Bitwise, _) if inner == outer.level => true,
                (Class::Logical, Class::Comparison) | (Class::Arithmetic, _) => true,
                (Class::Logical | Class::Comparison, Class::Shift | Class::Arithmetic) => true,
                _ => false,
            };
            if !is_allowed {
                self.wrap(tokens, "(", ")");
            }
        }
        Some(outer.level)
    }

    /// An infinity or a NaN is an error in a constant expression. Indexing by a zero that is known only later makes it none.
    fn defer_bitcasts(&mut self, code: &[Token<'_>], templates: &HashSet<usize>) {
        let constants: HashSet<&str> =
            code.array_windows().filter(|[word, _]| word.text == "const").map(|[_, name]| name.text).collect();
        let hides_arrays = |[word, next]: &[Token<'_>; 2]| word.text == "array" && matches!(next.text, "=" | ":");
        if code.array_windows().any(hides_arrays) {
            return;
        }
        let mut in_function = false;
        let mut in_constant = false;
        for (index, token) in code.iter().enumerate() {
            match token.text {
                "fn" => in_function = true,
                "}" if token.depth == 0 => in_function = false,
                "const" | "const_assert" | ";" => in_constant = token.text != ";",
                "bitcast" if in_function && !in_constant && templates.contains(&(index + 1)) => {
                    let next = |from: usize, text: &str| {
                        (from..code.len()).find(|&at| (code[at].text, code[at].depth) == (text, token.depth))
                    };
                    let Some((start, end)) = next(index, "(").and_then(|start| Some((start + 1, next(start, ")")?)))
                    else {
                        continue;
                    };
                    let makes_floats =
                        code[index..start].iter().any(|word| word.text == "f32" || word.text.ends_with('f'));
                    let is_fixed = |at: usize| {
                        let is_called = code[at + 1].text == "(" || templates.contains(&(at + 1));
                        !code[at].is_word() || constants.contains(code[at].text) || is_called
                    };
                    if makes_floats && (start..end).all(is_fixed) {
                        self.wrap(start..end, "array(", ")[tki_job.mip & 0u]");
                    }
                }
                _ => {}
            }
        }
    }
}

/// The operator that begins at this token, with the count of its tokens. Each of those is a single mark.
fn joined<'a>(code: &[Token<'a>], index: usize) -> (&'a str, usize) {
    let is_here = |marks: &&str| {
        let is_mark = |(offset, mark): (usize, u8)| {
            code.get(index + offset)
                .is_some_and(|token| token.text.as_bytes() == [mark] && token.at == code[index].at + offset)
        };
        marks.bytes().enumerate().all(is_mark)
    };
    JOINED.into_iter().find(is_here).map_or((code[index].text, 1), |marks| (marks, marks.len()))
}

/// The `<` and `>` that are brackets and no comparisons, by WGSL's rule for finding template lists.
fn template_marks(code: &[Token<'_>]) -> HashSet<usize> {
    let mut marks = HashSet::new();
    let mut pending = Vec::<usize>::new();
    let mut index = 0;
    while let Some(token) = code.get(index) {
        if token.text == ">"
            && let Some(start) = pending.pop_if(|start| code[*start].depth == token.depth)
        {
            marks.extend([start, index]);
            index += 1;
            continue;
        }
        let (text, count) = joined(code, index);
        match text {
            "<" if index > 0 && code[index - 1].is_word() => pending.push(index),
            ")" | "]" => pending.retain(|&start| code[start].depth <= token.depth),
            "&&" | "||" => pending.retain(|&start| code[start].depth < token.depth),
            "==" | "!=" | "<=" | ">=" => {}
            _ if matches!(text, ";" | "{" | ":") || text.ends_with('=') => pending.clear(),
            _ => {}
        }
        index += count;
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::super::{isolate::Isolated, source::Source};

    fn mended(statement: &str) -> String {
        let text = format!("fn f() {{ {statement}; }}");
        let text = Isolated::new(&Source { file: "", text: &text }).unwrap().text;
        text["fn tkfx0_f() { ".len()..text.len() - "; }".len()].to_owned()
    }

    #[test]
    fn mixes_get_the_parentheses_of_c() {
        let cases = [
            ("return a && b || c && !d", "return (a && b) || (c && !d)"),
            ("x = pos.x + 1u & 1u", "x = (pos.x + 1u) & 1u"),
            ("x <<= a * -b >> c | d[i + 1 << 2]", "x <<= ((a * -b) >> c) | d[(i + 1) << 2]"),
            ("x = g(a & b == c, vec2<u32>(d) ^ e & *p)", "x = g(a & (b == c), vec2<u32>(d) ^ (e & *p))"),
            ("if a<b && c>d || e {}", "if (a<b && c>d) || e {}"),
            (
                "x = bitcast<f32>(1u << 31u | 0x7f800000u)",
                "x = bitcast<f32>(array((1u << 31u) | 0x7f800000u)[tki_job.mip & 0u])",
            ),
        ];
        for (before, after) in cases {
            assert_eq!(mended(before), after);
        }
    }

    #[test]
    fn what_is_wgsl_already_stays() {
        let statements = [
            "var x: array<vec2<f32>, 2>= y",
            "x = a + b * 1e-5 < c && d >> 1u == e && g",
            "x = a | b | c",
            "for (var i = 0; i < n - 1; i++) {}",
            "x = bitcast<f32>(y) + bitcast<u32>(1.0)",
            "x = bitcast<f32>((y >> 9u) | 0x3f800000u)",
            "let array = bitcast<f32>(1u)",
        ];
        for statement in statements {
            assert_eq!(mended(statement), statement);
        }
    }
}
