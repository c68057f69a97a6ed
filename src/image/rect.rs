/// A rectangle of texels, from `start` up to but without `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub start: [u32; 2],
    pub end: [u32; 2],
}

impl Rect {
    pub fn new(start: [u32; 2], size: [u32; 2]) -> Self {
        Self { start, end: [0, 1].map(|axis| start[axis].saturating_add(size[axis])) }
    }

    pub fn whole(extent: [u32; 2]) -> Self {
        Self::new([0; 2], extent)
    }

    pub fn size(self) -> [u32; 2] {
        [0, 1].map(|axis| self.end[axis] - self.start[axis])
    }

    pub fn area(self) -> u64 {
        self.size().map(u64::from).into_iter().product()
    }

    pub fn along(self, axis: usize) -> std::ops::Range<u32> {
        self.start[axis]..self.end[axis]
    }

    pub fn contains(self, [x, y]: [u32; 2]) -> bool {
        self.along(0).contains(&x) && self.along(1).contains(&y)
    }

    /// What both cover, unless that is nothing.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let start = [0, 1].map(|axis| self.start[axis].max(other.start[axis]));
        let end = [0, 1].map(|axis| self.end[axis].min(other.end[axis]));
        (start[0] < end[0] && start[1] < end[1]).then_some(Self { start, end })
    }

    /// The smallest rectangle around both.
    pub fn union(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    /// A few rectangles that do not overlap, and hold all of these without much more.
    pub fn cover(rects: &[Self]) -> Vec<Self> {
        /// Less than this is not worth a call or a dispatch of its own.
        const SMALL: u64 = 1 << 14;
        let Some(bounds) = rects.iter().copied().reduce(Self::union) else { return Vec::new() };
        if bounds.area() <= rects.iter().map(|rect| 2 * rect.area()).sum::<u64>().max(SMALL) {
            return vec![bounds];
        }
        let [width, height] = bounds.size();
        let half = if width > height { [width.div_ceil(2), height] } else { [width, height.div_ceil(2)] };
        let within =
            |half: Self| Self::cover(&rects.iter().filter_map(|rect| rect.intersection(half)).collect::<Vec<_>>());
        bounds.tiles(half).flat_map(within).collect()
    }

    /// Covers it with pieces of at most this size, row by row.
    pub fn tiles(self, size: [u32; 2]) -> impl Iterator<Item = Self> + use<> {
        let starts = move |axis: usize| self.along(axis).step_by(size[axis].max(1) as usize);
        starts(1).flat_map(move |y| starts(0).filter_map(move |x| Self::new([x, y], size).intersection(self)))
    }
}
