// The entry point where a thread makes a few rows of one column from one loop over its taps.

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    if id.x >= tki_job.size.x { return; }
    for (var y: u32 = id.y * TKI_ROWS; y < min((id.y + 1u) * TKI_ROWS, tki_job.size.y); y++) {
        tki_write(tki_job.origin + vec3u(id.x, y, id.z));
    }
}
