//! Outputs that cannot be replaced, and are written to directly: pipes, devices and our own output.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
};

pub(super) fn is_stream(path: &Path) -> bool {
    let is_special = fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
    is_special || path.starts_with("/dev/fd") || own_output(path).is_some()
}

/// Refuses a stream that is read-only, without opening it. Opening a pipe would wait for its
/// reader, and closing it again would send the reader away.
pub(super) fn check(path: &Path) -> io::Result<()> {
    if own_output(path).is_none() && fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    Ok(())
}

/// Appends to a stream. It is no failure if the reader leaves early, as `head` does.
pub(super) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out =
        BufWriter::new(own_output(path).map_or_else(|| File::options().append(true).open(path), Ok)?);
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Standard output or error, if `path` leads to it. If that is redirected to a file, opening
/// the file anew would lose what has been printed so far.
#[cfg(unix)]
fn own_output(path: &Path) -> Option<File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    let wanted = identity(fs::metadata(path).ok()?);
    let outputs = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    outputs
        .into_iter()
        .flatten()
        .map(File::from)
        .find(|file| file.metadata().is_ok_and(|found| identity(found) == wanted))
}

#[cfg(not(unix))]
fn own_output(_path: &Path) -> Option<File> {
    None
}
