//! Mips in batches of three, of which only the last is kept in floats.

use super::{Edits, FLOATS, Mips};
use crate::{
    Edit, Format, Image, MipAlpha, Region, Result, Shape,
    image::{Block, Rect},
    plan::{MeasurePass, Plan, Program, StagedPass},
};

/// The floats of the last are then a quarter of a byte for each texel of the top.
const LEVELS: u32 = 3;

pub(crate) trait MipMaker {
    /// Runs a plan from one image to another.
    fn convert(&self, plan: &Plan<'_>, source: &Image, target: &mut Image) -> Result<()>;

    /// Writes the batch's mips into the chain, and the last of them into `floats` too.
    fn make(&self, batch: &MipBatch<'_>, chain: &mut Image, floats: &mut Image) -> Result<()>;
}

/// A few mips in a row, from the floats of the one above them.
pub(crate) struct MipBatch<'a> {
    pub source: &'a Image,
    /// From the source to those floats.
    #[cfg_attr(any(not(feature = "_kernels"), target_family = "wasm"), allow(dead_code))]
    pub plan: &'a Plan<'a>,
    /// Those that the pass needs.
    pub measurements: Vec<MeasurePass>,
    /// The plan on the source's top mip.
    pub pass: StagedPass,
    /// Of the floats, with the mips to make.
    pub shape: Shape,
    /// The chain's mip that they are.
    pub first: u32,
    pub alpha: MipAlpha,
    /// From floats to the chain's format.
    pub pack: &'a Program,
}

impl MipBatch<'_> {
    /// For each tile of the last mip, its block in each mip from the floats down. At odd sizes they overlap a little.
    pub fn tiles(&self, most: [u32; 2]) -> Vec<Vec<Block>> {
        let shape = &self.shape;
        let last = self.shape.mips - 1;
        let [width, height, layers] = shape.extent(last);
        // A volume's tile is also deep.
        let tile = [most[0] >> last, (most[1] >> last) / (shape.layers / layers)];
        let blocks = |layer: u32, rect: Rect| {
            let lowest = Block { mip: last, origin: [0, 0, layer], size: [1; 3] }.with_rect(rect);
            let above = |block: &Block| block.mip.checked_sub(1).map(|mip| block.in_mip(shape, mip));
            let mut blocks: Vec<Block> = std::iter::successors(Some(lowest), above).collect();
            blocks.reverse();
            blocks
        };
        (0..layers)
            .flat_map(|layer| Rect::whole([width, height]).tiles(tile).map(move |rect| blocks(layer, rect)))
            .collect()
    }
}

pub(crate) fn in_batches(
    maker: &dyn MipMaker,
    image: &Image,
    format: Format,
    edit: &Edit,
    mips: &Mips,
) -> Result<Image> {
    let Edits { top, to_floats, from_floats } = Edits::new(image, format, edit, mips)?;
    let whole = Plan::of_conversion(image, format, &top)?;
    let shape = whole.result_shape(&image.shape())?.with_all_mips();
    let mut chain = Image::zeroed(format, shape)?.with_premultiplied(whole.premultiplied(image));
    let [top, to_floats] = [top, to_floats].map(|edit| edit.in_region(Region::ALL.mip(0)));
    maker.convert(&Plan::of(image, format, &top)?, image, &mut chain)?;

    let pack = Plan::new(FLOATS, format, &from_floats)?.program();
    let nothing = Edit::default();
    let alpha = if chain.premultiplied() { MipAlpha::Independent } else { mips.alpha };
    let mut floats: Option<Image> = None;
    for first in (0..shape.mips - 1).step_by(LEVELS as usize) {
        let (source, edit) = floats.as_ref().map_or((image, &to_floats), |floats| (floats, &nothing));
        let plan = Plan::of(source, FLOATS, edit)?;
        let levels = LEVELS.min(shape.mips - 1 - first);
        let region = plan.regions(&source.shape(), &shape.of_mip(first))?[0];
        let mut next = Image::zeroed(FLOATS, shape.of_mip(first + levels))?;
        let batch = MipBatch {
            source,
            plan: &plan,
            measurements: plan.measurements(&region)?,
            pass: plan.staged_pass(region, false)?,
            shape: shape.of_mip(first).with_mips(levels + 1),
            first,
            alpha,
            pack: &pack,
        };
        maker.make(&batch, &mut chain, &mut next)?;
        floats = Some(next);
    }
    Ok(chain)
}
