//! The WGSL library, as text to put in front of your own shader.
//!
//! It is plain WGSL with no bindings and no directives, for any shader stage. For each format there are
//! `tk_unpack_<format>` and `tk_pack_<format>`, and for Direct3D's formats the `D3DX_` functions.
//!
//! It has two [forms](Tables). `Editor::tables` gives the one that suits an adapter.
//!
//! ```
//! # let tables = texelkit::wgsl::Tables::Indexed;
//! let source = tables.for_formats(&[texelkit::Format::R10G10B10A2_UNORM]) + "
//!     @group(0) @binding(0) var image: texture_storage_2d<r32uint, read_write>;
//!     @compute @workgroup_size(8, 8)
//!     fn darken(@builtin(global_invocation_id) id: vec3u) {
//!         let color = D3DX_R10G10B10A2_UNORM_to_FLOAT4(textureLoad(image, id.xy).x);
//!         textureStore(image, id.xy, vec4u(D3DX_FLOAT4_to_R10G10B10A2_UNORM(color * 0.5)));
//!     }";
//! assert!(source.contains("fn tk_pack_r10g10b10a2_unorm(") && !source.contains("srgb"));
//! ```

pub(crate) mod codec;
pub(crate) mod link;
#[cfg(feature = "_kernels")]
pub(crate) mod source;

use std::sync::LazyLock;

use link::Linker;

use crate::{Format, srgb_tables};

/// How the library holds its sRGB tables. Both forms have the same functions, and give the same bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tables {
    /// Packed, and picked from without an index. It compiles quickly everywhere, and takes hardware eight times the work.
    #[default]
    Compact,
    /// Constant arrays, as hardware wants them. llvmpipe takes from seconds to minutes to compile a shader that uses them.
    Indexed,
}

fn assemble(tables: &str) -> String {
    let rules = [
        include_str!("../../shaders/core.wgsl"),
        include_str!("../../shaders/norm.wgsl"),
        include_str!("../../shaders/srgb.wgsl"),
        tables,
        include_str!("../../shaders/float.wgsl"),
        include_str!("../../shaders/integer.wgsl"),
    ];
    let formats = format_functions();
    // A checkout on Windows may have CRLF.
    format!("{}\n{formats}{}", rules.join("\n"), include_str!("../../shaders/d3dx.wgsl")).replace('\r', "")
}

pub(crate) fn format_functions() -> String {
    Format::ALL.iter().map(|&format| codec::public_functions(format)).collect()
}

fn indexed_tables() -> String {
    let array = |name: &str, words: &[u32]| {
        let line = |words: &[u32]| {
            words.iter().fold("   ".into(), |line: String, word| format!("{line} {word:#010x}u,")) + "\n"
        };
        format!(
            "const TKI_SRGB_{name}: array<u32, 256> = array<u32, 256>(\n{});\n",
            words.chunks(8).map(line).collect::<String>()
        )
    };
    let curve = srgb_tables::curve(8);
    let values = array("VALUES", &curve.values);
    let thresholds = array("THRESHOLDS", &[&curve.thresholds[..], &[u32::MAX]].concat());
    format!("{}\n{values}\n{thresholds}", include_str!("../../shaders/srgb_indexed.wgsl"))
}

/// The whole library, in its [compact](Tables::Compact) form.
pub fn library() -> &'static str {
    Tables::Compact.library()
}

/// Only the functions for these formats and what they call, in the same form.
pub fn for_formats(formats: &[Format]) -> String {
    Tables::Compact.for_formats(formats)
}

impl Tables {
    /// The whole library in this form.
    pub fn library(self) -> &'static str {
        static COMPACT: LazyLock<String> = LazyLock::new(|| assemble(include_str!("../../shaders/srgb_compact.wgsl")));
        static INDEXED: LazyLock<String> = LazyLock::new(|| assemble(&indexed_tables()));
        if self == Self::Compact { &COMPACT } else { &INDEXED }
    }

    /// Only the functions for these formats, and what they call.
    pub fn for_formats(self, formats: &[Format]) -> String {
        let wanted = |name: &&str| {
            let name = name.to_ascii_uppercase();
            let name = name.trim_end_matches("_BITS").trim_end_matches("_NEAREST").trim_end_matches("_INEXACT");
            let bare = ["TK_PACK_", "TK_UNPACK_", "D3DX_"].iter().find_map(|prefix| name.strip_prefix(prefix));
            bare.is_some_and(|bare| bare.split("_TO_").any(|part| formats.iter().any(|format| format.name() == part)))
        };
        self.linked(|linker| linker.names().filter(wanted).collect())
    }

    fn linked<'a>(self, roots: impl FnOnce(&Linker<'a>) -> Vec<&'a str>) -> String {
        let mut linker = Linker::default();
        let linked = linker.add(self.library()).and_then(|()| linker.link(roots(&linker)));
        linked.expect("the library links, whatever is asked of it")
    }
}

/// The parts of the library that `source` uses.
#[cfg(feature = "effects")]
pub(crate) fn needed_by(source: &str) -> String {
    Tables::Compact.linked(|linker| linker.used_by(source))
}
