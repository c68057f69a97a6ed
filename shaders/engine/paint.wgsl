// What all blends and strokes share. `paint_template.wgsl` has the rest.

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
fn tki_mask_share(mask: vec4f, floors: vec2f) -> f32 {
    return max(tki_share(mask.r), floors.x) * max(tki_share(mask.a), floors.y);
}

struct TkiBlendSampling {
    position: vec2u,
    size: vec2u,
    base: vec2u,
    stride: u32,
    samples: u32,
    floors: vec2f,
    opacity: f32,
    is_premultiplied: u32,
}

struct TkiStrokeGrid {
    first_cell: vec2u,
    cells: vec2u,
    floors: vec2f,
    stamp_size: vec2u,
    shift: u32,
    dabs: u32,
    list_starts: u32,
    lists: u32,
    touched_cells: u32,
}

// The first word of the table that lists a texel's dabs, and the word after the last.
fn tki_listed(pos: vec2u, grid: TkiStrokeGrid) -> vec2u {
    let cell: vec2u = (pos >> vec2u(grid.shift)) - grid.first_cell;
    if any(cell >= grid.cells) { return vec2u(0u); }
    let at: u32 = grid.list_starts + cell.y * grid.cells.x + cell.x;
    return vec2u(tki_table_word(at), tki_table_word(at + 1u)) + grid.lists;
}
