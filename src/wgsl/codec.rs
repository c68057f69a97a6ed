//! WGSL that takes a texel apart or puts one together, written from the format table.

use crate::{Field, Format, Kind, Rounding, format::Layout, op::Domain};

pub(crate) const LANES: [char; 4] = ['x', 'y', 'z', 'w'];

/// How to pack.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub rounding: Rounding,
    /// Whether a `bias` is in scope to dither the colour with.
    pub dither: bool,
    /// The channels to pack; the others' bits are left zero.
    pub channels: [bool; 4],
}

/// A `vec4u` of float bits or integers. `texel` is a `u32` if `scalar`, else a vector.
pub(crate) fn unpack(layout: &Layout, scalar: bool) -> String {
    let word = |index: usize| if scalar { "texel".to_owned() } else { format!("texel.{}", LANES[index]) };
    if layout.kind == Kind::SharedExp {
        return format!("tki_shared_exp_unpack({})", word(0));
    }
    let lane = |channel: usize| -> String {
        let Some(field @ Field { kind, bits, .. }) = layout.fields[channel] else {
            return format!("{:#x}u", if channel == 3 { Domain::of(layout.kind).one() } else { 0 });
        };
        let code = match (field.shift(), bits) {
            (_, 32) => return word(field.word()),
            (0, _) => format!("{} & {:#x}u", word(field.word()), field.max_code()),
            (shift, _) => format!("({} >> {shift}u) & {:#x}u", word(field.word()), field.max_code()),
        };
        match kind {
            Kind::Unorm => format!("tk_unorm_unpack_bits({code}, {bits}u)"),
            Kind::Snorm => format!("tk_snorm_unpack_bits({code}, {bits}u)"),
            Kind::Srgb if bits == 8 => format!("tk_srgb_unpack_bits({code})"),
            Kind::Srgb => format!("tki_curve_unpack({code}, {bits}u)"),
            Kind::XrBias => format!("tk_xr_bias_unpack_bits({code})"),
            Kind::Uint => code,
            Kind::Sint => format!("bitcast<u32>(tk_sint_unpack({code}, {bits}u))"),
            Kind::Float | Kind::SharedExp => format!("tk_float_unpack_bits({code}, {bits}u)"),
        }
    };
    format!("vec4u(\n        {},\n    )", [0, 1, 2, 3].map(lane).join(",\n        "))
}

/// An expression for each word of the texel, from a `vec4u` named `value`.
pub(crate) fn pack(layout: &Layout, packing: Packing) -> Vec<String> {
    if layout.kind == Kind::SharedExp {
        return vec![format!("tki_shared_exp_quantise(value, {})", if packing.dither { "bias" } else { "TKI_HALF" })];
    }
    let placed = |(channel, field): (usize, Field)| -> String {
        let code = pack_channel(field, LANES[channel], packing.rounding, packing.dither && channel < 3);
        if field.shift() == 0 { code } else { format!("({code} << {}u)", field.shift()) }
    };
    let word = |index: usize| -> String {
        let inside = layout.present().filter(|&(channel, field)| field.word() == index && packing.channels[channel]);
        inside.map(placed).reduce(|left, right| format!("{left}\n        | {right}")).unwrap_or("0u".into())
    };
    (0..layout.words()).map(word).collect()
}

/// The same words as one `vec4u`.
#[cfg(feature = "_kernels")]
pub(crate) fn pack_vector(layout: &Layout, packing: Packing) -> String {
    let mut words = pack(layout, packing);
    words.resize(4, "0u".into());
    format!("vec4u({})", words.join(", "))
}

/// The same from a driver's values for a texel, with what is left of a NaN's payload.
#[cfg(feature = "_kernels")]
pub(crate) fn recover(layout: &Layout) -> String {
    let packing = Packing { rounding: Rounding::Nearest, dither: false, channels: [true; 4] };
    pack_vector(layout, packing).replace("tk_float_pack_nearest_bits", "tki_float_recover")
}

fn pack_channel(Field { kind, bits, .. }: Field, lane: char, rounding: Rounding, dither: bool) -> String {
    let x = format!("value.{lane}");
    match kind {
        _ if bits == 32 => x,
        Kind::Uint => format!("tk_uint_pack({x}, {bits}u)"),
        Kind::Sint => format!("tk_sint_pack(bitcast<i32>({x}), {bits}u)"),
        Kind::Unorm if dither => format!("tki_unorm_scale({x}, {bits}u, bias)"),
        Kind::Unorm => format!("tk_unorm_pack_bits({x}, {bits}u)"),
        Kind::Snorm if dither => format!("tki_snorm_dither({x}, {bits}u, bias)"),
        Kind::Snorm => format!("tk_snorm_pack_bits({x}, {bits}u)"),
        Kind::Srgb if dither => format!("tki_curve_dither({x}, {bits}u, bias)"),
        Kind::Srgb if bits == 8 => format!("tk_srgb_pack_bits({x})"),
        Kind::Srgb => format!("tki_curve_pack({x}, {bits}u)"),
        Kind::XrBias if dither => format!("tki_xr_bias_quantise({x}, bias)"),
        Kind::XrBias => format!("tk_xr_bias_pack_bits({x})"),
        Kind::Float | Kind::SharedExp => match rounding {
            _ if dither => format!("tki_float_dither({x}, {bits}u, bias)"),
            Rounding::Zero => format!("tk_float_pack_bits({x}, {bits}u)"),
            Rounding::Nearest => format!("tk_float_pack_nearest_bits({x}, {bits}u)"),
        },
    }
}

/// The library's `tk_unpack_<format>` and `tk_pack_<format>`, each with its `_bits` form.
pub(super) fn public_functions(format: Format) -> String {
    let layout = format.layout();
    let name = format.name().to_ascii_lowercase();
    let scalar = layout.words() == 1;
    let texel = if scalar { "u32".into() } else { format!("vec{}u", layout.words()) };
    let vector = Domain::of(layout.kind).vector_type();
    let mut text = format!(
        "fn tk_unpack_{name}_bits(texel: {texel}) -> vec4u {{\n    return {};\n}}\n\n\
         fn tk_unpack_{name}(texel: {texel}) -> {vector} {{\n    \
             return bitcast<{vector}>(tk_unpack_{name}_bits(texel));\n}}\n\n",
        unpack(&layout, scalar)
    );
    let small_float = layout.present().any(|(_, field)| field.kind == Kind::Float && field.bits < 32);
    for (rounding, suffix) in &[(Rounding::Zero, ""), (Rounding::Nearest, "_nearest")][..=usize::from(small_float)] {
        let words =
            pack(&layout, Packing { rounding: *rounding, dither: false, channels: [true; 4] }).join(",\n        ");
        let body = if scalar { words } else { format!("{texel}(\n        {words},\n    )") };
        text += &format!(
            "fn tk_pack_{name}{suffix}_bits(value: vec4u) -> {texel} {{\n    return {body};\n}}\n\n\
             fn tk_pack_{name}{suffix}(value: {vector}) -> {texel} {{\n    \
                 return tk_pack_{name}{suffix}_bits(bitcast<vec4u>(value));\n}}\n\n"
        );
    }
    text
}
