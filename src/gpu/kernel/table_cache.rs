//! Tables of what per-channel steps make of each 8-bit code. The reference fills them, so those steps have no tolerance.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex},
};

use crate::{
    Kind, Op,
    format::Layout,
    lock::lock,
    op::{Plan, Primitive},
    reference,
};

/// Far more than a frame uses.
const MOST_KEPT: usize = 64;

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
    pub fn whole(&self, plan: &Plan<'_>) -> Option<Table> {
        let is_table =
            is_bytewise(&plan.source) && plan.keeps_bits() && plan.same_format && plan.is_per_channel() && !plan.dither;
        is_table.then(|| self.table(plan, |code| code * 0x0101_0101))
    }

    /// For the first steps that treat red, green and blue alike: their count, and the float that each code has become.
    ///
    /// sRGB is looked up anyway. For UNORM a table pays only in place of a curve.
    pub fn first_steps(&self, plan: &Plan<'_>) -> Option<(usize, Table)> {
        let count = plan.steps.iter().take_while(|step| step.is_alike).count();
        let red = plan.source.fields[0].filter(|_| count > 0 && is_bytewise(&plan.source))?;
        let first = plan.up_to(count).ok()?;
        let has_curve =
            first.program.iter().any(|step| !matches!(step.primitive, Primitive::Affine | Primitive::Clamp));
        let has_colour = plan.source.fields[2].is_some();
        (has_colour && (red.kind == Kind::Srgb || red.kind == Kind::Unorm && has_curve))
            .then(|| (count, self.table(&first, |code| code << red.offset)))
    }

    fn table(&self, plan: &Plan<'_>, texel: impl Fn(u128) -> u128) -> Table {
        let layouts = [plan.source, plan.target];
        let ops = || plan.steps.iter().map(|step| step.op);
        let mut kept = lock(&self.0);
        let found = kept.iter().position(|baked| baked.layouts == layouts && baked.ops.iter().eq(ops()));
        let baked = found.and_then(|index| kept.remove(index)).unwrap_or_else(|| Baked {
            layouts,
            ops: ops().cloned().collect(),
            table: std::array::from_fn(|code| reference::transform(plan, texel(code as u128), 0, 0) as u32).into(),
        });
        let table = baked.table.clone();
        kept.truncate(MOST_KEPT - 1);
        kept.push_front(baked);
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edit, Format};

    #[test]
    fn a_table_is_baked_once_for_its_own_numbers_and_format() {
        let table_cache = TableCache::default();
        let table = |format: Format, stops: f64| {
            table_cache.whole(&Plan::new(format, format, &Edit::new([Op::Exposure(stops)])).unwrap()).unwrap()
        };
        let first = table(Format::R8_UNORM, -1.0);
        assert_eq!(
            [table(Format::R8_UNORM, -2.0)[200], table(Format::R8_SNORM, -1.0)[200], first[200]],
            [50, 228, 100]
        );
        assert!(Arc::ptr_eq(&first, &table(Format::R8_UNORM, -1.0)));
    }
}
