//! Writes a world and its sites in the formats that other tools read.

mod board;
mod format;
mod geojson;
mod glb;
mod images;
mod npy;
mod output_file;
mod raster;
pub(crate) mod recording;
pub(crate) mod scenario_file;
mod tables;
mod tiled;
mod tilemap;
mod zip_file;

pub use format::Format;
#[cfg(feature = "app")]
pub(crate) use images::write_png;
pub(crate) use raster::Resolution;
pub(crate) use tables::write_json;

use crate::{
    cancel::checkpoint,
    error::{Result, bad_input},
    files::{self, Batch},
    scenario::Scenario,
    sites::Report,
    world::World,
};
use output_file::OutputFile;
use raster::heights::HeightImage;
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};
use zip_file::ZipFile;

/// A function that writes a file's bytes.
type Content<'a> = &'a dyn Fn(&mut dyn std::io::Write) -> std::io::Result<()>;

/// An export to a folder. Its files appear together, once all of them are whole.
///
/// ```
/// use terraswarm::{Export, Format, Scenario, World};
///
/// # let folder = tempfile::tempdir()?;
/// let world = World::generate(&Scenario::preset("classic")?)?;
/// let files = Export::new(&folder, &[Format::Png16, Format::Csv]).write(&world, &world.search()?)?;
/// assert_eq!(files.len(), 3); // With scenario.toml.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Export {
    folder: PathBuf,
    formats: Vec<Format>,
    force: bool,
    resolution: Option<Resolution>,
}

impl Export {
    /// The folder is created if it is missing.
    pub fn new(folder: impl AsRef<Path>, formats: &[Format]) -> Self {
        let formats = Format::ALL.iter().copied().filter(|format| formats.contains(format)).collect();
        Self { folder: folder.as_ref().to_owned(), formats, force: false, resolution: None }
    }

    /// Whether existing files may be replaced.
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// The pixel size of heightmaps, masks and texture weights, in place of a pixel for each cell.
    #[must_use]
    pub fn resolution(self, width: usize, height: usize) -> Self {
        self.with_resolution(Some(Resolution([width, height])))
    }

    pub(crate) fn with_resolution(self, resolution: Option<Resolution>) -> Self {
        Self { resolution, ..self }
    }

    /// Writes the formats and `scenario.toml`, and returns the files' paths. If that replaces a
    /// `scenario.toml` that no export wrote, they include a backup of it.
    pub fn write(&self, world: &World, report: &Report) -> Result<Vec<PathBuf>> {
        self.write_with_warnings(world, report).map(|(paths, _)| paths)
    }

    /// Like [`write`](Self::write), and also returns what the user should be told, such as a stretched shape.
    pub fn write_with_warnings(&self, world: &World, report: &Report) -> Result<(Vec<PathBuf>, Vec<String>)> {
        self.write_observed(world, report, |_| {})
    }

    /// A zip of the files that [`write`](Self::write) would put in the folder, and the warnings. Nothing is written.
    pub fn to_zip(&self, world: &World, report: &Report) -> Result<(Vec<u8>, Vec<String>)> {
        self.check_request(world.scenario())?;
        let mut zip = ZipFile::new();
        let warnings = self.write_formats(world, report, &mut |name, content| zip.add(name, content))?;
        let text = scenario_file::text_at(world.scenario(), &self.folder.join(scenario_file::NAME))?;
        zip.add(scenario_file::NAME, &|out| out.write_all(text.as_bytes()))?;
        Ok((zip.finish()?, warnings))
    }

    /// Calls `on_file` with the name of each file, before it is written.
    pub(crate) fn write_observed(
        &self,
        world: &World,
        report: &Report,
        on_file: impl Fn(&str),
    ) -> Result<(Vec<PathBuf>, Vec<String>)> {
        let mut paths = self.check(world.scenario())?;
        let mut batch = Batch::default();
        let mut warnings = self.write_formats(world, report, &mut |name, content| {
            on_file(name);
            batch.write(&self.folder.join(name), content)
        })?;
        let path = self.folder.join(scenario_file::NAME);
        if let Some(backup) = scenario_file::write(world.scenario(), &path, &mut batch)? {
            warnings.push(format!(
                "{} was replaced; your text is kept in {}",
                path.display(),
                backup.display()
            ));
            paths.insert(paths.len() - 1, backup);
        }
        batch.commit()?;
        Ok((paths, warnings))
    }

    /// Hands each file of the formats to `store`, by its name and content, and returns the warnings.
    fn write_formats(
        &self,
        world: &World,
        report: &Report,
        store: &mut dyn FnMut(&str, Content<'_>) -> Result<()>,
    ) -> Result<Vec<String>> {
        let mut warnings = self.warnings(world, report);
        let world = &world.with_result(report);
        for format in &self.formats {
            let on_board = format
                .target()
                .map(|target| target.searched_board(world, report, &mut warnings))
                .transpose()?;
            let (world, report) =
                on_board.as_ref().map_or((world, report), |(world, report)| (world, report));
            for OutputFile { name, write } in format.files(world.scenario(), self.resolution) {
                checkpoint();
                store(&name, &|out| write(world, report, out))?;
            }
        }
        Ok(warnings)
    }

    /// The paths that would be written, if nothing stands in their way.
    pub(crate) fn check(&self, scenario: &Scenario) -> Result<Vec<PathBuf>> {
        self.check_request(scenario)?;
        let names = self.files(scenario).map(|file| file.name).chain([scenario_file::NAME.to_owned()]);
        let paths: Vec<_> = names.map(|name| self.folder.join(name)).collect();
        for path in paths.iter().filter(|path| path.symlink_metadata().is_ok()) {
            scenario.check_not_heightmap(path)?;
            if !self.force {
                return Err(bad_input!("{} already exists; use --force to replace it", path.display()));
            }
        }
        // If one new file can be made in a folder, so can the others. Existing files are tried one by one.
        let mut folders = HashSet::new();
        let mut to_try = paths.iter().filter(|path| path.exists() || folders.insert(path.parent()));
        to_try.try_for_each(|path| files::check_writable(path))?;
        Ok(paths)
    }

    /// Refuses what could not be exported, wherever it was to go.
    fn check_request(&self, scenario: &Scenario) -> Result<()> {
        scenario.check_has_land("an export")?;
        self.resolution.map(Resolution::check).transpose()?;
        self.formats.iter().filter_map(|format| format.target()).try_for_each(|target| target.check(scenario))
    }

    fn warnings(&self, world: &World, report: &Report) -> Vec<String> {
        let mut warnings = self.resolution_warnings(world, report);
        if self.formats.contains(&Format::Geojson) {
            warnings.extend(geojson::missing_system_warning(world));
        }
        warnings
    }

    fn resolution_warnings(&self, world: &World, report: &Report) -> Vec<String> {
        let Some(resolution) = self.resolution else { return Vec::new() };
        if !self.formats.iter().any(|format| format.has_resolution()) {
            let users =
                Format::ALL.iter().filter(|format| format.has_resolution()).map(|format| format.name());
            return vec![format!(
                "the resolution is not used: it is for {}",
                users.collect::<Vec<_>>().join(", ")
            )];
        }
        let has_heights = self.formats.iter().any(|format| matches!(format, Format::Png16 | Format::R16));
        let mut warnings = Vec::from_iter(resolution.stretch_warning(world.region().size));
        if has_heights {
            warnings.extend(HeightImage::new(world, report, self.resolution).coarseness_warning());
        }
        warnings
    }

    fn files(&self, scenario: &Scenario) -> impl Iterator<Item = OutputFile> {
        self.formats.iter().flat_map(|format| format.files(scenario, self.resolution))
    }
}
