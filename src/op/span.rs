//! Which texels a step needs.

use std::ops::Range;

use super::edit::Edge;
use crate::image::Rect;

/// Positions on one axis: a range, or two with a gap, since wrapping and mirroring read two places far apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span([Range<u32>; 2]);

/// The columns and the rows of an area.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area(pub [Span; 2]);

impl Span {
    /// The least that covers these ranges.
    pub fn covering(ranges: impl IntoIterator<Item = Range<u32>>) -> Self {
        let mut ranges: Vec<Range<u32>> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_by_key(|range| range.start);
        let Some(first) = ranges.first() else { return Self::default() };
        let mut end = first.end;
        let mut gap = 0..0;
        for range in &ranges {
            if (end..range.start).len() > gap.len() {
                gap = end..range.start;
            }
            end = end.max(range.end);
        }
        let gap = if gap.is_empty() { end..end } else { gap };
        Self([first.start..gap.start, gap.end..end])
    }

    /// The texels that stand for these positions, which may lie beyond an axis of `length`.
    pub fn folded(positions: impl Iterator<Item = Range<i64>>, length: u32, edge: Edge) -> Self {
        let n = i64::from(length);
        // Folding is monotonic between multiples of the length.
        let pieces = positions.flat_map(|range| {
            let periods = range.start.div_euclid(n)..=(range.end - 1).div_euclid(n);
            periods.map(move |period| [range.start.max(period * n), range.end.min(period * n + n) - 1])
        });
        Self::covering(pieces.map(|ends| ends.map(|end| edge.fold(end, length))).map(|[a, b]| a.min(b)..a.max(b) + 1))
    }

    /// With all that lies within `radius` of it.
    pub fn widened(&self, radius: u32, length: u32, edge: Edge) -> Self {
        let radius = i64::from(radius);
        Self::folded(
            self.ranges().map(|range| i64::from(range.start) - radius..i64::from(range.end) + radius),
            length,
            edge,
        )
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<u32>> + Clone + use<> {
        self.0.clone().into_iter().filter(|range| !range.is_empty())
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|range| range.end - range.start).sum()
    }

    /// The first position, where the second range starts, and the length of the gap before it.
    pub fn layout(&self) -> [u32; 3] {
        let [first, second] = &self.0;
        [first.start, second.start, second.start - first.end]
    }

    /// How many of its positions come before this one.
    pub fn index(&self, position: u32) -> usize {
        let [start, second, gap] = self.layout();
        (position - start - if position >= second { gap } else { 0 }) as usize
    }
}

impl Area {
    pub fn covering(rects: impl Iterator<Item = Rect> + Clone) -> Self {
        Self([0, 1].map(|axis| Span::covering(rects.clone().map(|rect| rect.along(axis)))))
    }

    pub fn rects(&self) -> impl Iterator<Item = Rect> + Clone + use<> {
        let columns = self.0[0].ranges();
        self.0[1]
            .ranges()
            .flat_map(move |y| columns.clone().map(move |x| Rect { start: [x.start, y.start], end: [x.end, y.end] }))
    }

    pub fn texels(&self) -> u64 {
        self.0.iter().map(|span| u64::from(span.len())).product()
    }
}

impl From<Rect> for Area {
    fn from(rect: Rect) -> Self {
        Self::covering([rect].into_iter())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_widened_span_holds_just_what_is_read() {
        for edge in [Edge::Clamp, Edge::Wrap, Edge::Mirror] {
            for (range, radius, length) in [(0..4, 3, 20), (17..20, 5, 20), (8..9, 2, 20), (0..1, 9, 1), (1..3, 11, 4)]
            {
                let positions = i64::from(range.start) - radius..i64::from(range.end) + radius;
                let read: std::collections::BTreeSet<u32> = positions.map(|at| edge.fold(at, length)).collect();
                let span = Span::covering([range]).widened(radius as u32, length, edge);
                assert!(span.ranges().flatten().eq(read.iter().copied()), "{edge:?}: {span:?} against {read:?}");
                assert!(read.iter().map(|&at| span.index(at)).eq(0..read.len()));
            }
        }
    }
}
