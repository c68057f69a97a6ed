//! How a plan that gathers shares out the scratch buffer: a tile's work comes first, and the held bands after it.

use super::super::runtime::tiles::{LONGEST_SIDE, Staged};
use crate::{
    image::Rect,
    op::{Area, Band, Plan},
};

/// Smaller tiles would leave a workgroup idle.
const SMALLEST: [u32; 2] = [32, 8];
/// After a resize, each texel may stand for thousands. Four start on a word in any format.
const SMALLEST_RESIZED: [u32; 2] = [4, 1];

/// What a dispatch costs, in texels.
const DISPATCH: u64 = 1 << 13;

/// Where one tile's values lie.
pub struct TileSpace {
    /// What each stage reads, and last the tile.
    pub areas: Vec<Area>,
    /// The first byte of each stage's output. Three places serve in turn, since a stage reads at most the two before it.
    pub planes: [u64; 3],
    pub end: u64,
}

pub struct Sizer<'a> {
    pub plan: &'a Plan<'a>,
    /// The first stage that has a kernel.
    pub first: usize,
    /// The bytes that a rectangle of the source takes at the start of the buffer.
    pub fetched: &'a dyn Fn(Rect) -> u64,
}

pub struct Sizes {
    pub tile: [u32; 2],
    pub bands: Vec<Band>,
    /// Where the held bands start.
    pub work_bytes: u64,
    pub band_bytes: u64,
    pub bytes: u64,
}

impl Sizer<'_> {
    pub fn space(&self, tile: Rect) -> TileSpace {
        let areas = self.plan.needs(tile);
        let last = self.plan.stages.len() - 1;
        let origin = self.plan.origin().filter(|_| self.plan.packs_from_source()).map(|map| map.rect(tile));
        let moved = areas[1].rects().map(|rect| self.plan.stages[0].needs(&rect.into(), self.plan.edit.edge));
        let mut end = moved.flat_map(|area| area.rects()).chain(origin).map(self.fetched).max().unwrap_or(0);
        let planes = [0, 1, 2].map(|place| {
            let stages = (self.first..last).filter(|stage| stage % 3 == place);
            let bytes = stages.map(|stage| areas[stage + 1].texels().saturating_mul(16)).max().unwrap_or(0);
            let start = end;
            end = end.saturating_add(bytes);
            start
        });
        TileSpace { areas, planes, end }
    }

    /// The tiles that make the least work within `limit`. Where the smallest tile leaves too little room in that to grow, the
    /// limit is passed, up to `largest`.
    pub fn sizes(&self, result: Rect, in_place: bool, limit: u64, largest: u64) -> Sizes {
        let size = result.size();
        let smallest = if self.plan.origin().is_some() { SMALLEST } else { SMALLEST_RESIZED };
        let sides = |axis: usize| {
            let longest = size[axis].min(LONGEST_SIDE);
            let doubling = std::iter::successors(Some(smallest[axis]), |side| side.checked_mul(2));
            doubling.take_while(move |&side| side < longest).chain([longest])
        };
        let with = |tile: [u32; 2], bands: &[Band], work: u64| {
            let band = Staged::cost([size[0], tile[1], 1], self.plan.target.bytes);
            let work = work.min(u64::MAX / 2).next_multiple_of(512);
            let slots = bands.iter().map(|band| band.slot + 1).max();
            Sizes {
                tile,
                bands: Vec::new(),
                work_bytes: work,
                band_bytes: band,
                bytes: work + slots.unwrap_or(0) as u64 * band,
            }
        };
        let schedules: Vec<(u32, Vec<Band>)> =
            sides(1).map(|height| (height, self.plan.bands(result, height, in_place))).collect();
        let mut choices: Vec<(u64, Sizes, &[Band])> = Vec::new();
        for (height, bands) in &schedules {
            for tile in sides(0).map(|width| [width, *height]) {
                let counts = [0, 1].map(|axis| size[axis].div_ceil(tile[axis]));
                let samples = [0, 1, 2].map(|halves| {
                    let start = [0, 1].map(|axis| result.start[axis] + (counts[axis] - 1) * halves / 2 * tile[axis]);
                    self.space(Rect::new(start, tile).meet(result).unwrap_or(result))
                });
                let each: u64 = samples[1].areas[self.first + 1..].iter().map(|area| area.texels() + DISPATCH).sum();
                let work = samples.iter().map(|space| space.end).max().unwrap_or(0);
                choices.push((each.saturating_mul(Rect::whole(counts).area()), with(tile, bands, work), bands));
            }
        }
        let smallest = choices.iter().map(|(_, sizes, _)| (sizes.bytes, sizes.work_bytes)).min();
        let (least, least_work) = smallest.unwrap_or_default();
        // A tile that is mostly the texels around it repeats their work many times over, and takes a dispatch for little.
        let with_room = least.saturating_add(least_work.max(least / 4));
        let budget = with_room.min(largest).max(least).max(limit);
        choices.retain(|(_, sizes, _)| sizes.bytes <= budget);
        choices.sort_by_key(|(cost, sizes, _)| (*cost, sizes.bytes));

        // A tile that was not sampled may need more.
        let exact = |(_, Sizes { tile, .. }, bands): &(u64, Sizes, &[Band])| {
            let work = result.tiles(*tile).map(|tile| self.space(tile).end).max().unwrap_or(0);
            Sizes { bands: bands.to_vec(), ..with(*tile, bands, work) }
        };
        choices.iter().take(8).map(exact).find(|sizes| sizes.bytes <= budget).unwrap_or_else(|| exact(&choices[0]))
    }
}
