//! Each cell of the casting tables in docs/effects.md, and each unit.

use texelkit::{
    Dimension, Error, Format, Image, Shape,
    effect::{Element, Element::*, Parameter, TextureValue, Type, Value},
};

use crate::common::assert_error;

fn v(text: &str) -> Value {
    text.parse().unwrap()
}

fn members(types: impl IntoIterator<Item = Type>) -> Type {
    Type::Struct(types.into_iter().map(|ty| Parameter::new("m", ty)).collect())
}

fn matrix(rows: u8, columns: u8) -> Type {
    Type::Matrix { element: I32, rows, columns }
}

fn texture(shape: Shape) -> Value {
    Image::zeroed(Format::R8_UNORM, shape).unwrap().into()
}

#[track_caller]
fn check(parameter: &Parameter, value: &Value, expected: Result<&str, &str>) {
    let resolver = |address: &str| match address {
        "lut" => Ok(TextureValue::from(Image::zeroed(Format::R8_UNORM, Shape::d3(2, 2, 2))?)),
        _ => Err(Error::Malformed("no such texture".into())),
    };
    let result = parameter.cast(value, Some(&resolver));
    match expected {
        Ok(text) => assert_eq!(result.unwrap().to_string(), text, "{value} to {}", parameter.ty),
        Err(rule) => {
            let message = result.expect_err(rule).to_string();
            let parts = ["\"p\"", "cannot cast a", &format!(" to {}: ", parameter.ty), rule];
            assert!(parts.iter().all(|part| message.contains(part)), "{message}");
        }
    }
}

#[test]
fn elements() {
    let table: [(&str, Element, Result<&str, &str>); 17] = [
        ("2.9", I32, Ok("2")),
        ("-2.9", I32, Ok("-2")),
        ("1e20", I32, Ok("2147483647")),
        ("-inf", I32, Ok("-2147483648")),
        ("-1", U32, Ok("0")),
        ("4294967295", U32, Ok("4294967295")),
        ("nan", I32, Err("NaN")),
        ("nan", U32, Err("NaN")),
        ("-7", F32, Ok("-7")),
        ("0.01", Bool, Ok("true")),
        ("-0.0", Bool, Ok("false")),
        ("-3", Bool, Ok("true")),
        ("0", Bool, Ok("false")),
        ("TRUE", I32, Ok("1")),
        ("False", U32, Ok("0")),
        ("true", F32, Ok("1")),
        ("false", F32, Ok("0")),
    ];
    for (text, element, expected) in table {
        check(&Parameter::new("p", Type::Scalar(element)), &v(text), expected);
    }
}

#[test]
fn shapes() {
    let (scalar, vector) = (|| Type::Scalar(I32), |length| Type::Vector(I32, length));
    let (three, with_object) = (|| members([scalar(), vector(2)]), || members([scalar(), Type::String]));
    let numeric = || Value::Struct(vec![v("1"), v("2,3"), v("4,5")]);
    let object_first = || Value::Struct(vec!["text".into(), v("8,9")]);
    let object_last = || Value::Struct(vec![v("1,2,3,4"), "text".into()]);
    for (value, ty, expected) in [
        (v("7.5"), scalar(), Ok("7")),
        (v("7"), vector(3), Ok("7,7,7")),
        (v("7"), matrix(2, 3), Ok("7,7,7;7,7,7")),
        (v("7"), three(), Ok("{7 7,7}")),
        (v("7"), with_object(), Err("all numeric")),
        (v("1,2,3"), scalar(), Ok("1")),
        (v("1,2,3"), vector(2), Ok("1,2")),
        (v("1,2,3"), vector(4), Err("may not be longer")),
        (v("1,2,3,4,5,6"), matrix(2, 3), Ok("1,2,3;4,5,6")),
        (v("1,2,3,4,5"), matrix(2, 2), Err("counts must be equal")),
        (v("1,2,3,4"), three(), Ok("{1 2,3}")),
        (v("1,2"), three(), Err("may not be longer")),
        (v("1,2"), with_object(), Err("all numeric")),
        (v("1,2;3,4"), scalar(), Ok("1")),
        (v("1,2;3,4"), vector(4), Ok("1,2,3,4")),
        (v("1,2;3,4"), vector(3), Err("counts must be equal")),
        (v("1,2,3;4,5,6;7,8,9"), matrix(2, 2), Ok("1,2;4,5")),
        (v("1,2,3;4,5,6"), matrix(3, 2), Err("larger either way")),
        (v("1,2;3,4;5,6"), matrix(2, 3), Err("larger either way")),
        (v("1,2;3,4"), members([vector(3), scalar()]), Ok("{1,2,3 4}")),
        (v("1,2;3,4"), three(), Err("counts must be equal")),
        (v("1,2;3,4"), members([vector(4), Type::String]), Err("all numeric")),
        (numeric(), scalar(), Ok("1")),
        (object_first(), scalar(), Ok("8")),
        (Value::Struct(vec!["text".into()]), scalar(), Err("no numeric")),
        (numeric(), vector(4), Ok("1,2,3,4")),
        (object_last(), vector(3), Ok("1,2,3")),
        (object_first(), vector(2), Err("must be numeric")),
        (Value::Struct(vec![v("1")]), vector(2), Err("may not be longer")),
        (numeric(), matrix(2, 2), Ok("1,2;3,4")),
        (object_last(), matrix(2, 2), Ok("1,2;3,4")),
        (numeric(), matrix(2, 3), Err("may not be longer")),
        (numeric(), members([vector(2), scalar()]), Ok("{1,1 2}")),
        (object_last(), with_object(), Ok("{1 \"text\"}")),
        (object_last(), members([scalar(), scalar(), scalar()]), Err("more members")),
        (object_first(), three(), Err("an object never casts")),
        // One row or one column is a vector.
        (v("1;2;3"), vector(2), Ok("1,2")),
        (v("1;2;3;4"), matrix(2, 2), Ok("1,2;3,4")),
        (v("1,2,3"), matrix(2, 1), Ok("1;2")),
        (v("1,2;3,4"), matrix(1, 2), Err("counts must be equal")),
        (Value::Matrix(vec![vec![1.into()], vec![]]), scalar(), Err("differ in length")),
        (Value::Vector(vec![]), scalar(), Err("no numeric")),
    ] {
        check(&Parameter::new("p", ty), &value, expected);
    }
}

#[test]
fn objects() {
    let to = |ty| Parameter::new("p", ty);
    for shape in [Shape::d1(2), Shape::d2(2, 2), Shape::d3(2, 2, 2), Shape::cube(2)] {
        let same = format!("a {shape} texture");
        check(&to(Type::Texture(None)), &texture(shape), Ok(&same));
        for kind in [Dimension::D1, Dimension::D2, Dimension::D3, Dimension::Cube] {
            check(
                &to(Type::Texture(Some(kind))),
                &texture(shape),
                if kind == shape.dimension { Ok(&same) } else { Err("same type") },
            );
        }
    }
    check(&to(Type::Texture(None)), &"lut".into(), Ok("a 2x2x2 texture"));
    check(&to(Type::Texture(Some(Dimension::D2))), &"lut".into(), Err("same type"));
    check(&to(Type::Texture(None)), &"gone".into(), Err("does not resolve: no such texture"));
    check(&to(Type::String), &"text".into(), Ok("\"text\""));
    check(&to(Type::String), &texture(Shape::d1(1)), Err("same type"));
    let numeric = [(v("1"), Type::Scalar(F32)), (v("1,2"), Type::Vector(F32, 2)), (v("1,2;3,4"), matrix(2, 2))];
    for (value, ty) in numeric.into_iter().chain([(Value::Struct(vec![v("1")]), members([Type::Scalar(F32)]))]) {
        for (object, object_type) in [("lut".into(), Type::String), (texture(Shape::d1(1)), Type::Texture(None))] {
            check(&to(object_type), &value, Err("an object never casts"));
            check(&to(ty.clone()), &object, Err("an object never casts"));
        }
    }
}

#[test]
fn normalize() {
    let normalized = |ty| {
        let mut parameter = Parameter::new("p", ty);
        parameter.normalize = true;
        parameter
    };
    check(&normalized(Type::Vector(F32, 2)), &v("0,-9"), Ok("0,-1"));
    check(&normalized(Type::Vector(F32, 4)), &v("3"), Ok("0.5,0.5,0.5,0.5"));
    assert_eq!(normalized(Type::Vector(F32, 3)).cast(&v("3,0,4"), None).unwrap(), Value::from([0.6f32, 0.0, 0.8]));
    check(&normalized(Type::Vector(F32, 3)), &v("0"), Err("zero"));
    check(&normalized(Type::Vector(I32, 2)), &v("3,4"), Ok("3,4"));
    check(&normalized(Type::Scalar(F32)), &v("3"), Ok("3"));
    check(&Parameter::new("p", Type::Struct(vec![normalized(Type::Vector(F32, 2))])), &v("5,0"), Ok("{1,0}"));
}

#[test]
fn units() {
    let measured = |element, unit: &str| {
        let mut parameter = Parameter::new("p", Type::Scalar(element));
        parameter.unit = unit.parse().unwrap();
        parameter
    };
    for (text, unit, expected) in [
        ("0.4cm", "mm", 4.0),
        ("2km", "m", 2000.0),
        ("180deg", "rad", std::f32::consts::PI),
        ("1500ms", "sec", 1.5),
        ("2hr", "min", 120.0),
        ("36km/hr", "m/sec", 10.0),
        ("5cm/sec", "mm/sec", 50.0),
        ("7200m/hr", "m/sec", 2.0),
        ("3cm/sec^2", "mm/sec²", 30.0),
        ("1m/sec2", "km/hr²", 12960.0),
        ("1km/hr²", "m/hr^2", 1000.0),
        ("2rad/sec", "rad/sec", 2.0),
        ("2 rad/sec²", "rad/sec2", 2.0),
        ("1cm2", "mm²", 100.0),
        ("1km^2", "m2", 1e6),
        ("1cm³", "mm3", 1000.0),
        ("1e-3km3", "m^3", 1e6),
        ("7", "km", 7.0),
        ("7", "", 7.0),
    ] {
        assert_eq!(measured(F32, unit).cast(&v(text), None).unwrap(), Value::from(expected), "{text} in {unit}");
    }
    check(&measured(I32, "cm"), &v("0.29m"), Ok("29"));
    check(&measured(F32, "m"), &v("1sec"), Err("measures time, but the parameter measures distance"));
    check(&measured(F32, "rad/sec"), &v("1rad/sec2"), Err("measures angular acceleration"));
    check(&measured(F32, ""), &v("1m"), Err("no quantity"));
    assert_error("3furlongs".parse::<Value>(), "unknown unit \"furlongs\"");
    assert_error("1m,2cm".parse::<Value>(), "mixes units");
    assert_error("1,2;3".parse::<Value>(), "differ in length");
    assert_error("1,,2".parse::<Value>(), "not a number");
}
