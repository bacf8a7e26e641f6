//! How what the window writes reaches the user: as files on the disk, or in a page as downloads.

#[cfg(target_family = "wasm")]
use crate::app::page;
use crate::{Export, Report, Result, World, files};
use std::path::Path;

/// Finishes with a file that has just been written. Gives what the user should be told.
pub(super) fn hand_over(path: &Path) -> String {
    #[cfg(target_family = "wasm")]
    if let Some(bytes) = files::memory::get(path) {
        page::download(&path.to_string_lossy(), &bytes);
        files::memory::remove(path);
    }
    format!("Saved {}.", path.display())
}

/// An export that is ready to be handed over.
pub(in crate::app) struct Exported {
    /// What the user should be told.
    message: String,
    /// The job does not download this itself, because in a page even a cancelled job runs to its end.
    #[cfg(target_family = "wasm")]
    zip: Vec<u8>,
}

#[cfg(not(target_family = "wasm"))]
impl Exported {
    /// Searches the world and writes its files.
    pub(super) fn new(export: &Export, world: &World) -> Result<Self> {
        let report = world.search()?;
        let (paths, warnings) = export.write_with_warnings(world, &report)?;
        let folder =
            paths.last().map(|path| files::folder_of(path).display().to_string()).unwrap_or_default();
        let remarks = remarks(&report, &warnings);
        Ok(Self { message: format!("Exported {} files to {folder}.{remarks}", paths.len()) })
    }
}

#[cfg(target_family = "wasm")]
impl Exported {
    const ZIP_NAME: &str = "terraswarm-export.zip";

    /// Searches the world and packs its files.
    pub(super) fn new(export: &Export, world: &World) -> Result<Self> {
        let report = world.search()?;
        let (zip, warnings) = export.to_zip(world, &report)?;
        Ok(Self { message: format!("Exported {}.{}", Self::ZIP_NAME, remarks(&report, &warnings)), zip })
    }
}

impl Exported {
    /// Gives what the user should be told.
    pub(super) fn hand_over(self) -> String {
        #[cfg(target_family = "wasm")]
        page::download(Self::ZIP_NAME, &self.zip);
        self.message
    }
}

fn remarks(report: &Report, warnings: &[String]) -> String {
    let shortfall = report.shortfall.iter().map(|shortfall| format!(" But {shortfall}."));
    shortfall.chain(warnings.iter().map(|warning| format!(" Note: {warning}."))).collect()
}
