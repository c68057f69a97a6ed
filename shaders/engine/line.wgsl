// A thread's texels in a line. Only the first TKI_LINE count: 16, or else 8 in a blur and 4 in a stroke. They move up, so
// that no index is a variable.

struct TkiLine {
    a: mat4x4f,
    b: mat4x4f,
    c: mat4x4f,
    d: mat4x4f,
}

fn tki_four_moved_up(four: mat4x4f, next: vec4f) -> mat4x4f {
    return mat4x4f(four[1], four[2], four[3], next);
}

fn tki_moved_up(line: TkiLine, next: vec4f) -> TkiLine {
    return TkiLine(
        tki_four_moved_up(line.a, select(line.b[0], next, TKI_LINE == 4u)),
        tki_four_moved_up(line.b, select(line.c[0], next, TKI_LINE == 8u)),
        tki_four_moved_up(line.c, line.d[0]),
        tki_four_moved_up(line.d, next),
    );
}

// Results that a thread has worked out ahead.
var<private> tki_ready: TkiLine;

fn tki_advance() { tki_ready = tki_moved_up(tki_ready, tki_ready.a[0]); }

fn tki_gather_ready(pos: vec3u) -> vec4u { return bitcast<vec4u>(tki_ready.a[0]); }

fn tki_gather_next(pos: vec3u) -> vec4u {
    let next: vec4u = tki_gather_ready(pos);
    tki_advance();
    return next;
}
