//! The units of `SasUnits`.

use std::{fmt, str::FromStr};

use crate::{Error, Result};

/// A unit of measure. It parses from its name, with `^2` or `2` for `²` and likewise for `³`.
///
/// ```
/// use texelkit::effect::Unit;
/// assert_eq!("m/sec^2".parse::<Unit>()?.to_string(), "m/sec²");
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    name: &'static str,
    quantity: &'static str,
    /// In metres, radians and seconds.
    size: f64,
}

const HOUR: f64 = 3600.0;

const QUANTITIES: &[(&str, &[(&str, f64)])] = &[
    ("no quantity", &[("", 1.0)]),
    ("distance", &[("mm", 1e-3), ("cm", 1e-2), ("m", 1.0), ("km", 1e3)]),
    ("angle", &[("rad", 1.0), ("deg", std::f64::consts::PI / 180.0)]),
    ("time", &[("ms", 1e-3), ("sec", 1.0), ("min", 60.0), ("hr", HOUR)]),
    ("velocity", &[("mm/sec", 1e-3), ("cm/sec", 1e-2), ("m/sec", 1.0), ("m/hr", 1.0 / HOUR), ("km/hr", 1e3 / HOUR)]),
    (
        "acceleration",
        &[
            ("mm/sec²", 1e-3),
            ("cm/sec²", 1e-2),
            ("m/sec²", 1.0),
            ("m/hr²", 1.0 / HOUR / HOUR),
            ("km/hr²", 1e3 / HOUR / HOUR),
        ],
    ),
    ("angular velocity", &[("rad/sec", 1.0)]),
    ("angular acceleration", &[("rad/sec²", 1.0)]),
    ("area", &[("mm²", 1e-6), ("cm²", 1e-4), ("m²", 1.0), ("km²", 1e6)]),
    ("volume", &[("mm³", 1e-9), ("cm³", 1e-6), ("m³", 1.0), ("km³", 1e9)]),
];

impl Unit {
    /// The empty unit, of a plain number.
    pub const NONE: Self = Self { name: "", quantity: "no quantity", size: 1.0 };

    fn all() -> impl Iterator<Item = Self> {
        QUANTITIES
            .iter()
            .flat_map(|&(quantity, units)| units.iter().map(move |&(name, size)| Self { name, quantity, size }))
    }

    pub(super) fn parse(text: &str) -> std::result::Result<Self, String> {
        let name = text.trim().replace('^', "").replace('2', "²").replace('3', "³");
        Self::all().find(|unit| unit.name == name).ok_or_else(|| {
            let known: Vec<&str> = Self::all().skip(1).map(|unit| unit.name).collect();
            format!("unknown unit {text:?}; there are: {}", known.join(", "))
        })
    }

    pub(super) fn is_for_hosts_only(self) -> bool {
        self.name == "deg"
    }

    pub(super) fn convert(self, value: f64, to: Self) -> std::result::Result<f64, String> {
        if self.quantity != to.quantity {
            return Err(format!(
                "{:?} measures {}, but the parameter measures {}",
                self.name, self.quantity, to.quantity
            ));
        }
        // 0.29 m comes out a hair under 29 cm, which a cast to an integer would cut to 28.
        let converted = value * self.size / to.size;
        Ok(if (converted - converted.round()).abs() <= converted.abs() * 1e-14 { converted.round() } else { converted })
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text).map_err(Error::Malformed)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
