//! One file of an export, before it is written.

use crate::{sites::Report, world::World};
use std::io::{self, Write};

type Writer = Box<dyn Fn(&World, &Report, &mut dyn Write) -> io::Result<()>>;

/// A file that an export will write. Its name is known before there is a world to fill it.
pub(super) struct OutputFile {
    /// The path within the export's folder.
    pub name: String,
    pub write: Writer,
}

impl OutputFile {
    pub fn new(
        name: impl Into<String>,
        write: impl Fn(&World, &Report, &mut dyn Write) -> io::Result<()> + 'static,
    ) -> Self {
        Self { name: name.into(), write: Box::new(write) }
    }
}
