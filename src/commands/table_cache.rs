//! Tables of what per-channel steps make of each 8-bit code. The reference fills them, so those steps have no tolerance.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex},
};

use crate::{
    Kind, Op,
    format::Layout,
    lock::lock,
    op::{Call, Instruction, Scope},
    plan::{Conversion, Plan, Program},
    reference,
};

/// Far more than a frame uses.
const MOST_TABLES: usize = 64;

pub type Table = Arc<[u32; 256]>;

/// The tables that were used last, the newest first.
#[derive(Debug, Default)]
pub struct TableCache(Mutex<VecDeque<Baked>>);

#[derive(Debug)]
struct Baked {
    layouts: [Layout; 2],
    /// Whether normals are biased at each step follows from these and the layout.
    ops: Vec<Op>,
    table: Table,
}

fn is_bytewise(layout: &Layout) -> bool {
    layout.bytes <= 4 && layout.present().all(|(_, field)| field.bits == 8)
}

impl TableCache {
    /// For a whole edit in place that mixes no channels: the result for each code, in all four bytes.
    pub fn whole(&self, plan: &Plan<'_>, program: &Program) -> Option<Table> {
        let conversion @ Conversion { source, same_format, dither, .. } = &plan.conversion;
        let is_per_channel = plan.scope() == Scope::Texel && program.is_per_channel();
        let is_table = is_bytewise(source) && conversion.keeps_bits() && *same_format && !dither && is_per_channel;
        is_table.then(|| self.table(plan, |code| code * 0x0101_0101))
    }

    /// For the first steps that treat red, green and blue alike: how many instructions they are, and the float that each code
    /// has become.
    ///
    /// sRGB is looked up anyway. For UNORM a table pays only in place of a curve.
    pub fn first_steps(&self, plan: &Plan<'_>) -> Option<(usize, Table)> {
        let source = &plan.conversion.source;
        let count = plan.steps.iter().take_while(|step| step.lowering.treats_rgb_alike()).count();
        let red = source.fields[0].filter(|_| count > 0 && is_bytewise(source))?;
        let first = plan.up_to(count);
        let instructions = first.program().instructions;
        let has_curve = instructions.iter().any(|step| !matches!(step, Instruction::Call(Call { is_cheap: true, .. })));
        let has_colour = source.fields[2].is_some();
        (has_colour && (red.kind == Kind::Srgb || red.kind == Kind::Unorm && has_curve))
            .then(|| (instructions.len(), self.table(&first, |code| code << red.offset)))
    }

    fn table(&self, plan: &Plan<'_>, texel: impl Fn(u128) -> u128) -> Table {
        let layouts = [plan.conversion.source, plan.conversion.target];
        let ops = || plan.steps.iter().map(|step| step.op);
        let mut cached = lock(&self.0);
        let found = cached.iter().position(|baked| baked.layouts == layouts && baked.ops.iter().eq(ops()));
        let baked = found.and_then(|index| cached.remove(index)).unwrap_or_else(|| Baked {
            layouts,
            ops: ops().cloned().collect(),
            table: std::array::from_fn(|code| reference::transform(plan, texel(code as u128), 0, 0) as u32).into(),
        });
        let table = baked.table.clone();
        cached.truncate(MOST_TABLES - 1);
        cached.push_front(baked);
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edit, Format};

    #[test]
    fn a_table_is_baked_once_for_its_own_parameters_and_format() {
        let table_cache = TableCache::default();
        let table = |format: Format, stops: f64| {
            let edit = Edit::new([Op::Exposure(stops)]);
            let plan = Plan::new(format, format, &edit).unwrap();
            table_cache.whole(&plan, &plan.program()).unwrap()
        };
        let first = table(Format::R8_UNORM, -1.0);
        assert_eq!(
            [table(Format::R8_UNORM, -2.0)[200], table(Format::R8_SNORM, -1.0)[200], first[200]],
            [50, 228, 100]
        );
        assert!(Arc::ptr_eq(&first, &table(Format::R8_UNORM, -1.0)));
    }
}
