//! Each kind of file, written here and opened as `--heightmap` opens it.

mod archives;
mod files;
mod fitting;
mod fuzz;
mod readers;
mod resampling;
mod text_grids;
mod tiff_files;
mod tiffs;
mod tiles;

use super::MapSize;
use crate::{Result, Scenario, World, scenario::GivenKeys};
use std::path::PathBuf;

/// A name and its content. Of several files, the first is opened, and the others lie beside it.
type File = (&'static str, Vec<u8>);

/// The world of a fitted scenario, and all that the user is told.
struct Opened {
    world: World,
    said: String,
}

/// Writes the files to a folder, and gives `work` their paths.
fn with_paths<T>(files: &[File], work: impl FnOnce(&[PathBuf]) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.path().join(name)).collect();
    paths.iter().zip(files).for_each(|(path, (_, bytes))| std::fs::write(path, bytes).unwrap());
    work(&paths)
}

/// A scenario for these heightmaps. `settings` are the user's own, as `KEY=VALUE` with spaces between.
fn scenario_for(paths: &[PathBuf], settings: &str) -> (Scenario, GivenKeys) {
    let mut scenario = Scenario::default();
    let mut given = GivenKeys::default();
    scenario.set_heightmap_files(paths);
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        given.extend(scenario.apply_setting(key, value).unwrap());
    }
    (scenario, given)
}

fn open_paths(paths: &[PathBuf], settings: &str, size: Option<MapSize>) -> Result<Opened> {
    let (scenario, given) = scenario_for(paths, settings);
    let fitted = scenario.fitted(&given, size)?;
    let world = World::generate(&fitted.scenario)?;
    let about_the_file = world.warnings().iter().filter(|warning| !warning.starts_with("the map has no"));
    let said = fitted.note.iter().chain(about_the_file).map(|line| format!("{line}\n")).collect();
    Ok(Opened { world, said })
}

fn try_open(files: &[File], settings: &str) -> Result<Opened> {
    with_paths(files, |paths| open_paths(&paths[..1], settings, None))
}

/// Opens all of the files as the tiles of one map.
fn try_open_tiles(files: &[File], settings: &str, size: Option<MapSize>) -> Result<Opened> {
    with_paths(files, |paths| open_paths(paths, settings, size))
}

#[track_caller]
fn open(files: &[File]) -> Opened {
    try_open(files, "").unwrap()
}

/// The world of a scenario that names the file and was not fitted.
fn unfitted(files: &[File]) -> World {
    with_paths(files, |paths| World::generate(&scenario_for(&paths[..1], "terrain.water_level=0").0).unwrap())
}

#[track_caller]
fn assert_refused(files: &[File], words: &str) {
    let message = try_open(files, "").err().expect(words).to_string();
    assert!(message.contains(words) && message.contains(files[0].0), "{message}");
}

impl Opened {
    fn elevations(&self) -> Vec<Option<f32>> {
        self.world.region().cells().map(|cell| self.world.elevation(cell)).collect()
    }

    fn heights(&self) -> &[f32] {
        self.world.layers.terrain.height.values()
    }
}
