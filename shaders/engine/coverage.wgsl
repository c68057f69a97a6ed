// `src/mips/coverage.rs` in the tally, for several layers at once. `src/kernel/measure.rs` lays it out.

struct TkiCoverage { boundary: f32, share: f32, first_layer: u32, is_array: u32 }

fn tki_coverage_layer(first: vec3u) -> u32 {
    let coverage: TkiCoverage = tki_measure_parameters();
    return (tki_job.origin.z + first.z - coverage.first_layer) * coverage.is_array;
}

fn tki_coverage_histogram(first: vec3u) -> u32 {
    return TKI_COVERAGE_HISTOGRAMS + tki_coverage_layer(first) * (TKI_STEPS + 1u);
}

fn tki_coverage(first: vec3u, end: u32, index: u32) {
    let histogram: u32 = tki_coverage_histogram(first);
    var passing: u32 = 0u;
    // A run of one alpha is counted at once, since most texels of foliage have 0 or 1.
    var step: u32 = 0u;
    var run: u32 = 0u;
    for (var y: u32 = first.y; y < end; y++) {
        let bits: u32 = tki_lanes(tki_load(tki_job.origin + vec3u(first.x, y, first.z))).a;
        let alpha: f32 = bitcast<f32>(tki_clamp_positive(bits, TKI_ONE));
        passing += u32(alpha >= tki_measure_parameters().boundary);
        let own: u32 = u32(alpha * f32(TKI_STEPS) + TKI_STEP_ROUNDING);
        if (own != step) & (run > 0u) {
            atomicAdd(&tki_tally[histogram + step], run);
            run = 0u;
        }
        step = own;
        run++;
    }
    if run > 0u {
        atomicAdd(&tki_tally[histogram + step], run);
        if tki_job.mip == 0u { atomicAdd(&tki_tally[2u * tki_coverage_layer(first) + 1u], passing); }
    }
}

// One thread finds each layer's factor.
fn tki_coverage_factor(first: vec3u, end: u32, index: u32) {
    if index > 0u { return; }
    let coverage: TkiCoverage = tki_measure_parameters();
    let histogram: u32 = tki_coverage_histogram(first);
    let factor: u32 = 2u * tki_coverage_layer(first);
    let wanted: f32 = f32(atomicLoad(&tki_tally[factor + 1u])) * coverage.share;
    var passed: f32 = 0.0;
    var lowest_passing: f32 = f32(TKI_STEPS) + 4.0;
    var highest_failing: f32 = -4.0;
    var is_found: bool = false;
    // It runs to the end, because FXC refuses a loop that ends on a value from an atomic.
    for (var step: i32 = i32(TKI_STEPS); step >= 0; step--) {
        let count: f32 = f32(atomicLoad(&tki_tally[histogram + u32(step)]));
        let is_enough: bool = (2.0 * passed + count > 2.0 * wanted) & (4.0 * (passed + 1.0) >= 3.0 * wanted);
        let is_open: bool = (count > 0.0) & !is_found;
        let fails: bool = is_open & ((step == 0) | is_enough);
        highest_failing = select(highest_failing, f32(step), fails);
        lowest_passing = select(lowest_passing, f32(step), is_open & !fails);
        is_found = is_found | fails;
        passed += count;
    }
    let margin: f32 = min((lowest_passing - highest_failing) / 2.0, 2.0);
    let boundary: f32 = coverage.boundary * f32(TKI_STEPS);
    let cut: f32 = max(clamp(boundary, highest_failing + margin, lowest_passing - margin), 0.5);
    atomicStore(&tki_tally[factor], bitcast<u32>(select(boundary / cut, 1.0, cut == boundary)));
}
