// A half of a blur: each thread takes eight texels along its axis.

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_job = tki_bound_job;
    let step: vec3u = vec3u(TKI_ALONG_ROWS, 1u - TKI_ALONG_ROWS, 0u);
    let first: vec3u = id * (7u * step + 1u);
    if any(first.xy >= tki_job.size.xy) { return; }
    let count: u32 = min(dot(tki_job.size - first, step), 8u);
    tki_slide(tki_job.origin + first, vec2i(step.xy), i32(count));
    for (var index: u32 = 0u; index < count; index += TKI_COLUMNS) {
        tki_write(tki_job.origin + first + index * step);
    }
}
