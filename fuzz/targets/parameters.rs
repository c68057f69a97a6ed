//! A first line as the value of every parameter, and the rest, if there is any, as the effect.

#![no_main]

use std::sync::LazyLock;

use texelkit::effect::Effect;

static EVERY_SHAPE: LazyLock<Effect> = LazyLock::new(|| {
    let source = "
        struct Inner { on: vec2<bool>, count: u32 }
        struct Params {
            /// SasNormalize = True
            light: vec3f,
            /// SasUnits = km/hr
            speed: i32,
            basis: mat3x2f,
            inner: Inner,
        }
        fn edit(color: vec4f, pos: vec3u) -> vec4f { return color; }";
    Effect::new("shapes.wgsl", source).expect("a valid effect")
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (value, effect) = match text.split_once('\n') {
        Some((value, source)) => (value, Effect::new("fuzzed.wgsl", source)),
        None => (text, Ok(EVERY_SHAPE.clone())),
    };
    if let Ok(mut effect) = effect {
        for parameter in effect.parameters().to_vec() {
            drop(effect.set_text(&parameter.name, value));
        }
        drop(effect.op());
    }
});
