//! How a pass that gathers shares out the scratch buffer: a tile's work comes first, and the held bands after it.

use super::{
    staging::Reader,
    tiles::{LONGEST_SIDE, Staged},
};
use crate::{
    image::{Block, Rect},
    op::Area,
    plan::{Band, StagedPass},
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
    pub starts: [u64; 3],
    pub end: u64,
}

pub struct Sizer<'a> {
    pass: &'a StagedPass,
    /// The first stage that has a kernel.
    first: usize,
    reader: &'a Reader,
    /// On GL a later slice of a volume takes the most room.
    last_layer: Block,
}

pub struct Sizes {
    pub tile: [u32; 2],
    pub bands: Vec<Band>,
    /// Where the held bands start.
    pub work_bytes: u64,
    pub band_bytes: u64,
    pub bytes: u64,
}

impl<'a> Sizer<'a> {
    /// For one of the layers of `layers`.
    pub fn new(pass: &'a StagedPass, first: usize, reader: &'a Reader, layers: Block) -> Self {
        Self { pass, first, reader, last_layer: layers.in_layer(layers.layers().end - 1) }
    }

    pub fn space(&self, tile: Rect) -> TileSpace {
        let stages = &self.pass.stages;
        let areas = stages.needs(tile);
        let last = stages.last_index();
        let origin = stages.origin().filter(|_| stages.packs_from_source()).map(|map| map.rect(tile));
        let moved = areas[1].rects().map(|rect| stages.list[0].needs(&rect.into()));
        let fetched = |rect: Rect| self.reader.scratch_bytes(self.last_layer.with_rect(rect));
        let mut end = moved.flat_map(|area| area.rects()).chain(origin).map(fetched).max().unwrap_or(0);
        let starts = [0, 1, 2].map(|place| {
            let stages = (self.first..last).filter(|stage| stage % 3 == place);
            let bytes = stages.map(|stage| areas[stage + 1].texels().saturating_mul(16)).max().unwrap_or(0);
            let start = end;
            end = end.saturating_add(bytes);
            start
        });
        TileSpace { areas, starts, end }
    }

    /// The tiles that make the least work within `limit`. Where the smallest tile leaves too little room in that to grow, the
    /// limit is passed, up to `largest`.
    pub fn sizes(&self, limit: u64, largest: u64) -> Sizes {
        let result = self.pass.region.result.rect();
        let size = result.size();
        let smallest = if self.pass.stages.origin().is_some() { SMALLEST } else { SMALLEST_RESIZED };
        let sides = |axis: usize| {
            let longest = size[axis].min(LONGEST_SIDE);
            let doubling = std::iter::successors(Some(smallest[axis]), |side| side.checked_mul(2));
            doubling.take_while(move |&side| side < longest).chain([longest])
        };
        let with = |tile: [u32; 2], bands: &[Band], work: u64| {
            let band = Staged::cost([size[0], tile[1], 1], self.pass.stages.conversion.target.bytes);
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
        let orders: Vec<(u32, Vec<Band>)> = sides(1).map(|height| (height, self.pass.bands(height))).collect();
        let mut choices: Vec<(u64, Sizes, &[Band])> = Vec::new();
        for (height, bands) in &orders {
            for tile in sides(0).map(|width| [width, *height]) {
                let counts = [0, 1].map(|axis| size[axis].div_ceil(tile[axis]));
                let samples = [0, 1, 2].map(|halves| {
                    let start = [0, 1].map(|axis| result.start[axis] + (counts[axis] - 1) * halves / 2 * tile[axis]);
                    self.space(Rect::new(start, tile).intersection(result).unwrap_or(result))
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
