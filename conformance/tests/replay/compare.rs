//! Whether JSON still has all that it had.

use serde_json::{Value, json};

/// A mean or a PSNR may differ in its last digits with the order of a sum or the system's logarithm.
const RELATIVE_TOLERANCE: f64 = 1e-12;

/// The first thing that `now` has lost or changed. An object may gain keys, and a list of objects may gain objects.
pub fn difference(then: &Value, now: &Value) -> Option<String> {
    let is_same = match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            return then.iter().find_map(|(key, then)| match now.get(key) {
                Some(now) => difference(then, now).map(|inner| format!("{key}: {inner}")),
                None => Some(format!("{key} is gone")),
            });
        }
        (Value::Array(then), Value::Array(now)) if then.first().is_some_and(Value::is_object) => {
            let mut rest = now.iter();
            let lost = then.iter().find(|then| !rest.any(|now| difference(then, now).is_none()));
            return lost.map(|lost| format!("has lost or changed {lost}"));
        }
        (Value::Number(then), Value::Number(now)) if then.is_f64() => {
            let values = then.as_f64().zip(now.as_f64());
            values.is_some_and(|(then, now)| (then - now).abs() <= then.abs() * RELATIVE_TOLERANCE)
        }
        _ => then == now,
    };
    (!is_same).then(|| format!("was {then}, and is {now}"))
}

#[test]
fn additions_pass() {
    let then = json!({ "mean": 0.1, "rows": [{ "a": 1 }, { "a": 2 }] });
    let now = json!({ "new": 0, "mean": 0.1 + 1e-16, "rows": [{ "a": 1, "b": 0 }, { "a": 9 }, { "a": 2 }] });
    assert_eq!(difference(&then, &now), None);
}

#[test]
fn losses_and_changes_fail() {
    for (then, now) in [
        (json!({ "a": null }), json!({})),
        (json!({ "a": { "b": 1 } }), json!({ "a": { "b": 2 } })),
        (json!(1), json!("1")),
        (json!(1), json!(1.0)),
        (json!(0.1), json!(0.100001)),
        (json!([]), json!(["stray.png"])),
        (json!([1, 2]), json!([1, 2, 3])),
        (json!([{ "a": 1 }, { "a": 2 }]), json!([{ "a": 1 }])),
        (json!([{ "a": 1 }, { "a": 2 }]), json!([{ "a": 2 }, { "a": 1 }])),
    ] {
        assert!(difference(&then, &now).is_some(), "{then} passed as {now}");
    }
}
