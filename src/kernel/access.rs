//! How a kernel reaches its texels.

use super::video::SourcePlanes;
use crate::{Format, Kind, format::Layout, op::Domain, wgsl::codec};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// In the scratch buffer.
    Buffer,
    /// Nowhere: they are counted into the tally.
    Tally,
    /// In a storage texture of this format. R32_UINT holds the bits of any other of its size.
    Storage(View, Format, Mode),
    /// In a sampled texture of this format.
    Sampled(View, Format),
    /// In the sampled planes of a video frame. Only a source is.
    Planes(SourcePlanes),
}

/// What a kernel may do with a storage texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Read,
    Write,
    ReadWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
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
pub fn values_keep_bits(format: Format) -> bool {
    !matches!(format.kind(), Kind::Snorm | Kind::Float | Kind::SharedExp)
}

fn vector(format: Format) -> &'static str {
    Domain::of(format.kind()).vector_type()
}

fn binding([group, binding]: [usize; 2], name: &str, access: Access) -> String {
    let variable = match access {
        Access::Buffer => "var<storage, read_write> tki_words: array<u32>".into(),
        Access::Tally | Access::Planes(_) => return String::new(),
        Access::Storage(view, format, mode) => {
            let format = format.webgpu().unwrap_or_default();
            let mode = ["read", "write", "read_write"][mode as usize];
            format!("var {name}: texture_storage_{}<{format}, {mode}>", view.spelling().0)
        }
        Access::Sampled(view, format) => {
            format!("var {name}: texture_{}<{}32>", view.spelling().0, &vector(format)[4..])
        }
    };
    format!("@group({group}) @binding({binding}) {variable};\n\n")
}

/// Statements that leave the bits of the texel `at` in `texel`. A driver's values are near enough to their codes' to
/// find them.
fn load(name: &str, access: Access) -> String {
    let (view, format, level) = match access {
        Access::Buffer | Access::Tally => return "let texel: vec4u = tki_load_buffer(pos);".into(),
        Access::Planes(_) => return "let texel: vec4u = tki_video_texel(at.xy);".into(),
        Access::Storage(view, format, _) => (view, format, ""),
        Access::Sampled(view, format) => (view, format, ", 0"),
    };
    let texel = if format.layout().is_wide() { "value".into() } else { codec::recover(&format.layout()) };
    let value = format!("bitcast<vec4u>(textureLoad({name}, {}{level}))", view.spelling().1);
    format!("let value: vec4u = {value};\n    let texel: vec4u = {texel};")
}

/// A binding in group 3, and `tki_picture_` with its number, which gives the values of its first surface.
pub(super) fn picture(index: usize, access: Access, layout: &Layout) -> String {
    let name = format!("tki_bound_picture_{index}");
    format!(
        "{}fn tki_picture_{index}(place: vec2u) -> vec4f {{\n    let at: vec3u = vec3u(place, 0u);\n    {}\n    \
         return bitcast<vec4f>({});\n}}\n\n",
        binding([3, index], &name, access),
        load(&name, access),
        codec::unpack(layout, false),
    )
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
    let load = load(if from.is_some() { "tki_image2" } else { "tki_image1" }, from.unwrap_or(to));
    // In place the two sides have one origin, and a compiler should see that.
    let side = if from.is_some() { "dst" } else { "src" };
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
        "{}{}{expose}\
         fn tki_load(pos: vec3u) -> vec4u {{\n    let at: vec3u = pos - tki_job.src.origin;\n    {load}\n    return texel;\n}}\n\n\
         fn tki_write(pos: vec3u) {{\n    let at: vec3u = pos - tki_job.{side}.origin;\n    {write}\n}}",
        binding([1, 0], "tki_image1", to),
        from.map_or(String::new(), |from| binding([2, 0], "tki_image2", from)),
    )
}
