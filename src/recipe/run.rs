//! One image's way through a recipe.

use std::{
    io::{Seek, Write},
    path::Path,
    sync::Arc,
};

use super::{
    alpha,
    colour::{self, Curve, Curves, End},
    hints::{Situation, hints},
    keeping,
    settings::Recipe,
    texels::transform,
};
use crate::{
    Content, Device, Edit, Error, Format, Image, Meaning, Op, Refusal, Result, Shape, Swizzle,
    io::{self, Container, Decoded, Note, NoteKind, Original, Output, Sink, WriteOptions},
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
    /// What its numbers mean.
    pub meaning: Meaning,
    /// The device that did the work, as it [describes](Device::describe) itself.
    pub device: String,
    /// What was done about the sRGB curve.
    pub curve: Curve,
    /// How far it is from the reference's result, if the recipe asked to verify.
    pub difference: Option<Difference>,
    /// The reader's notes, the recipe's and the writer's.
    pub notes: Vec<Note>,
    is_stated: bool,
}

/// How the result is to be stored.
struct Storing {
    format: Format,
    options: WriteOptions,
    original: Option<Arc<Original>>,
    /// The reader's.
    notes: Vec<Note>,
    /// A last operation, for a lone channel that is to be grey.
    grey: Option<Op>,
}

impl Recipe {
    /// Makes the file at `path`, through a temporary one, so that any failure leaves an earlier file whole.
    ///
    /// An error that concerns the output is an [`Error::File`].
    pub fn write(&self, decoded: Decoded, path: impl AsRef<Path>) -> Result<Report> {
        let plan = self.plan(&decoded).map_err(|error| error.in_file(path.as_ref()))?;
        let (image, report) = self.make(decoded, &plan)?;
        io::write_atomically(path.as_ref(), self.replace, |file| self.store(file, &image, &plan, report))
    }

    /// Makes the file at the start of a stream.
    pub fn encode(&self, decoded: Decoded, stream: &mut (impl Write + Seek)) -> Result<Report> {
        let plan = self.plan(&decoded)?;
        let (image, report) = self.make(decoded, &plan)?;
        self.store(stream, &image, &plan, report)
    }

    fn store(&self, stream: &mut dyn Sink, image: &Image, plan: &Storing, mut report: Report) -> Result<Report> {
        let (meaning, options, original) = (&report.meaning, &plan.options, plan.original.as_deref());
        let retagged = original.is_some_and(|original| keeping::is_retagged(self, original, meaning));
        let output = Output {
            stream,
            image,
            meaning,
            options,
            original,
            retagged,
            is_stated: report.is_stated,
            notes: Vec::new(),
        };
        report.notes.extend(io::encode_output(output, self.container)?);
        keeping::refuse_loss(self, &report.notes).map(|()| report)
    }

    /// How to write it, unless the output cannot be as asked.
    fn plan(&self, decoded: &Decoded) -> Result<Storing> {
        let (container, stored, shape) = (self.container, decoded.image.format(), decoded.image.shape());
        if self.mips.is_some() && !container.holds_shape(&Shape::d2(2, 2).with_all_mips()) {
            return Err(Refusal::NoMips.because(format!("{container} has no mips")));
        }
        if let Some(op) = self.edit.ops.iter().find(|op| self.editing && op.reshapes()) {
            return Err(
                Refusal::NeedsConversion.because(format!("an edit keeps the extent, and {} changes it", op.name()))
            );
        }
        if self.refuse_loss && decoded.decompressed {
            let stored_as = &decoded.stored_as;
            return Err(
                Refusal::Loss.because(format!("{stored_as} cannot be written, so this would decompress the file"))
            );
        }
        let original = keeping::original(self, decoded);
        let notes = keeping::reader_notes(self, decoded, original.is_some());
        keeping::refuse_loss(self, &notes)?;
        let fits = container.closest(stored, &Default::default()) == stored && container.holds_shape(&shape);
        if self.editing && original.is_none() && !fits {
            return Err(Refusal::NeedsConversion.because(format!("{container} cannot hold {stored}, {shape}")));
        }
        let (dx9, zstd) = (self.editing && decoded.options.dx9, self.editing && decoded.options.zstd);
        let options = WriteOptions {
            dx9: self.dx9 || dx9,
            zstd: self.zstd || zstd,
            quality: self.quality,
            ..WriteOptions::default()
        };
        let meant = self.format.unwrap_or(if self.editing { stored } else { colour::twin_for_meaning(self, stored) });
        let grey = self.grey_from(stored);
        let meant = if grey.is_some() && meant == Format::A8_UNORM { Format::R8_UNORM } else { meant };
        let closest = if original.is_some() && !options.dx9 { meant } else { container.closest(meant, &options) };
        if self.format.is_some() && closest != meant {
            return Err(Error::Unsupported(format!("this type of file cannot hold {meant}; the closest is {closest}")));
        }
        let original = original.filter(|_| closest == stored);
        Ok(Storing { format: closest, options, original, notes, grey })
    }

    /// What makes a grey picture of a lone channel where the writer would not, unless the operations move channels.
    fn grey_from(&self, format: Format) -> Option<Op> {
        let shows_grey = !matches!(self.container, Container::Dds | Container::Ktx2 | Container::Raw | Container::Exr);
        let moves = |op: &Op| {
            matches!(op, Op::Swizzle(_) | Op::Matrix { .. } | Op::Fill(_) | Op::Blend(_) | Op::HeightToNormal(_))
                || is_effect(op)
        };
        let lone = match format.fields() {
            _ if !shows_grey || self.format.is_some() || self.edit.ops.iter().any(moves) => return None,
            [None, None, None, Some(_)] => Swizzle::A,
            [Some(_), None, None, None] if self.container == Container::Hdr => Swizzle::R,
            _ => return None,
        };
        Some(Op::Swizzle([lone, lone, lone, Swizzle::One]))
    }

    fn make(&self, mut decoded: Decoded, plan: &Storing) -> Result<(Image, Report)> {
        let (format, mut notes) = (plan.format, plan.notes.clone());
        notes.extend(self.take_surface(&mut decoded.image)?);
        let source = End { format: decoded.image.format(), picture: decoded.meaning.content == Content::Picture };
        let target = End { format, picture: self.container.is_picture(format) };

        let mut edit = self.edit.clone();
        edit.alpha = alpha::meaning(self, &decoded);
        notes.extend(alpha::straighten(&mut decoded, &mut edit, [source, target], self)?);
        let computes = !edit.ops.iter().all(Op::moves) || self.mips.is_some() || edit.dither;
        let curves @ Curves { curve, .. } = Curves::new(self, &decoded.meaning, source, target, computes)?;
        notes.extend(hints(&Situation {
            decoded: &decoded,
            recipe: self,
            source,
            target,
            curve,
            edit: &edit,
            computes,
        }));

        if curve.decodes() {
            alpha::multiply_codes(&mut edit, &decoded, target, self.container);
        }
        edit.ops.extend(plan.grey.clone());
        let is_light =
            if curve.decodes() { curve != Curve::CodesKept } else { source.holds_light() || curve == Curve::Encoded };
        for op in &mut edit.ops {
            if let Op::Blend(blend) = op {
                notes.extend(blend.notes.drain(..).map(Note::other));
                blend.picture = blend.codes.take().filter(|_| !is_light).unwrap_or(blend.picture.clone());
            }
        }

        let Decoded { mut image, meaning: before, is_tagged, .. } = decoded;
        image.reinterpret(curves.from)?;
        let dimension = image.shape().dimension;
        let device = self.devices.pick(&image, &edit)?;
        let (mut image, difference) = self.run_on(device, image, &edit, &curves)?;
        image.reinterpret(format)?;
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
        let (primaries, grey, opaque) = (before.primaries, before.grey && !whole, lacks_alpha && !whole);
        let meaning = Meaning { transfer, content, primaries, grey, opaque, ..Meaning::of(&image) };
        let report = Report {
            shape: image.shape(),
            format,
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
        let (container, shape) = (self.container, image.shape());
        if self.surface.is_none() && container.holds_shape(&shape) {
            return Ok(None);
        }
        let (mip, layer) = self.surface.unwrap_or_default();
        *image = image.surface(mip, layer)?;
        let note = NoteKind::FirstSurface.says(format!("{container} holds only the first surface of {shape}"));
        Ok(self.surface.is_none().then_some(note))
    }

    fn run_on(
        &self,
        device: &dyn Device,
        image: Image,
        edit: &Edit,
        curves: &Curves,
    ) -> Result<(Image, Option<Difference>)> {
        let run = |device: &dyn Device, image: Image| transform(device, image, edit, curves, self.mips);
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

fn is_effect(op: &Op) -> bool {
    match op {
        #[cfg(feature = "effects")]
        Op::Effect(_) => true,
        _ => false,
    }
}
