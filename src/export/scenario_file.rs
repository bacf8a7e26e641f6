//! The `scenario.toml` of an export, and the backup of one that somebody else wrote.

use crate::{
    error::Result,
    files::{self, Batch},
    scenario::Scenario,
};
use flate2::Crc;
use std::{
    fs,
    path::{Path, PathBuf},
};

pub(crate) const NAME: &str = "scenario.toml";
/// The last line of an exported file starts with this. Its checksum shows whether anyone has edited the file.
const CHECKSUM_LABEL: &str = "\n# Exported by terraswarm. Checksum: ";

/// Adds the file to the batch, after a backup of what it replaces, if that needs one. Gives the backup's path.
pub(super) fn write(scenario: &Scenario, path: &Path, batch: &mut Batch) -> Result<Option<PathBuf>> {
    let text = text_at(scenario, path)?;
    let old =
        path.is_file().then(|| fs::read(path)).transpose().map_err(|error| files::unreadable(path, error))?;
    let backup = old.filter(|old| !is_exported(old)).map(|old| back_up(&old, path, batch)).transpose()?;
    batch.write(path, |out| out.write_all(text.as_bytes()))?;
    Ok(backup)
}

/// What the file holds, if it is written to `path`.
pub(super) fn text_at(scenario: &Scenario, path: &Path) -> Result<String> {
    Ok(with_checksum(&scenario.text_at(path)?))
}

fn with_checksum(text: &str) -> String {
    let mut checksum = Crc::new();
    checksum.update(text.as_bytes());
    format!("{text}{CHECKSUM_LABEL}{:08x}\n", checksum.sum())
}

fn is_exported(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok_and(|text| {
        text.rsplit_once(CHECKSUM_LABEL).is_some_and(|(body, _)| with_checksum(body) == text)
    })
}

/// Copies `old` to the first backup name that is free, unless an earlier backup holds the same text.
fn back_up(old: &[u8], path: &Path, batch: &mut Batch) -> Result<PathBuf> {
    let mut backup = path.with_extension("backup.toml");
    for number in 2u64.. {
        match backup.symlink_metadata() {
            Err(_) => break,
            // A link could lead to the file that is about to be replaced.
            Ok(found) if found.is_file() && fs::read(&backup).is_ok_and(|kept| kept == old) => {
                return Ok(backup);
            }
            Ok(_) => backup = path.with_extension(format!("backup-{number}.toml")),
        }
    }
    batch.write(&backup, |out| out.write_all(old))?;
    Ok(backup)
}
