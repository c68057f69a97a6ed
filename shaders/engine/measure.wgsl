// Reduces texels into a tally that starts at zero. `src/kernel/measure.rs` lays it out, and reads it.

@group(1) @binding(0) var<storage, read_write> tki_tally: array<atomic<u32>>;

var<workgroup> tki_group_tally: array<atomic<u32>, TKI_GROUP_WORDS>;

var<workgroup> tki_group_sums: array<vec4f, 64>;

// Numbers that rise with the floats' values.
fn tki_float_keys(bits: vec4u) -> vec4u {
    return bits ^ (bitcast<vec4u>(bitcast<vec4i>(bits) >> vec4u(31u)) | vec4u(TKI_SIGN));
}

// Adds a float to a long fixed-point number of its sign. That is exact, so the order of the workgroups does not matter.
fn tki_accumulate(channel: u32, sum: f32) {
    let bits: u32 = bitcast<u32>(sum);
    let exponent: u32 = (bits >> 23u) & 255u;
    let significand: u32 = select(tki_significand(bits), 0u, exponent == 0u);
    var word: u32 = TKI_SUMS + (2u * channel + (bits >> 31u)) * TKI_SUM_WORDS + exponent / 32u;
    var low: u32 = significand << (exponent % 32u);
    var high: u32 = tki_shift_right(significand, 32u - exponent % 32u);
    while (low | high) != 0u {
        let carry: u32 = u32(atomicAdd(&tki_tally[word], low) > ~low);
        low = high + carry;
        high = 0u;
        word++;
    }
}

struct TkiCounted { channels: vec4u }

// For `auto-levels`: the extremes of the colour.
fn tki_extremes(first: vec3u, end: u32, index: u32) {
    let counted: vec4<bool> = tki_measure_parameters().channels != vec4u(0u);
    var lowest: vec3u = vec3u(0u);
    var highest: vec3u = vec3u(0u);
    for (var y: u32 = first.y; y < end; y++) {
        let bits: vec4u = tki_lanes(tki_load(tki_job.origin + vec3u(first.x, y, first.z)));
        let is_seen: bool = !counted.a | (bits.a - 1u < TKI_INFINITY);
        let counts: vec3<bool> = counted.rgb & ((bits.rgb & vec3u(~TKI_SIGN)) < vec3u(TKI_INFINITY)) & vec3(is_seen);
        lowest = max(lowest, select(vec3u(0u), ~tki_float_keys(bits).rgb, counts));
        highest = max(highest, select(vec3u(0u), tki_float_keys(bits).rgb, counts));
    }
    atomicMax(&tki_group_tally[0], max(lowest.r, max(lowest.g, lowest.b)));
    atomicMax(&tki_group_tally[1], max(highest.r, max(highest.g, highest.b)));
    workgroupBarrier();
    if index < 2u { atomicMax(&tki_tally[tki_job.dst.start + index], atomicLoad(&tki_group_tally[index])); }
}

fn tki_count(channel: u32, is_stored: bool, is_finite: bool, bits: u32, bin: u32) {
    if is_stored {
        let special: u32 = TKI_SPECIALS + 2u * channel + u32(!tki_is_nan(bits));
        atomicAdd(&tki_group_tally[select(special, TKI_HISTOGRAMS + 256u * channel + bin, is_finite)], 1u);
    }
}

fn tki_statistics(first: vec3u, end: u32, index: u32) {
    var lowest: vec4u = vec4u(0u);
    var highest: vec4u = vec4u(0u);
    var sums: vec4f = vec4f(0.0);
    for (var y: u32 = first.y; y < end; y++) {
        let texel: vec4u = tki_load(tki_job.origin + vec3u(first.x, y, first.z));
        let bits: vec4u = tki_lanes(texel);
        let finite: vec4<bool> = (bits & vec4u(~TKI_SIGN)) < vec4u(TKI_INFINITY);
        let keys: vec4u = tki_keys(tki_decode(texel));
        lowest = max(lowest, select(vec4u(0u), ~keys, finite));
        highest = max(highest, select(vec4u(0u), keys, finite));
        sums += bitcast<vec4f>(select(vec4u(0u), bits, finite)) * TKI_SUM_SCALE;
        let bins: vec4u = tki_bins(texel, bits);
        tki_count(0u, TKI_STORED.r, finite.r, bits.r, bins.r);
        tki_count(1u, TKI_STORED.g, finite.g, bits.g, bins.g);
        tki_count(2u, TKI_STORED.b, finite.b, bits.b, bins.b);
        tki_count(3u, TKI_STORED.a, finite.a, bits.a, bins.a);
    }
    for (var channel: u32 = 0u; channel < 4u; channel++) {
        atomicMax(&tki_group_tally[2u * channel], lowest[channel]);
        atomicMax(&tki_group_tally[2u * channel + 1u], highest[channel]);
    }
    tki_group_sums[index] = sums;
    workgroupBarrier();
    for (var word: u32 = index; word < TKI_GROUP_WORDS; word += 64u) {
        let found: u32 = atomicLoad(&tki_group_tally[word]);
        if word < TKI_SPECIALS {
            atomicMax(&tki_tally[word], found);
        } else if found != 0u {
            atomicAdd(&tki_tally[word], found);
        }
    }
    if index < 4u {
        var sum: f32 = 0.0;
        for (var thread: u32 = 0u; thread < 64u; thread++) { sum += tki_group_sums[thread][index]; }
        tki_accumulate(index, sum);
    }
}

@compute @workgroup_size(32, 2)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) index: u32) {
    tki_job = tki_bound_job;
    let first: vec3u = id * vec3u(1u, TKI_ROWS, 1u);
    tki_measure(first, select(0u, min(first.y + TKI_ROWS, tki_job.size.y), first.x < tki_job.size.x), index);
}
