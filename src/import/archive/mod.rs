//! Heightmaps as they are downloaded: gzipped, or in a zip or tar among sidecars, previews and readmes.

mod choice;
mod members;

use super::{
    bytes::read_up_to,
    file_type::{FileFormat, Packing, START_BYTES, extension_of},
    source::{MAX_SIDECAR_BYTES, Source},
    spool::{MAX_UNPACKED_BYTES, Spool, UNPACKED_LIMIT, check_unpacked_length, copy_within_limit},
};
use crate::error::{Result, bad_input};
use flate2::bufread::MultiGzDecoder;
use members::{Archive, split_path};
use std::{
    io,
    path::{Path, PathBuf},
    rc::Rc,
};

/// The most files that one heightmap may be made of.
const MAX_TILES: usize = 1024;

/// The heightmap files that some paths lead to, with those in archives unpacked.
pub(crate) struct Sources {
    pub(super) files: Vec<Source>,
    /// What messages call them all together.
    pub label: String,
    /// Whether the editions of `heightmap.rules` choose different files from an archive.
    pub(super) depends_on_rules: bool,
    spool: Spool,
}

impl Sources {
    /// `rules` is the value of `heightmap.rules`.
    pub fn open(paths: &[PathBuf], rules: u32) -> Result<Self> {
        let label = match paths {
            [] => return Err(bad_input!("no heightmap was given")),
            [only] => only.display().to_string(),
            [first, second] => format!("{} and {}", first.display(), second.display()),
            [first, others @ ..] => format!("{} and {} more tiles", first.display(), others.len()),
        };
        let mut sources = Self { files: Vec::new(), label, depends_on_rules: false, spool: Spool::new() };
        for path in paths {
            let file = Source::at_path(path)?;
            sources.add(file, rules).map_err(|error| error.within(path.display()))?;
        }
        Ok(sources)
    }

    fn add(&mut self, file: Source, rules: u32) -> Result<()> {
        match Packing::of(&file.extension(), &file.start()?) {
            None => {
                self.check_room(1, file.length)?;
                self.files.push(file);
                Ok(())
            }
            Some(Packing::Zip) => self.add_members(Archive::zip(file.open()?)?, &file, rules),
            Some(Packing::Tar) => {
                self.add_members(Archive::tar(&mut file.open()?, &self.spool)?, &file, rules)
            }
            Some(Packing::Gzip) => self.add_gzip(&file, rules),
        }
    }

    /// Refuses further files that would take a set of tiles past its limits. One file alone may have any length.
    fn check_room(&self, count: usize, length: u64) -> Result<()> {
        let count = self.files.len() + count;
        let length = self.files.iter().map(|file| file.length).fold(length, u64::saturating_add);
        if count > MAX_TILES {
            return Err(bad_input!("a heightmap of {count} files is past the limit of {MAX_TILES} tiles"));
        } else if count > 1 && length > MAX_UNPACKED_BYTES {
            return Err(bad_input!("the tiles are past the limit of {UNPACKED_LIMIT} in all"));
        }
        Ok(())
    }

    fn add_gzip(&mut self, packed: &Source, rules: u32) -> Result<()> {
        let unpacking = || packed.open().map(MultiGzDecoder::new);
        let mut stream = unpacking()?;
        let start = read_up_to(&mut stream, START_BYTES)?;
        let outer_name = packed.name.rsplit_once('.').map_or(packed.name.as_str(), |(stem, _)| stem);
        let outer_extension = extension_of(Path::new(outer_name));
        if Packing::of(&outer_extension, &start) == Some(Packing::Tar) {
            return self.add_members(Archive::tar(&mut unpacking()?, &self.spool)?, packed, rules);
        }
        // A second download is renamed to "tile.hgt (1).gz", but its first name is stored inside.
        let stored_name = stream.header().and_then(|header| header.filename()).map(String::from_utf8_lossy);
        let name = match &stored_name {
            Some(stored) if FileFormat::of_extension(&outer_extension).is_none() => split_path(stored).1,
            _ => outer_name,
        };
        // Gzip declares no length that can be trusted. Measuring it first keeps a bomb off the disk.
        self.check_room(1, copy_within_limit(&mut unpacking()?, &mut io::sink(), 0)?)?;
        let file = self.spool.add(&mut unpacking()?)?;
        self.files.push(Source::unpacked(file, name, packed.label.clone(), packed.folder.clone()));
        Ok(())
    }

    fn add_members(&mut self, archive: Archive, packed: &Source, rules: u32) -> Result<()> {
        let chosen = choice::heightmaps(&archive, rules)?;
        self.depends_on_rules |= choice::heightmaps(&archive, 1)? != choice::heightmaps(&archive, 2)?;
        let lengths = chosen.iter().map(|&index| archive.length(index)).collect::<Result<Vec<_>>>()?;
        let length = lengths.into_iter().fold(0, u64::saturating_add);
        check_unpacked_length(length)?;
        self.check_room(chosen.len(), length)?;

        let archive = Rc::new(archive);
        for index in chosen {
            let (folder, name) = split_path(&archive.paths[index]);
            let file = archive.unpack(index, &self.spool).map_err(|error| error.within(name))?;
            let shared = Rc::clone(&archive);
            let folder = folder.to_owned();
            let read_sibling =
                Rc::new(move |name: &str| shared.read(shared.find(&folder, name)?, MAX_SIDECAR_BYTES));
            let label = format!("{}: {}", packed.label, archive.paths[index]);
            self.files.push(Source::unpacked(file, name, label, read_sibling));
        }
        Ok(())
    }
}
