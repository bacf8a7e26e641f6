//! Writing files whole or not at all.

use super::{
    cancellable::Cancellable,
    memory,
    paths::{folder_of, resolve},
    stream,
};
use crate::error::{Error, Result};
use std::{
    fs::{self, File, Metadata},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};
use tempfile::TempPath;

/// The temporary files of every open batch.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process and leaves no temporary file. It waits for a batch that is being put in place.
pub(crate) fn exit_cleanly(status: i32) -> ! {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // Nothing more can be done about a failure here.
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// Files that are written beside their places, and moved there together once all are whole.
#[derive(Default)]
pub(crate) struct Batch {
    on_disk: Vec<StagedFile>,
    in_memory: Vec<(PathBuf, Vec<u8>)>,
}

/// A file that has been written under a temporary name. Dropping it deletes it.
struct StagedFile {
    temporary: TempPath,
    destination: PathBuf,
}

impl Batch {
    pub fn write(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.stage(path, content).map_err(|source| Error::Write { path: path.to_owned(), source })
    }

    fn stage(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if memory::holds(path) {
            let mut bytes = Vec::new();
            content(&mut Cancellable(&mut bytes))?;
            self.in_memory.push((path.to_owned(), bytes));
            return Ok(());
        }
        if stream::is_stream(path) {
            return stream::write(path, content);
        }
        // Writing through a link keeps the link.
        let path = &resolve(path);
        let existing = replaceable(path)?;
        fs::create_dir_all(folder_of(path))?;
        let file = self.create(folder_of(path), path)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let mut out = BufWriter::with_capacity(1 << 16, Cancellable(&file));
        content(&mut out)?;
        out.flush()?;
        file.sync_all()
    }

    /// A temporary file in `folder` that is to become `path`.
    fn create(&mut self, folder: &Path, path: &Path) -> io::Result<File> {
        let mut unfinished = unfinished();
        // The library's own way to create it would put the temporary name in any error, which means nothing to the user.
        let create = |path: &Path| File::create_new(path);
        let (file, temporary) =
            tempfile::Builder::new().prefix(".terraswarm-").make_in(folder, create)?.into_parts();
        unfinished.push(temporary.to_path_buf());
        self.on_disk.push(StagedFile { temporary, destination: path.to_owned() });
        Ok(file)
    }

    /// Moves all files to their places.
    pub fn commit(mut self) -> Result<()> {
        let mut unfinished = unfinished();
        self.forget(&mut unfinished);
        self.in_memory.drain(..).for_each(|(path, bytes)| memory::put(&path, bytes));
        self.on_disk.drain(..).try_for_each(|StagedFile { temporary, destination: path }| {
            temporary.persist(&path).map_err(|failure| Error::Write { path, source: failure.error })
        })
    }

    fn forget(&self, unfinished: &mut Vec<PathBuf>) {
        unfinished.retain(|path| self.on_disk.iter().all(|file| *file.temporary != **path));
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let mut unfinished = unfinished();
        self.forget(&mut unfinished);
        self.on_disk.clear();
    }
}

/// Refuses a path that must not be replaced. Otherwise it gives the metadata of the file there, if there is one.
fn replaceable(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder")),
        Ok(found) if found.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        found => found.map(Some),
    }
}

/// Finds out, before any work is done, whether a file could be written. It leaves nothing behind.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let attempt = || {
        if memory::holds(path) {
            return Ok(());
        }
        if stream::is_stream(path) {
            return stream::check(path);
        }
        let path = &resolve(path);
        replaceable(path)?;
        let nearest = folder_of(path).ancestors().find(|folder| folder.exists());
        Batch::default().create(nearest.unwrap_or(Path::new(".")), path).map(drop)
    };
    attempt().map_err(|source| Error::Write { path: path.to_owned(), source })
}

/// Writes one file whole or not at all.
pub(crate) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut batch = Batch::default();
    batch.write(path, content)?;
    batch.commit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_is_reported_with_the_path_and_leaves_everything_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
        fs::write(&first, "old").unwrap();
        let mut batch = Batch::default();
        batch.write(&first, |out| out.write_all(b"new")).unwrap();
        let error =
            batch.write(&second, |out| out.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into())));
        assert!(error.unwrap_err().to_string().contains(second.to_str().unwrap()));
        drop(batch);
        assert_eq!(fs::read_to_string(&first).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
