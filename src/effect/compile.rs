//! Checks an effect with naga, and wraps it in the function that a kernel calls.
//!
//! `params` is a private variable, filled from a list of four-word vectors: one for each scalar, vector and matrix
//! column. So WGSL's layout rules never apply to it, and it may hold bools.

use naga::{AddressSpace, Module, Span, valid};

use super::{
    Element, Parameter, Scalar, Type, Value,
    isolate::{Isolated, prefixed},
    message,
    portable::BARRIERS,
    reflect::Reflector,
    source::Source,
};
use crate::{
    Error, Result,
    op::bound_effect::{Binding, Code, PREFIX},
    wgsl,
};

/// What a kernel has, as far as an effect's wrapper uses it.
const STAND_IN: &str = "
struct TkiSide { extent: vec3u }
struct TkiJob { mip: u32, dst: TkiSide, parameters: array<vec4u, 1024> }
@group(0) @binding(0) var<uniform> tki_job: TkiJob;
fn tki_near(pos: vec3u, offset: vec2i) -> vec4u { return vec4u(); }
";

pub(super) fn compile(source: &Source<'_>) -> Result<(Code, Vec<Parameter>)> {
    let isolated = Isolated::new(source)?;
    let has = |name: &str| isolated.declared.contains_key(name);
    if has("Params") && has("params") {
        return Err(source.error(isolated.declared["params"], "the engine declares `params`; remove this declaration"));
    }
    let mut variables = String::new();
    let mut setup = String::new();
    if has("Params") {
        variables += &format!("var<private> {}: {};\n", prefixed("params"), prefixed("Params"));
    }
    for (name, ty, value) in [("image_extent", "vec3u", "tki_job.dst.extent"), ("mip_level", "u32", "tki_job.mip")] {
        if !has(name) {
            variables += &format!("var<private> {}: {ty};\n", prefixed(name));
            setup += &format!("    {} = {value};\n", prefixed(name));
        }
    }

    for barrier in BARRIERS.iter().filter(|barrier| !has(barrier) && isolated.text.contains(*barrier)) {
        variables += &format!("fn {}() {{}}\n", prefixed(barrier));
    }

    let radius = radius(source, &isolated)?;
    if let Some(radius) = radius {
        // The colour's type is not known before the effect is checked, but its name is in the signature.
        let after_name = isolated
            .text
            .split(&format!("fn {}", prefixed("edit")))
            .skip(1)
            .find(|rest| rest.trim_start().starts_with('('));
        let signature = after_name.and_then(|rest| rest.split('{').next());
        let result = signature.and_then(|signature| signature.split("->").nth(1)).unwrap_or("vec4f");
        variables += &format!(
            "var<private> {PREFIX}position: vec3u;\nfn {}(offset: vec2i) -> {result} {{\n    \
             return bitcast<{result}>(tki_near({PREFIX}position, clamp(offset, vec2i(-{radius}), vec2i({radius}))));\n}}\n",
            prefixed("neighbour")
        );
        setup += &format!("    {PREFIX}position = tki_pos;\n");
    }

    let checker = Checker { source, isolated: &isolated };
    let module = checker.check(&variables)?;
    let reflector = Reflector { source, isolated: &isolated, module: &module };
    let domain = reflector.domain()?;
    let mut parameters = reflector.numeric_parameters()?;
    if let Some(params) = reflector.params() {
        setup += &format!("    {} = {};\n", prefixed("params"), constructor(&module, params, &parameters, &mut 0));
    }
    let mut bindings: Vec<Binding> = Vec::new();
    for name in &isolated.textures {
        let (parameter, binding) = reflector.texture(name)?;
        if parameters.iter().any(|other| other.name == *name) {
            return Err(source.error(isolated.declared[name], format!("`Params` has a member named `{name}` too")));
        }
        parameters.push(parameter);
        bindings.push(binding);
    }
    bindings.extend(vec![Binding::Sampler; isolated.samplers]);

    let vector = domain.vector_type();
    let wrapper = format!(
        "{variables}fn {PREFIX}run(tki_color: {vector}, tki_pos: vec3u) -> {vector} {{\n{setup}    \
         return {}(tki_color, tki_pos);\n}}\n",
        prefixed("edit")
    );
    // Only an entry point shows whether the effect uses something that compute shaders lack.
    checker.check(&format!(
        "{wrapper}@compute @workgroup_size(1) fn tki_main() {{ _ = {PREFIX}run({vector}(), vec3u()); }}"
    ))?;
    let places = source.places(isolated.origins.iter().map(|origin| origin.1));
    let places = isolated
        .origins
        .iter()
        .zip(places)
        .map(|(origin, [line, column])| [(wrapper.len() + origin.0) as u32, line, column])
        .collect();
    Ok((
        Code { file: source.file.to_owned(), text: wrapper + &isolated.text, domain, bindings, radius, places },
        parameters,
    ))
}

/// The `/// Reach = N` before `edit`, if the effect reads its neighbours. In any other, such a line is prose.
fn radius(source: &Source<'_>, isolated: &Isolated<'_>) -> Result<Option<u32>> {
    const MOST_RADIUS: u32 = 32;
    let Some(call) = isolated.reads_around else { return Ok(None) };
    let lines = isolated.annotations.get(&("", "edit")).map_or(&[][..], |(_, lines)| lines);
    let stated = lines.iter().find_map(|line| {
        let (key, value) = line.text[3..].split_once('=')?;
        key.trim().eq_ignore_ascii_case("reach").then(|| (line.at, value.trim().trim_matches([';', '"']).parse().ok()))
    });
    match stated {
        Some((_, Some(radius @ 1..=MOST_RADIUS))) => Ok(Some(radius)),
        Some((at, _)) => Err(source.error(at, format!("Reach is a whole number from 1 to {MOST_RADIUS}"))),
        None => {
            Err(source
                .error(call, "`neighbour` needs a line `/// Reach = 1` before `fn edit`, with the furthest offset"))
        }
    }
}

struct Checker<'a> {
    source: &'a Source<'a>,
    isolated: &'a Isolated<'a>,
}

impl Checker<'_> {
    /// Parses and validates the effect after `ours`, and reports a mistake in the user's own terms.
    fn check(&self, ours: &str) -> Result<Module> {
        let constants = format!("const {PREFIX}vector: u32 = 0u; const {PREFIX}binding: u32 = 0u;");
        let head = format!("{}{STAND_IN}{constants}\n{ours}\n", wgsl::needed_by(&self.isolated.text));
        let locate = |span: Span| Some(self.isolated.origin(span.to_range()?.start.checked_sub(head.len())?));
        let report = |at: Option<usize>, message: &str| -> Error {
            let at = at.or(self.isolated.declared.get("edit").copied()).unwrap_or(0);
            let words: Vec<&str> = message.split_whitespace().collect();
            self.source.error(at, words.join(" ").replace(&prefixed(""), ""))
        };

        let module = naga::front::wgsl::parse_str(&format!("{head}{}", self.isolated.text)).map_err(|error| {
            report(error.labels().find_map(|(span, _)| locate(span)), &message::plain(error.message()))
        })?;
        if let Some((handle, _)) = module.overrides.iter().next() {
            return Err(report(
                locate(module.overrides.get_span(handle)),
                "put this in `Params`: an effect has no overrides",
            ));
        }
        for (handle, variable) in module.global_variables.iter() {
            if let Some(at) = locate(module.global_variables.get_span(handle))
                && !matches!(variable.space, AddressSpace::Private | AddressSpace::Handle)
            {
                return Err(report(
                    Some(at),
                    "an effect's variables are private, textures or samplers; values go in `Params`",
                ));
            }
        }
        if let Some(entry) = module.entry_points.iter().find_map(|entry| entry.name.strip_prefix(&prefixed(""))) {
            return Err(report(
                self.isolated.declared.get(entry).copied(),
                "an effect has no entry point; the engine calls `edit`",
            ));
        }
        valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::default())
            .validate(&module)
            .map_err(|error| {
                let causes =
                    std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |cause| cause.source());
                let innermost: Option<usize> = error.spans().filter_map(|(span, _)| locate(*span)).last();
                report(innermost, &causes.last().map(|cause| message::of_cause(cause, &module)).unwrap_or_default())
            })?;
        Ok(module)
    }
}

/// The expression for a struct of parameters, whose values are in the order of [`vectors`] from `next` on.
///
/// It is built whole, because naga's HLSL loses an assignment to a member that is a matrix of two rows.
fn constructor(module: &naga::Module, ty: &naga::Type, members: &[Parameter], next: &mut usize) -> String {
    let naga::TypeInner::Struct { members: declared, .. } = &ty.inner else { return String::new() };
    let value = |(member, declared): (&Parameter, &naga::StructMember)| match member.ty {
        Type::Scalar(element) => load(element, 1, next),
        Type::Vector(element, length) => load(element, length, next),
        Type::Matrix { element, rows, columns } => {
            let columns: Vec<String> = (0..columns).map(|_| load(element, rows, next)).collect();
            format!("{}({})", member.ty, columns.join(", "))
        }
        _ => constructor(module, &module.types[declared.ty], member.members(), next),
    };
    let values: Vec<String> = members.iter().zip(declared).map(value).collect();
    format!("{}({})", ty.name.as_deref().unwrap_or_default(), values.join(", "))
}

/// The expression for a scalar or vector in the job's next vector.
fn load(element: Element, length: u8, next: &mut usize) -> String {
    let words = format!("tki_job.parameters[{PREFIX}vector + {next}u].{}", &"xyzw"[..length.into()]);
    *next += 1;
    let ty = if length == 1 { Type::Scalar(element) } else { Type::Vector(element, length) };
    if element == Element::Bool { format!("{ty}({words})") } else { format!("bitcast<{ty}>({words})") }
}

/// The vectors that carry a cast scalar, vector or matrix.
pub(super) fn vectors(value: &Value) -> Vec<[u32; 4]> {
    let bits = |scalar: &Scalar| match *scalar {
        Scalar::Bool(truth) => truth.into(),
        Scalar::Int(number) => number as u32,
        Scalar::Float(number) => (number as f32).to_bits(),
    };
    let vector = |elements: &[Scalar]| [0, 1, 2, 3].map(|lane| elements.get(lane).map_or(0, bits));
    match value {
        Value::Scalar(scalar) => vec![vector(&[*scalar])],
        Value::Vector(elements) => vec![vector(elements)],
        Value::Matrix(rows) => {
            (0..rows[0].len()).map(|c| vector(&rows.iter().map(|row| row[c]).collect::<Vec<Scalar>>())).collect()
        }
        _ => Vec::new(),
    }
}
