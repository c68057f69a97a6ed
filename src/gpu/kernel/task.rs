//! What to compute, whatever the route.

use super::super::wgpu;
use crate::{
    Error, Format, MipAlpha, Result,
    format::Layout,
    op::Plan,
    reference,
    wgsl::{
        job::MOST_NUMBERS,
        kernel::{Chain, Work},
    },
};

/// The most primitives in a chain, so that a driver's compiler is not handed a shader without bound.
const MOST_PRIMITIVES: usize = 256;

pub struct Task {
    pub source: Layout,
    pub target: Layout,
    pub work: Work,
    pub numbers: Vec<u32>,
    /// Group 3, with its layout.
    pub effects: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>,
}

impl Task {
    /// Without its effects' textures.
    pub fn new(plan: &Plan<'_>) -> Result<Self> {
        let Plan { source, target, ref program, .. } = *plan;
        let bytewise = source.bytes <= 4 && source.present().all(|(_, field)| field.bits == 8);
        if bytewise && plan.keeps_bits() && plan.same_format && plan.is_per_channel() && !plan.dither {
            // The reference fills the table, so these edits have no tolerance at all.
            let numbers = (0..256).map(|code| reference::transform(plan, code * 0x0101_0101, 0, 0) as u32).collect();
            return Ok(Self { source, target, work: Work::Baked(plan.written), numbers, effects: None });
        }
        let numbers: Vec<u32> = program.iter().flat_map(|step| step.numbers.as_flattened()).copied().collect();
        if numbers.len() > MOST_NUMBERS * 4 || program.len() > MOST_PRIMITIVES {
            return Err(Error::Op(format!(
                "the chain is too long for one dispatch ({MOST_PRIMITIVES} steps, {MOST_NUMBERS} vectors of numbers); \
                 split it into several edits"
            )));
        }
        Ok(Self { source, target, work: Work::Chain(Chain::new(plan)), numbers, effects: None })
    }

    pub fn downsample(format: Format, alpha: MipAlpha) -> Self {
        Self::within(format, Work::Downsample(alpha))
    }

    /// Moves texels of this format's size unchanged.
    pub fn copy(format: Format) -> Self {
        Self::within(format, Work::Copy)
    }

    fn within(format: Format, work: Work) -> Self {
        Self { source: format.layout(), target: format.layout(), work, numbers: Vec::new(), effects: None }
    }
}
