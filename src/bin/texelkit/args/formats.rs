//! The values that name a format or a type of file.

use texelkit::{
    Error, Format,
    io::{Container, Encoding},
};

/// What -f and --assume name.
#[derive(Clone, Copy)]
pub enum FileFormat {
    Format(Format),
    Encoding(Encoding),
}

pub fn file_format(name: &str) -> Result<FileFormat, String> {
    match (name.parse(), name.parse()) {
        (Ok(format), _) => Ok(FileFormat::Format(format)),
        (_, Ok(encoding)) => Ok(FileFormat::Encoding(encoding)),
        (Err(as_format), Err(as_encoding)) => Err(explain_unknown(name, as_format, as_encoding)),
    }
}

/// It uses the error of whichever kind the name looks like.
fn explain_unknown(name: &str, as_format: Error, as_encoding: Error) -> String {
    let lower = name.to_ascii_lowercase();
    let bare = lower.trim_start_matches("dxgi_format_").trim_start_matches("vk_format_");
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| bare.starts_with(start));
    if starts_with_any(&["astc", "etc", "eac", "uastc", "pvrtc"]) {
        return "texelkit reads ASTC and ETC but writes only BC1-7; use ctt or `ktx create` on its output".into();
    }
    if starts_with_any(&["bc", "dxt", "d1", "d2", "d3", "depth", "nv", "p0", "y", "i4"]) {
        let twin = Encoding::suggestion(name).and_then(|near| srgb_advice(&near.to_string())).unwrap_or_default();
        return format!("{as_encoding}{twin} (`texelkit formats --all` lists them)");
    }
    let twin = match &as_format {
        Error::UnknownFormat { suggestion: Some(near), .. } => srgb_advice(near.name()).unwrap_or_default(),
        _ => String::new(),
    };
    format!("{as_format}{twin} (`texelkit formats` lists them)")
}

/// A sentence on the sRGB twin of a suggested format, if it has one.
fn srgb_advice(suggestion: &str) -> Option<String> {
    let twin = format!("{suggestion}_SRGB");
    let exists = twin.parse::<Format>().is_ok() || twin.parse::<Encoding>().is_ok();
    exists.then(|| format!(" For colour, it is {twin}."))
}

/// For where only a texel format will do.
pub fn texel_format(name: &str) -> Result<Format, String> {
    match file_format(name)? {
        FileFormat::Format(format) => Ok(format),
        FileFormat::Encoding(encoding) => Err(format!("{encoding} is a format of files, and has no texels of its own")),
    }
}

pub fn container(extension: &str) -> texelkit::Result<Container> {
    Container::from_extension(extension.trim_start_matches('.'))
}
