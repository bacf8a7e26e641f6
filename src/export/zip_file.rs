//! The files of an export in one zip, in memory.

use crate::{
    error::{Error, Result},
    files::Cancellable,
};
use std::io::{self, BufWriter, Cursor, Write};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

/// A zip that is being written.
pub(super) struct ZipFile(ZipWriter<Cursor<Vec<u8>>>);

impl ZipFile {
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    pub fn add(&mut self, name: &str, content: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let options = SimpleFileOptions::default();
        // A PNG is compressed already. The rest is soon unpacked again, so speed counts for more than size.
        let options = if name.ends_with(".png") {
            options.compression_method(CompressionMethod::Stored)
        } else {
            options.compression_method(CompressionMethod::Deflated).compression_level(Some(1))
        };
        let mut write = || {
            self.0.start_file(name, options)?;
            let mut out = BufWriter::with_capacity(1 << 16, Cancellable(&mut self.0));
            content(&mut out)?;
            out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
        };
        write().map_err(|source| Error::Write { path: name.into(), source })
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        let bytes = self.0.finish().map(Cursor::into_inner);
        bytes.map_err(|error| Error::Failed(format!("cannot finish the zip: {error}")))
    }
}
