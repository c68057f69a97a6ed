//! The compute shaders, composed from the library, the files in `shaders/engine` and a little generated text.
//!
//! A [`Kernel`] holds all that its text depends on, and so keys the pipeline cache. `shaders/snapshots` has a few results.

pub mod access;
pub mod edit;
pub mod job;
pub mod measure;
mod parameters;
pub mod stage;
pub mod video;

use std::sync::LazyLock;

use self::{
    access::{Access, View},
    edit::EditBody,
    job::{JOB_WORDS, PARAMETERS_AT},
    measure::Measure,
    video::TargetPlane,
};
use crate::{
    Format, MipAlpha, Result, Rounding,
    format::Layout,
    op::{Domain, GLOW, lut},
    srgb_tables::{BUCKETS, FIRST_BUCKET},
    wgsl::{self, codec::Packing, link::Linker, source::shader},
};

/// The size of `tki_srgb_table`, in words.
pub const SRGB_TABLE_WORDS: usize = 256 + BUCKETS;

/// What every kernel may use.
const SHARED: [&str; 9] = [
    shader!("engine/job.wgsl"),
    shader!("engine/quantise.wgsl"),
    shader!("engine/ops.wgsl"),
    shader!("engine/colour.wgsl"),
    shader!("engine/hdr.wgsl"),
    shader!("engine/paint.wgsl"),
    shader!("engine/line.wgsl"),
    shader!("engine/filter.wgsl"),
    shader!("engine/mips.wgsl"),
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kernel {
    pub source: Layout,
    pub target: Layout,
    pub body: Body,
    /// What is made of the body's results, if they are not the target's texels themselves.
    pub plane: Option<TargetPlane>,
    /// Bound in group 2. `None` where the source is reached through the target's binding.
    pub from: Option<Access>,
    /// Bound in group 1.
    pub to: Access,
    pub tuning: Tuning,
}

/// How a kernel makes one texel.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    Edit(EditBody),
    /// A look-up for each of these 8-bit channels.
    Table([bool; 4]),
    /// With whether the mip above [halves evenly](crate::Shape::halves_evenly).
    Downsample(MipAlpha, bool),
    Measure(Measure),
    Copy,
}

/// The workarounds that change a kernel's text. `commands/workarounds.rs` explains and sets them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tuning {
    /// Whether the small tables are bound as uniform buffers rather than as storage.
    pub uniform_tables: bool,
    pub costly_chroma_loads: bool,
    pub spoils_infinity: bool,
    pub cuts_loops: bool,
    pub specialises_kernels: bool,
}

impl Kernel {
    /// What a graphics debugger shows for its pipeline and its passes.
    pub fn label(&self) -> &'static str {
        match &self.body {
            _ if self.plane.is_some() => "texelkit encode video",
            Body::Edit(edit) => edit.label(),
            Body::Table(_) => "texelkit edit",
            Body::Downsample(..) => "texelkit mip",
            Body::Measure(Measure::Coverage | Measure::CoverageFactor) => "texelkit alpha coverage",
            Body::Measure(Measure::Extremes | Measure::Statistics(_)) => "texelkit measure",
            Body::Copy => "texelkit copy",
        }
    }

    /// The texels that one workgroup covers.
    pub fn footprint(&self) -> [u32; 2] {
        let [across, down] = self.texels_of_a_thread();
        [self.group()[0] * across, self.group()[1] * down]
    }

    /// The rounds of loops that a texel may take, where the driver has a limit. Some are left for a blur and the rows.
    pub fn most_rounds(&self) -> Option<usize> {
        let [across, down] = self.texels_of_a_thread();
        let written_twice = if self.walks_chroma() { 2 } else { 0 };
        self.tuning.cuts_loops.then(|| 63_000 / (across * (down / self.rows_of_one_loop() + written_twice)) as usize)
    }

    fn edit(&self) -> Option<&EditBody> {
        if let Body::Edit(edit) = &self.body { Some(edit) } else { None }
    }

    fn rows_of_one_loop(&self) -> u32 {
        self.edit().and_then(|edit| edit.stage).map_or(1, |stage| stage.rows_of_one_loop())
    }

    fn texels_of_a_thread(&self) -> [u32; 2] {
        let step = self.edit().and_then(|edit| edit.stage?.slide());
        step.map_or([self.columns(), self.rows()], |step| step.map(|along| along * (stage::BLUR_LINE - 1) + 1))
    }

    fn target_bytes(&self) -> usize {
        self.plane.map_or(self.target.bytes, |plane| plane.bytes())
    }

    /// Whether several texels share a word of the target.
    fn is_narrow(&self) -> bool {
        self.to == Access::Buffer && self.target_bytes() < 4
    }

    /// Whether a thread walks down two columns of a frame of 4:2:0, and reads no other texels.
    fn walks_chroma(&self) -> bool {
        self.tuning.costly_chroma_loads
            && matches!(self.from, Some(Access::Planes(planes)) if planes.format.layout().subsampling() == [2, 2])
            && !self.is_narrow()
            && self.plane.is_none()
            && match &self.body {
                Body::Edit(edit) => edit.stage.is_none() && !edit.has_stroke(),
                Body::Copy | Body::Table(_) => true,
                Body::Downsample(..) | Body::Measure(_) => false,
            }
    }

    /// The threads across and down a workgroup. 8×8 is one tile of a texture's memory.
    fn group(&self) -> [u32; 2] {
        if self.walks_chroma() || matches!(self.body, Body::Measure(_)) { [32, 2] } else { [8, 8] }
    }

    fn columns(&self) -> u32 {
        if self.is_narrow() { 4 / self.target_bytes() as u32 } else { 1 + u32::from(self.walks_chroma()) }
    }

    fn rows(&self) -> u32 {
        match self.body {
            Body::Measure(_) => measure::ROWS,
            _ if self.walks_chroma() => 32,
            _ => self.rows_of_one_loop(),
        }
    }

    /// The vectors that its structs of parameters take.
    fn parameter_vectors(&self) -> usize {
        self.edit().map_or(0, EditBody::parameter_vectors)
    }

    pub fn text(&self) -> Result<String> {
        static LINKER: LazyLock<Result<Linker<'static>>> = LazyLock::new(|| library_with(&SHARED));
        let effects = self.edit().map_or(String::new(), EditBody::effects);
        let planes = if let Some(Access::Planes(planes)) = self.from { planes.text() } else { String::new() };
        let access = access::functions(self.from, self.to, self.is_narrow(), self.tuning.spoils_infinity);
        let generated = [self.constants(), self.job_opener(), planes, access, self.body_text()];
        let mut linker = LINKER.as_ref().map_err(|error| crate::Error::Unsupported(error.to_string()))?.clone();
        for source in generated.iter().map(String::as_str).chain(self.entry_point()) {
            linker.add(source)?;
        }
        Ok(linker.link([linker.used_by(&effects), vec!["main"]].concat())? + &effects)
    }

    /// The sources of `main`, which shares the texels out among threads.
    fn entry_point(&self) -> [&'static str; 2] {
        const CHROMA: &str = "fn tki_chroma(pixel: vec2u) -> vec2i { return tki_chroma_at(pixel); }";
        let main = match &self.body {
            _ if self.walks_chroma() => return [shader!("engine/main_video.wgsl"), ""],
            Body::Measure(_) => shader!("engine/measure.wgsl"),
            Body::Edit(edit) if edit.is_sparse_stroke => shader!("engine/main_stroke.wgsl"),
            Body::Edit(edit) if edit.stage.is_some_and(|stage| stage.slide().is_some()) => {
                shader!("engine/main_blur.wgsl")
            }
            _ if self.rows() > 1 => shader!("engine/main_rows.wgsl"),
            _ => shader!("engine/main.wgsl"),
        };
        [main, CHROMA]
    }

    /// Most of all `tki_texel`, which gives the bits of one texel of the target.
    fn body_text(&self) -> String {
        let packing = Packing { rounding: Rounding::Nearest, dither: false, channels: [true; 4] };
        let codec = || edit::codec([&self.source, &self.target], Domain::Float, packing);
        let (functions, statements) = match &self.body {
            Body::Measure(measure) => return codec() + &measure.text(&self.source),
            Body::Edit(edit) => edit.text([&self.source, &self.target]),
            Body::Copy => (String::new(), "return tki_load(pos);".into()),
            Body::Table(channels) => (String::new(), self.table_look_ups(*channels)),
            Body::Downsample(alpha, is_even) => {
                let coverage = *alpha == MipAlpha::Weighted && self.source.fields[3].is_some();
                let mean = match (is_even, self.from.unwrap_or(self.to)) {
                    (false, _) => "area",
                    (true, Access::Buffer | Access::Storage(View::D3, ..) | Access::Sampled(View::D3, _)) => "cube",
                    (true, _) => "square",
                };
                let functions = format!("const TKI_COVERAGE: bool = {coverage};\n{}", codec());
                (functions, format!("return tki_mip_texel(tki_sum_{mean}(pos));"))
            }
        };
        let (name, plane) = match self.plane {
            Some(plane) => ("tki_rgba_texel", plane.text(self.target.bytes as u32 * 2)),
            None => ("tki_texel", String::new()),
        };
        format!("{functions}fn {name}(pos: vec3u) -> vec4u {{\n    {statements}\n}}\n{plane}")
    }

    /// A compiler's message as a mistake in an effect's file, if this offset of the text is in an effect.
    #[cfg(target_family = "wasm")]
    #[cfg_attr(not(feature = "effects"), expect(unused_variables))]
    pub fn mistake_at(&self, offset: usize, message: &str) -> Option<crate::Error> {
        #[cfg(feature = "effects")]
        for (index, step) in self.edit()?.steps.iter().enumerate() {
            if let edit::Function::Effect(code) = &step.function
                && let Some([line, column]) = code.place_in(&self.text().ok()?, index, offset)
            {
                let file = code.file.clone();
                let message = message.replace(&format!("tkfx{index}_"), "");
                return Some(crate::Error::Effect { file, line: line as usize, column: column as usize, message });
            }
        }
        None
    }

    /// `tki_open_job`. Where the driver specialises kernels, it makes the job's values seem to vary between threads.
    fn job_opener(&self) -> String {
        let mut lines: Vec<String> = vec!["tki_job = tki_bound_job;".into()];
        if self.tuning.specialises_kernels && matches!(self.body, Body::Edit(_) | Body::Downsample(..)) {
            let fixed = ["mip ^= zero", "src.extent ^= vec3u(zero)", "dst.extent ^= vec3u(zero)"].map(String::from);
            let parameters = (0..self.parameter_vectors()).map(|at| format!("parameters[{at}] ^= vec4u(zero)"));
            lines.push("let zero: u32 = id.z >> 31u;".into());
            lines.extend(fixed.into_iter().chain(parameters).map(|line| format!("tki_job.{line};")));
        }
        if self.edit().is_some_and(|edit| edit.stage.is_some()) {
            lines.push(stage::opener());
        }
        format!("fn tki_open_job(id: vec3u) {{\n    {}\n}}", lines.join("\n    "))
    }

    fn constants(&self) -> String {
        let constants: [(&str, usize); 11] = [
            ("SOURCE_BYTES", self.source.bytes),
            ("TARGET_BYTES", self.target_bytes()),
            ("GROUP_WIDTH", self.group()[0] as usize),
            ("GROUP_HEIGHT", self.group()[1] as usize),
            ("COLUMNS", self.columns() as usize),
            ("ROWS", self.rows() as usize),
            ("LUT_ROW", lut::ROW),
            ("GLOW", GLOW.to_bits() as usize),
            ("PARAMETERS_AT", PARAMETERS_AT),
            ("PARAMETERS", self.parameter_vectors().max(1)),
            ("FIRST_BUCKET", FIRST_BUCKET as usize),
        ];
        // An array in a uniform buffer has a stride of 16 bytes.
        let (space, element, words, entry) = match self.tuning.uniform_tables {
            true => ("uniform", "vec4u", 4, "[index >> 2u][index & 3u]"),
            false => ("storage", "u32", 1, "[index]"),
        };
        let table = |(binding, name, length): (u32, &str, usize)| {
            format!(
                "@group(0) @binding({binding}) var<{space}> tki_{name}_table: array<{element}, {}>;\n\
                 fn tki_{name}_entry(index: u32) -> u32 {{ return tki_{name}_table{entry}; }}\n",
                length / words
            )
        };
        constants.map(|(name, value)| format!("const TKI_{name}: u32 = {value}u;\n")).concat()
            + &[(1, "job", JOB_WORDS), (3, "srgb", SRGB_TABLE_WORDS)].map(table).concat()
    }

    fn table_look_ups(&self, channels: [bool; 4]) -> String {
        let mut unchanged = u32::MAX;
        let mut look_ups = String::new();
        for (_, field) in self.source.present().filter(|&(channel, _)| channels[channel]) {
            unchanged &= !(field.mask() as u32);
            look_ups += &format!(" | tki_code_from_table(texel, {}u)", field.offset);
        }
        format!("let texel: u32 = tki_load(pos).x;\n    return vec4u((texel & {unchanged:#x}u){look_ups});")
    }
}

/// The library without its sRGB tables and the two functions that read them, for which each kernel has a faster way.
fn library_with<'a>(sources: &[&'a str]) -> Result<Linker<'a>> {
    static FORMATS: LazyLock<String> = LazyLock::new(wgsl::format_functions);
    let rules = [
        shader!("core.wgsl"),
        shader!("norm.wgsl"),
        shader!("srgb.wgsl"),
        shader!("float.wgsl"),
        shader!("integer.wgsl"),
    ];
    let mut linker = Linker::default();
    rules.into_iter().chain([FORMATS.as_str(), shader!("d3dx.wgsl")]).try_for_each(|source| linker.add(source))?;
    linker.remove("tk_srgb_pack_bits")?;
    sources.iter().try_for_each(|source| linker.add(source))?;
    Ok(linker)
}

/// The shaders `cover` and `show`, which draw texels from the scratch buffer into a target of this format.
pub fn drawing(format: Format, tuning: Tuning) -> Result<String> {
    let text = shader!("engine/draw.wgsl").replace("VECTOR", Domain::of(format.kind()).vector_type());
    let constants = format!("const TKI_SOURCE_BYTES: u32 = {}u;\nconst TKI_PARAMETERS: u32 = 1u;", format.bytes());
    let expose = access::expose(format, tuning.spoils_infinity);
    let sources = [shader!("engine/job.wgsl"), &constants, &expose, &text];
    library_with(&sources)?.link(vec!["cover", "show"])
}
