//! Converting an image and making its mips in one go.

#[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
mod batches;
pub(crate) mod coverage;

#[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
pub(crate) use batches::{MipBatch, MipMaker, in_batches};

use coverage::AlphaTest;

use crate::{Alpha, Edge, Edit, Error, Filter, Format, Image, Kind, MipAlpha, Op, Result, plan::Plan};

const FLOATS: Format = Format::R32G32B32A32_FLOAT;

/// How each mip is made from the one above it. The default is the mean of the area that a texel covers.
///
/// To make mips, give one to `Editor::generate_mips_with` for a texture, or to
/// [`Device::convert_with_mips`](crate::Device::convert_with_mips) for an image.
///
/// ```
/// use texelkit::{Device, Edit, Filter, Format, Image, Mips, Shape, reference::Reference};
/// let leaves = Image::zeroed(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(16, 16))?;
/// let mips = Mips::default().with_filter(Filter::Mitchell).with_coverage(0.5);
/// let chain = Reference.convert_with_mips(&leaves, leaves.format(), &Edit::default(), &mips)?;
/// assert_eq!(chain.shape().mips, 5);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mips {
    /// What alpha means. Premultiplied colour is not weighted again.
    pub alpha: MipAlpha,
    /// How texels are weighted across and down. A volume's slices are always averaged.
    pub filter: Filter,
    /// What a filter other than the box finds beyond the border.
    pub edge: Edge,
    /// Scales alpha so that the share of texels with at least this much stays the top mip's, in each layer. For an image that
    /// is resized, it stays the source's. One bit of alpha is cut at this threshold.
    pub keep_coverage: Option<f32>,
    /// Scales the normals below the top mip to length 1, if they have a z. For an image, a chain that ends in [`Op::Normalize`] implies it.
    pub normalize: bool,
    /// A curve for after the averaging, where the target has no sRGB format to stand for it.
    pub(crate) curve: Option<Op>,
    /// The bits of alpha that are left in the end, where blocks have fewer than the format.
    pub(crate) alpha_bits: Option<u32>,
}

impl Default for Mips {
    fn default() -> Self {
        MipAlpha::Weighted.into()
    }
}

impl From<MipAlpha> for Mips {
    fn from(alpha: MipAlpha) -> Self {
        Self {
            alpha,
            filter: Filter::Box,
            edge: Edge::Clamp,
            keep_coverage: None,
            normalize: false,
            curve: None,
            alpha_bits: None,
        }
    }
}

impl Mips {
    /// Says what alpha means.
    #[must_use]
    pub fn with_alpha(self, alpha: MipAlpha) -> Self {
        Self { alpha, ..self }
    }

    /// Sets how texels are weighted.
    #[must_use]
    pub fn with_filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// Sets what the filter finds beyond the border.
    #[must_use]
    pub fn with_edge(self, edge: Edge) -> Self {
        Self { edge, ..self }
    }

    /// [Keeps the coverage](Self::keep_coverage) of an alpha test with this threshold.
    #[must_use]
    pub fn with_coverage(self, threshold: f32) -> Self {
        Self { keep_coverage: Some(threshold), ..self }
    }

    /// Says whether normals are [scaled to length 1](Self::normalize).
    #[must_use]
    pub fn with_normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }

    /// Whether it takes more than tiles and their means.
    #[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
    pub(crate) fn needs_whole_floats(&self) -> bool {
        self.filter != Filter::Box || self.keep_coverage.is_some()
    }

    /// A normal without a stored z gets its length from the one that is reconstructed.
    pub(crate) fn normalizes(&self, format: Format) -> bool {
        self.normalize && format.fields()[2].is_some()
    }

    /// The edit that makes a mip of this width and height with the filter.
    pub(crate) fn resizing(&self, [width, height, _]: [u32; 3], weighted: bool) -> Edit {
        let edit = Edit::new([Op::Resize { width, height, filter: self.filter }]).with_edge(self.edge);
        edit.with_alpha(if weighted { Alpha::Straight } else { Alpha::Data })
    }
}

/// The three ways from the source to the chain. The top mip takes the direct one, which keeps bits.
struct Edits {
    top: Edit,
    to_floats: Edit,
    from_floats: Edit,
}

impl Edits {
    fn new(image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Self> {
        if image.format().kind().is_integer() || format.kind().is_integer() {
            return Err(Error::Format("integers have no average to make mips from".into()));
        }
        let ends_in_curve = edit.ops.last() == Some(&Op::LinearToSrgb) && format.kind() == Kind::Unorm;
        let destined_for =
            if mips.curve == Some(Op::LinearToSrgb) || ends_in_curve { Kind::Srgb } else { format.kind() };
        let with_ops = |parts: &[&[Op]]| Edit { ops: parts.concat(), destined_for: Some(destined_for), ..edit.clone() };
        let curve = mips.curve.as_slice();
        let to_floats = with_ops(&[&edit.ops]);
        let asked = mips.normalizes(format).then_some(matches!(destined_for, Kind::Unorm | Kind::Srgb));
        let normalize: &[Op] = match normals_are_biased(&Plan::of(image, FLOATS, &to_floats)?).or(asked) {
            Some(true) => &[Op::Unbias, Op::Normalize, Op::Bias],
            Some(false) => &[Op::Normalize],
            None => &[],
        };
        Ok(Self {
            top: with_ops(&[&edit.ops, curve]),
            from_floats: Edit { decoding: 0, ..with_ops(&[normalize, curve]) },
            to_floats,
        })
    }
}

/// If the chain ends in unit normals, whether they are then stored as 0..1.
fn normals_are_biased(plan: &Plan<'_>) -> Option<bool> {
    let keeps_normals =
        |op: &Op| matches!(op, Op::Bias | Op::Unbias | Op::InvertY | Op::Flip(_) | Op::Crop(_) | Op::Rotate(_));
    let last = plan.steps.iter().rposition(|step| !keeps_normals(step.op))?;
    let recoded = plan.steps[last..].iter().rfind(|step| matches!(step.op, Op::Bias | Op::Unbias));
    (*plan.steps[last].op == Op::Normalize)
        .then(|| recoded.map_or(plan.steps[last].context.biased, |step| *step.op == Op::Bias))
}

/// A device's [`convert`](crate::Device::convert).
type Convert<'a> = &'a dyn Fn(&Image, Format, &Edit) -> Result<Image>;

/// The plain way, with a whole mip of floats at a time.
pub(crate) fn in_floats(
    image: &Image,
    format: Format,
    edit: &Edit,
    mips: &Mips,
    convert: Convert<'_>,
) -> Result<Image> {
    let edits = Edits::new(image, format, edit, mips)?;
    let test = AlphaTest::new(mips, format)?;
    let first = top_mip(image)?;
    let mut floats = convert(&first, FLOATS, &edits.to_floats)?;
    let source_size = [image.shape().width, image.shape().height];
    let unresized = test.and_then(|_| coverage::without_resizes(&edits.to_floats, source_size));
    let tested_top = |test: AlphaTest, shares: &[f64]| {
        let pack = Edit { ops: mips.curve.iter().cloned().collect(), ..edits.from_floats.clone() };
        convert(&test.applied_to(&floats, shares)?, format, &pack)
    };
    let (top, shares): (Image, Vec<f64>) = match (test, unresized) {
        (None, _) => (convert(&first, format, &edits.top)?, Vec::new()),
        (Some(test), Some(unresized)) => {
            let shares = coverage::shares(&convert(&first, Format::A8_UNORM, &unresized)?, test.threshold, convert)?;
            (tested_top(test, &shares)?, shares)
        }
        (Some(test), None) => {
            let top = if test.is_one_bit { tested_top(test, &[])? } else { convert(&first, format, &edits.top)? };
            let shares = coverage::shares(&top, test.boundary, convert)?;
            (top, shares)
        }
    };
    let shape = top.shape().with_all_mips();
    let mut chain = Image::zeroed(format, shape)?.with_premultiplied(top.premultiplied());
    let weighted = mips.alpha == MipAlpha::Weighted && !top.premultiplied();
    let mut put = |mip: u32, made: Image| {
        let range = chain.layers_range(mip, 0..made.shape().layers);
        chain.data_mut()[range].copy_from_slice(made.data());
    };
    put(0, top);
    for mip in 1..shape.mips {
        let own = shape.of_mip(mip);
        if mips.filter != Filter::Box {
            floats = convert(&floats, FLOATS, &mips.resizing(own.extent(0), weighted))?;
        }
        if floats.shape() != own {
            floats = floats.shrunk(own, weighted)?;
        }
        let tested = test.map(|test| test.applied_to(&floats, &shares)).transpose()?;
        put(mip, convert(tested.as_ref().unwrap_or(&floats), format, &edits.from_floats)?);
    }
    Ok(chain)
}

/// An image's top mip. Unlike a clone, it is an error where memory runs out.
pub(crate) fn top_mip(image: &Image) -> Result<Image> {
    let mut copy = Image::zeroed(image.format(), image.shape().with_mips(1))?;
    copy.data_mut().copy_from_slice(image.mip(0).unwrap_or_default());
    Ok(copy.with_premultiplied(image.premultiplied()))
}
