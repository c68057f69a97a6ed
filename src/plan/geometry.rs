//! A plan's work on each mip, and where its results go.

use super::{Plan, Step};
use crate::{
    Dimension, Edit, Error, Format, Image, Op, Region, Result, Shape,
    image::{Block, Rect},
    op::{Scope, Surface},
};

/// The work on one mip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MipRegion {
    /// The source's surface.
    pub surface: Surface,
    /// The layers or slices of the source's mip.
    pub layers: u32,
    /// What the chain makes, in the source's layers.
    pub result: Block,
    /// Where that begins in the target.
    pub destination: [u32; 3],
}

impl MipRegion {
    /// Where a block of the result goes.
    pub fn in_target(&self, block: Block) -> Block {
        Block {
            origin: [0, 1, 2].map(|axis| block.origin[axis] - self.result.origin[axis] + self.destination[axis]),
            ..block
        }
    }
}

impl<'a> Plan<'a> {
    /// The plan and the empty target for converting a whole image.
    pub fn with_target(image: &Image, to: Format, edit: &'a Edit) -> Result<(Self, Image)> {
        let plan = Self::of_conversion(image, to, edit)?;
        let target = Image::zeroed(to, plan.result_shape(&image.shape())?)?;
        let target = target.with_premultiplied(plan.premultiplied(image));
        Ok((plan, target))
    }

    pub fn of_conversion(image: &Image, to: Format, edit: &'a Edit) -> Result<Self> {
        if edit.region != Region::ALL {
            return Err(Error::Region("a conversion writes a whole new image, so it takes no region".into()));
        }
        if edit.landing.is_some() {
            return Err(Error::Region("a conversion writes a whole new image, so it has no place to land in".into()));
        }
        Self::of(image, to, edit)
    }

    /// Fails if the result would not lie where the source does.
    pub fn in_place(self) -> Result<Self> {
        let fault = match self.steps.iter().find(|step| step.lowering.scope == Scope::Extent) {
            Some(Step { op, .. }) => {
                format!("{} makes a new image, so it is for conversions and not for edits in place", op.name())
            }
            None if self.edit.landing.is_some() => "a result can land elsewhere only in a second texture".into(),
            None => return Ok(self),
        };
        Err(Error::Op(fault))
    }

    /// Whether the result's texels lie where the source's do, and depend on no other.
    pub fn stays_put(&self) -> bool {
        self.scope() <= Scope::Position && self.edit.landing.is_none()
    }

    /// What a crop or resize leaves has no mips to match the source's.
    fn keeps_mips(&self) -> bool {
        self.edit.landing.is_none() && !self.edit.ops.iter().any(|op| matches!(op, Op::Crop(_) | Op::Resize { .. }))
    }

    pub fn result_shape(&self, source: &Shape) -> Result<Shape> {
        if self.scope() < Scope::Extent {
            return Ok(*source);
        }
        let [width, height] = self.result_rect(Surface::whole([source.width, source.height]))?.size();
        // Faces that are no longer square, or a line that is now higher than a texel, are plain layers.
        let is_plain =
            source.dimension == Dimension::Cube && width != height || source.dimension == Dimension::D1 && height > 1;
        let dimension = if is_plain { Dimension::D2 } else { source.dimension };
        Ok(Shape { dimension, width, height, mips: if self.keeps_mips() { source.mips } else { 1 }, ..*source })
    }

    fn result_rect(&self, surface: Surface) -> Result<Rect> {
        if self.scope() < Scope::Extent {
            return Ok(surface.region);
        }
        Ok(self.lowered_on(surface)?.pop().map_or(surface, |(before, last)| last.surface.unwrap_or(before)).region)
    }

    /// What these first steps make of the source of a longer plan's region.
    pub(super) fn region_within(&self, whole: &MipRegion) -> Result<MipRegion> {
        let result = whole.result.with_rect(self.result_rect(whole.surface)?);
        Ok(MipRegion { result, destination: result.origin, ..*whole })
    }

    /// One for each mip that the edit's region touches and both shapes have.
    pub fn regions(&self, source: &Shape, target: &Shape) -> Result<Vec<MipRegion>> {
        let region = &self.edit.region;
        let landing = self.edit.landing;
        if self.scope() == Scope::Extent && region.has_rect() {
            return Err(Error::Region("a chain that changes the extent takes no rectangle; crop instead".into()));
        }
        let shared = source.with_mips(source.mips.min(target.mips));
        if (shared.mips..source.mips).contains(&region.first_mip()) {
            return Err(Error::Region(format!(
                "there is no mip {} in the target: its last is {}",
                region.first_mip(),
                target.mips - 1
            )));
        }
        let mismatch = || Error::Shape(format!("cannot convert {source} into {target}: the extents differ"));
        let is_plain = self.scope() < Scope::Extent && landing.is_none();
        if is_plain && (0..shared.mips).any(|mip| source.extent(mip) != target.extent(mip)) {
            return Err(mismatch());
        }
        let mip_region = |block: Block| {
            let surface = Surface::new(source, region.first_mip(), block);
            let result = block.with_rect(self.result_rect(surface)?);
            let [width, height, layers] = result.size;
            let room = target.extent(block.mip);
            let [room_width, room_height, room_layers] = room;
            let source_layers = source.extent(block.mip)[2];
            match landing {
                Some(at @ [x, y, z])
                    if (0..3).any(|axis| u64::from(at[axis]) + u64::from(result.size[axis]) > room[axis].into()) =>
                {
                    Err(Error::Region(format!(
                        "{width}x{height}x{layers} at {x},{y},{z} leaves the target, which is {room_width}x{room_height}x{room_layers}"
                    )))
                }
                None if !is_plain && [width, height] != [room_width, room_height] => Err(Error::Shape(format!(
                    "the chain makes {width}x{height} from mip {mip}, and mip {mip} of the target is {room_width}x{room_height}; \
                     make the two sizes agree, or say where the result lands with `Edit::landing_at`",
                    mip = block.mip
                ))),
                None if !is_plain && source_layers != room_layers => Err(Error::Shape(format!(
                    "the source has {source_layers} {}, and the target has {room_layers}; give them as many, or say where the \
                     result lands with `Edit::landing_at`",
                    if source_layers == 1 { "layer or slice" } else { "layers or slices" }
                ))),
                _ => Ok(MipRegion {
                    surface,
                    layers: source_layers,
                    result,
                    destination: landing.unwrap_or(result.origin),
                }),
            }
        };
        region
            .blocks(&shared)?
            .into_iter()
            .take(if self.keeps_mips() { usize::MAX } else { 1 })
            .map(mip_region)
            .collect()
    }
}
