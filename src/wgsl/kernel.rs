//! The engine's compute shaders. A [`Kernel`] holds all that the text depends on, and so keys the pipeline cache.

use std::sync::LazyLock;

use super::{
    access::{self, Access},
    codec::{self, LANES, Packing},
    job::{JOB_WORDS, NUMBERS_AT},
    link::{Linker, identifiers},
};
use crate::{
    Format, Kind, MipAlpha, Rounding, Swizzle,
    format::Layout,
    op::{Domain, Plan, Primitive},
    srgb_tables::{BUCKETS, FIRST_BUCKET},
};

/// The size of `tki_srgb_table`, in words.
pub(crate) const SRGB_TABLE_WORDS: usize = 256 + BUCKETS;

const GROUP: [u32; 2] = [32, 2];

static ENGINE: LazyLock<String> = LazyLock::new(|| {
    let files = [
        include_str!("../../shaders/engine/ops.wgsl"),
        include_str!("../../shaders/engine/quantise.wgsl"),
        include_str!("../../shaders/engine/mips.wgsl"),
        include_str!("../../shaders/engine/job.wgsl"),
    ];
    files.join("\n").replace('\r', "")
});

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    Chain(Chain),
    /// A look-up for each of these channels.
    Baked([bool; 4]),
    Downsample(MipAlpha),
    Copy,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chain {
    domain: Domain,
    /// Each with the count of its numbers.
    pub primitives: Vec<(Primitive, usize)>,
    written: [bool; 4],
    same_format: bool,
    rounding: Rounding,
    dither: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kernel {
    pub source: Layout,
    pub target: Layout,
    pub work: Work,
    /// Bound in group 2. `None` where the source is reached through the target's binding.
    pub from: Option<Access>,
    /// Bound in group 1.
    pub to: Access,
    pub tuning: Tuning,
}

/// The effects of a chain so far.
#[derive(Default)]
struct Effects {
    text: String,
    #[cfg(feature = "effects")]
    count: usize,
    #[cfg(feature = "effects")]
    bindings: usize,
}

/// What suits one driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tuning {
    /// Whether the small tables are bound as uniform buffers rather than as storage.
    pub uniform_tables: bool,
    /// The rows that a thread walks down.
    pub rows: u32,
    /// Whether storing or drawing an infinity as a small float makes a NaN, as on SwiftShader.
    pub spoils_infinity: bool,
}

impl Tuning {
    /// Hardware wants many threads, and may serve scattered reads from a uniform buffer one lane at a time. For
    /// llvmpipe a thread is dear to start, and a uniform buffer is the faster.
    pub fn for_adapter(name: &str) -> Self {
        let (uniform_tables, rows) = if name.starts_with("llvmpipe") { (true, 32) } else { (false, 8) };
        Self { uniform_tables, rows, spoils_infinity: name.starts_with("SwiftShader") }
    }
}

impl Chain {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            domain: plan.domain,
            primitives: plan.program.iter().map(|step| (step.primitive.clone(), step.numbers.len())).collect(),
            written: plan.written,
            same_format: plan.same_format,
            rounding: plan.rounding,
            dither: plan.dither,
        }
    }
}

impl Kernel {
    /// The texels that one workgroup covers.
    pub fn footprint(&self) -> [u32; 2] {
        [GROUP[0] * self.columns(), GROUP[1] * self.tuning.rows]
    }

    fn columns(&self) -> u32 {
        if self.to == Access::Buffer { (4 / self.target.bytes as u32).max(1) } else { 1 }
    }

    pub fn text(&self) -> String {
        let mut effects = Effects::default();
        let work = match &self.work {
            Work::Chain(chain) => self.chain(chain, &mut effects),
            Work::Copy => "fn tki_texel(pos: vec3u) -> vec4u { return tki_load(pos); }".into(),
            Work::Baked(channels) => self.baked(*channels),
            Work::Downsample(alpha) => format!(
                "const TKI_COVERAGE: bool = {};\n\n{}fn tki_texel(pos: vec3u) -> vec4u {{ return tki_downsample(pos); }}",
                *alpha == MipAlpha::Coverage && self.source.fields[3].is_some(),
                self.codec(Packing { rounding: Rounding::Nearest, dither: false, channels: [true; 4] }),
            ),
        };
        let (constants, access) =
            (self.constants(), access::functions(self.from, self.to, self.columns() > 1, self.tuning.spoils_infinity));
        let linker = Linker::new(&[super::library(), &constants, &ENGINE, &access, &work]);
        linker.link(identifiers(&effects.text).chain(["main"])) + &effects.text
    }

    fn constants(&self) -> String {
        let numbers = match &self.work {
            Work::Chain(chain) => chain.primitives.iter().map(|(_, count)| count).sum(),
            _ => 0,
        };
        let constants: [(&str, usize); 9] = [
            ("SOURCE_BYTES", self.source.bytes),
            ("TARGET_BYTES", self.target.bytes),
            ("GROUP_WIDTH", GROUP[0] as usize),
            ("GROUP_HEIGHT", GROUP[1] as usize),
            ("COLUMNS", self.columns() as usize),
            ("ROWS", self.tuning.rows as usize),
            ("NUMBERS_AT", NUMBERS_AT),
            ("NUMBERS", numbers.max(1)),
            ("FIRST_BUCKET", FIRST_BUCKET as usize),
        ];
        let space = if self.tuning.uniform_tables { "uniform" } else { "storage" };
        let tables: [(u32, &str, usize); 2] = [(1, "job", JOB_WORDS / 4), (3, "srgb", SRGB_TABLE_WORDS / 4)];
        let table = |(binding, name, length): (u32, &str, usize)| {
            format!("\n@group(0) @binding({binding}) var<{space}> tki_{name}_table: array<vec4u, {length}>;\n")
        };
        constants.map(|(name, value)| format!("const TKI_{name}: u32 = {value}u;\n")).concat()
            + &tables.map(table).concat()
    }

    /// `tki_decode` and `tki_encode`, each in its format's own domain.
    fn codec(&self, packing: Packing) -> String {
        format!(
            "fn tki_decode(texel: vec4u) -> vec4u {{\n    return {};\n}}\n\n\
             fn tki_encode(value: vec4u, bias: u32) -> vec4u {{\n    return {};\n}}\n\n",
            codec::unpack(&self.source, false),
            codec::pack_vector(&self.target, packing),
        )
    }

    fn baked(&self, channels: [bool; 4]) -> String {
        let (mut kept, mut lookups) = (u32::MAX, String::new());
        for (_, field) in self.source.present().filter(|&(channel, _)| channels[channel]) {
            kept &= !(field.mask() as u32);
            lookups += &format!(" | tki_baked(texel, {}u)", field.offset);
        }
        format!(
            "fn tki_texel(pos: vec3u) -> vec4u {{\n    let texel: u32 = tki_load(pos).x;\n    \
             return vec4u((texel & {kept:#x}u){lookups});\n}}"
        )
    }

    fn chain(&self, chain: &Chain, effects: &mut Effects) -> String {
        let vector = if chain.domain == Domain::Float { "vec4f" } else { "vec4u" };
        let mut body: Vec<String> = vec![
            "let texel: vec4u = tki_load(pos);".into(),
            "let decoded: vec4u = tki_decode(texel);".into(),
            format!("let before: vec4u = {};", change_domain("decoded", Domain::of(self.source.kind), chain.domain)),
        ];
        if chain.primitives.is_empty() {
            body.push("let after: vec4u = before;".into());
        } else {
            body.push(format!("var c: {vector} = bitcast<{vector}>(before);"));
            let mut first: usize = 0;
            for (primitive, count) in &chain.primitives {
                let numbers = (first..first + count).map(|at| format!("bitcast<{vector}>(tki_job.numbers[{at}])"));
                body.push(format!("c = {};", call(primitive, vector, numbers.collect(), first, effects)));
                first += count;
            }
            body.push("let after: vec4u = bitcast<vec4u>(c);".into());
        }
        let value = change_domain("after", chain.domain, Domain::of(self.target.kind));
        let kept = self.kept_bits(chain);
        body.push(format!("let kept: vec4u = {kept};"));
        body.push(format!("return (tki_encode({value}, tki_dither_bias(pos.xy)) & ~kept) | (texel & kept);"));
        let channels = if self.source == self.target { chain.written } else { [true; 4] };
        let codec = self.codec(Packing { rounding: chain.rounding, dither: chain.dither, channels });
        format!("{codec}fn tki_texel(pos: vec3u) -> vec4u {{\n    {}\n}}", body.join("\n    "))
    }

    /// The mask of the source texel's bits that stay. Only codes that a round trip would alter need a comparison.
    fn kept_bits(&self, chain: &Chain) -> String {
        let unchanged = |channel: usize| format!("tki_unchanged(before.{0}, after.{0})", LANES[channel]);
        let mut words = [0; 4].map(|_| "0u".into());
        if chain.same_format {
            words[0] = format!("{:#x}u", self.target.padding);
        }
        if self.source == self.target && self.target.kind == Kind::SharedExp {
            words[0] = format!("select(0u, 0xffffffffu, {})", [0, 1, 2].map(unchanged).join(" & "));
        } else if self.source == self.target {
            for (channel, field) in self.target.present() {
                let mask = field.max_code() << field.shift();
                if !chain.written[channel] {
                    words[field.word()] += &format!(" | {mask:#x}u");
                } else if matches!(field.kind, Kind::Snorm | Kind::Float) {
                    words[field.word()] += &format!(" | select(0u, {mask:#x}u, {})", unchanged(channel));
                }
            }
        }
        format!("vec4u({})", words.join(", "))
    }
}

/// The shaders `cover` and `show`, which draw texels from the scratch buffer into a target of this format.
pub(crate) fn drawing(format: Format, tuning: Tuning) -> String {
    let vector = Domain::of(format.kind()).vector_type();
    let text = include_str!("../../shaders/engine/draw.wgsl").replace('\r', "").replace("TKI_VECTOR", vector);
    let constants = format!("const TKI_SOURCE_BYTES: u32 = {}u;\nconst TKI_NUMBERS: u32 = 1u;", format.bytes());
    Linker::new(&[super::library(), &constants, &ENGINE, &access::expose(format, tuning.spoils_infinity), &text])
        .link(["cover", "show"].into_iter())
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

/// The expression for one primitive on `c`. `first` is the index of its first number.
#[cfg_attr(not(feature = "effects"), expect(unused_variables))]
fn call(primitive: &Primitive, vector: &str, numbers: Vec<String>, first: usize, effects: &mut Effects) -> String {
    let function = match primitive {
        Primitive::Fill => return numbers.concat(),
        Primitive::Swizzle(pattern) => {
            let lane = |source: Swizzle| ["c.r", "c.g", "c.b", "c.a", "0", "1"][source as usize];
            return format!("{vector}({})", pattern.map(lane).join(", "));
        }
        #[cfg(feature = "effects")]
        Primitive::Effect(code) => {
            let (text, entry) = code.instantiate(effects.count, first, effects.bindings);
            effects.text += &text;
            effects.count += 1;
            effects.bindings += code.bindings.len();
            return format!("bitcast<{vector}>({entry}(bitcast<{}>(c), pos))", code.domain.vector_type());
        }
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
        Primitive::IntAdd => "int_add",
        Primitive::IntMultiply => "int_multiply",
        Primitive::IntInvert => "int_invert",
        Primitive::IntClamp => "int_clamp",
        Primitive::IntThreshold => "int_threshold",
    };
    format!("tki_{function}(c, {})", numbers.join(", "))
}
