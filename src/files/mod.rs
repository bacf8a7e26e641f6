//! Reading what people saved, and writing files whole or not at all.

mod batch;
mod cancellable;
pub(crate) mod memory;
mod paths;
mod stream;
pub(crate) mod text;

pub(crate) use batch::{Batch, check_writable, exit_cleanly, write};
pub(crate) use cancellable::Cancellable;
#[cfg(all(feature = "app", not(target_family = "wasm")))]
pub(crate) use paths::folder_of;
pub(crate) use paths::{named_in, resolve, seen_from};

use crate::error::{Error, Result, bad_input};
use std::{
    fs::{self, File},
    io::{Cursor, Read, Seek},
    path::Path,
    time::SystemTime,
};

/// A file that is open for reading, on the disk or in memory.
pub(crate) trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Input>> {
    if memory::holds(path) {
        let missing =
            || unreadable(path, "it is not among the opened files; open it together with the scenario");
        return Ok(Box::new(Cursor::new(memory::get(path).ok_or_else(missing)?)));
    }
    if path.is_dir() {
        return Err(unreadable(path, "it is a folder"));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, error))?))
}

/// Reads a whole file, but at most one byte past `max_bytes`, which is enough to see that it is too long.
pub(crate) fn read(path: &Path, max_bytes: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?
        .take(max_bytes as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

/// Whether there is an ordinary file at `path`, and not a folder, a pipe or nothing.
pub(crate) fn is_file(path: &Path) -> bool {
    if memory::holds(path) { memory::get(path).is_some() } else { path.is_file() }
}

pub(crate) fn modified(path: &Path) -> Option<SystemTime> {
    if memory::holds(path) {
        return memory::modified(path);
    }
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

pub(crate) fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    bad_input!("cannot read {}: {cause}", path.display())
}

/// Refuses to write over a file that the same work reads.
pub(crate) fn check_not_input(output: &Path, input: Option<&Path>) -> Result<()> {
    if input.is_some_and(|input| resolve(input) == resolve(output)) {
        return Err(bad_input!("{} is an input and would be lost; write somewhere else", output.display()));
    }
    Ok(())
}
