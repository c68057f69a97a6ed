//! From a decoded file to the image that is written, and what its values mean.

use super::{
    alpha,
    colour::{Curve, Curves, Side},
    hints::{HintContext, hints},
    output_plan::OutputPlan,
    overflow, preserve, primaries,
    report::Report,
    settings::Recipe,
    texels::transform,
};
use crate::{
    Alpha, Content, Device, Edit, Error, Image, Meaning, Op, Refusal, Region, Result, Shape,
    io::{Decoded, Encoding, Note, NoteKind, Scheme},
    reference::{self, Difference, Reference},
};

impl Recipe {
    /// The source, and then the target.
    pub(super) fn sides(&self, decoded: &Decoded, plan: &OutputPlan) -> [Side; 2] {
        let content = decoded.meaning.content;
        let source = Side {
            format: decoded.image.format(),
            picture: content == Content::Picture,
            data: content == Content::Data,
        };
        let scheme = plan.options.encoding.map(Encoding::scheme);
        let picture = self.container.is_picture(plan.format) || matches!(scheme, Some(Scheme::Video(_)));
        [source, Side { format: plan.format, picture, data: matches!(scheme, Some(Scheme::Depth(_))) }]
    }

    pub(super) fn process(&self, mut decoded: Decoded, plan: &OutputPlan) -> Result<(Image, Report)> {
        let format = plan.format;
        let mut notes = plan.notes.clone();
        let encoding = plan.options.encoding;
        let restored = plan.original.as_deref().filter(|_| preserve::is_assumed(self, &decoded));
        notes.extend(self.take_surface(&mut decoded.image)?);
        let [source, target] = self.sides(&decoded, plan);

        let mut edit = self.edit.clone();
        edit.alpha = alpha::meaning(self, &decoded);
        notes.extend(alpha::straighten(&mut decoded, &mut edit, [source, target], self)?);
        let primaries = primaries::convert(self, &decoded.meaning, &mut edit, &mut notes)?;
        let computes = !edit.ops.iter().all(Op::moves) || self.mips.is_some() || edit.dither;
        let curves @ Curves { curve, .. } = Curves::new(self, &decoded.meaning, source, target, computes)?;
        let changes_primaries = primaries != decoded.meaning.primaries && self.convert_primaries.is_some();
        check_region(&edit.region, &decoded.image.shape(), curve, changes_primaries)?;
        notes.extend(hints(&HintContext {
            decoded: &decoded,
            recipe: self,
            source,
            target,
            curve,
            edit: &edit,
            computes,
            encoding,
        }));

        if curve.decodes() {
            alpha::multiply_codes(&mut edit, &decoded, target, self.container);
        }
        edit.ops.extend(plan.grey.clone());
        let is_light = match curve {
            Curve::ValuesKept => source.holds_light(),
            _ => curve != Curve::CodesKept,
        };
        prepare_blends(&mut edit, is_light, &mut notes);

        let Decoded { mut image, meaning: before, is_tagged, .. } = decoded;
        image.reinterpret(curves.from)?;
        let dimension = image.shape().dimension;
        let device = self.devices.pick(&image, &edit)?;
        let (mut image, difference) = self.run_on(device, image, &edit, &curves, encoding)?;
        image.reinterpret(format)?;
        let makes_values = edit.ops.iter().any(|op| !op.moves() && !matches!(op, Op::Swizzle(_)));
        if makes_values || source.format.fields()[0] != format.fields()[0] {
            let stays_in_place = edit.landing.is_none() && !edit.ops.iter().any(Op::reshapes);
            let written = if stays_in_place { &edit.region } else { &Region::ALL };
            notes.extend(overflow::note(&image, written, encoding));
        }
        if image.shape().dimension != dimension {
            notes.push(Note::other("at this size it is no cube or 1D image any more, so its layers are plain ones"));
        }
        let lacks_alpha = before.opaque || source.format.fields()[3].is_none() || plan.grey.is_some();
        if target.picture && source.format.kind().is_integer() && lacks_alpha {
            alpha::show_integers(&mut image);
        }

        // A chosen format is stored whole.
        let whole = self.format.is_some();
        let (transfer, content, is_stated) = curves.meaning(self, &before, is_tagged, target);
        let grey = before.grey && !whole;
        let opaque = lacks_alpha && !whole;
        let mut meaning = Meaning { transfer, content, primaries, grey, opaque, ..Meaning::of(&image) };
        if !lacks_alpha && alpha::stays_data(self, &before, &image) {
            meaning.alpha = Alpha::Data;
        }
        if let Some(original) = restored {
            preserve::restore(self, original, &mut image, &mut meaning)?;
        }
        let report = Report {
            shape: image.shape(),
            format: image.format(),
            encoding,
            meaning,
            device: device.describe(),
            curve,
            difference,
            notes,
            is_stated,
        };
        Ok((image, report))
    }

    /// Narrows the image to the chosen surface, or to the first if the container holds no more.
    fn take_surface(&self, image: &mut Image) -> Result<Option<Note>> {
        let container = self.container;
        let shape = image.shape();
        if self.surface.is_none() && container.holds_shape(&shape) {
            return Ok(None);
        }
        let (mip, layer) = self.surface.unwrap_or_default();
        *image = image.surface(mip, layer)?;
        if self.surface.is_none() {
            return Ok(Some(
                NoteKind::FirstSurface.says(format!("{container} holds only the first surface of {shape}")),
            ));
        }
        let drops_mips =
            mip + 1 < shape.mips && self.mips.is_none() && container.holds_shape(&image.shape().with_all_mips());
        let of_layer = if shape.extent(mip)[2] > 1 { format!(" of layer {layer}") } else { String::new() };
        let text = format!("only mip {mip}{of_layer} is taken, and the mips below it are dropped");
        Ok(drops_mips.then(|| NoteKind::MipsDropped.says(text)))
    }

    fn run_on(
        &self,
        device: &dyn Device,
        image: Image,
        edit: &Edit,
        curves: &Curves,
        encoding: Option<Encoding>,
    ) -> Result<(Image, Option<Difference>)> {
        let mips = alpha::mips(self, edit, encoding);
        let run = |device: &dyn Device, image: Image| transform(device, image, edit, curves, mips.as_ref());
        let expected = self.verify.then(|| run(&Reference, image.clone())).transpose()?;
        let result = run(device, image)?;
        let difference = expected.map(|expected| reference::compare(&result, &expected)).transpose()?;
        let is_exact = edit.ops.iter().all(Op::moves) && curves.first.is_none() && curves.last.is_none();
        let shape = result.shape();
        let exact_texels = if self.mips.is_some() { shape.with_mips(1) } else { shape }.texels();
        let is_wrong = |found: &Difference| {
            found.beyond_tolerance > 0 || is_exact && found.first.is_some_and(|first| (first as u64) < exact_texels)
        };
        match difference {
            Some(found) if is_wrong(&found) => Err(Refusal::Unverified.because(format!(
                "{} is too far from the reference, so nothing is written: {found}",
                device.describe()
            ))),
            _ => Ok((result, difference)),
        }
    }
}

/// Refuses to change the curve or the primaries in only a part of the image.
fn check_region(region: &Region, shape: &Shape, curve: Curve, changes_primaries: bool) -> Result<()> {
    let changes_hdr_curve = matches!(curve, Curve::Hdr { from, to } if from != to);
    let changes_srgb_curve = matches!(curve, Curve::Decoded | Curve::Encoded);
    if *region != Region::ALL && (changes_hdr_curve || changes_primaries)
        || changes_srgb_curve && region.blocks(shape)? != Region::ALL.blocks(shape)?
    {
        return Err(Error::Region(
            "a file has one curve and one set of primaries, so all of it must be converted".into(),
        ));
    }
    Ok(())
}

/// Takes the notes of the pictures that blends have read. Where the work is not in linear light, they blend their codes.
fn prepare_blends(edit: &mut Edit, is_light: bool, notes: &mut Vec<Note>) {
    for op in &mut edit.ops {
        let Op::Blend(blend) = op else { continue };
        notes.extend(blend.notes.drain(..).map(Note::other));
        // The caller may have put another picture in place of the file's.
        if let Some([_, codes]) = blend.codes.take().filter(|[read, _]| !is_light && *read == blend.picture) {
            blend.picture = codes;
        }
    }
}
