//! How a kernel reaches its texels.

use super::codec::{self, Packing};
use crate::{Format, Rounding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    /// In the scratch buffer.
    Buffer,
    /// In an R32Uint storage texture.
    Storage(View),
    /// As the values of a sampled texture in this format, which are packed again.
    Sampled(View, Format),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum View {
    D1,
    D2,
    Array,
    D3,
}

impl View {
    /// The end of the texture type's name, and the arguments that address the texel `at`.
    fn spelling(self) -> (&'static str, &'static str) {
        match self {
            Self::D1 => ("1d", "at.x"),
            Self::D2 => ("2d", "at.xy"),
            Self::Array => ("2d_array", "at.xy, at.z"),
            Self::D3 => ("3d", "at"),
        }
    }
}

fn binding(group: u32, access: Access) -> String {
    let variable = match access {
        Access::Buffer => "var<storage, read_write> tki_words: array<u32>".into(),
        Access::Storage(view) => {
            format!("var tki_image{group}: texture_storage_{}<r32uint, read_write>", view.spelling().0)
        }
        Access::Sampled(view, _) => format!("var tki_image{group}: texture_{}<f32>", view.spelling().0),
    };
    format!("@group({group}) @binding(0) {variable};\n\n")
}

/// The bindings, `tki_load` and `tki_write`. `narrow` says that several target texels share a word.
pub(super) fn functions(from: Option<Access>, to: Access, narrow: bool) -> String {
    let group: u32 = if from.is_some() { 2 } else { 1 };
    let mut recover = String::new();
    let load = match from.unwrap_or(to) {
        Access::Buffer => "tki_load_buffer(pos)".into(),
        Access::Storage(view) => format!("textureLoad(tki_image{group}, {})", view.spelling().1),
        Access::Sampled(view, format) => {
            let packing = Packing { rounding: Rounding::Nearest, dither: false, channels: [true; 4] };
            recover = format!(
                "fn tki_recover(value: vec4u) -> vec4u {{\n    return {};\n}}\n\n",
                codec::pack_vector(&format.layout(), packing)
            );
            format!("tki_recover(bitcast<vec4u>(textureLoad(tki_image{group}, {}, 0)))", view.spelling().1)
        }
    };
    let write = match to {
        Access::Storage(view) => format!("textureStore(tki_image1, {}, tki_texel(pos))", view.spelling().1),
        _ if narrow => "tki_write_buffer_narrow(pos)".into(),
        _ => "tki_write_buffer(pos)".into(),
    };
    format!(
        "{}{}{recover}fn tki_load(pos: vec3u) -> vec4u {{\n    let at: vec3u = pos - tki_job.src.origin;\n    return {load};\n}}\n\n\
         fn tki_write(pos: vec3u) {{\n    let at: vec3u = pos - tki_job.dst.origin;\n    {write};\n}}",
        binding(1, to),
        from.map_or(String::new(), |from| binding(2, from)),
    )
}
