// Up to eight texels of one thread. They move up, so that no index is a variable.

struct TkiLine {
    first: mat4x4f,
    second: mat4x4f,
}

fn tki_four_moved_up(four: mat4x4f, next: vec4f) -> mat4x4f {
    return mat4x4f(four[1], four[2], four[3], next);
}

fn tki_moved_up(line: TkiLine, next: vec4f) -> TkiLine {
    return TkiLine(tki_four_moved_up(line.first, line.second[0]), tki_four_moved_up(line.second, next));
}

// Results that a thread has worked out ahead.
var<private> tki_ready: TkiLine;

fn tki_gather_ready(pos: vec3u) -> vec4u { return bitcast<vec4u>(tki_ready.first[0]); }

fn tki_gather_next(pos: vec3u) -> vec4u {
    let next: vec4u = tki_gather_ready(pos);
    tki_ready = tki_moved_up(tki_ready, tki_ready.first[0]);
    return next;
}
