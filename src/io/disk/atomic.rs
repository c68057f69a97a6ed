//! Writing a file all at once or not at all.

use std::{
    fs::{self, File, Metadata},
    io::{self, BufWriter},
    path::Path,
};

use super::stamp::Stamp;
use crate::{Error, Result, io::Note};

type Fill<'a> = &'a mut dyn FnMut(&mut BufWriter<&File>) -> Result<()>;

/// `read` is the file that the contents were made from. The notes say what a replaced file has lost.
pub fn write_atomically(path: &Path, replace: bool, read: Option<&Stamp>, fill: Fill<'_>) -> Result<Vec<Note>> {
    write_and_rename(path, replace, read, fill).map_err(|error| error.in_file(path))
}

fn write_and_rename(path: &Path, replace: bool, read: Option<&Stamp>, fill: Fill<'_>) -> Result<Vec<Note>> {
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
    fill(&mut writer)?;
    let file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    let mut notes: Vec<Note> = Vec::new();
    if let Some(earlier) = &earlier {
        notes = inherit(file, &path, earlier);
        file.set_permissions(earlier.permissions())?;
        // Only a replacement has something to lose if the power fails after the rename.
        file.sync_data()?;
    }
    let rename = || match if replace { temporary.persist(&path) } else { temporary.persist_noclobber(&path) } {
        Ok(file) => Ok(file),
        Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => Err(Error::Exists),
        Err(failure) => Err(failure.error.into()),
    };
    match read.filter(|read| earlier.is_some() && read.is_of(&path)) {
        Some(read) => read.replace_if_unchanged(rename)?,
        None => drop(rename()?),
    }
    Ok(notes)
}

/// Gives a replacement the owner and the extended attributes of the file at `path`, and notes what it cannot have.
#[cfg(unix)]
fn inherit(file: &File, path: &Path, earlier: &Metadata) -> Vec<Note> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    // Only root may give a file away, and anyone else still keeps its group where they belong to it.
    let _ = fchown(file, Some(earlier.uid()), Some(earlier.gid())).or_else(|_| fchown(file, None, Some(earlier.gid())));
    let copy = |name: &std::ffi::OsStr| match xattr::get(path, name)? {
        // A security label comes with the folder, and may not be set even to itself.
        Some(value) if file.get_xattr(name)?.as_ref() != Some(&value) => file.set_xattr(name, &value),
        _ => Ok(()),
    };
    let mut notes: Vec<Note> = Vec::new();
    // A file system without attributes cannot list them.
    for name in xattr::list(path).into_iter().flatten() {
        if let Err(error) = copy(&name) {
            let line = format!("the extended attribute {} is dropped: {error}", name.display());
            notes.push(Note::other(crate::io::plain_text(&line)));
        }
    }
    // Writing into the old file would reach them, but a failure would then leave it in pieces.
    if earlier.nlink() > 1 {
        notes.push(Note::other("the output is replaced by a new file, so its other hard links keep the old contents"));
    }
    notes
}

#[cfg(not(unix))]
fn inherit(_: &File, _: &Path, _: &Metadata) -> Vec<Note> {
    Vec::new()
}
