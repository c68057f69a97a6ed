//! The primitives between integer formats. They saturate in 32 bits.
//!
//! `sign_bit` is the top bit for signed values, and else 0. With it flipped, they compare and add like unsigned ones.

use crate::op::{
    Domain, Primitive, StepContext,
    parameters::parameters,
    planes::{BLOCK, Plane, Planes, per_channel},
};

parameters! {
    pub struct IntAdd { up: [u32; 4], down: [u32; 4], sign_bit: u32 }

    pub struct IntMultiply {
        factor: [u32; 4],
        /// The largest magnitude whose product with the factor fits.
        limit: [u32; 4],
        negates: [u32; 4],
        sign_bit: u32,
    }

    pub struct IntFill { value: [u32; 4] }

    pub struct IntInvert { largest: [u32; 4], sign_bit: u32 }

    pub struct IntClamp { low: u32, high: u32, sign_bit: u32 }

    pub struct IntThreshold { largest: [u32; 4], edge: u32, sign_bit: u32 }
}

fn sign_bit(domain: Domain) -> u32 {
    domain.range().0 as u32
}

fn saturated(value: f64, domain: Domain) -> u32 {
    let (min, max) = domain.range();
    (value as i64).clamp(min, max) as u32
}

fn flipped(value: f64, domain: Domain) -> u32 {
    saturated(value, domain) ^ sign_bit(domain)
}

impl IntAdd {
    pub fn new(terms: [f64; 4], domain: Domain) -> Self {
        Self { up: terms.map(|term| term as u32), down: terms.map(|term| -term as u32), sign_bit: sign_bit(domain) }
    }
}

impl Primitive for IntAdd {
    const FUNCTION: &'static str = "tki_int_add";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        let Self { up, down, sign_bit } = *self;
        per_channel!(planes, 4, |c, x: u32| (x ^ sign_bit).saturating_add(up[c]).saturating_sub(down[c]) ^ sign_bit);
    }
}

impl IntMultiply {
    pub fn new(factors: [f64; 4], domain: Domain) -> Self {
        let factor = factors.map(|factor| factor.abs() as u32);
        let limit = factor.map(|factor| u32::MAX / factor.max(1));
        Self { factor, limit, negates: factors.map(|factor| (factor < 0.0).into()), sign_bit: sign_bit(domain) }
    }
}

impl Primitive for IntMultiply {
    const FUNCTION: &'static str = "tki_int_multiply";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        let sign_bit = self.sign_bit;
        per_channel!(planes, 4, |channel, x: u32| {
            let product = (x ^ sign_bit).abs_diff(sign_bit).saturating_mul(self.factor[channel]);
            let negative = (x & sign_bit != 0) != (self.negates[channel] != 0);
            sign_bit ^ if negative { sign_bit.saturating_sub(product) } else { sign_bit.saturating_add(product) }
        });
    }
}

impl IntFill {
    pub fn new(values: [f64; 4], domain: Domain) -> Self {
        Self { value: values.map(|value| saturated(value, domain)) }
    }
}

impl Primitive for IntFill {
    const FUNCTION: &'static str = "tki_int_fill";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        for (plane, value) in planes.iter_mut().zip(self.value) {
            *plane = Plane([value; BLOCK]);
        }
    }
}

impl IntInvert {
    pub fn new(StepContext { domain, largest, .. }: StepContext) -> Self {
        Self { largest: if domain == Domain::Sint { [u32::MAX; 4] } else { largest }, sign_bit: sign_bit(domain) }
    }
}

impl Primitive for IntInvert {
    const FUNCTION: &'static str = "tki_int_invert";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |channel, x: u32| self.largest[channel].saturating_sub(x ^ self.sign_bit)
            ^ self.sign_bit);
    }
}

impl IntClamp {
    pub fn new(min: f64, max: f64, domain: Domain) -> Self {
        Self { low: flipped(min, domain), high: flipped(max, domain), sign_bit: sign_bit(domain) }
    }
}

impl Primitive for IntClamp {
    const FUNCTION: &'static str = "tki_int_clamp";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: u32| (x ^ self.sign_bit).max(self.low).min(self.high) ^ self.sign_bit);
    }
}

impl IntThreshold {
    /// The error is what it needs.
    pub fn new(value: f64, StepContext { domain, largest, .. }: StepContext) -> Result<Self, String> {
        let (min, max) = domain.range();
        if !(min as f64..=max as f64).contains(&value) {
            return Err(format!("a value within {min}..{max}"));
        }
        Ok(Self { largest, edge: flipped(value, domain), sign_bit: sign_bit(domain) })
    }
}

impl Primitive for IntThreshold {
    const FUNCTION: &'static str = "tki_int_threshold";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |channel, x: u32| if x ^ self.sign_bit >= self.edge {
            self.largest[channel]
        } else {
            0
        });
    }
}
