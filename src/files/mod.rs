//! Reading what people saved, and writing files whole or not at all.

mod batch;
mod cancellable;
mod paths;
mod stream;
pub(crate) mod text;

pub(crate) use batch::{Batch, check_writable, exit_cleanly, write};
pub(crate) use cancellable::Cancellable;
pub(crate) use paths::{folder_of, resolve};

use crate::error::{Error, Result, bad_input};
use std::{
    fs::{self, File},
    path::Path,
    time::SystemTime,
};

pub(crate) fn open(path: &Path) -> Result<File> {
    if path.is_dir() {
        return Err(unreadable(path, "it is a folder"));
    }
    File::open(path).map_err(|error| unreadable(path, error))
}

pub(crate) fn modified(path: &Path) -> Option<SystemTime> {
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
