//! Writing a file all at once or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter},
    path::Path,
};

use crate::{Error, Result};

pub(super) fn write<T>(path: &Path, replace: bool, fill: impl FnOnce(&mut BufWriter<&File>) -> Result<T>) -> Result<T> {
    // A link is followed, so that it stays a link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let earlier = fs::metadata(&path).ok();
    match &earlier {
        Some(earlier) if !earlier.is_file() => {
            return Err(Error::Unsupported("the output is not a regular file".into()));
        }
        Some(_) if !replace => return Err(Error::Exists),
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as any new file is, so that it gets the usual permissions and not a temporary file's.
    let temporary = tempfile::Builder::new()
        .prefix(".texelkit-")
        .make_in(folder, |path| File::options().write(true).create_new(true).open(path))?;

    let mut writer: BufWriter<&File> = BufWriter::with_capacity(1 << 16, temporary.as_file());
    let result = fill(&mut writer)?;
    let file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    if let Some(earlier) = earlier {
        file.set_permissions(earlier.permissions())?;
        // Only a replacement has something to lose if the power fails after the rename.
        file.sync_data()?;
    }
    match if replace { temporary.persist(&path) } else { temporary.persist_noclobber(&path) } {
        Ok(_) => Ok(result),
        Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => Err(Error::Exists),
        Err(failure) => Err(failure.error.into()),
    }
}
