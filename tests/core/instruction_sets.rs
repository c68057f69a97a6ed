//! Holds each instruction set that the machine has to the reference.

use texelkit::{Edit, Format, Image, cpu::Cpu, reference};

use crate::common::assert_same;

pub fn assert_exact(image: &Image, format: Format, edit: &Edit) {
    let expected = reference::convert(image, format, edit).unwrap();
    for cpu in Cpu::all() {
        assert_same(&cpu.convert(image, format, edit).unwrap(), &expected, (cpu.name(), image, format, edit));
    }
}
