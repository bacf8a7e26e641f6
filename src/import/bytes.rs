//! Reading a file's bytes, with errors that are meant for the user.

use crate::error::{Error, Result, bad_input};
use std::io::{BufRead, Read, Seek};

/// An open file, on the disk or unpacked from an archive.
pub(super) trait OpenFile: BufRead + Seek {}

impl<T: BufRead + Seek> OpenFile for T {}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    bad_input!("the file is truncated or damaged: {cause}")
}

/// Reads to the end, or as far as `limit` bytes.
pub(super) fn read_up_to(reader: &mut dyn Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}
