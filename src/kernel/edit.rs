//! The text of a kernel that runs instructions.

use super::{
    access::{self, Access},
    parameters::{accessor, load},
    stage::StageShape,
};
#[cfg(feature = "effects")]
use crate::op::bound_effect::SharedCode;
use crate::{
    Alpha, BlendMode, Field, Kind, Rounding, Swizzle,
    format::Layout,
    op::{
        BlendSampling, Compositing, Domain,
        parameters::{Parameters, Type, parameters},
    },
    plan::{Conversion, Program},
    wgsl::{
        codec::{self, LANES, Packing},
        source::shader,
    },
};

/// A [`Program`] without the values of its parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EditBody {
    domain: Domain,
    written: [bool; 4],
    same_format: bool,
    rounding: Rounding,
    dither: bool,
    /// What comes before the steps, if the kernel is one of several stages.
    pub stage: Option<StageShape>,
    pub steps: Vec<StepShape>,
    /// Whether it is a lone stroke, with workgroups only where that has dabs.
    pub is_sparse_stroke: bool,
    /// Whether the colour comes from a table that has the edit's first steps in it.
    pub starts_with_table: bool,
}

/// An instruction without the values of its parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StepShape {
    pub function: Function,
    /// Its vectors of the job's parameters.
    pub vectors: std::ops::Range<usize>,
    /// Its bindings in group 3. The table's comes after the last step's.
    pub bindings: std::ops::Range<usize>,
    pub pictures: Vec<Picture>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// The WGSL function of this name, which takes the colour and these parameters.
    Named(&'static str, &'static Type),
    Swizzle([Swizzle; 4]),
    Lut,
    Blend(Compositing),
    Stroke(Compositing),
    /// For the mips of a texture, by factors that the GPU has found.
    ScaleAlpha,
    #[cfg(feature = "effects")]
    Effect(SharedCode),
}

/// A texture that a step unpacks by our rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    pub access: Access,
    pub layout: Layout,
}

parameters! {
    /// Where a spline's pieces lie in the table, in vectors.
    pub struct Spline { first: u32, pieces: u32 }

    /// One of a look-up table's two parts. A size of 0 means that it has no such part.
    pub struct LutPart {
        domain_start: [f32; 3],
        size: u32,
        entries_to_a_unit: [f32; 3],
        first_entry: u32,
    }

    pub struct LutParts { curves: LutPart, cube: LutPart }

    /// A stroke's grid, and where its parts start in the table: the dabs in vectors, and the rest in words.
    pub struct StrokeGrid {
        first_cell: [u32; 2],
        cells: [u32; 2],
        floors: [f32; 2],
        stamp_size: [u32; 2],
        /// A cell is 2 to this power wide.
        shift: u32,
        dabs: u32,
        list_starts: u32,
        lists: u32,
        touched_cells: u32,
    }

    /// A vector for each layer's factor follows it.
    pub struct ScaleAlpha { first_layer: u32, last_factor: u32 }
}

impl Function {
    pub fn parameters(&self) -> Option<&'static Type> {
        match self {
            Self::Named(_, ty) => Some(*ty).filter(|ty| ty.bytes > 0),
            Self::Swizzle(_) => None,
            Self::Lut => Some(LutParts::TYPE),
            Self::Blend(_) => Some(BlendSampling::TYPE),
            Self::Stroke(_) => Some(StrokeGrid::TYPE),
            Self::ScaleAlpha => Some(ScaleAlpha::TYPE),
            #[cfg(feature = "effects")]
            Self::Effect(_) => None,
        }
    }
}

impl EditBody {
    pub fn new(program: &Program, stage: Option<StageShape>, steps: Vec<StepShape>) -> Self {
        let Conversion { domain, same_format, rounding, dither, .. } = program.conversion;
        let written = program.written;
        Self {
            domain,
            written,
            same_format,
            rounding,
            dither,
            stage,
            steps,
            is_sparse_stroke: false,
            starts_with_table: false,
        }
    }

    pub(super) fn label(&self) -> &'static str {
        match self.stage {
            Some(stage) => stage.label(),
            None if self.is_sparse_stroke => "texelkit stroke",
            None if self.steps.is_empty() && !self.starts_with_table => "texelkit convert",
            None => "texelkit edit",
        }
    }

    pub(super) fn parameter_vectors(&self) -> usize {
        self.steps.last().map_or(self.stage.map_or(0, |stage| stage.vectors()), |step| step.vectors.end)
    }

    pub fn has_stroke(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.function, Function::Stroke(_)))
    }

    /// The text of its effects, which is not ours to link.
    pub(super) fn effects(&self) -> String {
        let text = |(index, step): (usize, &StepShape)| match (&step.function, index) {
            #[cfg(feature = "effects")]
            (Function::Effect(code), index) => code.instantiate(index, step.vectors.start, step.bindings.start),
            _ => String::new(),
        };
        self.steps.iter().enumerate().map(text).collect()
    }

    /// The functions that it needs, and the statements that make the texel at `pos`.
    pub(super) fn text(&self, layouts @ [source, target]: [&Layout; 2]) -> (String, String) {
        let reads_own_texel = self.stage.is_none_or(|stage| stage.reads_origin);
        let mut body: Vec<String> = Vec::new();
        if reads_own_texel {
            let origin = if self.stage.is_some() { "tki_origin(pos)" } else { "pos" };
            body.push(format!("let texel: vec4u = tki_load({origin});"));
            body.push("let before: vec4u = tki_lanes(texel);".into());
        }
        body.extend(self.steps_text(source));
        if self.stage.is_some_and(|stage| stage.passes_through) {
            body.push("if !tki_is_inside(pos) { return tki_own(pos); }".into());
        }
        let after = change_domain("after", self.domain, Domain::of(target.kind));
        let packed = format!("tki_encode({after}, tki_dither_bias(pos.xy))");
        if reads_own_texel {
            body.push(format!("let unchanged: vec4u = {};", self.unchanged_bits(layouts)));
            body.push(format!("return ({packed} & ~unchanged) | (texel & unchanged);"));
        } else {
            body.push(format!("return {packed};"));
        }

        let channels = if reads_own_texel && source == target { self.written } else { [true; 4] };
        let table_binding = self.steps.last().map_or(0, |step| step.bindings.end);
        let functions = [
            codec(layouts, self.domain, Packing { rounding: self.rounding, dither: self.dither, channels }),
            format!("const TKI_TABLE_BINDING: u32 = {table_binding}u;\n"),
            self.steps.iter().enumerate().map(|(index, step)| step.functions(index)).collect(),
            self.stage.map_or(String::new(), |stage| stage.text()),
        ];
        (functions.concat(), body.join("\n    "))
    }

    /// The statements that leave the result's values in `after`.
    fn steps_text(&self, source: &Layout) -> Vec<String> {
        let look_up = |field: &Option<Field>| {
            format!("tki_value_from_table(texel.x, {}u), ", field.map_or(0, |field| field.offset))
        };
        let start = match self.stage {
            Some(stage) => stage.gather(),
            None if self.is_sparse_stroke => "tki_gather_ready(pos)".into(),
            None if self.starts_with_table => {
                format!("vec4u({}before.a)", source.fields[..3].iter().map(look_up).collect::<String>())
            }
            None => "before".into(),
        };
        if self.is_sparse_stroke || self.steps.is_empty() {
            return vec![format!("let after: vec4u = {start};")];
        }
        let vector = if self.domain == Domain::Float { "vec4f" } else { "vec4u" };
        let mut lines = vec![format!("var c: {vector} = bitcast<{vector}>({start});")];
        lines.extend(self.steps.iter().enumerate().map(|(index, step)| format!("c = {};", step.call(index, vector))));
        lines.push("let after: vec4u = bitcast<vec4u>(c);".into());
        lines
    }

    /// The mask of the source texel's bits that stay. Only codes that a round trip would alter need a comparison.
    fn unchanged_bits(&self, [source, target]: [&Layout; 2]) -> String {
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

impl StepShape {
    /// The expression that applies it to `c`, as the step with this index.
    fn call(&self, index: usize, vector: &str) -> String {
        let parameters = self.function.parameters().map_or(String::new(), |ty| load(ty, self.vectors.start));
        match &self.function {
            Function::Named(name, _) => format!("{name}(c, {parameters})"),
            Function::Swizzle(pattern) => {
                let lane = |source: Swizzle| ["c.r", "c.g", "c.b", "c.a", "0", "1"][source as usize];
                format!("{vector}({})", pattern.map(lane).join(", "))
            }
            Function::Lut => format!("tki_lut_{index}(c, {parameters})"),
            Function::Blend(_) => format!("tki_blend_{index}(c, pos, {parameters})"),
            Function::Stroke(_) => format!("tki_stroke_{index}(c, pos, tki_stroke_grid_{index}())"),
            Function::ScaleAlpha => format!("tki_scale_alpha(c, pos.z, {parameters})"),
            #[cfg(feature = "effects")]
            Function::Effect(code) => {
                format!("bitcast<{vector}>(tkfx{index}run(bitcast<{}>(c), pos))", code.domain.vector_type())
            }
        }
    }

    /// Its pictures, and its template filled in for it.
    fn functions(&self, index: usize) -> String {
        let (template, Compositing { mode, alpha }) = match self.function {
            Function::Lut => {
                (shader!("engine/lut_template.wgsl"), Compositing { mode: BlendMode::Normal, alpha: Alpha::Data })
            }
            Function::Blend(how) | Function::Stroke(how) => (shader!("engine/paint_template.wgsl"), how),
            _ => return String::new(),
        };
        let picture = |nth: usize| match nth < self.pictures.len() {
            true => format!("tki_picture_{}(", self.bindings.start + nth),
            false => "tki_no_picture(".into(),
        };
        let words = [
            ("_NTH", format!("_{index}")),
            ("PICTURE(", picture(0)),
            ("MASK(", picture(1)),
            ("MIX(", format!("tki_mix_{}(", mode.name().replace('-', "_"))),
            ("HAS_STAMP", (!self.pictures.is_empty()).to_string()),
            ("ERASES", (mode == BlendMode::Erase).to_string()),
            ("MIXES", (mode != BlendMode::Normal).to_string()),
            ("PREMULTIPLIED", (alpha == Alpha::Premultiplied).to_string()),
            ("ALPHA_IS_DATA", (alpha == Alpha::Data).to_string()),
        ];
        let mut text = words.iter().fold(template.to_owned(), |text, (word, filling)| text.replace(word, filling));
        for (binding, picture) in self.bindings.clone().zip(&self.pictures) {
            text += &access::picture(binding, picture.access, &picture.layout);
        }
        if let Function::Stroke(_) = self.function {
            text += &accessor(&format!("tki_stroke_grid_{index}"), StrokeGrid::TYPE, self.vectors.start);
        }
        text
    }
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
