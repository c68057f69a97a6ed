//! Running a recipe: plan the output, process the image, and write it.

use std::{
    io::{Seek, Write},
    path::Path,
};

use super::{alpha, output_plan::OutputPlan, preserve, report::Report, settings::Recipe};
use crate::{
    Image, Result,
    io::{self, Decoded, Output, WriteSeek},
};

impl Recipe {
    /// Makes the file at `path`, through a temporary one, so that any failure leaves an earlier file whole.
    ///
    /// An error that concerns the output is an [`Error::File`](crate::Error::File). It is one if `decoded` was [read](io::read) from this very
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
            preserve::start_new_file(&mut decoded);
        }
        let plan = self.plan(&decoded).map_err(|error| error.in_file(path))?;
        let stamp = decoded.stamp.clone();
        let (image, mut report) = self.process(decoded, &plan)?;
        let notes = io::write_atomically(path, self.replace, stamp.as_deref(), &mut |file| {
            self.store(file, &image, &plan, &mut report)
        })?;
        report.notes.extend(notes);
        Ok(report)
    }

    fn write_stream(&self, mut decoded: Decoded, stream: &mut dyn WriteSeek) -> Result<Report> {
        preserve::start_new_file(&mut decoded);
        let plan = self.plan(&decoded)?;
        let (image, mut report) = self.process(decoded, &plan)?;
        self.store(stream, &image, &plan, &mut report)?;
        Ok(report)
    }

    fn store(&self, stream: &mut dyn WriteSeek, image: &Image, plan: &OutputPlan, report: &mut Report) -> Result<()> {
        let meaning = &report.meaning;
        let options = &plan.options;
        let original = plan.original.as_deref();
        let retagged = original.is_some_and(|original| preserve::is_retagged(self, original, meaning));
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
        preserve::refuse_loss(self, &report.notes)
    }
}
