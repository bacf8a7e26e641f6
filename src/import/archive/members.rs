//! The files in a zip or tar.

use crate::{
    error::{Error, Result, bad_input},
    import::{
        bytes::{OpenFile, damaged, read_up_to},
        spool::{Spool, UnpackedFile, check_unpacked_length},
    },
};
use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    io::{self, Read},
};
use zip::{ZipArchive, result::ZipError};

/// The most entries that a tar may have.
const MAX_TAR_ENTRIES: usize = 20_000;
/// The most bytes of headers, long names and padding between one entry of a tar and the next.
const MAX_TAR_HEADER_BYTES: u64 = 1 << 20;

/// An archive whose members can be read in any order, by their index.
pub(super) struct Archive {
    pub paths: Vec<String>,
    /// The index of each member, by its folder and name.
    indices: HashMap<(String, String), usize>,
    storage: Storage,
}

enum Storage {
    /// A zip's members are unpacked when they are asked for.
    Zip(RefCell<ZipArchive<Box<dyn OpenFile>>>),
    /// A tar can only be read from start to end, so all of it is unpacked.
    Tar(Vec<UnpackedFile>),
}

impl Archive {
    fn new(paths: Vec<String>, storage: Storage) -> Self {
        let mut indices = HashMap::new();
        for (index, path) in paths.iter().enumerate() {
            let (folder, name) = split_path(path);
            indices.entry((folder.to_owned(), name.to_owned())).or_insert(index);
        }
        Self { paths, indices, storage }
    }

    pub fn zip(file: Box<dyn OpenFile>) -> Result<Self> {
        let zip = ZipArchive::new(file).map_err(explain)?;
        let paths = zip.file_names().map(|path| path.unwrap_or_default().into_owned()).collect();
        Ok(Self::new(paths, Storage::Zip(RefCell::new(zip))))
    }

    pub fn tar(stream: &mut dyn Read, spool: &Spool) -> Result<Self> {
        let allowance = Cell::new(MAX_TAR_HEADER_BYTES);
        let mut tar = tar::Archive::new(LimitedReader { stream, allowance: &allowance });
        let mut paths = Vec::new();
        let mut files = Vec::new();
        let mut total_length = 0u64;
        for (index, entry) in tar.entries().map_err(damaged)?.enumerate() {
            if index == MAX_TAR_ENTRIES {
                return Err(bad_input!("it is past the limit of {MAX_TAR_ENTRIES} files in a tar"));
            }
            let mut entry = entry.map_err(damaged)?;
            total_length = total_length.saturating_add(entry.size());
            check_unpacked_length(total_length)?;
            allowance.set(entry.size() + MAX_TAR_HEADER_BYTES);
            if entry.header().entry_type().is_file() {
                let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                let file = spool.add(&mut entry)?;
                if file.length < entry.size() {
                    return Err(damaged(format_args!("it ends within {path}")));
                }
                paths.push(path);
                files.push(file);
            }
        }
        // Gzip tests its checksum only at the very end.
        read_up_to(tar.into_inner().stream, MAX_TAR_HEADER_BYTES)?;
        Ok(Self::new(paths, Storage::Tar(files)))
    }

    pub fn find(&self, folder: &str, name: &str) -> Option<usize> {
        self.indices.get(&(folder.to_owned(), name.to_owned())).copied()
    }

    /// The length that the archive declares for a member.
    pub fn length(&self, index: usize) -> Result<u64> {
        match &self.storage {
            Storage::Zip(zip) => Ok(zip.borrow_mut().by_index(index).map_err(explain)?.size()),
            Storage::Tar(files) => Ok(files[index].length),
        }
    }

    /// A member's bytes, up to `limit`.
    pub fn read(&self, index: usize, limit: u64) -> Option<Vec<u8>> {
        match &self.storage {
            Storage::Zip(zip) => read_up_to(&mut zip.borrow_mut().by_index(index).ok()?, limit).ok(),
            Storage::Tar(files) => read_up_to(&mut files[index].clone(), limit).ok(),
        }
    }

    pub fn unpack(&self, index: usize, spool: &Spool) -> Result<UnpackedFile> {
        match &self.storage {
            Storage::Zip(zip) => spool.add(&mut zip.borrow_mut().by_index(index).map_err(explain)?),
            Storage::Tar(files) => Ok(files[index].clone()),
        }
    }
}

/// A member's folder and name.
pub(super) fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once(['/', '\\']).unwrap_or(("", path))
}

fn explain(error: ZipError) -> Error {
    match error {
        ZipError::Io(_) | ZipError::InvalidArchive(_) => damaged(error),
        _ => bad_input!("this kind of zip file is not supported ({error}); unpack it first"),
    }
}

/// A stream that ends when its allowance of bytes is spent. The `tar` crate would read a name of any length into memory.
struct LimitedReader<'a> {
    stream: &'a mut dyn Read,
    allowance: &'a Cell<u64>,
}

impl Read for LimitedReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.take(self.allowance.get()).read(buffer)?;
        self.allowance.update(|left| left - count as u64);
        Ok(count)
    }
}
