//! An edit that reads other texels, cut into stages. Each stage asks the one before for the area that it needs.

use super::{Conversion, Plan, Program};
use crate::{
    Alpha, Edge, Kind, Result,
    image::Rect,
    op::{
        Area, Instruction, Scope, Surface,
        gather::{Gather, TexelMap},
    },
};

/// A gather, and the instructions that follow it up to the next.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub gather: Gather,
    pub instructions: Vec<Instruction>,
    pub alpha: Alpha,
    pub edge: Edge,
    /// The extents before and after it.
    pub from: [u32; 2],
    pub to: [u32; 2],
    /// Outside this, texels pass through unchanged.
    pub region: Rect,
}

impl Stage {
    /// The part of its input that this part of its output depends on.
    pub fn needs(&self, area: &Area) -> Area {
        self.gather.needs(area, self.from, self.region, self.edge)
    }
}

/// A plan on one surface.
#[derive(Clone, Debug)]
pub(crate) struct Stages {
    pub conversion: Conversion,
    /// The first is a move that reads the source, and the last also packs.
    pub list: Vec<Stage>,
    /// The channels that some stage may change.
    pub written: [bool; 4],
}

impl Plan<'_> {
    pub fn stages(&self, first: Surface) -> Result<Stages> {
        let stage = |gather: Gather, alpha: Alpha, from: [u32; 2], after: Surface| Stage {
            gather,
            instructions: Vec::new(),
            alpha,
            edge: self.edit.edge,
            from,
            to: after.extent,
            region: after.region,
        };
        let identity = |surface: Surface| stage(Gather::Move(TexelMap::IDENTITY), Alpha::Data, surface.extent, surface);
        let scope = self.scope();
        let mut list: Vec<Stage> = Vec::new();
        let mut last: Stage = identity(first);
        for (step, (before, lowering)) in self.steps.iter().zip(self.lowered_on(first)?) {
            let after = lowering.surface.unwrap_or(before);
            for gather in lowering.gathers {
                // The first half of a filter is needed wherever the second reads it.
                let after = match gather {
                    Gather::BlurColumns(_) => Surface::whole(last.to),
                    Gather::ResizeColumns(down) => Surface::whole([last.to[0], down.to * down.halfway_rows()]),
                    _ => after,
                };
                let next = stage(gather, step.context.alpha, last.to, after);
                list.push(std::mem::replace(&mut last, next));
            }
            last.instructions.extend(lowering.instructions);
            if step.decodes && scope >= Scope::Neighbours {
                last.region = Rect::whole(after.extent);
                list.push(std::mem::replace(&mut last, identity(after)));
            }
        }
        list.push(last);
        Ok(Stages { conversion: self.conversion, list: with_first_moves_joined(list, scope), written: self.written() })
    }
}

/// Moves at the start are one look-up into the source, unless a later filter could read past a region's border, where
/// nothing moves.
fn with_first_moves_joined(mut list: Vec<Stage>, scope: Scope) -> Vec<Stage> {
    let only_moves = list.iter().all(|stage| matches!(stage.gather, Gather::Move(_)));
    while let [first, second, ..] = &mut list[..]
        && let (Gather::Move(earlier), Gather::Move(later)) = (&first.gather, &second.gather)
        && first.instructions.is_empty()
        && (only_moves || scope == Scope::Extent)
    {
        second.gather = Gather::Move(earlier.then(*later));
        second.from = first.from;
        list.remove(0);
    }
    list
}

impl Stages {
    pub fn last_index(&self) -> usize {
        self.list.len() - 1
    }

    /// What follows one stage's gather. Only the last packs.
    pub fn program(&self, index: usize) -> Program {
        let conversion = if index < self.last_index() { self.conversion.to_values() } else { self.conversion };
        Program { conversion, instructions: self.list[index].instructions.clone(), written: self.written }
    }

    /// What each stage reads to make this much of the result, and last of all that itself.
    pub fn needs(&self, result: Rect) -> Vec<Area> {
        let mut areas = vec![Area::from(result)];
        for stage in self.list.iter().rev() {
            areas.push(stage.needs(&areas[areas.len() - 1]));
        }
        areas.reverse();
        areas
    }

    /// Where in the source a texel of the result began, for the bits that it keeps. After a resize there is none.
    pub fn origin(&self) -> Option<TexelMap> {
        self.list.iter().try_fold(TexelMap::IDENTITY, |origin, stage| match stage.gather {
            Gather::Move(map) => Some(origin.then(map)),
            Gather::ResizeColumns(_) => None,
            _ => Some(origin),
        })
    }

    /// Whether the last stage reads the source's texels: for its values, or for bits that a round trip would alter.
    pub fn packs_from_source(&self) -> bool {
        let Conversion { target, same_format, .. } = self.conversion;
        let has_spare_bits = target.padding != 0 || target.kind.is_float() || target.kind == Kind::Snorm;
        self.list.len() == 1 || same_format && has_spare_bits && self.origin().is_some()
    }

    /// Whether the result is the source's values as they are.
    pub fn only_unpacks(&self) -> bool {
        matches!(&self.list[..], [Stage { gather: Gather::Move(TexelMap::IDENTITY), instructions, .. }] if instructions.is_empty())
    }
}
