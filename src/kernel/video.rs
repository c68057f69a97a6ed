//! The text that reads a frame's planes as RGBA, and that makes one of its planes.

use crate::{
    Format, Kind,
    video::{Axis, Coding, Mixer, Place, VideoFormat, rescale},
    wgsl::{codec::LANES, source::shader},
};

/// A frame's planes as a kernel's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourcePlanes {
    pub format: VideoFormat,
    pub coding: Coding,
    /// Of the textures, which are UNORM or UINT.
    pub formats: [Option<Format>; 3],
    /// Of the RGBA that they are read as.
    pub bits: u32,
}

/// One plane of a frame as a kernel's target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TargetPlane {
    pub format: VideoFormat,
    pub coding: Coding,
    pub index: usize,
}

fn vector(values: &[impl ToString]) -> String {
    format!("vec{}({})", values.len(), values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}

fn pair(name: &str, ty: &str, values: [impl ToString; 2]) -> String {
    format!("const TKI_{name}: vec2<{ty}> = {};\n", vector(&values))
}

/// The shared functions, the mixer's constants, and `tki_video_row0` to 2.
fn mixing(mixer: &Mixer, rgb_bits: u32) -> String {
    let (high, low, shift) = mixer.parts();
    let row = |row: usize| {
        let high = vector(&high[row]);
        let low = vector(&low[row]);
        let to = mixer.to[row];
        format!("fn tki_video_row{row}(x: vec3i) -> u32 {{ return tki_video_mix({high}, {low}, {to}, x); }}\n\n")
    };
    format!(
        "{}\nconst TKI_VIDEO_FROM: vec3i = {};\nconst TKI_VIDEO_SHIFT: u32 = {shift}u;\n\
         const TKI_RGB_BITS: u32 = {rgb_bits}u;\n\n{}",
        shader!("engine/video.wgsl"),
        vector(&mixer.from),
        [0, 1, 2].map(row).concat()
    )
}

/// A field of an element that is in two words.
fn field(element: &str, offset: u32, bits: u32) -> String {
    format!("(({element}.{} >> {}u) & {}u)", LANES[offset as usize / 32], offset % 32, (1u32 << bits) - 1)
}

/// A plane's binding, and `tki_element` with its number. A driver's values are near enough to their codes' to round them.
fn element(index: usize, format: Format) -> String {
    let mut words = [0; 2].map(|_| String::from("0u"));
    for (channel, field) in format.layout().present() {
        let value = format!("value.{}", LANES[channel]);
        let largest = field.max_code();
        let code = if field.kind == Kind::Uint { value } else { format!("u32(i32({value} * {largest}.0 + 0.5))") };
        words[field.word()] += &format!(" | (({code} & {largest}u) << {}u)", field.shift());
    }
    let ty = if format.kind() == Kind::Uint { "u32" } else { "f32" };
    format!(
        "@group(2) @binding({index}) var tki_plane{index}: texture_2d<{ty}>;\n\n\
         fn tki_element{index}(at: vec2i) -> vec2u {{\n    let value: vec4<{ty}> = textureLoad(tki_plane{index}, at, 0);\n    \
         return vec2u({});\n}}\n\n",
        words.join(", ")
    )
}

impl SourcePlanes {
    /// The bindings of group 2, and `tki_video_texel`.
    pub(super) fn text(&self) -> String {
        let layout = self.format.layout();
        let axes = Axis::of(self.format, self.coding.siting);
        let first = layout.planes[0].pixels;
        let subsampling = layout.subsampling();
        let constants = [
            pair("CHROMA_MASK", "i32", axes.map(|axis| if axis == Axis::Shared { -2 } else { -1 })),
            pair("CHROMA_STEP", "i32", subsampling.map(|pixels| 4 / pixels)),
            pair("CHROMA_BACK", "i32", axes.map(|axis| i32::from(axis == Axis::Between))),
            pair("CHROMA_BLENDS", "bool", axes.map(|axis| matches!(axis, Axis::Cosited | Axis::Between))),
            pair("CHROMA_HALVINGS", "u32", [0, 1].map(|axis| (subsampling[axis] / first[axis]).ilog2())),
        ];
        let [u, v] = layout.chroma;
        let second = if u.plane == v.plane { "first".into() } else { format!("tki_element{}(at)", v.plane) };
        let [even, odd] = layout.luma.map(|offset| field("own", offset, layout.bits));
        let alpha = layout.alpha.map_or(format!("{}u", rescale(1, 1, self.bits)), |(offset, bits)| {
            format!("tki_rescale({}, {bits}u, {}u)", field("own", offset, bits), self.bits)
        });
        let samples = format!(
            "\nfn tki_chroma_sample(at: vec2i) -> vec2i {{\n    let first: vec2u = tki_element{}(at);\n    \
             return vec2i(vec2u({}, {}));\n}}\n\n\
             fn tki_luma_and_alpha(pixel: vec2u) -> vec2u {{\n    \
             let own: vec2u = tki_element0(vec2i(pixel / vec2u({}u, 1u)));\n    \
             return vec2u(select({even}, {odd}, (pixel.x & 1u) == 1u), {alpha});\n}}\n\n",
            u.plane,
            field("first", u.offset, layout.bits),
            field(&second, v.offset, layout.bits),
            first[0],
        );
        let elements: String =
            self.formats.iter().flatten().enumerate().map(|(index, &format)| element(index, format)).collect();
        let mixer = Mixer::decoding(self.format, self.coding, self.bits);
        [mixing(&mixer, self.bits), elements, constants.concat(), samples].concat()
    }
}

impl TargetPlane {
    pub fn bytes(&self) -> usize {
        self.format.layout().planes[self.index].bytes
    }

    /// A `tki_texel` for the plane's elements. It calls `tki_rgba_texel`, which gives RGBA of this many bits.
    pub(super) fn text(&self, bits: u32) -> String {
        let layout = self.format.layout();
        let footprints = Axis::of(self.format, self.coding.siting).map(Axis::footprint);
        let constants = [
            pair("CHROMA_STRIDE", "i32", footprints.map(|(stride, _)| stride)),
            pair("FIRST_TAP", "i32", footprints.map(|(_, weights)| -i32::from(weights[0] > 0))),
            pair("LAST_TAP", "i32", footprints.map(|(_, weights)| i32::from(weights[2] > 0))),
            pair("MIDDLE_WEIGHT", "i32", footprints.map(|(_, weights)| weights[1])),
            pair("SIDE_WEIGHT", "i32", footprints.map(|(_, weights)| weights[2])),
        ];
        let put = |offset: u32, code: String| {
            format!("element.{} |= {code} << {}u;", LANES[offset as usize / 32], offset % 32)
        };
        let mut body = Vec::new();
        let across = layout.planes[0].pixels[0];
        for nth in (0..across).filter(|_| self.index == 0) {
            body.push(format!("let own{nth}: vec4i = tki_rgba_codes(vec2i(at.x * {across} + {nth}, at.y));"));
            body.push(put(layout.luma[nth as usize], format!("tki_video_row0(16 * own{nth}.rgb)")));
        }
        body.extend(
            layout.alpha.map(|(offset, width)| put(offset, format!("tki_rescale(u32(own0.a), {bits}u, {width}u)"))),
        );
        let chroma: Vec<(usize, Place)> =
            (1..).zip(layout.chroma).filter(|(_, place)| place.plane == self.index).collect();
        body.extend(chroma.first().map(|_| "let under: vec3i = tki_rgb_under(at);".into()));
        body.extend(chroma.iter().map(|(row, place)| put(place.offset, format!("tki_video_row{row}(under)"))));
        format!(
            "{}{}\nfn tki_texel(pos: vec3u) -> vec4u {{\n    let at: vec2i = vec2i(pos.xy);\n    var element: vec4u;\n    \
             {}\n    return element;\n}}",
            mixing(&Mixer::encoding(self.format, self.coding, bits), bits),
            constants.concat(),
            body.join("\n    ")
        )
    }
}
