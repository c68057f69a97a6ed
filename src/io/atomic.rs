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
        Some(earlier) if earlier.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only").into());
        }
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A new file gets the usual permissions. A replacement is private until it gets the earlier file's.
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if earlier.is_some() { 0o600 } else { 0o666 });
    let create = |path: &Path| options.write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().prefix(".texelkit-").make_in(folder, create)?;

    let mut writer: BufWriter<&File> = BufWriter::with_capacity(1 << 16, temporary.as_file());
    let result = fill(&mut writer)?;
    let file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    if let Some(earlier) = earlier {
        // Only root may give a file away, and anyone else still keeps its group where they belong to it.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(file, Some(earlier.uid()), Some(earlier.gid()))
                .or_else(|_| fchown(file, None, Some(earlier.gid())));
        }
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
