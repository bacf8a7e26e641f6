//! One heightmap file and the files beside it, in a folder or in an archive.

use super::{
    bytes::{OpenFile, damaged, read_up_to},
    file_type::{START_BYTES, extension_of},
    spool::UnpackedFile,
};
use crate::{
    error::Result,
    files::{self, text},
};
use std::{
    io::{BufReader, Seek, SeekFrom},
    path::{Path, PathBuf},
    rc::Rc,
};

/// The largest sidecar is a mask with a byte for each cell.
pub(super) const MAX_SIDECAR_BYTES: u64 = 1 << 27;

/// Reads the file of a given name in some folder, if there is one.
pub(super) type Folder = Rc<dyn Fn(&str) -> Option<Vec<u8>>>;

#[derive(Clone)]
enum Content {
    AtPath(PathBuf),
    Unpacked(UnpackedFile),
}

/// A heightmap file that can be opened any number of times.
#[derive(Clone)]
pub(super) struct Source {
    /// Its name, without any folder.
    pub name: String,
    /// What messages call it: its path, after that of its archive if it is in one.
    pub label: String,
    pub length: u64,
    content: Content,
    pub folder: Folder,
}

impl Source {
    pub fn at_path(path: &Path) -> Result<Self> {
        let length =
            files::open(path)?.seek(SeekFrom::End(0)).map_err(|error| files::unreadable(path, error))?;
        let own_path = path.to_owned();
        let folder = Rc::new(move |name: &str| {
            let path = Some(own_path.with_file_name(name)).filter(|path| files::is_file(path))?;
            read_up_to(&mut files::open(&path).ok()?, MAX_SIDECAR_BYTES).ok()
        });
        Ok(Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            label: path.display().to_string(),
            length,
            content: Content::AtPath(path.to_owned()),
            folder,
        })
    }

    pub fn unpacked(file: UnpackedFile, name: &str, label: String, folder: Folder) -> Self {
        Self { name: name.to_owned(), label, length: file.length, content: Content::Unpacked(file), folder }
    }

    pub fn open(&self) -> Result<Box<dyn OpenFile>> {
        Ok(match &self.content {
            Content::AtPath(path) => Box::new(BufReader::new(files::Cancellable(files::open(path)?))),
            Content::Unpacked(file) => Box::new(BufReader::new(files::Cancellable(file.clone()))),
        })
    }

    pub fn open_at(&self, offset: u64) -> Result<Box<dyn OpenFile>> {
        let mut file = self.open()?;
        file.seek(SeekFrom::Start(offset)).map_err(damaged)?;
        Ok(file)
    }

    /// Its first bytes, which are enough to tell its format.
    pub fn start(&self) -> Result<Vec<u8>> {
        read_up_to(&mut self.open()?, START_BYTES)
    }

    pub fn extension(&self) -> String {
        extension_of(Path::new(&self.name))
    }

    /// The file that has this ending after the heightmap's name, or in place of its ending.
    pub fn sidecar(&self, ending: &str) -> Option<Vec<u8>> {
        let stem = self.name.rsplit_once('.').map_or(self.name.as_str(), |(stem, _)| stem);
        let names = [&self.name, stem]
            .map(|start| [ending, &ending.to_uppercase()].map(|end| format!("{start}.{end}")));
        names.as_flattened().iter().find_map(|name| (self.folder)(name))
    }

    pub fn sidecar_text(&self, ending: &str) -> Option<String> {
        self.sidecar(ending).map(|bytes| text::decode(&bytes).0.into_owned())
    }
}
