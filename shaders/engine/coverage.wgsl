// `src/mips/coverage.rs` in the tally, whose word 0 gets the factor, and 2 the top mip's passing texels. The numbers are the
// boundary, and this mip's texels over the top's.

fn tki_coverage(first: vec3u, end: u32, index: u32) {
    var passing: u32 = 0u;
    // A run of one alpha is counted at once, since most texels of foliage have 0 or 1.
    var step: u32 = 0u;
    var run: u32 = 0u;
    for (var y: u32 = first.y; y < end; y++) {
        let bits: u32 = tki_lanes(tki_load(tki_job.origin + vec3u(first.x, y, first.z))).a;
        let alpha: f32 = bitcast<f32>(tki_clamp_positive(bits, TKI_ONE));
        passing += u32(alpha >= bitcast<f32>(tki_job.numbers[0].x));
        let own: u32 = u32(alpha * f32(TKI_STEPS) + 0.5);
        if (own != step) & (run > 0u) {
            atomicAdd(&tki_tally[TKI_HISTOGRAMS + step], run);
            run = 0u;
        }
        step = own;
        run++;
    }
    if run > 0u {
        atomicAdd(&tki_tally[TKI_HISTOGRAMS + step], run);
        atomicAdd(&tki_tally[tki_job.dst.start], passing);
    }
}

// One thread finds the factor.
fn tki_coverage_factor(first: vec3u, end: u32, index: u32) {
    if index > 0u { return; }
    let numbers: vec4f = bitcast<vec4f>(tki_job.numbers[0]);
    let wanted: f32 = f32(atomicLoad(&tki_tally[2])) * numbers.y;
    var passed: f32 = 0.0;
    var lowest_passing: f32 = f32(TKI_STEPS) + 4.0;
    var highest_failing: f32 = -4.0;
    var is_found: bool = false;
    // It runs to the end, because FXC refuses a loop that ends on a value from an atomic.
    for (var step: i32 = i32(TKI_STEPS); step >= 0; step--) {
        let count: f32 = f32(atomicLoad(&tki_tally[TKI_HISTOGRAMS + u32(step)]));
        let is_enough: bool = (2.0 * passed + count > 2.0 * wanted) & (4.0 * passed >= 3.0 * wanted);
        let is_open: bool = (count > 0.0) & !is_found;
        let fails: bool = is_open & ((step == 0) | is_enough);
        highest_failing = select(highest_failing, f32(step), fails);
        lowest_passing = select(lowest_passing, f32(step), is_open & !fails);
        is_found = is_found | fails;
        passed += count;
    }
    let margin: f32 = min((lowest_passing - highest_failing) / 2.0, 2.0);
    let boundary: f32 = numbers.x * f32(TKI_STEPS);
    let cut: f32 = max(clamp(boundary, highest_failing + margin, lowest_passing - margin), 0.5);
    atomicStore(&tki_tally[0], bitcast<u32>(select(boundary / cut, 1.0, cut == boundary)));
}
