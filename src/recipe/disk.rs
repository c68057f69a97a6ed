//! The files that operations name.

use std::{io::Read, path::Path};

use crate::{Blend, Content, Edit, Error, Files, Format, Kind, Op, Result, Swizzle, Transfer, host::host, io};

/// More than the text of the largest table.
const MOST_BYTES: u64 = 1 << 30;

/// For [`Op::parse_with`]: names are paths.
///
/// A picture is decoded as a [`Recipe`](super::Recipe) would decode it, and an EXR counts as premultiplied.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(name).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
        match read.map_err(Error::from) {
            Ok(length) if length as u64 > MOST_BYTES => {
                Err(Error::Malformed(format!("it has over {MOST_BYTES} bytes")))
            }
            other => other.map(|_| bytes),
        }
        .map_err(|error| error.in_file(Path::new(name)))
    }

    fn picture(&self, name: &str) -> Result<Blend> {
        let decoded = io::read(name, &Default::default())?;
        let mut image = decoded.image.surface(0, 0)?;
        let meaning = decoded.meaning;
        // One channel is grey, as it is when converted to a picture.
        if matches!(image.format().fields(), [Some(_), None, None, None]) && !image.format().kind().is_integer() {
            let grey = Op::Swizzle([Swizzle::R, Swizzle::R, Swizzle::R, Swizzle::One]);
            image = host().convert(&image, Format::R32G32B32A32_FLOAT, &Edit::new([grey]))?;
        }
        let format = image.format();
        let codes = (meaning.content == Content::Picture).then(|| {
            image.reinterpret(format.with_kind(Kind::Unorm).unwrap_or(format))?;
            // A picture file premultiplies its codes.
            if image.premultiplied() {
                host().edit(&mut image, &Edit::new([Op::Unpremultiply]))?;
            }
            let codes = image.clone();
            image.reinterpret(format).map(|()| codes.into())
        });
        let srgb = (meaning.is_taken_as_srgb() && format.kind() != Kind::Srgb).then_some(Op::SrgbToLinear);
        if let Some(decode) = srgb.or(meaning.transfer.hdr_ops(Transfer::WHITE).map(|[decode, _]| decode)) {
            image = host().convert(&image, Format::R32G32B32A32_FLOAT, &Edit::new([decode]))?;
        }
        let premultiplied = image.premultiplied() || decoded.container.capabilities().implies_premultiplied();
        let notes = decoded.notes.iter().map(|note| format!("{name}: {note}")).collect();
        let blend = Blend::new(image);
        let codes = codes.transpose()?.map(|codes| [blend.picture.clone(), codes]);
        Ok(Blend { codes, notes, premultiplied, ..blend })
    }
}
