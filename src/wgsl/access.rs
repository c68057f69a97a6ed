//! How a kernel reaches its texels.

use super::codec;
use crate::{Format, Kind, op::Domain};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    /// In the scratch buffer.
    Buffer,
    /// In a storage texture of this format. R32_UINT holds the bits of any other of its size.
    Storage(View, Format, Mode),
    /// In a sampled texture of this format.
    Sampled(View, Format),
}

/// What a kernel may do with a storage texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Read,
    Write,
    ReadWrite,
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

/// Whether each of a format's codes has a value of its own that a shader is sure to get, and can store again.
///
/// SNORM has two codes for −1, a shared exponent has several for most values, and a driver may change a NaN.
pub(crate) fn values_keep_bits(format: Format) -> bool {
    !matches!(format.kind(), Kind::Snorm | Kind::Float | Kind::SharedExp)
}

fn vector(format: Format) -> &'static str {
    Domain::of(format.kind()).vector_type()
}

fn binding(group: u32, access: Access) -> String {
    let variable = match access {
        Access::Buffer => "var<storage, read_write> tki_words: array<u32>".into(),
        Access::Storage(view, format, mode) => {
            let (name, mode) = (format.webgpu().unwrap_or_default(), ["read", "write", "read_write"][mode as usize]);
            format!("var tki_image{group}: texture_storage_{}<{name}, {mode}>", view.spelling().0)
        }
        Access::Sampled(view, format) => {
            format!("var tki_image{group}: texture_{}<{}32>", view.spelling().0, &vector(format)[4..])
        }
    };
    format!("@group({group}) @binding(0) {variable};\n\n")
}

/// `tki_recover`: the texel's bits from the driver's values, which are near enough to their codes' to find them.
fn recover(format: Format) -> String {
    let texel = if format.layout().is_wide() { "value".into() } else { codec::recover(&format.layout()) };
    format!("fn tki_recover(value: vec4u) -> vec4u {{\n    return {texel};\n}}\n\n")
}

/// `tki_expose`: the values of the texel's codes, from which a driver's own rounding finds the codes again.
///
/// A driver that `spoils_infinity` only moves the exponent, so it gets 2¹⁶ in its place, which lands on a small float's.
pub(super) fn expose(format: Format, spoils_infinity: bool) -> String {
    let layout = format.layout();
    let mut bits = if layout.is_wide() { "texel".into() } else { codec::unpack(&layout, false) };
    if spoils_infinity && format.kind() == Kind::Float && !layout.is_wide() {
        bits = format!("tki_without_infinity({bits})");
    }
    format!("fn tki_expose(texel: vec4u) -> {0} {{\n    return bitcast<{0}>({bits});\n}}\n\n", vector(format))
}

/// The bindings, `tki_load` and `tki_write`. `narrow` says that several target texels share a word.
pub(super) fn functions(from: Option<Access>, to: Access, narrow: bool, spoils_infinity: bool) -> String {
    let group = if from.is_some() { 2 } else { 1 };
    let typed_load = |view: View, level: &str| {
        format!("tki_recover(bitcast<vec4u>(textureLoad(tki_image{group}, {}{level})))", view.spelling().1)
    };
    let (load, recover) = match from.unwrap_or(to) {
        Access::Buffer => ("tki_load_buffer(pos)".into(), String::new()),
        Access::Storage(view, format, _) => (typed_load(view, ""), recover(format)),
        Access::Sampled(view, format) => (typed_load(view, ", 0"), recover(format)),
    };
    let (write, expose) = match to {
        Access::Storage(view, format, _) => {
            // An unchanged texel is not stored, so that it keeps even the bits that its values do not tell.
            let in_place = from.is_none() && !values_keep_bits(format);
            let words = ["xxxx", "xyxy", "xyzz", "xyzw"][format.layout().words() - 1];
            let store = format!("textureStore(tki_image1, {}, tki_expose(texel));", view.spelling().1);
            let store =
                if in_place { format!("if any((texel != tki_load(pos)).{words}) {{ {store} }}") } else { store };
            (format!("let texel: vec4u = tki_texel(pos);\n    {store}"), expose(format, spoils_infinity))
        }
        _ if narrow => ("tki_write_buffer_narrow(pos);".into(), String::new()),
        _ => ("tki_write_buffer(pos);".into(), String::new()),
    };
    format!(
        "{}{}{recover}{expose}\
         fn tki_load(pos: vec3u) -> vec4u {{\n    let at: vec3u = pos - tki_job.src.origin;\n    return {load};\n}}\n\n\
         fn tki_write(pos: vec3u) {{\n    let at: vec3u = pos - tki_job.dst.origin;\n    {write}\n}}",
        binding(1, to),
        from.map_or(String::new(), |from| binding(2, from)),
    )
}
