//! The sRGB tables of `shaders/engine/quantise.wgsl`.

use super::super::{device::context::Context, wgpu};
use crate::{Kind, format::Layout, kernel::SRGB_TABLE_WORDS, srgb_tables};

#[derive(Debug)]
pub struct SrgbTables {
    curves: wgpu::Buffer,
    eight_bit: wgpu::Buffer,
}

impl SrgbTables {
    pub fn new(context: &Context) -> Self {
        let eight_bit = context.zeroed_buffer("texelkit sRGB table", SRGB_TABLE_WORDS as u64 * 4);
        let words = [&srgb_tables::curve(8).values[..], srgb_tables::buckets()].concat();
        context.queue.write_buffer(&eight_bit, 0, bytemuck::cast_slice(&words));
        Self { curves: context.zeroed_buffer("texelkit sRGB curves", (4 << 16) * 4), eight_bit }
    }

    /// Queues the curves of the layout's sRGB channels. Wide ones take milliseconds to work out, and few need them.
    pub fn load(&self, context: &Context, layout: &Layout) {
        for (_, field) in layout.present().filter(|(_, field)| field.kind == Kind::Srgb) {
            let curve = srgb_tables::curve(field.bits);
            context.queue.write_buffer(&self.curves, (2 << field.bits) * 4, bytemuck::cast_slice(&curve.values));
            context.queue.write_buffer(&self.curves, (3 << field.bits) * 4, bytemuck::cast_slice(&curve.thresholds));
        }
    }

    /// `tki_curves` and `tki_srgb_table`.
    pub fn bindings(&self) -> [wgpu::BindingResource<'_>; 2] {
        [self.curves.as_entire_binding(), self.eight_bit.as_entire_binding()]
    }
}
