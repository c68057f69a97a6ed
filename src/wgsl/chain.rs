//! The text of a kernel that runs instructions.

use super::{
    access::{self, Access},
    codec::{self, LANES, Packing},
    source::engine_source,
    stage::{STAGE_NUMBERS, StageShape},
};
use crate::{
    Alpha, BlendMode, Field, Kind, Rounding, Swizzle,
    format::Layout,
    op::{Compositing, Domain, Plan, Primitive},
};

/// Their functions with `NTH` in the name are written out for each step.
const TEMPLATES: [&str; 2] = [engine_source!("colour.wgsl"), engine_source!("paint.wgsl")];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chain {
    domain: Domain,
    pub links: Vec<Link>,
    written: [bool; 4],
    same_format: bool,
    rounding: Rounding,
    dither: bool,
    pub stage: Option<StageShape>,
    /// Whether it is a lone stroke that visits only its cells.
    pub by_cells: bool,
    /// Whether the colour comes from a table that has its first steps in it.
    pub is_folded: bool,
}

/// An instruction without its numbers. Its bindings in group 3 follow those of the link before, and the table's comes last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub primitive: Primitive,
    pub numbers: usize,
    pub bindings: usize,
    pub pictures: Vec<Picture>,
}

/// A texture that a primitive reads by our rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Picture {
    pub access: Access,
    pub layout: Layout,
}

/// What the links so far have declared and used up.
#[derive(Default)]
struct Written {
    functions: String,
    effects: String,
    numbers: usize,
    bindings: usize,
}

impl Chain {
    pub fn new(plan: &Plan<'_>, links: Vec<Link>, stage: Option<StageShape>) -> Self {
        let &Plan { domain, written, same_format, rounding, dither, .. } = plan;
        Self { domain, links, written, same_format, rounding, dither, stage, by_cells: false, is_folded: false }
    }

    pub fn numbers(&self) -> usize {
        self.stage.map_or(0, |_| STAGE_NUMBERS) + self.links.iter().map(|link| link.numbers).sum::<usize>()
    }

    /// Whether one texel may take thousands of rounds.
    pub(super) fn loops_long(&self) -> bool {
        self.stage.is_some_and(|stage| stage.loops_long())
            || self.links.iter().any(|link| matches!(link.primitive, Primitive::Stroke(_)))
    }

    /// Whether a branch or a loop may depend on its numbers alone.
    pub(super) fn may_branch(&self) -> bool {
        let branches = |link: &Link| match link.primitive {
            #[cfg(feature = "effects")]
            Primitive::Effect(_) => true,
            Primitive::Blend(_) | Primitive::Lut | Primitive::Curves => true,
            _ => false,
        };
        self.stage.is_some() || self.links.iter().any(branches)
    }

    /// Our own text, for the linker, and the effects'.
    pub(super) fn text(&self, layouts @ [source, target]: [&Layout; 2]) -> (String, String) {
        let vector = if self.domain == Domain::Float { "vec4f" } else { "vec4u" };
        let keeps = self.stage.is_none_or(|stage| stage.reads_origin);
        let mut body: Vec<String> = Vec::new();
        if keeps {
            body.push(format!(
                "let texel: vec4u = tki_load({});",
                if self.stage.is_some() { "tki_origin(pos)" } else { "pos" }
            ));
            body.push("let before: vec4u = tki_lanes(texel);".into());
        }
        let mut written = Written { numbers: self.stage.map_or(0, |_| STAGE_NUMBERS), ..Written::default() };
        let calls: Vec<String> =
            (0..).zip(&self.links).map(|(index, link)| written.call(index, link, vector)).collect();
        let folded =
            |field: &Option<Field>| format!("tki_folded(texel.x, {}u), ", field.map_or(0, |field| field.offset));
        let start = match self.stage {
            Some(stage) => stage.gather(),
            None if self.is_folded => {
                format!("vec4u({}before.a)", source.fields[..3].iter().map(folded).collect::<String>())
            }
            None => "before".into(),
        };
        if self.by_cells {
            body.push("let after: vec4u = tki_gather_ready(pos);".into());
        } else if calls.is_empty() {
            body.push(format!("let after: vec4u = {start};"));
        } else {
            body.push(format!("var c: {vector} = bitcast<{vector}>({start});"));
            body.extend(calls.iter().map(|call| format!("c = {call};")));
            body.push("let after: vec4u = bitcast<vec4u>(c);".into());
        }
        if self.stage.is_some_and(|stage| stage.passes_through) {
            body.push("if !tki_is_inside(pos) { return tki_own(pos); }".into());
        }
        let packed = format!(
            "tki_encode({}, tki_dither_bias(pos.xy))",
            change_domain("after", self.domain, Domain::of(target.kind))
        );
        body.push(match keeps {
            true => format!(
                "let kept: vec4u = {};\n    return ({packed} & ~kept) | (texel & kept);",
                self.kept_bits(layouts)
            ),
            false => format!("return {packed};"),
        });
        let channels = if keeps && source == target { self.written } else { [true; 4] };
        let parts = [
            codec(layouts, self.domain, Packing { rounding: self.rounding, dither: self.dither, channels }),
            format!("const TKI_TABLE_BINDING: u32 = {}u;\n\n", written.bindings),
            written.functions,
            self.stage.map_or(String::new(), |stage| stage.text()),
            if self.by_cells { engine_source!("cells.wgsl").replace('\r', "") } else { String::new() },
            format!("\n\nfn tki_texel(pos: vec3u) -> vec4u {{\n    {}\n}}", body.join("\n    ")),
        ];
        (parts.concat(), written.effects)
    }

    /// The mask of the source texel's bits that stay. Only codes that a round trip would alter need a comparison.
    fn kept_bits(&self, [source, target]: [&Layout; 2]) -> String {
        let unchanged = |channel: usize| {
            let before = format!("before.{}", LANES[channel]);
            let after = format!("after.{}", LANES[channel]);
            match target.fields[channel].map(|field| (field.kind, field.bits)) {
                Some((Kind::Snorm, _)) => format!("{before} == {after}"),
                Some((Kind::Float, 16..)) => {
                    format!("tki_both_nan({before}, {after}) | tki_both_zero({before}, {after})")
                }
                Some((Kind::Float, _)) => format!("tki_both_nan({before}, {after})"),
                _ => format!("tki_equal({before}, {after})"),
            }
        };
        let mut words = [0; 4].map(|_| "0u".into());
        if self.same_format {
            words[0] = format!("{:#x}u", target.padding);
        }
        if source == target && target.kind == Kind::SharedExp {
            words[0] = format!("select(0u, 0xffffffffu, {})", [0, 1, 2].map(unchanged).join(" & "));
        } else if source == target {
            for (channel, field) in target.present() {
                let mask = field.max_code() << field.shift();
                if !self.written[channel] {
                    words[field.word()] += &format!(" | {mask:#x}u");
                } else if matches!(field.kind, Kind::Snorm | Kind::Float) {
                    words[field.word()] += &format!(" | select(0u, {mask:#x}u, {})", unchanged(channel));
                }
            }
        }
        format!("vec4u({})", words.join(", "))
    }
}

impl Written {
    /// The expression for a link on `c`.
    fn call(&mut self, index: usize, link: &Link, vector: &str) -> String {
        let first = self.numbers;
        let first_binding = self.bindings;
        self.numbers = first + link.numbers;
        self.bindings = first_binding + link.bindings;
        let numbers = |vector: &str| {
            let each = (first..first + link.numbers).map(|at| format!("bitcast<{vector}>(tki_job.numbers[{at}])"));
            each.collect::<Vec<String>>().join(", ")
        };
        let mut instance = |name: &str, how: Option<Compositing>, arguments: &str| {
            self.functions += &instance(index, first_binding, &link.pictures, how);
            format!("tki_{name}_{index}({arguments}, {})", numbers("vec4u"))
        };
        let function = match &link.primitive {
            Primitive::Fill => return numbers(vector),
            Primitive::Swizzle(pattern) => {
                let lane = |source: Swizzle| ["c.r", "c.g", "c.b", "c.a", "0", "1"][source as usize];
                return format!("{vector}({})", pattern.map(lane).join(", "));
            }
            #[cfg(feature = "effects")]
            Primitive::Effect(code) => {
                let (text, entry) = code.instantiate(index, first, first_binding);
                self.effects += &text;
                return format!("bitcast<{vector}>({entry}(bitcast<{}>(c), pos))", code.domain.vector_type());
            }
            Primitive::Lut => return instance("lut", None, "c"),
            Primitive::Blend(how) => return instance("blend", Some(*how), "c, pos"),
            Primitive::Stroke(how) => return instance("stroke", Some(*how), "c, pos"),
            Primitive::Curves => return format!("tki_splines(c, {})", numbers("vec4u")),
            Primitive::ReplaceNan => return format!("tki_replace_nan(c, {})", numbers("vec4u")),
            Primitive::Stretch => return format!("tki_stretch(c, {})", numbers("vec4u")),
            Primitive::Hue => "hue",
            Primitive::Affine => "affine",
            Primitive::Matrix => "matrix",
            Primitive::Saturation => "saturation",
            Primitive::Power => "power",
            Primitive::Clamp => "clamp",
            Primitive::Threshold => "threshold",
            Primitive::Premultiply => "premultiply",
            Primitive::Unpremultiply => "unpremultiply",
            Primitive::Reinhard => "reinhard",
            Primitive::Aces => "aces",
            Primitive::Normalize => "normalize",
            Primitive::ReconstructZ => "reconstruct_z",
            Primitive::SrgbToLinear => "srgb_to_linear",
            Primitive::LinearToSrgb => "linear_to_srgb",
            Primitive::PqToLinear => "pq_to_linear",
            Primitive::LinearToPq => "linear_to_pq",
            Primitive::HlgToLinear => "hlg_to_linear",
            Primitive::LinearToHlg => "linear_to_hlg",
            Primitive::Primaries => "primaries",
            Primitive::ScaleAlpha => return format!("tki_scale_alpha(c, pos.z, {first}u)"),
            Primitive::IntAdd => "int_add",
            Primitive::IntMultiply => "int_multiply",
            Primitive::IntInvert => "int_invert",
            Primitive::IntClamp => "int_clamp",
            Primitive::IntThreshold => "int_threshold",
        };
        format!("tki_{function}(c, {})", numbers(vector))
    }
}

/// A step's pictures, and the templates filled in for it.
fn instance(index: usize, first_binding: usize, pictures: &[Picture], how: Option<Compositing>) -> String {
    let Compositing { mode, alpha } = how.unwrap_or(Compositing { mode: BlendMode::Normal, alpha: Alpha::Data });
    let picture = |nth: usize| {
        if nth < pictures.len() { format!("tki_picture_{}", first_binding + nth) } else { "tki_no_picture".into() }
    };
    let words = [
        ("_NTH", format!("_{index}")),
        ("PICTURE(", picture(0) + "("),
        ("MASK(", picture(1) + "("),
        ("MIX(", format!("tki_mix_{}(", mode.name().replace('-', "_"))),
        ("PICTURED", (!pictures.is_empty()).to_string()),
        ("ERASES", (mode == BlendMode::Erase).to_string()),
        ("MIXES", (mode != BlendMode::Normal).to_string()),
        ("PREMULTIPLIED", (alpha == Alpha::Premultiplied).to_string()),
        ("ALPHA_IS_DATA", (alpha == Alpha::Data).to_string()),
    ];
    let templates = TEMPLATES.join("\n").replace('\r', "");
    let own: String =
        templates.split("\n\n").filter(|text| text.contains("_NTH")).flat_map(|text| [text, "\n\n"]).collect();
    let declared = (first_binding..)
        .zip(pictures)
        .map(|(binding, picture)| access::picture(binding, picture.access, &picture.layout));
    declared.collect::<String>() + &words.iter().fold(own, |text, (word, filling)| text.replace(word, filling))
}

/// `tki_decode` and `tki_encode`, each in its format's own domain, and `tki_lanes`, which decodes into `domain`.
pub(super) fn codec([source, target]: [&Layout; 2], domain: Domain, packing: Packing) -> String {
    format!(
        "fn tki_decode(texel: vec4u) -> vec4u {{\n    return {};\n}}\n\n\
         fn tki_lanes(texel: vec4u) -> vec4u {{\n    let decoded: vec4u = tki_decode(texel);\n    return {};\n}}\n\n\
         fn tki_encode(value: vec4u, bias: u32) -> vec4u {{\n    return {};\n}}\n\n",
        codec::unpack(source, false),
        change_domain("decoded", Domain::of(source.kind), domain),
        codec::pack_vector(target, packing),
    )
}

fn change_domain(lanes: &str, from: Domain, to: Domain) -> String {
    let lane = |lane: char| match (from, to) {
        (Domain::Uint, Domain::Float) => format!("tk_uint_to_float_bits({lanes}.{lane})"),
        (Domain::Sint, Domain::Float) => format!("tk_sint_to_float_bits(bitcast<i32>({lanes}.{lane}))"),
        (Domain::Float, Domain::Uint) => format!("tk_uint_from_float_bits({lanes}.{lane})"),
        (Domain::Float, Domain::Sint) => format!("bitcast<u32>(tk_sint_from_float_bits({lanes}.{lane}))"),
        (Domain::Sint, Domain::Uint) => format!("tk_uint_from_sint(bitcast<i32>({lanes}.{lane}))"),
        (Domain::Uint, Domain::Sint) => format!("u32(tk_sint_from_uint({lanes}.{lane}))"),
        _ => format!("{lanes}.{lane}"),
    };
    format!("vec4u({})", LANES.map(lane).join(", "))
}
