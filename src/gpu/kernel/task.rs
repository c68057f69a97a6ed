//! What to compute, whatever the route.

use super::{super::wgpu, pool::Lease};
use crate::{
    Format, MipAlpha,
    format::Layout,
    op::{Plan, Primitive},
    reference,
    wgsl::{
        chain::{Chain, Link},
        kernel::Work,
        measure::Measure,
    },
};

pub struct Task {
    pub source: Layout,
    pub target: Layout,
    pub work: Work,
    pub numbers: Vec<u32>,
    pub extras: Extras,
    /// The most rounds of loops that one texel takes.
    pub rounds: usize,
}

/// What a kernel reads besides its texels and its numbers.
#[derive(Clone, Default)]
pub struct Extras {
    /// Group 3, with its layout.
    pub group: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>,
    /// Of the table in that group.
    pub lease: Option<Lease>,
    /// Each number that the GPU fills in, with the index of its measurement.
    pub measurements: Vec<(usize, usize)>,
}

impl Task {
    /// A look-up for each byte, if the plan allows it. The reference fills the table, so these edits have no tolerance.
    pub fn baked(plan: &Plan<'_>) -> Option<Self> {
        let bytewise = plan.source.bytes <= 4 && plan.source.present().all(|(_, field)| field.bits == 8);
        (bytewise && plan.keeps_bits() && plan.same_format && plan.is_per_channel() && !plan.dither).then(|| Self {
            numbers: (0..256).map(|code| reference::transform(plan, code * 0x0101_0101, 0, 0) as u32).collect(),
            ..Self::within(plan.source, Work::Baked(plan.written))
        })
    }

    pub fn downsample(format: Format, alpha: MipAlpha) -> Self {
        Self::within(format.layout(), Work::Downsample(alpha))
    }

    /// Moves texels of this format's size unchanged.
    pub fn copy(format: Format) -> Self {
        Self::within(format.layout(), Work::Copy)
    }

    /// `counted` is for [`Measure::Extremes`].
    pub fn measure(layout: Layout, measure: Measure, counted: [bool; 4]) -> Self {
        Self { numbers: counted.map(u32::from).into(), ..Self::within(layout, Work::Measure(measure)) }
    }

    /// Whether it leaves the texels outside one stroke's cells as they are.
    pub fn is_lone_stroke(&self) -> bool {
        let is_stroke = |chain: &Chain| matches!(chain.links[..], [Link { primitive: Primitive::Stroke(_), .. }]);
        self.source == self.target && matches!(&self.work, Work::Chain(chain) if is_stroke(chain))
    }

    fn within(layout: Layout, work: Work) -> Self {
        Self { source: layout, target: layout, work, numbers: Vec::new(), extras: Extras::default(), rounds: 0 }
    }
}
