// The entry point of each half of a blur: each thread takes a line of texels along its axis.

// A window slides along the line, so that each value is fetched once for all its sums. Only `count` of them are wanted, and
// nothing is read past what those need.
fn tki_gaussian_sums(first: vec3u, step: vec2i, count: i32) -> TkiLine {
    let blur: TkiBlur = tki_gather_parameters();
    let lead: i32 = i32(TKI_LINE) - 1;
    var window: TkiLine;
    for (var ahead: i32 = 0; ahead < lead; ahead++) {
        window = tki_moved_up(window, tki_weighted(tki_near(first, step * min(ahead - blur.radius, count - 1 + blur.radius))));
    }
    var sums: TkiLine;
    for (var tap: i32 = -blur.radius; tap <= blur.radius; tap++) {
        window = tki_moved_up(window, tki_weighted(tki_near(first, step * min(tap + lead, count - 1 + blur.radius))));
        let weight: f32 = blur.peak * exp2(blur.decay * f32(tap * tap));
        sums.first += window.first * weight;
        sums.second += window.second * weight;
    }
    return sums;
}

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let step: vec3u = vec3u(TKI_ALONG_ROWS, 1u - TKI_ALONG_ROWS, 0u);
    let first: vec3u = id * ((TKI_LINE - 1u) * step + 1u);
    if any(first.xy >= tki_job.size.xy) { return; }
    let count: u32 = min(dot(tki_job.size - first, step), TKI_LINE);
    tki_ready = tki_gaussian_sums(tki_job.origin + first, vec2i(step.xy), i32(count));
    for (var index: u32 = 0u; index < count; index += TKI_COLUMNS) {
        tki_write(tki_job.origin + first + index * step);
    }
}
