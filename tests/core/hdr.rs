use texelkit::{Op, cpu::Cpu, reference::Reference};

use crate::common::{hdr::*, *};

#[test]
fn curves_and_primaries_have_their_published_values() {
    check_published_values(&Reference);
    check_published_values(&Cpu::new());
}

#[test]
fn every_ten_bit_code_survives_a_round_trip() {
    check_round_trips(&Reference);
    check_round_trips(&Cpu::new());
}

#[test]
fn bad_arguments_are_named() {
    assert_error("pq-to-linear=0".parse::<Op>(), "from 1 to 10000");
    assert_error("primaries=bt709,adobe".parse::<Op>(), "primaries=FROM,TO");
}
