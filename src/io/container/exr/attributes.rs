//! A file's headers as bytes, so that an edit puts back every attribute as it was.

use std::io::{BufRead, Read};

use ::exr::meta::MetaData;

use crate::{Error, Result, io::malformed};

const MANY_PARTS: u8 = 0x10;
/// From number 10 on.
const NEWER_CODECS: [&str; 4] = ["HTJ2K256", "HTJ2K32", "LJ2K", "ZSTD"];

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Vec<u8>,
    kind: Vec<u8>,
    pub value: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct Headers {
    /// The magic number, the version and its flags.
    start: [u8; 8],
    pub parts: Vec<Vec<Attribute>>,
}

pub fn codec_error(error: ::exr::error::Error) -> Error {
    if let ::exr::error::Error::Io(error) = error { error.into() } else { malformed(error) }
}

fn name(reader: &mut dyn BufRead) -> Result<Vec<u8>> {
    let mut name: Vec<u8> = Vec::new();
    reader.take(256).read_until(0, &mut name)?;
    if name.pop() == Some(0) { Ok(name) } else { Err(malformed("the header is cut short or damaged")) }
}

impl Headers {
    pub fn read(reader: &mut dyn BufRead) -> Result<Self> {
        let mut headers = Self { start: [0; 8], parts: Vec::new() };
        reader.read_exact(&mut headers.start)?;
        while headers.parts.is_empty() || headers.has_many_parts() {
            let mut part: Vec<Attribute> = Vec::new();
            while let own = name(reader)?
                && !own.is_empty()
            {
                let kind = name(reader)?;
                let mut size = [0; 4];
                let mut value = Vec::new();
                reader.read_exact(&mut size)?;
                reader.take(u32::from_le_bytes(size).into()).read_to_end(&mut value)?;
                part.push(Attribute { name: own, kind, value });
            }
            if part.is_empty() {
                break;
            }
            headers.parts.push(part);
        }
        Ok(headers)
    }

    pub fn has_many_parts(&self) -> bool {
        self.start[5] & MANY_PARTS != 0
    }

    /// The crate calls a file with one of these invalid.
    pub fn check_codecs(&self) -> Result<()> {
        let codecs = self.parts.iter().flatten().filter(|attribute| attribute.name == b"compression");
        let Some(newer) = codecs.filter_map(|attribute| attribute.value.first()?.checked_sub(10)).next() else {
            return Ok(());
        };
        let name = NEWER_CODECS.get(usize::from(newer)).map_or(format!("number {}", newer + 10), ToString::to_string);
        Err(Error::Unsupported(format!("EXR's compression {name} is not read; save it with ZIP or PIZ")))
    }

    pub fn value_mut(&mut self, part: usize, name: &str) -> Option<&mut Vec<u8>> {
        Some(&mut self.parts[part].iter_mut().find(|attribute| attribute.name == name.as_bytes())?.value)
    }

    /// Every part has the same.
    pub fn set_chromaticities(&mut self, points: [[f32; 2]; 4]) {
        const NAME: &[u8] = b"chromaticities";
        let value: Vec<u8> = points.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect();
        for part in &mut self.parts {
            part.retain(|attribute| attribute.name != NAME);
            part.push(Attribute { name: NAME.into(), kind: NAME.into(), value: value.clone() });
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = self.start.to_vec();
        for part in &self.parts {
            for Attribute { name, kind, value } in part {
                bytes.extend([name, &[0][..], kind, &[0], &(value.len() as u32).to_le_bytes(), value].concat());
            }
            bytes.push(0);
        }
        bytes.extend(self.has_many_parts().then_some(0));
        bytes
    }

    pub fn parse(&self) -> Result<MetaData> {
        MetaData::read_from_buffered(&self.to_bytes()[..], false).map_err(codec_error)
    }
}
