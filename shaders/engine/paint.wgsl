// Blends and strokes. A function with NTH in its name is written out for each step that uses it, with the step's number,
// its PICTURE and MASK, the MIX of its mode, and true or false for the other words in capitals.

fn tki_mix_normal(b: vec3f, s: vec3f) -> vec3f { return s; }

fn tki_mix_erase(b: vec3f, s: vec3f) -> vec3f { return b; }

fn tki_mix_multiply(b: vec3f, s: vec3f) -> vec3f { return b * s; }

fn tki_mix_screen(b: vec3f, s: vec3f) -> vec3f { return b + s - b * s; }

fn tki_mix_overlay(b: vec3f, s: vec3f) -> vec3f { return tki_mix_hard_light(s, b); }

fn tki_mix_darken(b: vec3f, s: vec3f) -> vec3f { return min(b, s); }

fn tki_mix_lighten(b: vec3f, s: vec3f) -> vec3f { return max(b, s); }

fn tki_mix_color_dodge(b: vec3f, s: vec3f) -> vec3f { return tki_ratio(b, 1.0 - s); }

fn tki_mix_color_burn(b: vec3f, s: vec3f) -> vec3f { return 1.0 - tki_ratio(1.0 - b, s); }

fn tki_mix_hard_light(b: vec3f, s: vec3f) -> vec3f {
    return select(1.0 - 2.0 * (1.0 - b) * (1.0 - s), 2.0 * b * s, s <= vec3f(0.5));
}

fn tki_mix_soft_light(b: vec3f, s: vec3f) -> vec3f {
    let raised: vec3f = select(sqrt(max(b, vec3f(0.25))), ((16.0 * b - 12.0) * b + 4.0) * b, b <= vec3f(0.25));
    return b + (2.0 * s - 1.0) * select(raised - b, b * (1.0 - b), s <= vec3f(0.5));
}

fn tki_mix_difference(b: vec3f, s: vec3f) -> vec3f { return abs(b - s); }

fn tki_mix_exclusion(b: vec3f, s: vec3f) -> vec3f { return b + s - 2.0 * b * s; }

fn tki_mix_add(b: vec3f, s: vec3f) -> vec3f { return b + s; }

// Within 0..1.
fn tki_ratio(part: vec3f, whole: vec3f) -> vec3f {
    return select(select(part / whole, vec3f(1.0), part >= whole), vec3f(0.0), part <= vec3f(0.0));
}

// NaN counts as 0.
fn tki_share(x: f32) -> f32 {
    return select(0.0, min(x, 1.0), x > 0.0);
}

fn tki_no_picture(at: vec2u) -> vec4f { return vec4f(1.0); }

// `floors` are 1 for a channel that does not count.
fn tki_mask_share(mask: vec4f, floors: vec4u) -> f32 {
    return max(tki_share(mask.r), bitcast<f32>(floors.x)) * max(tki_share(mask.a), bitcast<f32>(floors.y));
}

fn tki_composite_NTH(below: vec4f, above: vec3f, alpha: f32) -> vec4f {
    let is_touched: bool = alpha >= TKI_SMALLEST_NORMAL;
    if ERASES {
        let faded: vec4f = below * (1.0 - alpha);
        return select(below, vec4f(select(below.rgb, faded.rgb, PREMULTIPLIED), faded.a), is_touched);
    }
    let beneath: f32 = select(tki_share(below.a), 1.0, ALPHA_IS_DATA);
    let together: f32 = select(beneath + alpha * (1.0 - beneath), 1.0, alpha >= 1.0);
    var mixed: vec3f = above;
    if MIXES {
        let straight: vec3f = select(below.rgb, below.rgb / beneath, PREMULTIPLIED);
        mixed = select(above, (1.0 - beneath) * above + beneath * MIX(straight, above), beneath > 0.0);
    }
    let share: f32 = select(alpha / together, alpha, PREMULTIPLIED);
    let covers: bool = alpha >= select(together, 1.0, PREMULTIPLIED);
    let over: vec3f = select(below.rgb + (mixed - below.rgb) * share, mixed, covers);
    return select(below, vec4f(over, select(together, below.a, ALPHA_IS_DATA)), is_touched);
}

// `place` is the picture's position and size. `mip` has the base's extent, its texels to one of ours, and how many of those
// to look at. `look` has the mask's floors, the opacity of one sample, and whether the picture is premultiplied.
fn tki_blend_NTH(c: vec4f, pos: vec3u, place: vec4u, mip: vec4u, look: vec4u) -> vec4f {
    let bits: u32 = firstLeadingBit(mip.w);
    var sums: vec4f = vec4f(0.0);
    for (var index: u32 = 0u; index < mip.w * mip.w; index++) {
        let sample: vec2u = vec2u(index & (mip.w - 1u), index >> bits);
        let at: vec2u = min(pos.xy * mip.z + (2u * sample + 1u) * (mip.z >> bits) / 2u, mip.xy - 1u) - place.xy;
        if all(at < place.zw) {
            let color: vec4f = PICTURE(at);
            let mask: f32 = tki_mask_share(MASK(at), look);
            let glows: bool = (look.w != 0u) & any(color.rgb > vec3f(0.0));
            let covered: f32 = mask * max(tki_share(color.a), select(0.0, bitcast<f32>(TKI_GLOW), glows));
            let weight: f32 = select(covered, mask, look.w != 0u);
            sums += vec4f(select(vec3f(0.0), color.rgb * weight, weight > 0.0), covered);
        }
    }
    return tki_composite_NTH(c, select(sums.rgb / sums.a, sums.rgb, sums.a == 1.0), sums.a * bitcast<f32>(look.z));
}

// The words of the table that list a texel's dabs. `grid` counts cells, and `parts` has a cell's size as a shift, and
// where the cells' starts, their lists and the touched cells begin.
fn tki_listed(pos: vec2u, grid: vec4u, parts: vec4u, table: u32) -> vec2u {
    let cell: vec2u = (pos >> vec2u(parts.x)) - grid.xy;
    if any(cell >= grid.zw) { return vec2u(0u); }
    let at: u32 = table * 4u + parts.y + cell.y * grid.z + cell.x;
    return vec2u(tki_table_word(at), tki_table_word(at + 1u)) + (table * 4u + parts.z);
}

// `stamp` has its floors and its size.
fn tki_stamp_texel_NTH(at: vec2i, stamp: vec4u) -> f32 {
    let inside: vec2u = min(vec2u(at), stamp.zw - 1u);
    return select(0.0, tki_mask_share(PICTURE(inside), stamp), all(vec2u(at) == inside));
}

// `shape` has the dab's centre, the distance at which it ends, and its slope.
fn tki_dab_NTH(c: vec4f, pos: vec2u, shape: vec4f, color: vec4f, stamp: vec4u) -> vec4f {
    let offset: vec2f = (vec2f(vec2i(pos)) + 0.5) - shape.xy;
    var covered: f32;
    if PICTURED {
        let place: vec2f = offset * shape.w + (vec2f(stamp.zw) - 1.0) * 0.5;
        let at: vec2i = vec2i(floor(place));
        let beyond: vec2f = place - floor(place);
        let top: vec2f = vec2f(tki_stamp_texel_NTH(at, stamp), tki_stamp_texel_NTH(at + vec2i(1, 0), stamp));
        let bottom: vec2f = vec2f(tki_stamp_texel_NTH(at + vec2i(0, 1), stamp), tki_stamp_texel_NTH(at + 1, stamp));
        let sides: vec2f = top + (bottom - top) * beyond.y;
        covered = sides.x + (sides.y - sides.x) * beyond.x;
    } else {
        let t: f32 = saturate((shape.z - sqrt(offset.x * offset.x + offset.y * offset.y)) * shape.w);
        covered = t * t * (3.0 - 2.0 * t);
    }
    return tki_composite_NTH(c, color.rgb, covered * color.a);
}

fn tki_stroke_NTH(below: vec4f, pos: vec3u, grid: vec4u, parts: vec4u, stamp: vec4u, table: vec4u) -> vec4f {
    let listed: vec2u = tki_listed(pos.xy, grid, parts, table.x);
    var c: vec4f = below;
    for (var word: u32 = listed.x; word < listed.y; word++) {
        let dab: u32 = table.x + 2u * tki_table_word(word);
        c = tki_dab_NTH(c, pos.xy, tki_table_floats(dab), tki_table_floats(dab + 1u), stamp);
    }
    return c;
}
