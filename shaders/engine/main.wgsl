// The usual entry point: a thread makes one texel, or the few that share a word of a buffer.

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let first: vec3u = id * vec3u(TKI_COLUMNS, 1u, 1u);
    if (first.x >= tki_job.size.x) | (first.y >= tki_job.size.y) { return; }
    tki_write(tki_job.origin + first);
}
