//! One image's way through a recipe.

use std::{
    io::{Seek, Write},
    path::Path,
};

use super::{
    alpha,
    colour::{Curve, Curves, End},
    hints::{Situation, hints},
    keeping, overflow, primaries,
    settings::Recipe,
    storing::Storing,
    texels::transform,
};
use crate::{
    Alpha, Content, Device, Edit, Error, Format, Image, Meaning, Op, Refusal, Region, Result, Shape,
    io::{self, Decoded, Encoding, Note, NoteKind, Output, Scheme, WriteSeek},
    reference::{self, Difference, Reference},
};

/// What a recipe made, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The result's shape.
    pub shape: Shape,
    /// Its format.
    pub format: Format,
    /// The blocks, depth or video that the file stores that as.
    pub encoding: Option<Encoding>,
    /// What its numbers mean.
    pub meaning: Meaning,
    /// The device that did the work, as it [describes](Device::describe) itself.
    pub device: String,
    /// What was done about transfer curves.
    pub curve: Curve,
    /// How far it is from the reference's result, if the recipe asked to verify.
    pub difference: Option<Difference>,
    /// The reader's notes, the recipe's and the writer's.
    pub notes: Vec<Note>,
    is_stated: bool,
}

impl Recipe {
    /// Makes the file at `path`, through a temporary one, so that any failure leaves an earlier file whole.
    ///
    /// An error that concerns the output is an [`Error::File`]. It is one if `decoded` was [read](io::read) from this very
    /// file, and something else has changed the file since.
    pub fn write(&self, decoded: Decoded, path: impl AsRef<Path>) -> Result<Report> {
        self.write_file(decoded, path.as_ref())
    }

    /// Makes the file at the start of a stream.
    pub fn encode(&self, decoded: Decoded, stream: &mut (impl Write + Seek)) -> Result<Report> {
        self.write_stream(decoded, stream)
    }

    fn write_file(&self, mut decoded: Decoded, path: &Path) -> Result<Report> {
        if !decoded.stamp.as_ref().is_some_and(|stamp| stamp.is_replaced_by(path)) {
            keeping::start_new_file(&mut decoded);
        }
        let plan = self.plan(&decoded).map_err(|error| error.in_file(path))?;
        let stamp = decoded.stamp.clone();
        let (image, mut report) = self.make(decoded, &plan)?;
        let notes = io::write_atomically(path, self.replace, stamp.as_deref(), &mut |file| {
            self.store(file, &image, &plan, &mut report)
        })?;
        report.notes.extend(notes);
        Ok(report)
    }

    fn write_stream(&self, mut decoded: Decoded, stream: &mut dyn WriteSeek) -> Result<Report> {
        keeping::start_new_file(&mut decoded);
        let plan = self.plan(&decoded)?;
        let (image, mut report) = self.make(decoded, &plan)?;
        self.store(stream, &image, &plan, &mut report)?;
        Ok(report)
    }

    fn store(&self, stream: &mut dyn WriteSeek, image: &Image, plan: &Storing, report: &mut Report) -> Result<()> {
        let meaning = &report.meaning;
        let options = &plan.options;
        let original = plan.original.as_deref();
        let retagged = original.is_some_and(|original| keeping::is_retagged(self, original, meaning));
        let output = Output {
            stream,
            container: self.container,
            image,
            meaning,
            options,
            original: original.map(|original| original.meaning),
            retagged,
            is_stated: report.is_stated,
            alpha_hides: alpha::hides(self, meaning),
            earlier: plan.earlier.as_deref(),
            progress: self.progress.as_deref(),
            notes: Vec::new(),
        };
        report.shape = io::stored_shape(&output)?;
        report.notes.extend(io::encode_output(output, original.map(|original| &original.metadata))?);
        keeping::refuse_loss(self, &report.notes)
    }

    /// The source's end of the conversion, and the target's.
    pub(super) fn ends(&self, decoded: &Decoded, plan: &Storing) -> [End; 2] {
        let content = decoded.meaning.content;
        let source = End {
            format: decoded.image.format(),
            picture: content == Content::Picture,
            data: content == Content::Data,
        };
        let scheme = plan.options.encoding.map(Encoding::scheme);
        let picture = self.container.is_picture(plan.format) || matches!(scheme, Some(Scheme::Video(_)));
        [source, End { format: plan.format, picture, data: matches!(scheme, Some(Scheme::Depth(_))) }]
    }

    pub(super) fn make(&self, mut decoded: Decoded, plan: &Storing) -> Result<(Image, Report)> {
        let format = plan.format;
        let mut notes = plan.notes.clone();
        let encoding = plan.options.encoding;
        let restored = plan.original.as_deref().filter(|_| keeping::is_assumed(self, &decoded));
        notes.extend(self.take_surface(&mut decoded.image)?);
        let [source, target] = self.ends(&decoded, plan);

        let mut edit = self.edit.clone();
        edit.alpha = alpha::meaning(self, &decoded);
        notes.extend(alpha::straighten(&mut decoded, &mut edit, [source, target], self)?);
        let primaries = primaries::convert(self, &decoded.meaning, &mut edit, &mut notes)?;
        let computes = !edit.ops.iter().all(Op::moves) || self.mips.is_some() || edit.dither;
        let curves @ Curves { curve, .. } = Curves::new(self, &decoded.meaning, source, target, computes)?;
        let changes_curve = matches!(curve, Curve::Hdr { from, to } if from != to);
        let changes_primaries = primaries != decoded.meaning.primaries && self.convert_primaries.is_some();
        if edit.region != Region::ALL && (changes_curve || changes_primaries)
            || matches!(curve, Curve::Decoded | Curve::Encoded) && !covers(&edit.region, &decoded.image.shape())?
        {
            return Err(Error::Region(
                "a file has one curve and one set of primaries, so all of it must be converted".into(),
            ));
        }
        notes.extend(hints(&Situation {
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
        for op in &mut edit.ops {
            if let Op::Blend(blend) = op {
                notes.extend(blend.notes.drain(..).map(Note::other));
                // The caller may have put another picture in place of the file's.
                if let Some([_, codes]) = blend.codes.take().filter(|[read, _]| !is_light && *read == blend.picture) {
                    blend.picture = codes;
                }
            }
        }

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
            keeping::restore(self, original, &mut image, &mut meaning)?;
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

/// Whether the region has every texel of every mip and layer.
fn covers(region: &Region, shape: &Shape) -> Result<bool> {
    Ok(region.blocks(shape)? == Region::ALL.blocks(shape)?)
}
