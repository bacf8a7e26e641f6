//! Keeps what is unpacked from archives, so that readers can seek in it.

use super::bytes::damaged;
use crate::{
    cancel::checkpoint,
    error::{Error, Result, bad_input},
};
use std::{
    cell::RefCell,
    io::{self, Read, Seek, SeekFrom, Write},
    rc::Rc,
};
use tempfile::SpooledTempFile;

/// In a browser there are no temporary files, and all that is unpacked shares 4 GiB with the rest of the program.
const IN_BROWSER: bool = cfg!(target_family = "wasm");
/// The most that the archives of one heightmap may unpack to, and that a set of tiles may hold.
pub(super) const MAX_UNPACKED_BYTES: u64 = if IN_BROWSER { 512 << 20 } else { 2 << 30 };
/// That limit as messages give it.
pub(super) const UNPACKED_LIMIT: &str = if IN_BROWSER { "512 MiB" } else { "2 GiB" };
/// Anything past this many bytes goes to a temporary file that has no name, and so cannot be left behind.
const MAX_BYTES_IN_MEMORY: usize = if IN_BROWSER { usize::MAX } else { 32 << 20 };

pub(super) fn check_unpacked_length(length: u64) -> Result<()> {
    if length > MAX_UNPACKED_BYTES {
        return Err(bad_input!("it unpacks to more than the limit of {UNPACKED_LIMIT}"));
    }
    Ok(())
}

/// Copies a stream to its end, and gives its length. It stops as soon as that is past the limit.
pub(super) fn copy_within_limit(stream: &mut dyn Read, to: &mut dyn Write, so_far: u64) -> Result<u64> {
    let mut block = vec![0; 1 << 16];
    let mut length = 0;
    loop {
        checkpoint();
        let count = stream.read(&mut block).map_err(damaged)?;
        if count == 0 {
            return Ok(length);
        }
        length += count as u64;
        check_unpacked_length(so_far + length)?;
        to.write_all(&block[..count]).map_err(no_room)?;
    }
}

fn no_room(cause: io::Error) -> Error {
    Error::Failed(format!("cannot unpack the heightmap into {}: {cause}", std::env::temp_dir().display()))
}

/// Unpacked files, one after the other. Its clones share them.
#[derive(Clone)]
pub(super) struct Spool(Rc<RefCell<SpooledTempFile>>);

impl Spool {
    pub fn new() -> Self {
        Self(Rc::new(RefCell::new(SpooledTempFile::new(MAX_BYTES_IN_MEMORY))))
    }

    pub fn add(&self, stream: &mut dyn Read) -> Result<UnpackedFile> {
        let storage = &mut *self.0.borrow_mut();
        let start = storage.seek(SeekFrom::End(0)).map_err(no_room)?;
        let length = copy_within_limit(stream, storage, start)?;
        Ok(UnpackedFile { spool: self.clone(), start, length, position: 0 })
    }
}

/// One file in a spool. Each clone reads from a position of its own.
#[derive(Clone)]
pub(super) struct UnpackedFile {
    spool: Spool,
    start: u64,
    pub length: u64,
    position: u64,
}

impl Read for UnpackedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let storage = &mut *self.spool.0.borrow_mut();
        let position = self.position.min(self.length);
        storage.seek(SeekFrom::Start(self.start + position))?;
        let count = storage.take(self.length - position).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for UnpackedFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
