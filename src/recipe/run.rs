//! One image's way through a recipe.

use std::{
    io::{Seek, Write},
    path::Path,
};

use super::{
    alpha,
    colour::{self, Curve, Curves, End},
    hints::{Situation, hints},
    settings::Recipe,
    texels::transform,
};
use crate::{
    Content, Device, Edit, Error, Format, Image, Meaning, Refusal, Result, Shape,
    io::{self, Decoded, Note, NoteKind, Sink, WriteOptions},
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
}

impl Recipe {
    /// Makes the file at `path`, through a temporary one, so that any failure leaves an earlier file whole.
    ///
    /// An error that concerns the output is an [`Error::File`].
    pub fn write(&self, decoded: Decoded, path: impl AsRef<Path>) -> Result<Report> {
        let (format, options) = self.output_for(&decoded).map_err(|error| error.in_file(path.as_ref()))?;
        let (image, report) = self.make(decoded, format)?;
        io::write_atomically(path.as_ref(), self.replace, |file| self.store(file, &image, &options, report))
    }

    /// Makes the file at the start of a stream.
    pub fn encode(&self, decoded: Decoded, stream: &mut (impl Write + Seek)) -> Result<Report> {
        let (format, options) = self.output_for(&decoded)?;
        let (image, report) = self.make(decoded, format)?;
        self.store(stream, &image, &options, report)
    }

    fn store(
        &self,
        stream: &mut dyn Sink,
        image: &Image,
        options: &WriteOptions,
        mut report: Report,
    ) -> Result<Report> {
        report.notes.extend(io::encode_meaning(stream, self.container, image, &report.meaning, options)?);
        Ok(report)
    }

    /// The format to write and how to store it, unless the output cannot be as asked.
    fn output_for(&self, decoded: &Decoded) -> Result<(Format, WriteOptions)> {
        let (container, stored, shape) = (self.container, decoded.image.format(), decoded.image.shape());
        if self.mips.is_some() && !container.holds_shape(&Shape::d2(2, 2).with_all_mips()) {
            return Err(Refusal::NoMips.because(format!("{container} has no mips")));
        }
        if self.refuse_loss && decoded.decompressed {
            let stored_as = &decoded.stored_as;
            return Err(
                Refusal::Loss.because(format!("{stored_as} cannot be written, so this would decompress the file"))
            );
        }
        if self.refuse_loss && decoded.partial {
            return Err(
                Refusal::Loss.because(format!("this would lose part of the file ({})", decoded.notes.join("; ")))
            );
        }
        if self.editing && (container.closest(stored, &Default::default()) != stored || !container.holds_shape(&shape))
        {
            return Err(Refusal::NeedsConversion.because(format!("{container} cannot hold {stored}, {shape}")));
        }
        let (dx9, zstd) = (self.editing && decoded.options.dx9, self.editing && decoded.options.zstd);
        let options = WriteOptions { dx9: self.dx9 || dx9, zstd: self.zstd || zstd, ..WriteOptions::default() };
        let meant = self.format.unwrap_or(if self.editing { stored } else { colour::twin_for_meaning(self, stored) });
        let closest = container.closest(meant, &options);
        if self.format.is_some() && closest != meant {
            return Err(Error::Unsupported(format!("this type of file cannot hold {meant}; the closest is {closest}")));
        }
        Ok((closest, options))
    }

    fn make(&self, mut decoded: Decoded, format: Format) -> Result<(Image, Report)> {
        let mut notes = decoded.typed_notes().to_vec();
        notes.extend(self.take_surface(&mut decoded.image)?);
        let source = End { format: decoded.image.format(), picture: decoded.meaning.content == Content::Picture };
        let target = End { format, picture: self.container.is_picture(format) };

        let mut edit = self.edit.clone();
        notes.extend(alpha::straighten(&mut decoded, &mut edit, [source, target], self.container)?);
        let computes = !edit.ops.is_empty() || self.mips.is_some() || edit.dither;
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

        let Decoded { mut image, meaning: before, .. } = decoded;
        image.reinterpret(curves.from)?;
        let device = self.devices.pick(&image, &edit)?;
        let (mut image, difference) = self.run_on(device, image, &edit, &curves)?;
        image.reinterpret(format)?;

        // A chosen format is stored whole.
        let whole = self.format.is_some();
        let mut meaning = Meaning {
            transfer: curve.transfer(),
            primaries: before.primaries,
            grey: before.grey && !whole,
            opaque: (before.opaque || source.format.fields()[3].is_none()) && !whole,
            ..Meaning::of(&image)
        };
        meaning.content = match meaning.overrides(format) {
            _ if target.picture => Content::Picture,
            true => Content::Color,
            false => meaning.content,
        };
        let report =
            Report { shape: image.shape(), format, meaning, device: device.describe(), curve, difference, notes };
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
        let exact = edit.ops.is_empty() && curves.first.is_none() && curves.last.is_none();
        match difference {
            Some(found) if (if exact { found.texels } else { found.beyond_tolerance }) > 0 => Err(Refusal::Unverified
                .because(format!(
                    "{} is too far from the reference, so nothing is written: {found}",
                    device.describe()
                ))),
            _ => Ok((result, difference)),
        }
    }
}
