//! Telling whether a file has changed since it was read, so that an edit does not undo another's.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
    time::SystemTime,
};

use crate::Result;

/// A file, and the version of it that was read.
#[derive(Debug)]
pub struct Stamp {
    /// Canonical.
    path: PathBuf,
    /// It follows our own writes, so that a program can save twice what it has read once.
    version: Mutex<Version>,
}

#[derive(Debug, PartialEq)]
struct Version {
    length: u64,
    modified: Option<SystemTime>,
    /// It tells a replacement even within one tick of the clock.
    #[cfg(unix)]
    inode: u64,
}

impl Version {
    fn of(metadata: &Metadata) -> Self {
        Self {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: std::os::unix::fs::MetadataExt::ino(metadata),
        }
    }
}

impl Stamp {
    /// `metadata` is the open file's, from before it is read.
    pub fn new(path: &Path, metadata: &Metadata) -> Option<Self> {
        Some(Self { path: fs::canonicalize(path).ok()?, version: Mutex::new(Version::of(metadata)) })
    }

    pub(super) fn is_of(&self, canonical: &Path) -> bool {
        self.path == canonical
    }

    /// Whether writing to this path replaces the file that was read.
    pub fn is_replaced_by(&self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|path| self.is_of(&path))
    }

    /// `rename` puts the new file in the old one's place, and returns it.
    pub(super) fn replace_if_unchanged(&self, rename: impl FnOnce() -> Result<File>) -> Result<()> {
        let mut version = self.version.lock().unwrap_or_else(PoisonError::into_inner);
        #[cfg(unix)]
        let _lock = lock(&self.path);
        if Version::of(&File::open(&self.path)?.metadata()?) != *version {
            return Err(io::Error::other("the file has changed since it was read, so it is not replaced").into());
        }
        *version = Version::of(&rename()?.metadata()?);
        Ok(())
    }
}

/// Keeps another process from coming between the check and the rename. Windows cannot rename over an open file.
///
/// Ours hold the lock for an instant. A script may hold it while it runs us, so the wait has an end.
#[cfg(unix)]
fn lock(path: &Path) -> Option<File> {
    use std::time::{Duration, Instant};

    let file = File::open(path).ok()?;
    let deadline = Instant::now() + Duration::from_secs(1);
    while matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(1));
    }
    Some(file)
}
