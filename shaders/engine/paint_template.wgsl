// Written out for each blend and stroke, with the step's number for NTH, its PICTURE and MASK, the MIX of its mode, and true or
// false for the other words in capitals.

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

fn tki_blend_NTH(c: vec4f, pos: vec3u, blend: TkiBlendSampling) -> vec4f {
    let bits: u32 = firstLeadingBit(blend.samples);
    let is_premultiplied: bool = blend.is_premultiplied != 0u;
    var sums: vec4f = vec4f(0.0);
    for (var index: u32 = 0u; index < blend.samples * blend.samples; index++) {
        let sample: vec2u = vec2u(index & (blend.samples - 1u), index >> bits);
        let at: vec2u = min(pos.xy * blend.stride + (2u * sample + 1u) * (blend.stride >> bits) / 2u, blend.base - 1u) - blend.position;
        if all(at < blend.size) {
            let color: vec4f = PICTURE(at);
            let mask: f32 = tki_mask_share(MASK(at), blend.floors);
            let glows: bool = is_premultiplied & any(color.rgb > vec3f(0.0));
            let covered: f32 = mask * max(tki_share(color.a), select(0.0, bitcast<f32>(TKI_GLOW), glows));
            let weight: f32 = select(covered, mask, is_premultiplied);
            sums += vec4f(select(vec3f(0.0), color.rgb * weight, weight > 0.0), covered);
        }
    }
    return tki_composite_NTH(c, select(sums.rgb / sums.a, sums.rgb, sums.a == 1.0), sums.a * blend.opacity);
}

fn tki_stamp_texel_NTH(at: vec2i, grid: TkiStrokeGrid) -> f32 {
    let inside: vec2u = min(vec2u(at), grid.stamp_size - 1u);
    return select(0.0, tki_mask_share(PICTURE(inside), grid.floors), all(vec2u(at) == inside));
}

// `shape` has the dab's centre, the distance at which it ends, and its slope.
fn tki_dab_NTH(c: vec4f, pos: vec2u, shape: vec4f, color: vec4f, grid: TkiStrokeGrid) -> vec4f {
    let offset: vec2f = (vec2f(vec2i(pos)) + 0.5) - shape.xy;
    var covered: f32;
    if HAS_STAMP {
        let place: vec2f = offset * shape.w + (vec2f(grid.stamp_size) - 1.0) * 0.5;
        let at: vec2i = vec2i(floor(place));
        let beyond: vec2f = place - floor(place);
        let top: vec2f = vec2f(tki_stamp_texel_NTH(at, grid), tki_stamp_texel_NTH(at + vec2i(1, 0), grid));
        let bottom: vec2f = vec2f(tki_stamp_texel_NTH(at + vec2i(0, 1), grid), tki_stamp_texel_NTH(at + 1, grid));
        let sides: vec2f = top + (bottom - top) * beyond.y;
        covered = sides.x + (sides.y - sides.x) * beyond.x;
    } else {
        let t: f32 = saturate((shape.z - sqrt(offset.x * offset.x + offset.y * offset.y)) * shape.w);
        covered = t * t * (3.0 - 2.0 * t);
    }
    return tki_composite_NTH(c, color.rgb, covered * color.a);
}

fn tki_stroke_NTH(below: vec4f, pos: vec3u, grid: TkiStrokeGrid) -> vec4f {
    let listed: vec2u = tki_listed(pos.xy, grid);
    var c: vec4f = below;
    for (var word: u32 = listed.x; word < listed.y; word++) {
        let dab: u32 = grid.dabs + 2u * tki_table_word(word);
        c = tki_dab_NTH(c, pos.xy, tki_table_floats(dab), tki_table_floats(dab + 1u), grid);
    }
    return c;
}
