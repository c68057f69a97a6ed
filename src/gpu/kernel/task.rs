//! What to compute, whatever the route.

use super::{
    super::{compat::uav_barrier::StorageUse, wgpu},
    pool::Lease,
    workload::Workload,
};
use crate::{
    Format, MipAlpha,
    format::Layout,
    op::{Plan, Primitive},
    wgsl::{
        chain::{Chain, Link},
        kernel::Work,
        measure::Measure,
        video::Plane,
    },
};

pub struct Task {
    pub source: Layout,
    pub target: Layout,
    pub work: Work,
    pub plane: Option<Plane>,
    pub numbers: Vec<u32>,
    pub extras: Extras,
    /// The most rounds of loops that one texel takes.
    pub rounds: usize,
    pub workload: Workload,
}

/// What a kernel reads besides its texels and its numbers.
#[derive(Clone, Default)]
pub struct Extras {
    /// Group 3, with its layout.
    pub group: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>,
    /// The pictures that it binds as storage.
    pub storage: Vec<StorageUse>,
    /// Of the table in that group.
    pub lease: Option<Lease>,
    /// Each number that the GPU fills in, with the index of its measurement.
    pub measurements: Vec<(usize, usize)>,
}

impl Task {
    /// `table` has the result for each code in all four bytes.
    pub fn baked(plan: &Plan<'_>, table: &[u32]) -> Self {
        Self { numbers: table.to_vec(), ..Self::within(plan.source, Work::Baked(plan.written)) }
    }

    pub fn downsample(format: Format, alpha: MipAlpha, halves_evenly: bool) -> Self {
        Self::within(format.layout(), Work::Downsample(alpha, halves_evenly))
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
        self.source == self.target && matches!(&self.work, Work::Chain(chain) if is_stroke(chain) && !chain.is_folded)
    }

    fn within(layout: Layout, work: Work) -> Self {
        Self {
            source: layout,
            target: layout,
            work,
            plane: None,
            numbers: Vec::new(),
            extras: Extras::default(),
            rounds: 0,
            workload: Workload::default(),
        }
    }
}
