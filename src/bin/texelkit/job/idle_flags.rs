//! Notes on flags that were given and did nothing for a file.

use clap::{ArgMatches, parser::ValueSource};
use texelkit::{
    Kind,
    io::{Container, Decoded, Encoding},
    recipe::{Curve, Report},
};

/// What the flags for reading could apply to. It outlives the file, which the recipe consumes.
pub struct InputFacts {
    container: Container,
    is_video: bool,
    has_parts: bool,
}

impl InputFacts {
    pub fn of(decoded: &Decoded) -> Self {
        Self {
            container: decoded.container,
            is_video: matches!(decoded.stored_as.parse(), Ok(Encoding::Video(_))),
            has_parts: decoded.container == Container::Exr || !decoded.parts.is_empty(),
        }
    }
}

pub fn notes(matches: &ArgMatches, input: &InputFacts, target: Container, report: &Report) -> Vec<String> {
    let is_small_float = report.format.fields()[0].is_some_and(|red| red.kind == Kind::Float && red.bits < 32);
    let is_dithered = !report.format.kind().is_integer() && report.format.fields()[0].is_some_and(|red| red.bits < 32);
    let into = format!("for {target}");
    let format = format!("for {}", stored_as(report));
    let from = format!("when reading {}", input.container);
    let has_blocks = report.encoding.is_some_and(Encoding::has_blocks);
    let has_video = input.is_video || matches!(report.encoding, Some(Encoding::Video(_)));
    let flags: [(&str, bool, &str); _] = [
        ("keep_compressed", has_blocks, &format),
        ("effort", has_blocks, &format),
        ("keep_coverage", report.format.fields()[3].is_some(), &format),
        ("white", matches!(report.curve, Curve::Hdr { .. }), "where no PQ or HLG is converted"),
        ("matrix", has_video, "without video"),
        ("range", has_video, "without video"),
        ("siting", has_video, "without video"),
        ("dx9", target == Container::Dds, &into),
        ("zstd", target == Container::Ktx2, &into),
        ("quality", target == Container::Jpeg, &into),
        ("round", is_small_float, &format),
        ("dither", is_dithered, &format),
        ("masks", input.container == Container::Dds, &from),
        ("part", input.has_parts, &from),
    ];
    let is_idle = |(flag, works, _): &(&str, bool, &str)| {
        !works && matches.ids().any(|id| id == flag) && matches.value_source(flag) == Some(ValueSource::CommandLine)
    };
    flags
        .into_iter()
        .filter(is_idle)
        .map(|(flag, _, when)| format!("--{} does nothing {when}", flag.replace('_', "-")))
        .collect()
}

/// The name of what the result is stored as.
pub fn stored_as(report: &Report) -> String {
    report.encoding.map_or(report.format.to_string(), |encoding| encoding.to_string())
}
