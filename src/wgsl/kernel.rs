//! The engine's compute shaders. A [`Kernel`] holds all that the text depends on, and so keys the pipeline cache.

use std::sync::LazyLock;

use super::{
    access::{self, Access, View},
    chain::{self, Chain},
    codec::Packing,
    job::{JOB_WORDS, NUMBERS_AT},
    link::{Linker, identifiers},
    measure::{self, Measure},
    source::engine_source,
    video::Plane,
};
use crate::{
    Format, MipAlpha, Rounding,
    format::Layout,
    op::{Domain, GLOW, lut},
    srgb_tables::{BUCKETS, FIRST_BUCKET},
};

/// The size of `tki_srgb_table`, in words.
pub(crate) const SRGB_TABLE_WORDS: usize = 256 + BUCKETS;

static ENGINE: LazyLock<String> = LazyLock::new(|| {
    let files = [
        engine_source!("ops.wgsl"),
        engine_source!("quantise.wgsl"),
        engine_source!("colour.wgsl"),
        engine_source!("hdr.wgsl"),
        engine_source!("paint.wgsl"),
        engine_source!("line.wgsl"),
        engine_source!("filter.wgsl"),
        engine_source!("mips.wgsl"),
        engine_source!("job.wgsl"),
    ];
    files.join("\n").replace('\r', "")
});

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    Chain(Chain),
    /// A look-up for each of these channels.
    Baked([bool; 4]),
    /// With whether the mip above [halves evenly](crate::Shape::halves_evenly).
    Downsample(MipAlpha, bool),
    Measure(Measure),
    Copy,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kernel {
    pub source: Layout,
    pub target: Layout,
    pub work: Work,
    /// What is made of the work's results, if they are not the target's texels themselves.
    pub plane: Option<Plane>,
    /// Bound in group 2. `None` where the source is reached through the target's binding.
    pub from: Option<Access>,
    /// Bound in group 1.
    pub to: Access,
    pub tuning: Tuning,
}

/// What suits one driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tuning {
    /// Whether the small tables are bound as uniform buffers rather than as storage.
    pub uniform_tables: bool,
    /// The threads across and down a workgroup.
    pub group: [u32; 2],
    /// The rows that a thread walks down.
    pub rows: u32,
    /// Whether a thread keeps 16 texels of a blur or a stroke at hand, rather than 8 or 4. On hardware they would take too many
    /// registers, while a software driver reads a buffer so slowly that each fetch should serve as many as it can.
    pub long_lines: bool,
    /// Whether storing or drawing an infinity as a small float makes a NaN, as on SwiftShader.
    pub spoils_infinity: bool,
    /// Whether the driver silently ends a thread's loops after 65,535 rounds in all, as llvmpipe does.
    pub cuts_loops: bool,
    /// Whether the driver compiles a kernel anew for each dispatch if a branch depends on uniforms alone, as lavapipe does.
    pub specialises: bool,
}

impl Tuning {
    /// Hardware wants many threads, and a workgroup on one 8×8 tile of a texture's memory. It may serve scattered reads from a
    /// uniform buffer one lane at a time.
    pub const HARDWARE: Self = Self {
        uniform_tables: false,
        group: [8, 8],
        rows: 1,
        long_lines: false,
        spoils_infinity: false,
        cuts_loops: false,
        specialises: false,
    };

    /// For a software driver a thread is costly to start.
    pub const SOFTWARE: Self = Self { group: [32, 2], rows: 32, long_lines: true, ..Self::HARDWARE };
}

impl Kernel {
    /// What a graphics debugger shows for its pipeline and its passes.
    pub fn label(&self) -> &'static str {
        match &self.work {
            _ if self.plane.is_some() => "texelkit encode video",
            Work::Chain(Chain { stage: Some(stage), .. }) => stage.label(),
            Work::Chain(Chain { by_cells: true, .. }) => "texelkit stroke",
            Work::Chain(chain) if chain.links.is_empty() && !chain.is_folded => "texelkit convert",
            Work::Chain(_) | Work::Baked(_) => "texelkit edit",
            Work::Downsample(..) => "texelkit mip",
            Work::Measure(Measure::Coverage | Measure::CoverageFactor) => "texelkit alpha coverage",
            Work::Measure(Measure::Extremes | Measure::Statistics(_)) => "texelkit measure",
            Work::Copy => "texelkit copy",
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

    fn rows_of_one_loop(&self) -> u32 {
        self.chain().and_then(|chain| chain.stage).map_or(1, |stage| stage.rows_of_one_loop())
    }

    fn texels_of_a_thread(&self) -> [u32; 2] {
        let step = self.chain().and_then(|chain| chain.stage?.slide());
        step.map_or([self.columns(), self.rows()], |step| step.map(|along| along * (self.line() - 1) + 1))
    }

    /// The texels in the line of `shaders/engine/line.wgsl`.
    fn line(&self) -> u32 {
        match self.chain() {
            // A stamp's look-ups, written out for each texel, would take seconds to compile.
            Some(Chain { by_cells: true, links, .. }) if !links[0].pictures.is_empty() => 4,
            _ if self.tuning.long_lines => 16,
            Some(Chain { by_cells: true, .. }) => 4,
            _ => 8,
        }
    }

    fn chain(&self) -> Option<&Chain> {
        if let Work::Chain(chain) = &self.work { Some(chain) } else { None }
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
        matches!(self.from, Some(Access::Planes(planes)) if planes.format.layout().subsampling() == [2, 2])
            && self.rows() > 1
            && !self.is_narrow()
            && matches!(self.work, Work::Copy | Work::Baked(_) | Work::Chain(Chain { stage: None, .. }))
    }

    fn columns(&self) -> u32 {
        if self.is_narrow() { 4 / self.target_bytes() as u32 } else { 1 + u32::from(self.walks_chroma()) }
    }

    fn group(&self) -> [u32; 2] {
        if matches!(self.work, Work::Measure(_)) { [32, 2] } else { self.tuning.group }
    }

    fn rows(&self) -> u32 {
        match &self.work {
            Work::Measure(_) => measure::ROWS,
            _ if self.plane.is_some() => self.tuning.rows.min(4),
            Work::Chain(chain) if chain.loops_long() => self.rows_of_one_loop(),
            _ => self.tuning.rows,
        }
    }

    pub fn text(&self) -> String {
        let codec = |domain: Domain| {
            let packing = Packing { rounding: Rounding::Nearest, dither: false, channels: [true; 4] };
            chain::codec([&self.source, &self.target], domain, packing)
        };
        let (work, effects) = match &self.work {
            Work::Chain(chain) => chain.text([&self.source, &self.target]),
            Work::Copy => ("fn tki_texel(pos: vec3u) -> vec4u { return tki_load(pos); }".into(), String::new()),
            Work::Baked(channels) => (self.baked(*channels), String::new()),
            Work::Measure(measure) => (codec(Domain::Float) + &measure.text(&self.source), String::new()),
            Work::Downsample(alpha, is_even) => {
                let coverage = *alpha == MipAlpha::Weighted && self.source.fields[3].is_some();
                let mean = match (is_even, self.from.unwrap_or(self.to)) {
                    (false, _) => "area",
                    (true, Access::Buffer | Access::Storage(View::D3, ..) | Access::Sampled(View::D3, _)) => "cube",
                    (true, _) => "square",
                };
                let texel =
                    format!("fn tki_texel(pos: vec3u) -> vec4u {{ return tki_mip_texel(tki_sum_{mean}(pos)); }}");
                (format!("const TKI_COVERAGE: bool = {coverage};\n\n{}{texel}", codec(Domain::Float)), String::new())
            }
        };
        let constants = self.constants();
        let access = access::functions(self.from, self.to, self.is_narrow(), self.tuning.spoils_infinity);
        let rows =
            if self.rows() == 1 { "fn tki_write_rows(first: vec3u, end: u32) { tki_write(first); }" } else { "" };
        let work = self.plane.map(|plane| plane.around(&work, self.target.bytes as u32 * 2)).unwrap_or(work);
        let planes =
            if let Some(Access::Planes(planes)) = self.from { planes.text(self.walks_chroma()) } else { String::new() };
        let job = self.disguised_job();
        let linker = Linker::new(&[super::library(), &constants, &ENGINE, rows, &job, &planes, &access, &work]);
        linker.link(identifiers(&effects).chain(["main"])) + &effects
    }

    /// A compiler's message as a mistake in an effect's file, if this offset of the text is in an effect.
    #[cfg(target_family = "wasm")]
    #[cfg_attr(not(feature = "effects"), expect(unused_variables))]
    pub fn mistake_at(&self, offset: usize, message: &str) -> Option<crate::Error> {
        #[cfg(feature = "effects")]
        for (index, link) in self.chain()?.links.iter().enumerate() {
            if let crate::op::Primitive::Effect(code) = &link.primitive
                && let Some([line, column]) = code.place_in(&self.text(), index, offset)
            {
                let file = code.file.clone();
                let message = message.replace(&format!("tkfx{index}_"), "");
                return Some(crate::Error::Effect { file, line: line as usize, column: column as usize, message });
            }
        }
        None
    }

    /// A `tki_open_job` after which the job's values seem to vary between threads, where that saves compiling.
    fn disguised_job(&self) -> String {
        let may_branch = matches!(self.work, Work::Downsample(..)) || self.chain().is_some_and(Chain::may_branch);
        if !self.tuning.specialises || !may_branch {
            return String::new();
        }
        let numbers = (0..self.chain().map_or(0, Chain::numbers)).map(|at| format!("numbers[{at}] ^= vec4u(zero)"));
        let others = ["mip ^= zero", "src.extent ^= vec3u(zero)", "dst.extent ^= vec3u(zero)"].map(String::from);
        let lines: String = others.into_iter().chain(numbers).map(|line| format!("    tki_job.{line};\n")).collect();
        format!(
            "fn tki_open_job(id: vec3u) {{\n    tki_job = tki_bound_job;\n    let zero: u32 = id.z >> 31u;\n{lines}}}"
        )
    }

    fn constants(&self) -> String {
        let numbers = self.chain().map_or(0, Chain::numbers);
        let constants: [(&str, usize); 12] = [
            ("SOURCE_BYTES", self.source.bytes),
            ("TARGET_BYTES", self.target_bytes()),
            ("GROUP_WIDTH", self.group()[0] as usize),
            ("GROUP_HEIGHT", self.group()[1] as usize),
            ("COLUMNS", self.columns() as usize),
            ("ROWS", self.rows() as usize),
            ("LINE", self.line() as usize),
            ("LUT_ROW", lut::ROW),
            ("GLOW", GLOW.to_bits() as usize),
            ("NUMBERS_AT", NUMBERS_AT),
            ("NUMBERS", numbers.max(1)),
            ("FIRST_BUCKET", FIRST_BUCKET as usize),
        ];
        // An array in a uniform buffer has a stride of 16 bytes.
        let (space, element, words, entry) = match self.tuning.uniform_tables {
            true => ("uniform", "vec4u", 4, "[index >> 2u][index & 3u]"),
            false => ("storage", "u32", 1, "[index]"),
        };
        let table = |(binding, name, length): (u32, &str, usize)| {
            format!(
                "\n@group(0) @binding({binding}) var<{space}> tki_{name}_table: array<{element}, {}>;\n\n\
                 fn tki_{name}_entry(index: u32) -> u32 {{ return tki_{name}_table{entry}; }}\n",
                length / words
            )
        };
        constants.map(|(name, value)| format!("const TKI_{name}: u32 = {value}u;\n")).concat()
            + &[(1, "job", JOB_WORDS), (3, "srgb", SRGB_TABLE_WORDS)].map(table).concat()
    }

    fn baked(&self, channels: [bool; 4]) -> String {
        let mut kept = u32::MAX;
        let mut lookups = String::new();
        for (_, field) in self.source.present().filter(|&(channel, _)| channels[channel]) {
            kept &= !(field.mask() as u32);
            lookups += &format!(" | tki_baked(texel, {}u)", field.offset);
        }
        format!(
            "fn tki_texel(pos: vec3u) -> vec4u {{\n    let texel: u32 = tki_load(pos).x;\n    \
             return vec4u((texel & {kept:#x}u){lookups});\n}}"
        )
    }
}

/// The shaders `cover` and `show`, which draw texels from the scratch buffer into a target of this format.
pub(crate) fn drawing(format: Format, tuning: Tuning) -> String {
    let vector = Domain::of(format.kind()).vector_type();
    let text = engine_source!("draw.wgsl").replace('\r', "").replace("TKI_VECTOR", vector);
    let constants = format!("const TKI_SOURCE_BYTES: u32 = {}u;\nconst TKI_NUMBERS: u32 = 1u;", format.bytes());
    Linker::new(&[super::library(), &constants, &ENGINE, &access::expose(format, tuning.spoils_infinity), &text])
        .link(["cover", "show"].into_iter())
}
