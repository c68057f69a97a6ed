//! Loading effects, and what is said of their mistakes.

use texelkit::{
    Edit, Format, Op,
    cpu::Cpu,
    effect::{Effect, Value},
};

use crate::common::*;

const EDIT: &str = "fn edit(color: vec4f, pos: vec3u) -> vec4f { return color; }";

const RELIGHT: &str = r#"struct Lamp {
    /// The lamp's power, where 1 = full.
    /// Default = 2
    power: f32,
    /// sasnormalize = "TRUE"
    @align(16) toward: vec3f,
}
struct Params {
    /// SasUnits = "mm"
    /// Default = 0.4cm
    tiefe_ä: f32,
    lamp: Lamp,
}
/// Default = "mask.png"
@group(7) @binding(3) var mask: texture_2d<f32>;
fn edit(color: vec4f, pos: vec3u) -> vec4f { return color * params.lamp.power; }
"#;

fn summary(effect: &Effect) -> Vec<String> {
    let default = |value: &Option<Value>| value.as_ref().map_or(String::new(), Value::to_string);
    effect
        .parameters()
        .iter()
        .map(|p| format!("{} {} {} {} {}", p.name, p.ty, p.unit, p.normalize, default(&p.default)))
        .collect()
}

#[test]
fn parameters_are_reflected_in_any_encoding() {
    let windows = format!("\u{feff}{}", RELIGHT.replace('\n', "\r\n"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let folder = tempfile::tempdir().unwrap();
    for bytes in [
        RELIGHT.into(),
        windows.clone().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(RELIGHT, u16::to_le_bytes),
    ] {
        std::fs::write(folder.path().join("e.wgsl"), bytes).unwrap();
        let expected = [
            "tiefe_ä f32 mm false 0.4cm",
            "lamp struct  false ",
            "lamp.power f32  false 2",
            "lamp.toward vec3<f32>  true ",
            "mask texture_2d  false \"mask.png\"",
        ];
        assert_eq!(summary(&Effect::load(folder.path().join("e.wgsl")).unwrap()), expected);
    }
    std::fs::write(folder.path().join("e.wgsl"), b"\n// caf\xe9").unwrap();
    assert_error(Effect::load(folder.path().join("e.wgsl")), "e.wgsl:2:7: this is not UTF-8");
}

#[test]
fn parameters_must_be_known_and_have_values() {
    let mut effect = Effect::new("relight.wgsl", RELIGHT).unwrap();
    assert_error(effect.set("power", 1), "relight.wgsl has: tiefe_ä, lamp, lamp.power, lamp.toward, mask");
    assert_error(effect.op(), "\"lamp.toward\": it has no value");
    assert_error(effect.set_text("lamp.power", "1.0); evil("), "\"lamp.power\"");
    effect.set_text("lamp", "1,0,0,2").unwrap();
    assert_error(effect.op(), "no resolver");
    effect.set("mask", row(Format::R8_UINT, &[1])).unwrap();
    assert_error(effect.op(), "R8_UINT does not hold");
    effect.set("mask", row(Format::R8_UNORM, &[1])).unwrap();
    let edit = Edit::new([effect.op().unwrap()]);
    assert_error(Cpu::new().edit(&mut row(Format::R8_UNORM, &[1]), &edit), "needs a GPU adapter");
    assert_error(
        Cpu::new().edit(&mut row(Format::R8_UINT, &[1]), &edit),
        "takes a vec4f, but R8_UINT is edited as a vec4u",
    );
}

#[test]
fn mistakes_are_shown_where_the_user_made_them() {
    let body = |text: &str| format!("fn edit(color: vec4f, pos: vec3u) -> vec4f {{\n{text}\n}}");
    let before = |text: &str| format!("{text}\n{EDIT}");
    for (source, expected) in [
        (body("/* é */ let a = edit_x; return color;"), "2:17: no definition in scope for identifier: `edit_x`"),
        (format!("const k = 1.0;\r\n{}", body("  return color * k * k\r\n * nope;")), "4:4: no definition"),
        (body("return color"), "3:1: expected `;`"),
        (body("return params.tint;"), "2:8: no definition in scope for identifier: `params`"),
        (body("return pos * 2u;"), "2:8: expected `vec4<f32>`"),
        (body("return dpdx(color);"), "1:4: "),
        (format!("{EDIT}\nfn open() {{"), "2:12: "),
        ("fn edit(color: vec3f) -> vec3f { return color; }".into(), "1:4: an effect needs `fn edit("),
        (String::new(), "1:1: an effect needs"),
        (before("enable f16;"), "1:1: an effect cannot have directives"),
        (before("override k: f32;"), "1:1: put this in `Params`"),
        (before("@group(0) @binding(0) var<uniform> u: vec4f;"), "1:23: an effect's variables"),
        (before("@compute @workgroup_size(1) fn main() {}"), "1:32: an effect has no entry point"),
        (before("var t: texture_2d_array<f32>;"), "1:5: an effect's texture is"),
        (before("struct Params {\n list: array<f32, 3> }"), "2:2: a parameter is an f32"),
        (before("struct Params {\n /// Defualt = 1\n a: f32 }"), "2:2: unknown annotation"),
        (before("struct Params {\n /// Default = 1,2\n a: vec3f }"), "2:2: parameter \"a\": cannot cast a vector of 2"),
        (before("struct Params {\n /// SasUnits = \"feet\"\n a: f32 }"), "2:2: unknown unit"),
        (before("struct Params {\n /// SasUnits = \"deg\"\n a: f32 }"), "2:2: a shader takes angles in rad"),
        (before("struct Params {\n /// SasNormalize = \"yes\"\n a: f32 }"), "2:2: SasNormalize is"),
        (before("/* open"), "1:1: this comment is never closed"),
    ] {
        assert_error(Effect::new("my.wgsl", &source), &format!("my.wgsl:{expected}"));
    }
}

#[test]
fn a_wrong_type_is_named_as_wgsl_names_it() {
    for (statement, expected) in [
        ("_ = color.rgb * pos.x;", "`*` cannot combine `vec3<f32>` and `u32`"),
        ("_ = color.r < pos.x;", "`<` cannot combine `f32` and `u32`"),
        ("_ = mat2x3f() * color;", "`*` cannot combine `mat2x3<f32>` and `vec4<f32>`"),
        ("_ = S(1.0) + S(2.0);", "`+` cannot combine `S` and `S`"),
        ("_ = mat2x2f() * array(1i, 2i);", "Incompatible operands: `mat2x2<f32>` * an array"),
        ("_ = select(color, color, 1.0);", "Expected selection condition to be a boolean value, got `f32`"),
        ("_ = pos.x << 40u;", "Shift amount exceeds the bit width of `u32`"),
        ("if color.r {}", "The `if` condition is not a boolean scalar"),
        ("_ = color[color.r];", "an index must be an integer"),
        ("_ = color.r[0];", "only a vector, a matrix or an array has elements"),
        ("_ = arrayLength(color);", "`arrayLength` takes a pointer to an array without a size"),
        ("let a = array(1, 2); _ = a[3];", "Accessing index 3 is out of bounds"),
        ("_ = color[7];", "Index 7 is out of bounds"),
    ] {
        let source = format!("struct S {{ a: f32 }} {}", EDIT.replace("return", &format!("{statement} return")));
        match Effect::new("e", &source) {
            Err(texelkit::Error::Effect { message, .. }) => assert_eq!(message, expected),
            other => panic!("{statement}: {other:?}"),
        }
    }
}

/// Each is refused past its limit, and just inside it does not overflow a test thread's stack.
#[test]
fn size_and_nesting_are_limited() {
    let returning = |value: String| Effect::new("e", &format!("fn edit(c: vec4f, p: vec3u) -> vec4f {{ {value} }}"));
    let sum = |terms| returning(format!("return c{};", " + c".repeat(terms)));
    let nested = |depth| returning(format!("return {}c{};", "abs(".repeat(depth), ")".repeat(depth)));
    let branches = |count| returning(format!("if c.r > 0.0 {{}} {} return c;", "else if c.g > 0.0 {} ".repeat(count)));
    let structs = |depth: usize, members: &str| {
        let level = |n: usize| format!("struct S{n} {{ {} }}", members.replace('T', &format!("S{}", n + 1)));
        Effect::new(
            "e",
            &format!(
                "struct Params {{ s: S0 }} {} struct S{depth} {{ x: f32 }} {EDIT}",
                (0..depth).map(level).collect::<String>()
            ),
        )
    };
    for inside in [sum(250), nested(30), branches(60), structs(5, "a: T")] {
        inside.unwrap();
    }
    assert_error(sum(300), "at most 256 operators");
    assert_error(nested(40), "nest at most 32");
    assert_error(branches(70), "at most 64 `else if`s");
    assert_error(structs(9, "a: T"), "nested 8 deep");
    assert_error(structs(6, "a: T, b: T, c: T"), "200 members");
    assert_error(returning(" ".repeat(300_000)), "at most 256 KiB");
}

#[test]
fn damaged_text_never_panics() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut damage = |text: &str| -> String {
        let mut letters: Vec<char> = text.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..letters.len());
            letters[at] = random.choice("(){}<>@/*=,;:.\"-e09é\n ".chars().collect::<Vec<_>>()).unwrap();
        }
        letters.into_iter().take(random.usize(1..text.len() * 4)).collect()
    };
    let mut accepted = [0; 3];
    for round in 0..1500 {
        accepted[0] += usize::from(Effect::new("e", &damage(RELIGHT)).is_ok());
        accepted[1] += usize::from(damage("1.5,2e3;true,36km/hr").parse::<Value>().is_ok());
        if let Ok(op) = damage(cases::FLOAT_OPS[round % cases::FLOAT_OPS.len()]).parse::<Op>() {
            let result = cases::run(&Cpu::new(), &floats(&[[0.5; 4]]), &Edit::new([op.clone()]));
            assert!(result.is_ok() || matches!(op, Op::Crop(_)), "{result:?}");
            accepted[2] += 1;
        }
    }
    assert!(accepted.iter().all(|count| (1..1400).contains(count)), "{accepted:?}");
}
